"""The input's past in a ring, so that a long delay costs memory and no arithmetic."""

from typing import Any

import numpy as np
from numba import complex64, int64

from .jit import kernel, reads, writes
from .memory import copy_samples
from .track import FOREVER

MAX_SAMPLES = 2**29  # over all antennas: 4 GiB


class DelayLine:
    """Sample n of the stream is at n % length."""

    def __init__(self, rows: int) -> None:
        self._ring = np.zeros((rows, 0), np.complex64)
        self._known_from = self._stop = 0
        self.last_sound = -FOREVER  # the last sample that was not zero

    @property
    def length(self) -> int:
        return self._ring.shape[1]

    def has_lost(self, n: int) -> bool:
        """Whether the stream has played sample n, or one after it, that is no longer held."""
        return max(n, self._known_from) < self._stop - self.length and self.last_sound > n

    def reserve(self, length: int) -> None:
        if length > self.length:
            held = np.empty_like(self._ring)
            self.read(self._stop - self.length, held, self.length)
            self._ring = np.zeros((len(held), length), np.complex64)
            self._known_from = max(self._known_from, self._stop - held.shape[1])
            _write(held, 0, held.shape[1], self._stop - held.shape[1], self._ring)

    def forget(self) -> None:
        self._known_from, self.last_sound = self._stop, -FOREVER

    def write(self, n: int, x: np.ndarray, start: int, stop: int) -> None:
        if n != self._stop:
            self._known_from, self.last_sound = n, -FOREVER
        if sounding := _write(x, start, stop, n, self._ring):
            self.last_sound = n + sounding - 1
        self._stop = n + stop - start

    def read(self, n: int, out: np.ndarray, count: int) -> None:
        """Into out[:, :count]. What came before the stream's start, or a jump of its clock, is zero."""
        _read(self._ring, n, min(max(self._known_from - n, 0), count), out, count)


@kernel(reads(complex64, 2), int64, int64, int64, writes(complex64, 2))
def _write(x: Any, start: int, stop: int, n: int, ring: Any) -> int:
    """Returns how many samples there are up to the last that is not zero."""
    at, end = n % ring.shape[1], start
    before_wrap = min(stop - start, ring.shape[1] - at)
    for row in range(len(x)):
        copy_samples(x[row, start:], ring[row, at:], before_wrap)
        copy_samples(x[row, start + before_wrap :], ring[row], stop - start - before_wrap)
        last = stop
        while last > end and x[row, last - 1] == 0:
            last -= 1
        end = last
    return end - start


@kernel(reads(complex64, 2), int64, int64, writes(complex64, 2), int64)
def _read(ring: Any, n: int, zeros: int, out: Any, count: int) -> None:
    at = (n + zeros) % max(ring.shape[1], 1)
    before_wrap = min(count - zeros, ring.shape[1] - at)
    for row in range(len(ring)):
        out[row, :zeros] = 0
        copy_samples(ring[row, at:], out[row, zeros:], before_wrap)
        copy_samples(ring[row], out[row, zeros + before_wrap :], count - zeros - before_wrap)
