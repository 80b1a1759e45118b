"""A channel realisation in continuous time, and responses that were stored or measured."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..settings import Array, check_fields
from .tdl import rms_spread


class Rays(NamedTuple):
    delays_s: np.ndarray  # rising
    gains: np.ndarray  # complex amplitudes

    @property
    def powers(self) -> np.ndarray:
        return abs(self.gains) ** 2

    @property
    def rms_delay_spread_s(self) -> float:
        return rms_spread(self.delays_s, self.powers)

    def with_unit_energy(self) -> "Rays":
        return Rays(self.delays_s, self.gains / np.sqrt(self.powers.sum() or 1.0))


class ClusteredRays(NamedTuple):
    """The rays of an 802.15.4a realisation, and what each was drawn from."""

    delays_s: np.ndarray  # rising
    gains: np.ndarray
    mean_powers: np.ndarray
    nakagami_m: np.ndarray
    cluster: np.ndarray  # counted from 0

    @property
    def powers(self) -> np.ndarray:
        return abs(self.gains) ** 2

    def with_unit_energy(self) -> "ClusteredRays":
        energy = self.powers.sum() or 1.0
        return self._replace(gains=self.gains / np.sqrt(energy), mean_powers=self.mean_powers / energy)


def random_phase_rays(rng: np.random.Generator, delays_ns: np.ndarray, powers: np.ndarray) -> Rays:
    order = delays_ns.argsort(kind="stable")
    return Rays(delays_ns[order] * 1e-9, np.sqrt(powers[order]) * np.exp(2j * np.pi * rng.random(len(order))))


@dataclass(frozen=True, eq=False)
class StoredResponses:
    """Realisations to replay, in a loop. `gains` is (realisations, num_rx, num_tx, taps), or (realisations, taps).

    `delays_s` gives each tap's delay. The taps of a band-limited response start before its first path, at negative
    delays. The first path and the spread of the rays behind such taps can be given, as (realisations, num_rx, num_tx).
    """

    delays_s: np.ndarray = field(repr=False)
    gains: np.ndarray = field(repr=False)
    first_path_delay_s: np.ndarray | None = field(default=None, repr=False)
    rms_delay_spread_s: np.ndarray | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        truth = Array("a number for each realisation and link", (1, 3))
        check_fields(
            self,
            delays_s=Array("a delay for each tap", (1, 2, 4)),
            gains=Array("(realisations, num_rx, num_tx, taps) or (realisations, taps)", (1, 2, 4), complex),
            first_path_delay_s=truth,
            rms_delay_spread_s=truth,
        )
        gains, delays_s = (a if a.ndim == 4 else a.reshape(-1, 1, 1, a.shape[-1]) for a in (self.gains, self.delays_s))
        try:
            fitted = {"gains": gains, "delays_s": np.broadcast_to(delays_s, gains.shape)}
            for name in ("first_path_delay_s", "rms_delay_spread_s"):
                if getattr(self, name) is not None:
                    fitted[name] = getattr(self, name).reshape(gains.shape[:3])
        except ValueError:
            raise ValueError(f"the delays do not fit gains of shape {self.gains.shape}") from None
        for name, value in fitted.items():
            object.__setattr__(self, name, value)

    def rays(self, index: int, rx: int, tx: int) -> Rays:
        link = (index % len(self.gains), rx, tx)
        order = self.delays_s[link].argsort(kind="stable")
        return Rays(self.delays_s[link][order], self.gains[link][order])

    def truth(self, index: int, rx: int, tx: int) -> tuple[float, float]:
        """The first path's delay and the rms spread: as stored, or else those of the taps."""
        rays, link = self.rays(index, rx, tx), (index % len(self.gains), rx, tx)
        first, spread = self.first_path_delay_s, self.rms_delay_spread_s
        return (
            float(rays.delays_s[np.argmax(rays.gains != 0)] if first is None else first[link]),
            rays.rms_delay_spread_s if spread is None else float(spread[link]),
        )

    @property
    def distinct_delays_s(self) -> np.ndarray:
        """Without the repeats along each axis for which one set of delays was given."""
        return self.delays_s[tuple(slice(None) if stride else slice(1) for stride in self.delays_s.strides)]
