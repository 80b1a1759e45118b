"""The filter for paths whose delays move: a delay line, a few taps after it, and a rotation that the paths share.

Only the differences between paths are left to the taps, so a long delay or a large Doppler shift costs nothing.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from .delay import WIDTH, moving_taps
from .delay_line import MAX_SAMPLES, DelayLine
from .filter import TrackFilter
from .track import FOREVER, Window
from .turning import turn

PIECE = 2**15  # samples at a time, so that they stay in the cache between the three steps
BAND_EDGE = 0.4  # cycles a sample: a moving delay turns this frequency fastest, of those that are exact

_AHEAD = 2**18
_MAX_RESPONSE_VALUES = 2**27


class MovingWindow(NamedTuple):
    """For output samples start <= n < stop: the input `lag` samples late, through `taps`, and turned by `cycles`."""

    start: int
    stop: int
    lag: int
    taps: Window
    knots: np.ndarray
    cycles: np.ndarray  # at the knots

    def phasor(self, n: int) -> complex:
        return complex(np.exp(2j * np.pi * (np.interp(0, self.knots - n, self.cycles) % 1)))


class MovingTrack(Protocol):
    longest: float  # delay, in samples

    def window(self, n: int, ahead: int = 0) -> MovingWindow:
        """A window that holds sample n. About `ahead` samples after it will be wanted too."""


def moving_window(knots: np.ndarray, delays: np.ndarray, gains: np.ndarray, cycles: np.ndarray) -> MovingWindow:
    """`gains` is (knots, num_rx, num_tx, paths), and `delays` broadcasts to that."""
    still = np.ptp(delays, axis=0).max() < 1e-7 and abs(gains - gains[0]).max() <= 2e-7 * abs(gains[0]).max()
    if still:
        delays, gains = delays[:1], gains[:1]
    lag, paths = int(delays.min() + 0.5), gains.shape[-1]
    late = np.ascontiguousarray(np.broadcast_to(delays - lag, gains.shape)).reshape(-1, paths)
    taps = moving_taps(gains.reshape(-1, paths), late).reshape(*gains.shape[:3], -1)
    positions = np.arange(taps.shape[-1])
    if still:  # a whole delay needs one tap
        sizes = abs(taps).max(axis=(0, 1, 2))
        positions = np.flatnonzero(sizes >= 1e-6 * sizes.max()) if sizes.any() else positions[:1]
        taps, lag, positions = np.ascontiguousarray(taps[..., positions]), lag + positions[0], positions - positions[0]
    window = Window(knots[[0, -1]] if still else knots, taps, positions)
    return MovingWindow(int(knots[0]), int(knots[-1]), int(lag), window, knots, cycles)


def moving_response(tracks: Sequence[tuple[MovingTrack, float]], n: int) -> np.ndarray:
    """The sum of tracks, each with a weight, at sample n: (num_rx, num_tx, taps)."""
    windows = [(track.window(n), weight) for track, weight in tracks]
    length = max(each.lag + each.taps.positions[-1] + 1 for each, _ in windows)
    shape = (*windows[0][0].taps.taps.shape[1:3], length)
    if np.prod(shape) > _MAX_RESPONSE_VALUES:
        raise ValueError(f"the response would have {length} taps on each link, which is too many to hold")
    response = np.zeros(shape, np.complex64)
    for each, weight in windows:
        response[..., each.lag + each.taps.positions] += weight * each.phasor(n) * each.taps.at(np.array([n]))[0]
    return response


def check_memory(longest: float, rows: int) -> None:
    if not longest * rows < MAX_SAMPLES:
        raise ValueError(
            f"the longest delay is {longest:.4g} samples at this sample_rate; the limit is {MAX_SAMPLES // rows}"
        )


class _Follower:
    """Filters the delay line as one track says."""

    def __init__(self, track: MovingTrack, num_tx: int, num_rx: int) -> None:
        self._track, self._filter = track, TrackFilter(num_tx, num_rx)
        self._window: MovingWindow | None = None
        self._next, self._ahead = -1, 0

    def window(self, n: int, ahead: int = 0) -> Window:
        """As the track of its own filter."""
        assert self._window
        return self._window.taps

    def run(self, line: DelayLine, n: int, out: np.ndarray, start: int, stop: int, add: bool, work: tuple) -> None:
        late, filtered = work
        while start < stop:
            window = self._window
            if window is None or n != self._next or n == window.stop:
                window = self._resume(line, n, stop - start, len(late))
            count = min(stop - start, window.stop - n)
            line.read(n - window.lag, late, count)
            self._filter.run(self, n, late, filtered, 0, count)
            turn(filtered, 0, out, start, count, n, window.knots, window.cycles, add)
            start, n = start + count, n + count
            self._next = n

    def _resume(self, line: DelayLine, n: int, count: int, rows: int) -> MovingWindow:
        if self._window is None or not self._window.start <= n < self._window.stop:
            self._ahead = min(max(2 * self._ahead * (n == self._next), count), _AHEAD)
            self._window = self._track.window(n, self._ahead)
        past = np.empty((rows, self._window.taps.positions[-1]), np.complex64)
        line.read(n - self._window.lag - past.shape[1], past, past.shape[1])
        self._filter.resume(self, past)
        return self._window


class MovingFilter:
    """Any number of moving tracks on one delay line. Write a piece of input to the line, and then call `give`."""

    def __init__(self, num_tx: int, num_rx: int) -> None:
        self._num_tx, self._num_rx, self.line = num_tx, num_rx, DelayLine(num_tx)
        self._followers: dict[MovingTrack, _Follower] = {}
        self._work = tuple(np.empty((rows, PIECE), np.complex64) for rows in (num_tx, num_rx))
        self._reach = 0

    def follow(self, tracks: Sequence[MovingTrack], least_delay: float = 0) -> None:
        """Get ready for these tracks, and drop any other."""
        old = self._followers
        self._followers = {each: old.get(each) or _Follower(each, self._num_tx, self._num_rx) for each in tracks}
        self._reach = int(max(each.longest for each in tracks)) + WIDTH + 2
        self.line.reserve(max(self._reach, int(least_delay) + WIDTH + 2) + PIECE)

    def forget(self) -> None:
        self.line.forget()
        for follower in self._followers.values():
            follower._next = -FOREVER

    def give(self, tracks: Sequence[MovingTrack], n: int, out: np.ndarray, start: int, stop: int) -> None:
        """The sum of some tracks for samples that the line has just taken."""
        if self.line.last_sound < n - self._reach:
            out[:, start:stop] = 0
            return
        for number, track in enumerate(tracks):
            self._followers[track].run(self.line, n, out, start, stop, number > 0, self._work)
