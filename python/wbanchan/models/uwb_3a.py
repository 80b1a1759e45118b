"""The UWB multipath model of IEEE 802.15.3a."""

import math
from dataclasses import dataclass

import numpy as np

from ..seeds import generator
from ..settings import POSITIVE, Flag, Number, check_fields
from .rays import Rays
from .source import NEPERS_PER_DB, Source

_DECAYS = 10  # clusters, and the rays in one, go on for this many decay times
_MAX_RAYS = 10**6


@dataclass(frozen=True)
class LogNormalClusters:
    """Poisson clusters of Poisson rays, each real, with a random sign and a log-normal level. A realisation is scaled
    to unit energy and then shadowed, so its energy has a median of 0 dB, and a mean of 1.04 dB at 3 dB of shadowing."""

    cluster_rate_per_ns: float
    ray_rate_per_ns: float
    cluster_decay_ns: float
    ray_decay_ns: float
    line_of_sight: bool = False  # the first cluster arrives at 0, and not after a gap
    cluster_sigma_db: float = 4.8 / math.sqrt(2)
    ray_sigma_db: float = 4.8 / math.sqrt(2)
    shadowing_db: float = 3.0
    source: Source = Source()  # noqa: RUF009

    def __post_init__(self) -> None:
        spread = Number(0, 30)
        check_fields(self, cluster_rate_per_ns=POSITIVE, ray_rate_per_ns=POSITIVE, line_of_sight=Flag())
        check_fields(self, cluster_decay_ns=POSITIVE, ray_decay_ns=POSITIVE)
        check_fields(self, cluster_sigma_db=spread, ray_sigma_db=spread, shadowing_db=spread)
        clusters = 1 + _DECAYS * self.cluster_decay_ns * self.cluster_rate_per_ns
        if clusters * (1 + _DECAYS * self.ray_decay_ns * self.ray_rate_per_ns) > _MAX_RAYS:
            raise ValueError(f"these rates and decay times give over {_MAX_RAYS} rays, which is the limit")

    @property
    def mean_energy_db(self) -> float:
        return NEPERS_PER_DB * self.shadowing_db**2 / 2

    def draw(self, key: int) -> Rays:
        rng, clusters_ns, rays_ns = generator(key), _DECAYS * self.cluster_decay_ns, _DECAYS * self.ray_decay_ns
        # The first cluster's wait is drawn below the end of the clusters, as a realisation cannot be empty.
        chance = -math.expm1(-self.cluster_rate_per_ns * clusters_ns) * rng.random()
        first_ns = 0 if self.line_of_sight else -math.log1p(-chance) / self.cluster_rate_per_ns
        later = rng.poisson(self.cluster_rate_per_ns * (clusters_ns - first_ns))
        starts_ns = np.append(first_ns, rng.uniform(first_ns, clusters_ns, later))

        counts = 1 + rng.poisson(self.ray_rate_per_ns * rays_ns, len(starts_ns))
        offsets_ns = rng.uniform(0, rays_ns, counts.sum())
        offsets_ns[counts.cumsum() - counts] = 0
        levels_db = rng.normal(0, self.cluster_sigma_db, len(counts)).repeat(counts)
        levels_db += rng.normal(0, self.ray_sigma_db, len(offsets_ns))
        decays = starts_ns.repeat(counts) / self.cluster_decay_ns + offsets_ns / self.ray_decay_ns
        gains = np.exp((NEPERS_PER_DB * levels_db - decays) / 2) * rng.choice([-1, 1], len(decays))
        gains *= 10 ** (rng.normal(0, self.shadowing_db) / 20) / np.sqrt(np.sum(gains**2))
        delays_ns = starts_ns.repeat(counts) + offsets_ns
        order = delays_ns.argsort()
        return Rays(delays_ns[order] * 1e-9, gains[order].astype(complex))


_SOURCE = Source("IEEE 802.15.3a channel model report (P802.15-02/490), as two public listings have it")
TG3A_MODELS = {
    "3a-cm1": LogNormalClusters(0.0233, 2.5, 7.1, 4.3, line_of_sight=True, source=_SOURCE),
    "3a-cm2": LogNormalClusters(0.4, 0.5, 5.5, 6.7, source=_SOURCE),
    "3a-cm3": LogNormalClusters(0.0667, 2.1, 14, 7.9, source=_SOURCE),
    "3a-cm4": LogNormalClusters(0.0667, 2.1, 24, 12, source=_SOURCE),
}
