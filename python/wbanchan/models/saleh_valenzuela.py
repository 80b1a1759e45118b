"""The modified Saleh-Valenzuela model of IEEE 802.15.4a, as its report states it and as its MATLAB listing runs it."""

import functools
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..settings import NOT_NEGATIVE, POSITIVE, Flag, Number, check_fields
from .rays import ClusteredRays, Rays
from .source import NEPERS_PER_DB, TG4A, TG8, Source

LAST_PATH_THRESHOLD = Number(1e-12, 0.99)

_APART = 2**63  # keys that differ by this give streams that never meet


@functools.cache
def _kernels() -> Any:
    """Imported late, so that listing the models does not load the compiler."""
    from . import cluster_draws

    return cluster_draws


@dataclass(frozen=True)
class SalehValenzuela:
    """Clusters of rays (IEEE 802.15.4a channel model report, section II). Copy one with `dataclasses.replace`.

    A cluster at T has the energy exp(-T / cluster_decay_ns), times log-normal shadowing. Its rays decay with the time
    constant ray_decay_ns + ray_decay_slope * T, and each has a Nakagami amplitude and a uniform phase.
    """

    kappa: float  # the channel's amplitude goes as f^-kappa
    mean_clusters: float  # Poisson, and at least 1; 0 gives a single cluster
    cluster_rate_per_ns: float  # Lambda
    ray_rates_per_ns: tuple[float, float] | None  # lambda1 and lambda2; None for dense, evenly spaced rays
    first_rate_share: float  # beta: how often a gap is drawn at lambda1
    cluster_decay_ns: float  # Gamma
    ray_decay_slope: float  # k_gamma
    ray_decay_ns: float  # gamma0
    cluster_sigma_db: float
    m_db: float
    m_sigma_db: float
    first_ray_m_db: float | None = None  # of every cluster, unless first_cluster_only
    rise: tuple[float, float, float] | None = None  # the first cluster's chi, gamma_rise and gamma_1, in ns
    dense_spacing_ns: float = 0.125
    late_start: bool = False  # the first cluster arrives after a gap too
    listing_quirks: bool = False
    source: Source = Source()  # noqa: RUF009
    m_slope_db_per_ns: float = 0.0  # k_m: m_db falls by this with a ray's delay
    m_sigma_slope_db_per_ns: float = 0.0  # and m_sigma_db by this, down to 0
    first_cluster_only: bool = False
    last_path_threshold: float | None = None  # a cluster ends where its decay reaches this share of power

    def __post_init__(self) -> None:
        share, spread = Number(0, 1), Number(0, 100)
        check_fields(self, kappa=Number(-10, 10), mean_clusters=Number(0, 1000), first_rate_share=share)
        check_fields(self, cluster_rate_per_ns=POSITIVE, cluster_decay_ns=POSITIVE, ray_decay_ns=POSITIVE)
        check_fields(self, ray_decay_slope=NOT_NEGATIVE, cluster_sigma_db=spread, dense_spacing_ns=POSITIVE)
        check_fields(self, m_db=Number(-100, 100), m_sigma_db=spread, first_ray_m_db=Number(-3.02, 100))
        check_fields(self, m_slope_db_per_ns=Number(-1, 1), m_sigma_slope_db_per_ns=Number(-1, 1))
        check_fields(self, first_cluster_only=Flag(), last_path_threshold=LAST_PATH_THRESHOLD)
        for name, checks in (("ray_rates_per_ns", (POSITIVE, POSITIVE)), ("rise", (share, POSITIVE, POSITIVE))):
            values = getattr(self, name)
            if values is not None:
                if np.shape(values) != (len(checks),):
                    raise ValueError(f"{name}={values!r} is not allowed: it must be {len(checks)} numbers, or None")
                object.__setattr__(self, name, tuple(check(name, value) for check, value in zip(checks, values)))

    def tilt_exponent(self, antenna_exponent: float) -> float:
        """Across the band, amplitude goes as frequency to the minus this."""
        return 2 * self.kappa if self.listing_quirks else self.kappa + antenna_exponent

    def draw(self, key: int) -> Rays:
        return Rays(*self.draw_in_full(key)[:2])

    def draw_in_full(self, key: int) -> ClusteredRays:
        rays = ClusteredRays(*_kernels().draw_cluster_rays(key ^ _APART, self._law, self.draw_clusters(key)))
        return rays.with_unit_energy() if self.listing_quirks else rays

    def draw_clusters(self, key: int) -> np.ndarray:
        """Rows of start and span in ns, the first ray's mean power before any rise, the decay in ns, and chi."""
        return _kernels().draw_clusters(key, self._law)

    @functools.cached_property
    def _law(self) -> Any:
        rates, first_m_db = self.ray_rates_per_ns, self.first_ray_m_db
        gaps = (0, self.first_rate_share, *rates) if rates else (self.dense_spacing_ns, 1, 1, 1)
        m_figures = np.array([self.m_db, self.m_slope_db_per_ns, self.m_sigma_db, self.m_sigma_slope_db_per_ns])
        if self.listing_quirks:  # it reads the dB figures as natural logarithms, and never applies the first ray's
            m_law = (*m_figures, 1e-12, 1, 0)
        else:
            clusters = 0 if first_m_db is None else 1 if self.first_cluster_only else math.inf
            m_law = (*NEPERS_PER_DB * m_figures, 0.5, 10 ** ((first_m_db or 0) / 10), clusters)
        numbers = (
            self.mean_clusters, self.cluster_rate_per_ns, self.cluster_decay_ns, NEPERS_PER_DB * self.cluster_sigma_db,
            self.late_start, self._mean_energy, self.listing_quirks,
            self.ray_decay_ns, self.ray_decay_slope, *(self.rise or (0, 1, 0)), *gaps, *m_law,
            -math.log(self.last_path_threshold or 1),
        )  # fmt: skip
        return np.array([numbers], _kernels().LAW)[0]

    @property
    def _mean_energy(self) -> float:
        """Of all clusters together, over the ensemble. Each gap keeps the share `kept` of a cluster's mean energy."""
        kept = self.cluster_rate_per_ns / (self.cluster_rate_per_ns + 1 / self.cluster_decay_ns)
        after_last = math.exp(self.mean_clusters * (kept - 1)) - (1 - kept) * math.exp(-self.mean_clusters)
        shadowing = math.exp((self.cluster_sigma_db * NEPERS_PER_DB) ** 2 / 2)
        return shadowing * kept**self.late_start * (1 - after_last) / (1 - kept)


def _from(environment: str, assumed: str = "") -> Source:
    return Source(f"{TG4A}, {environment}", assumed=assumed)


_SIGMA = "3 dB of cluster shadowing"

# A single cluster uses neither the cluster rate nor the cluster decay, and its rise gives its decay: those are 1 here.
# fmt: off
REPORT = {
    "4a-cm1": SalehValenzuela(1.12, 3, 0.047, (1.54, 0.15), 0.095, 22.61, 0, 12.53, 2.75, 0.67, 0.28,
                              source=_from("residential LOS")),
    "4a-cm2": SalehValenzuela(1.53, 3.5, 0.12, (1.77, 0.15), 0.045, 26.27, 0, 17.5, 2.93, 0.69, 0.32,
                              source=_from("residential NLOS")),
    "4a-cm3": SalehValenzuela(0.03, 5.4, 0.016, (0.19, 2.97), 0.0184, 14.6, 0, 6.4, 3, 0.42, 0.31,
                              source=_from("office LOS", _SIGMA)),
    "4a-cm4": SalehValenzuela(0.71, 0, 1, None, 1, 1, 0, 1, 0, 0.5, 0.25, rise=(0.86, 15.21, 11.84),
                              source=_from("office NLOS")),
    "4a-cm5": SalehValenzuela(0.12, 13.6, 0.0048, (0.27, 2.41), 0.0078, 31.7, 0, 3.7, 3, 0.77, 0.78,
                              source=_from("outdoor LOS")),
    "4a-cm6": SalehValenzuela(0.13, 10.5, 0.0243, (0.15, 1.13), 0.062, 104.7, 0, 9.3, 3, 0.56, 0.25,
                              source=_from("outdoor NLOS", _SIGMA)),
    "4a-cm7": SalehValenzuela(-1.103, 4.75, 0.0709, None, 1, 13.47, 0.926, 0.651, 4.32, 0.36, 1.13, 12.99,
                              source=_from("industrial LOS"), first_cluster_only=True),
    "4a-cm8": SalehValenzuela(-1.427, 0, 1, None, 1, 1, 0, 1, 0, 0.3, 1.15, rise=(1, 17.35, 85.36),
                              source=_from("industrial NLOS")),
    "4a-cm9": SalehValenzuela(0, 3.31, 0.0305, (0.0225, 0.0225), 1, 56, 0, 0.92, 3, 4.1, 2.5,
                              source=_from("farm", _SIGMA)),
}

_LISTING_DIFFERS: dict[str, dict] = {
    "4a-cm2": {"late_start": True},
    "4a-cm4": {"mean_clusters": 3.1, "cluster_rate_per_ns": 0.19, "ray_rates_per_ns": (0.11, 2.09),
               "first_rate_share": 0.0096, "cluster_decay_ns": 19.8, "ray_decay_ns": 11.2, "cluster_sigma_db": 3,
               "rise": (0.78, 15.21, 11.84)},
    "4a-cm5": {"cluster_rate_per_ns": 0.0448, "ray_rates_per_ns": (0.13, 2.41)},
    "4a-cm6": {"late_start": True},
    "4a-cm7": {"ray_decay_ns": 0.615},
    "4a-cm8": {"rise": (0.99, 47.23, 84.15)},
    "4a-cm9": {"late_start": True, "kappa": -1},
}
# fmt: on

LISTING = {
    name: replace(model, listing_quirks=True, source=Source(f"{TG8}, annex A"), **_LISTING_DIFFERS.get(name, {}))
    for name, model in REPORT.items()
}
