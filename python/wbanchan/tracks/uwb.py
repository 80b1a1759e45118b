"""UWB rays, seen through a sampled band: the taps and the ground truth of each realisation."""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..doubts import warn
from ..dsp.costs import fitted_spacing
from ..dsp.delay import FILTER_DELAY, FREQUENCIES, PathBank, delay_filters
from ..dsp.doppler import FadingProcesses
from ..dsp.track import SampledTrack, StillTrack, knot_spacing
from ..models.cluster_draws import ray_spread_s
from ..models.rays import ClusteredRays, Rays, StoredResponses
from ..models.saleh_valenzuela import SalehValenzuela
from ..models.uwb import UwbModel, link_key, tilt
from ..seeds import generator, stream_key

MAX_VALUES = 2**24  # taps of all links together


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
    amplitudes_fade: bool
    transposed: bool = False


class Link:
    """The rays between one pair of antennas. Their taps are made only when a signal needs them."""

    def __init__(self, realiser: Realiser, index: int, rx: int, tx: int) -> None:
        rx, tx = (tx, rx) if realiser.transposed else (rx, tx)
        self._realiser, self._key, model = realiser, link_key(realiser.seed, index, rx, tx), realiser.model
        self._drawn: Rays | ClusteredRays
        if isinstance(model, StoredResponses):
            self._drawn, (first_s, self.rms_delay_spread_s) = model.rays(index, rx, tx), model.truth(index, rx, tx)
        else:
            self._drawn = model.draw_in_full(self._key) if isinstance(model, SalehValenzuela) else model.draw(self._key)
            first_s = float(self._drawn.delays_s[0])
            self.rms_delay_spread_s = ray_spread_s(self._drawn.delays_s, self._drawn.gains)
        self.first_path_delay_s = first_s + realiser.extra_delay_s
        if realiser.normalize == "rays":
            self._drawn = self._drawn.with_unit_energy()
        self._bank: PathBank | None = None

    @property
    def bank(self) -> PathBank:
        """Not a cached_property, whose lock in Python 3.11 would make threads take turns."""
        if self._bank is None:
            delays_s = self._drawn.delays_s + self._realiser.extra_delay_s
            self._bank = PathBank(delays_s * self._realiser.sample_rate, self._realiser.filters)
        return self._bank

    @property
    def rays(self) -> Rays | ClusteredRays:
        """As the samples meet them at the start of the block, before the tilt."""
        rays = self._drawn._replace(delays_s=self._drawn.delays_s + self._realiser.extra_delay_s)
        rays = rays._replace(gains=self.gains(np.zeros(1, np.int64))[0])
        return rays._replace(mean_powers=rays.mean_powers * self._scale**2) if isinstance(rays, ClusteredRays) else rays

    @functools.cached_property
    def _scale(self) -> float:
        if self._realiser.normalize != "taps":
            return 1.0
        return 1 / float(np.linalg.norm(self.bank.taps(self._drawn.gains)) or 1.0)

    @functools.cached_property
    def _turns_per_period(self) -> np.ndarray:
        """Each ray comes from its own direction, so it turns at its own rate."""
        return np.cos(np.pi * generator(self._key, "directions").random(len(self._drawn.gains)))

    @functools.cached_property
    def _ranks(self) -> FadingProcesses:
        return FadingProcesses(stream_key(self._key, "amplitudes"), np.arange(len(self._drawn.gains)), "jakes")

    def gains(self, ages: np.ndarray) -> np.ndarray:
        """(ages, rays), for ages in samples since the block began."""
        realiser, rays = self._realiser, self._drawn
        gains = rays.gains * self._scale if realiser.normalize == "taps" else rays.gains
        if not realiser.doppler_hz:
            return gains[None]
        periods = ages * (realiser.doppler_hz / realiser.sample_rate)
        if realiser.amplitudes_fade and isinstance(rays, ClusteredRays):
            from scipy import special

            # A Gaussian process with Jakes' spectrum gives the rank, and so the power has its gamma law at every time.
            ranks = special.ndtr(math.sqrt(2) * self._ranks.at(periods).real.astype(float))
            powers = special.gammaincinv(rays.nakagami_m, ranks) / rays.nakagami_m * rays.mean_powers
            gains = self._scale * np.sqrt(powers) * np.exp(1j * np.angle(gains))
        cycles = np.outer(periods, self._turns_per_period)
        angles = (2 * np.pi * (cycles - np.rint(cycles))).astype(np.float32)
        return gains.astype(np.complex64) * (np.cos(angles) + 1j * np.sin(angles))


class Realisation:
    """Number `index`, with any Doppler counted from sample `start`."""

    def __init__(self, realiser: Realiser, index: int, start: int = 0) -> None:
        self._realiser, self._start = realiser, start
        self._index, self._drawn = index, list[Link]()
        self._track: SampledTrack | StillTrack | None = None

    @property
    def _links(self) -> list[Link]:
        """Drawn when a signal or a listener needs them, so a silent block may never be."""
        if not self._drawn:
            realiser = self._realiser
            self._drawn = [
                Link(realiser, self._index, rx, tx) for rx in range(realiser.num_rx) for tx in range(realiser.num_tx)
            ]
        return self._drawn

    @property
    def ray_count(self) -> int:
        return sum([len(link._drawn.gains) for link in self._links])

    def truth(self) -> dict[str, Any]:
        """The two delays are lists if there are several links."""
        links, truth = self._links, dict[str, Any](index=self._index)
        for name in ("first_path_delay_s", "rms_delay_spread_s"):
            truth[name] = getattr(links[0], name) if len(links) == 1 else [getattr(link, name) for link in links]
        return truth

    @property
    def track(self) -> SampledTrack | StillTrack:
        if self._track is None:
            self._track = self._make_track()
        return self._track

    def _make_track(self) -> SampledTrack | StillTrack:
        realiser, links, start = self._realiser, self._links, self._start
        length = max([int(link.bank.positions[-1]) for link in links]) + 1
        if length * len(links) > MAX_VALUES:
            raise ValueError(f"{len(links)} links of {length} taps are too many; the limit is {MAX_VALUES} in all")
        positions = links[0].bank.positions if len(links) == 1 else np.arange(length)

        def taps_at(samples: np.ndarray) -> np.ndarray:
            parts = [link.bank.taps(link.gains(samples - start)) for link in links]
            if len(links) == 1:
                return parts[0][:, None, None]
            taps = np.zeros((len(samples), len(links), length), np.complex64)
            for number, (link, part) in enumerate(zip(links, parts)):
                taps[:, number, link.bank.positions] = part
            return taps.reshape(len(samples), realiser.num_rx, realiser.num_tx, length)

        if not realiser.doppler_hz:
            return StillTrack(taps_at(np.array([start]))[0], positions)
        fastest = realiser.doppler_hz / realiser.sample_rate * (2 if realiser.amplitudes_fade else 1)
        spacing = fitted_spacing(knot_spacing(fastest), realiser.num_rx, realiser.num_tx, positions)
        return SampledTrack(taps_at, positions, spacing, max(len(links) * len(positions), self.ray_count))


def replay_lead_s(stored: StoredResponses, sample_rate: float, extra_delay_s: float) -> float:
    """The delay to add so that taps before time 0 become causal. Taps on this sample rate's grid need none."""
    steps = np.diff(np.unique(stored.delays_s[0, 0, 0])) * sample_rate
    if len(steps) > 1 and steps.min() > 1.001 and np.mean(steps < 1.01 * steps.min()) > 0.6:
        warn(
            f"the stored delays are evenly spaced, like taps sampled at {sample_rate / steps.min():g} Hz. They are "
            "replayed as rays, so their band repeats in this wider one: replay them at their own sample_rate"
        )
    delays = (stored.distinct_delays_s + extra_delay_s) * sample_rate
    on_grid = np.allclose(delays, np.rint(delays), rtol=0, atol=1e-6)
    if delays.min() >= 0 or (on_grid and delays.min() > -FILTER_DELAY - 0.5):
        return 0.0
    return math.ceil(-delays.min()) / sample_rate
