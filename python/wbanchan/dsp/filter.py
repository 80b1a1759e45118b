"""The streaming MIMO filter that follows a track: it keeps the input's past and picks the cheapest kernel."""

from bisect import bisect_left
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from . import by_path
from .convolve import convolve_by_fft, convolve_directly, multiply, spectra_rows
from .costs import best_fft_size, fft_sizes
from .fft import twiddles
from .jit import unchecked
from .memory import FILLED, KEPT, QUIET, remember, skip_silence
from .threads import at_once
from .track import FOREVER, Event, Track, Window

_MIN_ROOM = 8192
_CACHED_VALUES = 3 * 2**13  # of spectra, in a part of the second cache
_AHEAD_SAMPLES, _AHEAD_CALLS = 2**17, 16  # of a track to make at a time: so few that no call waits long for them
_THREAD_SHARE = 2**18  # samples times links: waking a thread for less takes longer than the work


class TrackFilter:
    """y[r, n] = sum over t and k of h[r, t, k](n) * x[t, n - k], with h from a track.

    While the input and the memory are silent the track is not read, unless it is `eventful`.
    """

    def __init__(self, num_tx: int, num_rx: int, threads: int = 1, eventful: bool = False) -> None:
        self._num_tx, self._num_rx, self.threads, self._eventful = num_tx, num_rx, threads, eventful
        self._least_share = _THREAD_SHARE // (num_tx * num_rx) + 256
        self._helpers: list[TrackFilter] = []
        self._track: Track | None = None
        self._window: Window
        self._first = self._stop = self._ahead = 0
        self._past, self._state = np.zeros((num_tx, 0), np.complex64), np.array([0, 0, FOREVER])
        self._workspaces: dict[int, tuple[Any, ...]] = {}
        self._planned_length = 0  # the length of call for which the kernel was picked

    def another(self) -> "TrackFilter":
        """An empty one of the same kind."""
        return TrackFilter(self._num_tx, self._num_rx, self.threads, self._eventful)

    @property
    def silent(self) -> bool:
        return self._state[QUIET] >= self._state[KEPT]

    def forget(self) -> None:
        """Empty the filter's memory."""
        if self._state[QUIET] < FOREVER:
            self._past[:, : self._state[KEPT]] = 0
            self._state[FILLED], self._state[QUIET] = self._state[KEPT], FOREVER

    def window(self, track: Track, n: int, ahead: int = 0) -> Window:
        """The window of `track` that holds sample n, without disturbing the stream."""
        return self._window if track is self._track and self._first <= n < self._stop else track.window(n, ahead)

    def resume(self, track: Track, past: np.ndarray) -> None:
        """Go on with a track of one window, as if `past` had been the last samples in."""
        self._load(track, track.window(0))
        kept = self._state[KEPT]
        self._past[:, : kept - past.shape[1]], self._past[:, kept - past.shape[1] : kept] = 0, past
        self._state[FILLED], self._state[QUIET] = kept, 0

    def run(self, track: Track, n: int, x: np.ndarray, out: np.ndarray, start: int, stop: int) -> list[Event]:
        """Filter x[:, start:stop], whose first sample is number n of the stream, into out[:, start:stop]."""
        length = stop - start
        if self.threads > 1 and length >= 2 * self._least_share:
            return self._run_on_threads(track, n, x, out, start, stop)
        if length == self._planned_length and track is self._track and self._first <= n <= self._stop - length:
            unchecked(self._kernel)(x, out, start, stop, n, *self._arguments)  # the usual short call
            return self._events(n, length) if self._eventful else []
        return self._run(track, n, x, out, start, stop, length)

    def _run(self, track: Track, n: int, x: Any, out: Any, start: int, stop: int, length: int) -> list[Event]:
        """`length` is that of the whole call, so that every part of it gets the same kernel and the same rounding."""
        events: list[Event] = []
        shift = n - start
        while (start := self._reach_signal(track, start + shift, x, out, start, stop)) < stop:
            if length != self._planned_length:
                self._plan(length)
            end = min(stop, self._stop - shift)
            self._kernel(x, out, start, end, start + shift, *self._arguments)
            if self._eventful:
                events += self._events(start + shift, end - start)
            if (start := end) == stop:
                break
        return events

    def _events(self, n: int, count: int) -> list[Event]:
        due = self._window.events
        return [*due[bisect_left(due, (n,)) : bisect_left(due, (n + count,))]]

    def _reach_signal(self, track: Track, n: int, x: Any, out: Any, start: int, stop: int) -> int:
        """Pass over silence that no window is loaded for, and load the window of the sample after it."""
        if track is self._track and self._first <= n < self._stop:
            return start
        end = skip_silence(x, out, start, stop) if self.silent and not self._eventful else start
        if end < stop:
            n += end - start
            # Windows start short and double, so that a burst or a live change pays for little more than it uses.
            self._ahead = max(2 * self._ahead * (track is self._track and n == self._stop), stop - end)
            self._ahead = min(self._ahead, max(_AHEAD_SAMPLES, _AHEAD_CALLS * min(stop - start, 2**16)))
            self._load(track, track.window(n, self._ahead))
        return end

    def _load(self, track: Track, window: Window) -> None:
        knots, taps = window.knots, window.taps
        self._track, self._window, self._planned_length = track, window, 0
        self._first, self._stop, self._overlap = int(knots[0]), int(knots[-1]), int(window.positions[-1])
        self._spacing = (self._stop - self._first) // (len(knots) - 1) if len(taps) > 1 else 0
        for *_, held_knots in self._workspaces.values():
            held_knots.fill(-1)
        if self._overlap and (kept := fft_sizes(self._overlap)[-1]) > self._state[KEPT]:
            self._keep(kept, self._past, self._state)

    def _keep(self, kept: int, past: np.ndarray, state: np.ndarray) -> None:
        """Remember `kept` samples from now on, starting with those of a memory that is no longer."""
        filled, known, quiet = state.tolist()
        if kept != self._state[KEPT]:
            self._past = np.zeros((self._num_tx, kept + max(_MIN_ROOM, kept)), np.complex64)
        self._past[:, kept - known : kept] = past[:, filled - known : filled]
        self._state[:] = kept, kept, quiet

    def _plan(self, length: int) -> None:
        knots, taps, positions, _, paths = self._window
        self._planned_length, self._block = length, 1
        self._kernel: Any = multiply
        self._arguments: tuple[Any, ...] = (knots, taps, positions)
        if not self._overlap:
            return
        self._arguments += (self._past, self._state)
        if paths is not None:
            self._kernel = by_path.convolve_by_path
            self._arguments += (*paths.by_path, self._workspace(by_path.SIZE)[1])
            return
        run = 1 << (length - 1).bit_length()  # few distinct lengths, so the choice comes from a cache
        size = best_fft_size(taps.shape[1:], self._overlap, min(run, self._spacing or run), self._spacing)
        self._kernel = convolve_by_fft if size else convolve_directly
        if size:
            self._arguments, self._block = self._arguments + self._workspace(size), size - self._overlap

    def _workspace(self, size: int) -> tuple[Any, ...]:
        if size not in self._workspaces:
            cached = self._num_tx * self._num_rx * size <= _CACHED_VALUES
            batch = 1 if cached else min(max(_CACHED_VALUES // (self._num_tx * size), 1), 8)
            work = spectra_rows(3 + self._num_tx * (batch + 2 * self._num_rx), size)
            self._workspaces[size] = (twiddles(size), work, np.full(2, -1))
        return self._workspaces[size]

    def _run_on_threads(self, track: Track, n: int, x: Any, out: Any, start: int, stop: int) -> list[Event]:
        """Helpers take the earlier stretches of the call. This filter takes the last, and so ends with its past."""
        length, shift = stop - start, n - start
        if (start := self._reach_signal(track, n, x, out, start, stop)) == stop:
            return []
        if length != self._planned_length:
            self._plan(length)
        parts = min(self.threads, length // self._least_share)
        ideal = (start + (stop - start) * part // parts + shift for part in range(parts))
        cuts = list(dict.fromkeys(self._start_of_block(each, start + shift) - shift for each in ideal))
        self._helpers += [self.another() for _ in range(len(cuts) - 1 - len(self._helpers))]
        jobs = []
        for helper, (first, end) in zip(self._helpers, pairwise(cuts)):
            helper._keep(self._state[KEPT], self._past, self._state)
            if helper._track is not track or helper._window is not self._window:
                helper._load(track, self._window)
            jobs.append(partial(helper._run, track, first + shift, x, out, first, end, length))
            remember(x, first, end, self._past, self._state)
            self._state[QUIET] = 0
        jobs.append(partial(self._run, track, cuts[-1] + shift, x, out, cuts[-1], stop, length))
        return [event for events in at_once(jobs) for event in events]

    def _start_of_block(self, n: int, first: int) -> int:
        """Where one thread would have begun an FFT block, so that several threads round as it does."""
        base = max(n - n % self._spacing if self._spacing else first, first)
        return n - (n - base) % self._block
