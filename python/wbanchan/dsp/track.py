"""Tracks: how every linear channel is described to the filter.

A track gives the taps at knots in time. Between two knots each tap is a straight line.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

FOREVER = 2**62
FLAT = np.zeros(1, np.int64)  # the tap positions of a plain gain

_ALL_TIME = np.array([-FOREVER // 2, FOREVER])
_KNOT_PERIODS = 0.0093  # chords this many Doppler periods long err by -70 dB on Jakes fading
_WINDOW_TAPS = 2**16  # a window that fits the cache, and is quick enough to make between two calls
_WINDOW_SAMPLES = 2**21


class Event(NamedTuple):
    """Something that happened at an output sample. Blocks turn it into a stream tag."""

    sample_index: int
    key: str
    value: Any


class Window(NamedTuple):
    """A stretch of a track, for output samples knots[0] <= n < knots[-1]."""

    knots: np.ndarray  # int64, rising
    taps: np.ndarray  # complex64 (knots, num_rx, num_tx, positions); a single row if they hold still
    positions: np.ndarray  # int64, rising: the delay of each tap in samples
    events: tuple[Event, ...] = ()  # in order

    def taps_at(self, samples: np.ndarray) -> np.ndarray:
        if len(self.taps) == 1:
            return np.repeat(self.taps, len(samples), axis=0)
        left = np.minimum(np.searchsorted(self.knots, samples, "right"), len(self.knots) - 1) - 1
        blend = ((samples - self.knots[left]) / (self.knots[left + 1] - self.knots[left])).astype(np.float32)
        return self.taps[left] + blend[:, None, None, None] * (self.taps[left + 1] - self.taps[left])

    def cut(self, start: int, stop: int) -> "Window":
        if start <= self.knots[0] and self.knots[-1] <= stop:
            return self
        knots = np.unique(np.clip(self.knots, start, stop))
        return self._replace(knots=knots, taps=self.taps if len(self.taps) == 1 else self.taps_at(knots))

    def response(self, n: int) -> np.ndarray:
        """Every tap at sample n, the zero ones too: (num_rx, num_tx, taps)."""
        dense = np.zeros((*self.taps.shape[1:3], self.positions[-1] + 1), np.complex64)
        dense[..., self.positions] = self.taps_at(np.array([n]))[0]
        return dense


def flat_window(knots: np.ndarray, gains: np.ndarray, events: tuple[Event, ...] = ()) -> Window:
    return Window(knots, gains.astype(np.complex64).reshape(-1, 1, 1, 1), FLAT, events)


class Track(Protocol):
    def window(self, n: int, brief: bool = False) -> Window:
        """A window that holds sample n. `brief` says that nothing later will be read from it."""


@dataclass(frozen=True)
class Clock:
    """A count of cycles that runs with the sample index, and carries on from where it is when its rate changes."""

    cycles_per_sample: float = 0.0
    anchor_sample: int = 0
    anchor_cycles: float = 0.0

    def at(self, samples: Any) -> Any:
        return self.anchor_cycles + (samples - self.anchor_sample) * self.cycles_per_sample

    def phasor(self, samples: np.ndarray) -> np.ndarray:
        return np.exp(2j * np.pi * (self.at(samples) % 1))

    def turned(self, cycles: float) -> "Clock":
        return Clock(self.cycles_per_sample, self.anchor_sample, self.anchor_cycles + cycles)

    def retuned(self, n: int, cycles_per_sample: float) -> "Clock":
        return self if cycles_per_sample == self.cycles_per_sample else Clock(cycles_per_sample, n, self.at(n))


def knot_spacing(cycles_per_sample: float, cycles_per_knot: float = _KNOT_PERIODS) -> int:
    """Samples between knots for taps that turn no faster than this; 0 if they hold still."""
    return int(min(max(cycles_per_knot / cycles_per_sample, 1), 2**40)) if cycles_per_sample else 0


class StillTrack:
    """Taps that never change: (num_rx, num_tx, positions)."""

    def __init__(self, taps: np.ndarray, positions: np.ndarray) -> None:
        self.positions = positions
        self._window = Window(_ALL_TIME, np.ascontiguousarray(taps, np.complex64)[None], positions)

    def window(self, n: int, brief: bool = False) -> Window:
        return self._window


@dataclass(frozen=True, eq=False)
class SampledTrack:
    """A smooth function of time, read every `spacing` samples. A spacing of 0 says that it is constant."""

    taps_at: Callable[[np.ndarray], np.ndarray]
    positions: np.ndarray
    spacing: int
    values_per_knot: int = 1

    def window(self, n: int, brief: bool = False) -> Window:
        if not self.spacing:
            return Window(_ALL_TIME, self._taps(np.array([n])), self.positions)
        fewest = 8 if self.values_per_knot < 2**18 else 1
        most = min(max(_WINDOW_TAPS // self.values_per_knot, fewest), _WINDOW_SAMPLES // self.spacing + 1, 4096)
        knots = (n // self.spacing + np.arange(2 if brief else most + 1)) * self.spacing
        return Window(knots, self._taps(knots), self.positions)

    def _taps(self, knots: np.ndarray) -> np.ndarray:
        taps = np.ascontiguousarray(self.taps_at(knots), np.complex64)
        return taps.reshape(-1, 1, 1, 1) if taps.ndim == 1 else taps


class EasedTrack:
    """A new track that starts from the old one's taps at sample `start`, and sheds the difference in a ramp."""

    def __init__(self, old: Track, new: Track, start: int, length: int) -> None:
        self._new, self._start, self._stop = new, start, start + max(length, 1)
        before, after = old.window(start, brief=True), new.window(start, brief=True)
        self._positions = np.union1d(before.positions, after.positions)
        now = np.array([start])
        self._difference = self._widened(before, now) - self._widened(after, now)

    def window(self, n: int, brief: bool = False) -> Window:
        window = self._new.window(n, brief)
        if n >= self._stop:
            return window.cut(self._stop, FOREVER)
        if n < self._start:
            return window.cut(-FOREVER, self._start)
        knots = np.unique(np.clip(window.knots, self._start, self._stop))
        share = ((self._stop - knots) / (self._stop - self._start)).astype(np.float32)
        taps = self._widened(window, knots) + share[:, None, None, None] * self._difference
        return Window(knots, taps, self._positions, window.events)

    def _widened(self, window: Window, samples: np.ndarray) -> np.ndarray:
        taps = np.zeros((len(samples), *window.taps.shape[1:3], len(self._positions)), np.complex64)
        taps[..., np.searchsorted(self._positions, window.positions)] = window.taps_at(samples)
        return taps


@dataclass(frozen=True)
class RotatedTrack:
    """A track whose phase turns at a steady rate."""

    track: Track
    rotation: Clock

    def window(self, n: int, brief: bool = False) -> Window:
        window, spacing = self.track.window(n, brief), knot_spacing(abs(self.rotation.cycles_per_sample))
        if spacing:
            grid = (n // spacing + np.arange(2 if brief else 257)) * spacing
            # Whole steps of the grid or of the inner track, so that a knot falls on the same sample in every window.
            window = window.cut(int(grid[0]), int(grid[-1]))
            knots = np.union1d(window.knots, grid.clip(window.knots[0], window.knots[-1]))
            window = window._replace(knots=knots, taps=window.taps_at(knots))
        phasors = self.rotation.phasor(window.knots[: len(window.taps)]).astype(np.complex64)
        return window._replace(taps=window.taps * phasors[:, None, None, None])
