"""UWB rays, seen through a sampled band: the taps and the ground truth of each realisation."""

import functools
import math
import warnings
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..dsp.delay import FILTER_DELAY, FREQUENCIES, PathBank, delay_filters
from ..dsp.filter import fitted_spacing
from ..dsp.track import SampledTrack, StillTrack, knot_spacing
from ..models import cluster_draws  # noqa: F401  # compiled now, and not when a running stream changes its model
from ..models.rays import StoredResponses
from ..models.uwb import UwbModel, link_key, tilt
from ..seeds import generator
from ..settings import OutsideModelWarning

_START = np.zeros(1, np.int64)


class Realisation(NamedTuple):
    track: SampledTrack | StillTrack
    truth: dict[str, Any]  # index, first_path_delay_s, rms_delay_spread_s; the last two per link if there are several
    rays: int


@functools.lru_cache(maxsize=16)
def tilted_filters(sample_rate: float, center_freq_hz: float, exponent: float) -> np.ndarray:
    return delay_filters(tilt(center_freq_hz + FREQUENCIES * sample_rate, center_freq_hz, sample_rate, exponent))


@dataclass(frozen=True, eq=False)
class Realiser:
    model: UwbModel | StoredResponses
    seed: int
    sample_rate: float
    num_rx: int
    num_tx: int
    filters: np.ndarray | None
    doppler_hz: float
    extra_delay_s: float
    normalize: str

    def realise(self, index: int, start: int = 0) -> Realisation:
        """Realisation `index`, with any Doppler counted from sample `start`."""
        links = [self._link(index, rx, tx) for rx in range(self.num_rx) for tx in range(self.num_tx)]
        length = max(link.bank.positions[-1] for link in links) + 1
        positions = links[0].bank.positions if len(links) == 1 else np.arange(length)

        def taps_at(samples: np.ndarray) -> np.ndarray:
            parts = [link.taps(samples - start) for link in links]
            if len(links) == 1:
                return parts[0][:, None, None]
            taps = np.zeros((len(samples), len(links), length), np.complex64)
            for number, (link, part) in enumerate(zip(links, parts)):
                taps[:, number, link.bank.positions] = part
            return taps.reshape(len(samples), self.num_rx, self.num_tx, length)

        truth: dict[str, Any] = {"index": index}
        for name in ("first_path_delay_s", "rms_delay_spread_s"):
            values = [getattr(link, name) for link in links]
            truth[name] = values[0] if len(links) == 1 else values
        rays = sum(len(link.gains) for link in links)
        if not self.doppler_hz:
            return Realisation(StillTrack(taps_at(_START)[0], positions), truth, rays)
        spacing = fitted_spacing(knot_spacing(self.doppler_hz / self.sample_rate), self.num_rx, self.num_tx, positions)
        return Realisation(
            SampledTrack(taps_at, positions, spacing, max(len(links) * len(positions), rays)), truth, rays
        )

    def _link(self, index: int, rx: int, tx: int) -> "_Link":
        key = link_key(self.seed, index, rx, tx)
        if isinstance(self.model, StoredResponses):
            rays, (first_s, spread_s) = self.model.rays(index, rx, tx), self._stored_truth(self.model, index, rx, tx)
        else:
            rays = self.model.draw(key)
            first_s, spread_s = float(rays.delays_s[0]), rays.rms_delay_spread_s
        if self.normalize == "rays":
            rays = rays.with_unit_energy()
        bank = PathBank((rays.delays_s + self.extra_delay_s) * self.sample_rate, self.filters)
        gains = rays.gains
        if self.normalize == "taps":
            gains = gains / (np.linalg.norm(bank.taps(gains)) or 1.0)
        turning = None
        if self.doppler_hz:  # each ray comes from its own direction, so it turns at its own rate
            directions = np.pi * generator(key, "directions").random(len(gains))
            turning = self.doppler_hz / self.sample_rate * np.cos(directions)
        return _Link(bank, gains, turning, first_s + self.extra_delay_s, spread_s)

    @staticmethod
    def _stored_truth(stored: StoredResponses, index: int, rx: int, tx: int) -> tuple[float, float]:
        rays, link = stored.rays(index, rx, tx), (index % len(stored.gains), rx, tx)
        first, spread = stored.first_path_delay_s, stored.rms_delay_spread_s
        return (
            float(rays.delays_s[np.argmax(rays.gains != 0)] if first is None else first[link]),
            rays.rms_delay_spread_s if spread is None else float(spread[link]),
        )


class _Link(NamedTuple):
    bank: PathBank
    gains: np.ndarray
    cycles_per_sample: np.ndarray | None
    first_path_delay_s: float
    rms_delay_spread_s: float

    def taps(self, ages: np.ndarray) -> np.ndarray:
        if self.cycles_per_sample is None:
            return self.bank.taps(self.gains[None])
        cycles = np.outer(ages, self.cycles_per_sample)
        angles = (2 * np.pi * (cycles - np.rint(cycles))).astype(np.float32)
        return self.bank.taps(self.gains.astype(np.complex64) * (np.cos(angles) + 1j * np.sin(angles)))


def replay_lead_s(stored: StoredResponses, sample_rate: float, extra_delay_s: float) -> float:
    """The delay to add so that taps before time 0 become causal. Taps on this sample rate's grid need none."""
    delays = (stored.delays_s + extra_delay_s) * sample_rate
    on_grid = np.allclose(delays, np.rint(delays), rtol=0, atol=1e-6)
    if delays.min() >= 0 or (on_grid and delays.min() > -FILTER_DELAY - 0.5):
        return 0.0
    if np.diff(np.unique(delays[0, 0, 0])).min(initial=np.inf) > 1.001:
        message = "sample_rate is above the rate of the stored taps, so their band repeats in the wider one"
        warnings.warn(message, OutsideModelWarning, stacklevel=2)
    return math.ceil(-delays.min()) / sample_rate
