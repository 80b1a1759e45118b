"""The streaming MIMO filter that follows a track: it keeps the input's past and picks the cheaper kernel."""

import functools
import math
from bisect import bisect_left
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any

import numpy as np

from .convolve import SHORT_RUN, STAGGER, convolve_by_fft, convolve_directly
from .fft import twiddles
from .packs import LANES, empty_packs
from .track import Event, Track, Window

_MIN_MEMORY = 2048  # kept even by a short filter, so that a live change to a longer one finds its past
_MIN_ROOM = 8192
_MAX_RESPONSE_BYTES = 2**28
_MIN_THREADED_RUN = 2048  # waking a thread costs as much as filtering about this many samples


def _cost_ns(size: int, shape: tuple[int, ...], overlap: int, run: int, spacing: int) -> float:
    """Rough time per sample, for runs of `run` samples; size 0 is the direct kernel. Only the ratios matter."""
    num_rx, num_tx, num_taps = shape
    links, responses = num_rx * num_tx, 2 if spacing else 1
    if not size:
        return links * num_taps * (1.0 if run < SHORT_RUN else 0.25 + 8 / run)
    if 16 * links * size > _MAX_RESPONSE_BYTES:
        return math.inf
    fft = 20 + size * (0.6 if size <= 512 else 0.75 if size <= 1024 else 0.9)  # small ones stay in the first cache
    block = (num_tx + responses * num_rx) * fft + 0.2 * responses * links * size
    return math.ceil(run / (size - overlap)) * block / run + (links * fft / spacing if spacing else 0)


def _fft_sizes(overlap: int) -> list[int]:
    smallest = max(64, 1 << (overlap + 1).bit_length())
    return [smallest << doublings for doublings in range(6) if doublings < 2 or smallest << doublings <= _MIN_MEMORY]


@functools.lru_cache(maxsize=4096)
def best_fft_size(shape: tuple[int, ...], overlap: int, run: int, spacing: int) -> int:
    return min([0, *_fft_sizes(overlap)], key=lambda size: _cost_ns(size, shape, overlap, run, spacing))


def fitted_spacing(widest: int, num_rx: int, num_tx: int, positions: np.ndarray) -> int:
    """The cheapest knot spacing up to `widest`. A block never crosses a knot, so whole blocks should fill it."""
    shape, overlap = (num_rx, num_tx, len(positions)), int(positions[-1])
    choices = [widest, *(widest // (size - overlap) * (size - overlap) for size in _fft_sizes(overlap))]

    def cost(spacing: int) -> float:
        return _cost_ns(best_fft_size(shape, overlap, spacing, spacing), shape, overlap, spacing, spacing)

    return min(filter(None, choices), key=cost, default=0)


class TrackFilter:
    """y[r, n] = sum over t and k of h[r, t, k](n) * x[t, n - k], with h from a track."""

    def __init__(self, num_tx: int, num_rx: int, threads: int = 1) -> None:
        groups = min(threads, num_rx)
        self._row_groups = list(pairwise(group * num_rx // groups for group in range(groups + 1)))
        self._all_rows = (0, num_rx)
        self._pool: ThreadPoolExecutor | None = None
        self._track: Track | None = None
        self._window: Window
        self._first = self._stop = 0
        self._past = np.zeros((num_tx, 0), np.complex64)
        self._memory = self._filled = 0
        self._workspaces: dict[tuple[int, tuple[int, int]], tuple[Any, ...]] = {}

    def forget(self) -> None:
        """Empty the filter's memory."""
        self._past[:, : self._memory] = 0
        self._filled = self._memory

    def window(self, track: Track, n: int, brief: bool = True) -> Window:
        """The window of `track` that holds sample n, without disturbing the stream."""
        return self._window if track is self._track and self._first <= n < self._stop else track.window(n, brief)

    def run(self, track: Track, n: int, x: np.ndarray, out: np.ndarray, start: int, stop: int) -> list[Event]:
        """Filter x[:, start:stop], whose first sample is number n of the stream, into out[:, start:stop]."""
        events: list[Event] = []
        while start < stop:
            if track is not self._track or not self._first <= n < self._stop:
                self._load(track, n)
            count = min(stop - start, self._stop - n)
            if self._overlap:
                count = self._convolve(x, out, start, count, n)
            else:
                knots, taps, positions, _ = self._window
                convolve_directly(x, start, out, start, count, n, knots, taps, positions, self._all_rows)
            if due := self._window.events:
                events += due[bisect_left(due, (n,)) : bisect_left(due, (n + count,))]
            start, n = start + count, n + count
        return events

    def _load(self, track: Track, n: int) -> None:
        self._track, self._window = track, track.window(n)
        knots, taps, positions, _ = self._window
        self._first, self._stop, self._overlap = int(knots[0]), int(knots[-1]), int(positions[-1])
        self._shape = taps.shape[1:]
        self._spacing = (self._stop - self._first) // (len(knots) - 1) if len(taps) > 1 else 0
        for *_, held_knots in self._workspaces.values():
            held_knots[:] = -1
        if self._overlap and (memory := _fft_sizes(self._overlap)[-1]) > self._memory:
            past = np.zeros((len(self._past), memory + max(_MIN_ROOM, memory)), np.complex64)
            past[:, memory - self._memory : memory] = self._past[:, self._filled - self._memory : self._filled]
            self._past, self._memory, self._filled = past, memory, memory

    def _remember(self, samples: np.ndarray) -> None:
        """Append to the past, which slides back only when it is full."""
        at, count = self._filled, samples.shape[1]
        if at + count > self._past.shape[1]:
            self._past[:, : self._memory] = self._past[:, at - self._memory : at]
            at = self._memory
        self._filled = at + count
        self._past[:, at : at + count] = samples

    def _convolve(self, x: np.ndarray, out: np.ndarray, start: int, count: int, n: int) -> int:
        """Returns how many of the samples it took."""
        run = 1 << (count - 1).bit_length()  # few distinct lengths, so the choice comes from a cache
        size = best_fft_size(self._shape, self._overlap, min(run, self._spacing or run), self._spacing)
        if size:
            self._share(convolve_by_fft, (x, start, out, start, count, n), size, (self._past, self._filled))
            if count >= self._memory:
                self._filled = 0
            self._remember(x[:, max(start, start + count - self._memory) : start + count])
        else:
            count = min(count, self._past.shape[1] - self._memory)
            self._remember(x[:, start : start + count])
            self._share(convolve_directly, (self._past, self._filled - count, out, start, count, n), 0, ())
        return count

    def _share(self, convolve: Any, samples: tuple[Any, ...], size: int, past: tuple[Any, ...]) -> None:
        """Call a kernel, on several threads if that was asked for and pays."""
        common = samples + self._window[:3]
        if len(self._row_groups) == 1 or samples[4] < _MIN_THREADED_RUN:
            convolve(*common, *self._workspace(size, self._all_rows), *past)
            return
        self._pool = self._pool or ThreadPoolExecutor(len(self._row_groups) - 1)
        mine, *others = ((*common, *self._workspace(size, rows), *past) for rows in self._row_groups)
        jobs = [self._pool.submit(convolve, *arguments) for arguments in others]
        convolve(*mine)
        for job in jobs:
            job.result()

    def _workspace(self, size: int, rows: tuple[int, int]) -> tuple[Any, ...]:
        """The kernel's remaining arguments."""
        if not size:
            return (rows,)
        if (size, rows) not in self._workspaces:
            spectra = 3 + len(self._past) * (1 + 2 * (rows[1] - rows[0]))
            work = empty_packs(spectra * (size + STAGGER) // LANES).reshape(spectra, -1).view(np.complex64)
            self._workspaces[size, rows] = (rows, twiddles(size), work, np.full(2, -1))
        return self._workspaces[size, rows]
