"""Tracks: how every linear channel is described to the filter.

A track gives the taps at knots in time. Between two knots each tap is a straight line.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numba import complex64, float32, int64

from .delay import PathBank
from .jit import kernel, reads

FOREVER = 2**62
FLAT = np.zeros(1, np.int64)  # the tap positions of a plain gain

_ALL_TIME = np.array([-FOREVER // 2, FOREVER])
_KNOT_PERIODS = 0.0093  # chords this many Doppler periods long err by -70 dB on Jakes fading
_WINDOW_VALUES = 2**16  # a window that fits the cache


class Event(NamedTuple):
    """Something that happened at an output sample. Blocks turn it into a stream tag."""

    sample_index: int
    key: str
    value: Any


class Later(NamedTuple):
    """An event's value that is slow to find, and so is found only if someone reads the events."""

    find: Callable[[], Any]


class Window(NamedTuple):
    """A stretch of a track, for output samples knots[0] <= n < knots[-1]."""

    knots: np.ndarray  # int64, rising
    taps: np.ndarray  # complex64 (knots, num_rx, num_tx, positions); a single row if they hold still
    positions: np.ndarray  # int64, rising: the delay of each tap in samples
    events: tuple[Event, ...] = ()  # in order
    paths: PathBank | None = None  # if given, `taps` holds the gains of these paths, to be filtered path by path

    def at(self, samples: np.ndarray) -> np.ndarray:
        """The taps at rising samples."""
        rows = _between(self.knots, self.taps, samples)
        return rows if self.paths is None else self.paths.taps(rows)

    def cut(self, start: int, stop: int) -> "Window":
        if start <= self.knots[0] and self.knots[-1] <= stop:
            return self
        knots = clipped(self.knots, start, stop)
        taps = self.taps if len(self.taps) == 1 else _between(self.knots, self.taps, knots)
        return self._replace(knots=knots, taps=taps)

    def response(self, n: int) -> np.ndarray:
        """Every tap at sample n, the zero ones too: (num_rx, num_tx, taps)."""
        dense = np.zeros((*self.taps.shape[1:3], self.positions[-1] + 1), np.complex64)
        dense[..., self.positions] = self.at(np.array([n]))[0]
        return dense


@kernel(reads(int64, 1), reads(complex64, 4), reads(int64, 1))
def _between(knots: Any, taps: Any, samples: Any) -> np.ndarray:
    rows, left = np.empty((len(samples), *taps.shape[1:]), np.complex64), 0
    source, target = taps.reshape(len(taps), -1).view(np.float32), rows.reshape(len(rows), -1).view(np.float32)
    for row, n in enumerate(samples):
        while left + 2 < len(taps) and knots[left + 1] <= n:
            left += 1
        blend, right = np.float32((n - knots[left]) / (knots[left + 1] - knots[left])), min(left + 1, len(taps) - 1)
        for k in range(source.shape[1]):
            target[row, k] = source[left, k] + blend * (source[right, k] - source[left, k])
    return rows


@kernel(reads(int64, 1), int64, int64, brief=True)
def clipped(knots: Any, start: int, stop: int) -> np.ndarray:
    """The knots from `start` to `stop`, with one on each of those that they reach."""
    first = max(np.searchsorted(knots, start, "right") - 1, 0)
    inside = knots[first : np.searchsorted(knots, stop) + 1].copy()
    inside[0], inside[-1] = max(inside[0], start), min(inside[-1], stop)
    return inside


@kernel(reads(complex64, 2), float32, brief=True)
def centred(values: Any, share: float) -> np.ndarray:
    """All rows but the first and last, each less `share` of its second difference."""
    moved = np.empty((len(values) - 2, values.shape[1]), np.complex64)
    source, target = values.view(np.float32), moved.view(np.float32)
    for row in range(len(moved)):
        for k in range(source.shape[1]):
            middle = source[row + 1, k]
            target[row, k] = middle - share * (source[row, k] + source[row + 2, k] - middle - middle)
    return moved


def grid(n: int, ahead: int, spacing: int, most: int = 256) -> np.ndarray:
    """Multiples of `spacing` around the samples from n to n + ahead, in at most `most` steps."""
    first = n // spacing
    return np.arange(first, min((n + ahead) // spacing + 1, first + most) + 1) * spacing


def flat_window(knots: np.ndarray, gains: np.ndarray, events: tuple[Event, ...] = ()) -> Window:
    return Window(knots, gains.astype(np.complex64).reshape(-1, 1, 1, 1), FLAT, events)


class Track(Protocol):
    def window(self, n: int, ahead: int = 0) -> Window:
        """A window that holds sample n. About `ahead` samples after it will be wanted too."""


class Clock(NamedTuple):
    """A count of cycles that runs with the sample index, and carries on from where it is when its rate changes."""

    cycles_per_sample: float = 0.0
    anchor_sample: int = 0
    anchor_cycles: float = 0.0

    def at(self, samples: Any) -> Any:
        return self.anchor_cycles + (samples - self.anchor_sample) * self.cycles_per_sample

    def phasor(self, samples: np.ndarray) -> np.ndarray:
        return np.exp(2j * np.pi * (self.at(samples) % 1))

    def turned(self, cycles: float) -> "Clock":
        return Clock(self.cycles_per_sample, self.anchor_sample, self.anchor_cycles + cycles) if cycles else self

    def retuned(self, n: int, cycles_per_sample: float) -> "Clock":
        return self if cycles_per_sample == self.cycles_per_sample else Clock(cycles_per_sample, n, self.at(n))


def knot_spacing(cycles_per_sample: float, cycles_per_knot: float = _KNOT_PERIODS) -> int:
    """Samples between knots for taps that turn no faster than this; 0 if they hold still."""
    return int(min(max(cycles_per_knot / cycles_per_sample, 1), 2**40)) if cycles_per_sample else 0


def knot_spacings(cycles_per_sample: np.ndarray) -> np.ndarray:
    """For each of these rates, up to 2^20. Knots that are far apart cost nothing, so those come closer still."""
    widest = _KNOT_PERIODS / np.maximum(cycles_per_sample, 1e-30)
    return np.clip(np.minimum(widest, 2048 + widest / 4), 1, 2**20).astype(np.int64)


class StillTrack:
    """Taps that never change: (num_rx, num_tx, positions)."""

    def __init__(self, taps: np.ndarray, positions: np.ndarray) -> None:
        self.positions = positions
        self._window = Window(_ALL_TIME, np.ascontiguousarray(taps, np.complex64)[None], positions)

    def window(self, n: int, ahead: int = 0) -> Window:
        return self._window


@dataclass(eq=False)
class SampledTrack:
    """A smooth function of time, read every `spacing` samples. A spacing of 0 says that it is constant."""

    taps_at: Callable[[np.ndarray], np.ndarray]
    positions: np.ndarray
    spacing: int
    values_per_knot: int = 1
    paths: PathBank | None = None  # if `taps_at` gives their gains

    def window(self, n: int, ahead: int = 0) -> Window:
        if not self.spacing:
            return Window(_ALL_TIME, self._taps(np.array([n])), self.positions)
        most = max(_WINDOW_VALUES // self.values_per_knot, 8 if self.values_per_knot < 2**18 else 1)
        knots = grid(n, ahead, self.spacing, min(most, 8192))
        return Window(knots, self._taps(knots), self.positions, (), self.paths)

    def _taps(self, knots: np.ndarray) -> np.ndarray:
        taps = np.ascontiguousarray(self.taps_at(knots), np.complex64)
        return taps.reshape(-1, 1, 1, 1) if taps.ndim == 1 else taps


class EasedTrack:
    """A new track that starts from an old window's taps at sample `start`, and sheds the difference in a ramp."""

    def __init__(self, old: Window, new: Track, start: int, length: int) -> None:
        self._new, self._start, self._stop = new, start, start + max(length, 1)
        self.corners = self._start, self._stop
        self._old_taps, self._old_positions = old.at(np.array([start])), old.positions
        self._difference: tuple[np.ndarray, np.ndarray] | None = None  # and its positions

    @property
    def spacing(self) -> int:
        return getattr(self._new, "spacing", 0)

    @property
    def positions(self) -> np.ndarray:
        return np.union1d(self._old_positions, getattr(self._new, "positions", FLAT))

    def window(self, n: int, ahead: int = 0) -> Window:
        if n >= self._stop:
            return self._new.window(n, ahead).cut(self._stop, FOREVER)
        if n < self._start:
            return self._new.window(n, ahead).cut(-FOREVER, self._start)
        window = self._new.window(n, min(ahead, self._stop - n))
        knots = clipped(window.knots, self._start, self._stop)
        taps = window.at(knots)
        if self._difference is None:  # usually from the window that the stream needs anyway
            first = window if knots[0] == self._start else self._new.window(self._start)
            start_taps = taps[:1] if first is window else first.at(np.array([self._start]))
            self._difference = _sum(self._old_taps, self._old_positions, -start_taps, first.positions)
        difference, positions = self._difference
        left = _ramped_down(difference, knots, self._start, self._stop)
        return Window(knots, *_sum(taps, window.positions, left, positions), window.events)


@kernel(reads(complex64, 4), reads(int64, 1), int64, int64)
def _ramped_down(taps: Any, samples: Any, start: int, stop: int) -> np.ndarray:
    """One row of taps, whole at `start` and gone at `stop`."""
    rows = np.empty((len(samples), *taps.shape[1:]), np.complex64)
    source, target = taps.reshape(-1).view(np.float32), rows.reshape(len(rows), -1).view(np.float32)
    for row, n in enumerate(samples):
        share = np.float32((stop - n) / (stop - start))
        for k in range(source.size):
            target[row, k] = share * source[k]
    return rows


def _sum(
    first: np.ndarray, first_at: np.ndarray, second: np.ndarray, second_at: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Of two sets of taps, each with its positions."""
    if first_at is second_at:
        return first + second, first_at
    positions = np.union1d(first_at, second_at)
    total = np.zeros((*first.shape[:-1], len(positions)), np.complex64)
    total[..., positions.searchsorted(first_at)] = first
    total[..., positions.searchsorted(second_at)] += second
    return total, positions


def refined(window: Window, n: int, ahead: int, spacing: int) -> np.ndarray:
    """The window's knots around sample n, and the multiples of `spacing` among them.

    Whole steps of the one or the other, so that a knot falls on the same sample in every window.
    """
    steps = grid(n, ahead, spacing)
    knots = clipped(window.knots, steps[0], steps[-1])
    return np.union1d(knots, clipped(steps, knots[0], knots[-1]))


@dataclass(frozen=True)
class RotatedTrack:
    """A track whose phase turns at a steady rate."""

    track: Track
    rotation: Clock

    def window(self, n: int, ahead: int = 0) -> Window:
        spacing = knot_spacing(abs(self.rotation.cycles_per_sample))
        window = self.track.window(n, min(ahead, 256 * spacing or ahead))
        knots = refined(window, n, ahead, spacing) if spacing else window.knots
        taps = window.at(knots) if spacing or len(window.taps) > 1 else window.taps
        phasors = self.rotation.phasor(knots[: len(taps)]).astype(np.complex64)
        return Window(knots, taps * phasors[:, None, None, None], window.positions, window.events)
