"""The tracks of moving paths. Paths that lie near each other, in delay and in Doppler, share one."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..dsp.costs import spacing_cost_ns
from ..dsp.delay import MAX_TAPS, WIDTH
from ..dsp.doppler import FadingProcesses
from ..dsp.legs import END_OF_TIME, Legs, at
from ..dsp.moving import BAND_EDGE, MovingWindow, moving_window
from ..dsp.track import Clock, knot_spacings
from ..models.paths import PathTable, by_link
from ..models.source import SPEED_OF_LIGHT_M_S

_MOST_KNOTS, _WINDOW_VALUES = 1024, 2**18
_TRAVEL = 64  # samples that a window's paths may cover, besides their own spread
_SPREADS = (0, 256, 4096)  # of the paths in a track, in samples, to choose from
_LEGS_COSTED = 64

Multipliers = Callable[[np.ndarray], np.ndarray]


def table_legs(table: PathTable, sample_rate: float, center_freq_hz: float, at_end: str) -> Legs:
    delays_s = by_link(table.delays_s)
    cycles = -center_freq_hz * delays_s if table.phases_rad is None else by_link(table.phases_rad) / (2 * np.pi)
    legs = Legs.of(table.times_s * sample_rate, delays_s * sample_rate, cycles, by_link(table.gains))
    if at_end == "loop" and len(legs.times) > 1:
        return legs.looped()
    return legs.endless(0 if table.dopplers_hz is None else table.dopplers_hz / sample_rate, at_end == "silence")


def flight_track(
    samples: np.ndarray, distances_m: np.ndarray, sample_rate: float, center_freq_hz: float
) -> "PathsTrack":
    """One path of unit gain, as long as these distances at these samples."""
    delays_s = by_link(distances_m[:, None]) / SPEED_OF_LIGHT_M_S
    if (abs(np.diff(delays_s.ravel())) * sample_rate > np.diff(samples)).any():
        raise ValueError("the distance changes faster than light; give it more time, with waypoints or ramp_s")
    legs = Legs.of(samples.astype(float), delays_s * sample_rate, -center_freq_hz * delays_s, np.ones_like(delays_s))
    return PathsTrack(legs.endless(), (1, 1))


@dataclass(frozen=True)
class PathFading:
    """Each path of each link fades by itself, with unit mean power."""

    key: int
    spectrum: str
    k_factors: np.ndarray  # for each path
    doppler: Clock

    @property
    def rate(self) -> float:
        return self.doppler.cycles_per_sample * (1.2 if self.spectrum == "gaussian" else 1)

    def of_paths(self, paths: np.ndarray, num_rx: int, num_tx: int) -> Multipliers:
        rx, tx, _ = np.ogrid[:num_rx, :num_tx, :1]
        processes, k_factors = (
            FadingProcesses(self.key, rx << 40 | tx << 20 | paths, self.spectrum),
            self.k_factors[paths],
        )
        return lambda samples: (processes.at(self.doppler.at(samples)) + np.sqrt(k_factors)) / np.sqrt(1 + k_factors)


class PathsTrack:
    """Some paths, and the rotation that they share: in each leg, the middle of their Doppler shifts."""

    def __init__(self, legs: Legs, links: tuple[int, int], fading: Multipliers | None = None, fading_rate: float = 0):
        self._links, self._fading, self._live = links, fading, legs.live
        live = self._live[:, None, None]
        dopplers = legs.slopes(legs.cycles)
        shared = np.add(*_extremes(dopplers, live)) / 2
        self._cycles = np.append(0, np.cumsum(shared * np.diff(legs.times)))
        if legs.cycles[0].size == 1:
            self._cycles = legs.cycles.ravel()
        self._legs = replace(legs, cycles=legs.cycles - self._cycles[:, None, None, None])

        turning = abs(dopplers - shared[:, None, None, None]) + BAND_EDGE * abs(legs.slopes(legs.delays)) + fading_rate
        size = np.maximum(abs(legs.gains[1:]), abs(legs.gains[:-1])).max(axis=-1, keepdims=True)
        growing = abs(legs.slopes(legs.gains)) / np.where(size > 0, size, 1)
        rates = np.where(live, np.sqrt(turning * (turning + growing / np.pi)), 0).max(axis=(1, 2, 3))
        self.spacings = knot_spacings(rates)

        ends = [_extremes(delays, live) for delays in (legs.delays[:-1], legs.delays[1:])]
        self.spread = max(float((high - low).max()) for low, high in ends)
        self.longest = max(float(high.max()) for _, high in ends)
        values = links[0] * links[1] * max(legs.gains.shape[-1], self.spread + WIDTH)
        self._most = int(np.clip(_WINDOW_VALUES // values, 3, _MOST_KNOTS))

    def cost_ns(self) -> float:
        """Roughly, for each sample."""
        lengths, taps = np.minimum(np.diff(self._legs.times), 1e7), int(self.spread) + WIDTH
        spacing = 1 << int(np.log2(np.sum(lengths) / np.sum(lengths / self.spacings) + 1e-9))
        gains = self._links[0] * self._links[1] * self._legs.gains.shape[-1]
        return spacing_cost_ns((*self._links, taps), taps, spacing) + 30 * gains / spacing + sum(self._links)

    def window(self, n: int, ahead: int = 0) -> MovingWindow:
        knots, legs, shares = self._legs.knots(n, ahead, self.spacings, self._most)
        delays, live = at(self._legs.delays, legs, shares), self._live[legs][:, None, None]
        low = np.minimum.accumulate(np.where(live, delays, np.inf).min(axis=(1, 2, 3)))
        high = np.maximum.accumulate(np.where(live, delays, -np.inf).max(axis=(1, 2, 3)))
        count = int(np.count_nonzero(high - low <= self.spread + _TRAVEL))
        rows = np.arange(count)
        if count < len(knots) and knots[count] == knots[count - 1] + 1:  # a jump: end just before it
            rows, count = np.append(rows, count - 1), count + 1
        legs, shares, earliest = legs[rows], shares[rows], low[rows[-1]]
        delays = np.where(live[rows], delays[rows], earliest if earliest < np.inf else 0)
        gains = at(self._legs.gains, legs, shares) * np.exp(2j * np.pi * (at(self._legs.cycles, legs, shares) % 1))
        if self._fading:
            gains = gains * self._fading(knots[rows])
        gains = np.broadcast_to(gains, (count, *self._links, gains.shape[-1]))
        return moving_window(knots[:count], delays, gains, at(self._cycles, legs, shares))


def path_tracks(legs: Legs, links: tuple[int, int], fading: PathFading | None = None) -> list[PathsTrack]:
    """The cheapest of a few ways to share the paths out."""

    def track(legs: Legs, paths: np.ndarray, faded: bool = True) -> PathsTrack:
        multipliers = fading.of_paths(paths, *links) if fading and faded else None
        return PathsTrack(legs.of_paths(paths), links, multipliers, fading.rate if fading else 0)

    def cost_ns(groups: list[np.ndarray]) -> float:
        costed = groups[:: -(-len(groups) // 4)]
        return len(groups) * float(np.mean([track(sample, paths, faded=False).cost_ns() for paths in costed]))

    sample = legs.sampled(_LEGS_COSTED)
    ways = {len(groups): groups for groups in (_grouped(legs, spread) for spread in _SPREADS)}
    tracks = [track(legs, paths) for paths in (min(ways.values(), key=cost_ns) if len(ways) > 1 else ways.popitem()[1])]
    if (spread := max(each.spread for each in tracks)) > MAX_TAPS // 16:
        raise ValueError(
            f"one path's delay differs by {spread:.4g} samples between antennas; the limit is {MAX_TAPS // 16}"
        )
    return tracks


def _extremes(values: np.ndarray, live: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The least and the most in each leg, of the paths that are live; 0 where none is."""
    low, high = np.where(live, values, np.inf).min(axis=(1, 2, 3)), np.where(live, values, -np.inf).max(axis=(1, 2, 3))
    return np.where(low <= high, low, 0), np.where(low <= high, high, 0)


def _grouped(legs: Legs, spread: float) -> list[np.ndarray]:
    """Paths in order of delay, cut into runs that never lie more than `spread` apart."""
    live = legs.live
    paths = np.flatnonzero(live.any(axis=0)) if live.any() else np.zeros(1, int)
    if not spread or len(paths) == 1:
        return list(paths[:, None])
    near = np.pad(live, [(1, 0), (0, 0)]) | np.pad(live, [(0, 1), (0, 0)])
    lows = np.where(near, legs.delays.min(axis=(1, 2)), END_OF_TIME).T
    highs = np.where(near, legs.delays.max(axis=(1, 2)), -END_OF_TIME).T
    if (highs.max(axis=0) - lows.min(axis=0)).max() <= spread:
        return [paths]
    groups: list[list[int]] = []
    low, high = -END_OF_TIME, END_OF_TIME
    for path in paths[lows[paths].min(axis=1).argsort()]:
        low, high = np.minimum(low, lows[path]), np.maximum(high, highs[path])
        if np.max(high - low) > spread:
            low, high = lows[path], highs[path]
            groups.append([])
        groups[-1].append(path)
    return [np.array(each) for each in groups]
