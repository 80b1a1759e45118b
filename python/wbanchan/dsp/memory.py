"""A filter's memory of its input, and how long that has been silent.

`past` holds each antenna's samples up to state[FILLED], of which the last state[KEPT] count. state[QUIET] is how many
of them, at the end, are zero on every antenna.
"""

from typing import Any

import numpy as np
from numba import complex64, int64

from .jit import helper, kernel, reads, subroutine, writes

FILLED, KEPT, QUIET = range(3)
_LOOK = 256  # samples to look at in one go


@helper
def copy_samples(source: Any, target: Any, count: int) -> None:
    """A plain loop, as a slice assignment would first look for an overlap."""
    given, taken = source.view(np.float32), target.view(np.float32)
    for k in range(2 * count):
        taken[k] = given[k]


@helper
def any_signal(x: Any, start: int, stop: int) -> bool:
    bits = np.uint32(0)
    for row in range(x.shape[0]):
        words = x[row, start:stop].view(np.uint32)
        for k in range(words.size):
            bits |= words[k]
    return bits & 0x7FFFFFFF != 0  # -0.0 is silence too


@helper
def _clear(out: Any, start: int, stop: int) -> None:
    for row in range(out.shape[0]):
        parts = out[row, start:stop].view(np.float32)
        for k in range(parts.size):
            parts[k] = 0


@subroutine
def passed_in_silence(x: Any, out: Any, start: int, stop: int, overlap: int, state: Any) -> bool:
    """Count the silence in these samples. If they and the `overlap` before them are all zero, so is the output."""
    end = stop
    while end > start and x[0, end - 1] == 0 and not any_signal(x, max(end - _LOOK, start), end):
        end = max(end - _LOOK, start)
    silent = end == start and state[QUIET] >= overlap
    state[QUIET] = stop - end + (state[QUIET] if end == start else 0)
    if silent:
        _clear(out, start, stop)
    return silent


def skip_silence(x: np.ndarray, out: np.ndarray, start: int, stop: int) -> int:
    """Put out zeros for as long as they come in, and return where they end."""
    return start if x.item(0, start) else _skip_zeros(x, out, start, stop)  # a kernel would give up the GIL for nothing


@kernel(reads(complex64, 2), writes(complex64, 2), int64, int64)
def _skip_zeros(x: Any, out: Any, start: int, stop: int) -> int:
    end = start
    while end < stop and not any_signal(x, end, min(end + _LOOK, stop)):
        end = min(end + _LOOK, stop)
    while end < stop and not any_signal(x, end, end + 1):
        end += 1
    _clear(out, start, end)
    return end


@subroutine
def append(x: Any, start: int, stop: int, past: Any, state: Any) -> None:
    """The past slides back only when it is full. The samples must fit beside those that are kept."""
    at, kept = state[FILLED], state[KEPT]
    if at + stop - start > past.shape[1]:
        for row in range(past.shape[0]):
            copy_samples(past[row, at - kept :], past[row], kept)
        at = kept
    for row in range(past.shape[0]):
        copy_samples(x[row, start:], past[row, at:], stop - start)
    state[FILLED] = at + stop - start


@kernel(reads(complex64, 2), int64, int64, writes(complex64, 2), writes(int64, 1))
def remember(x: Any, start: int, stop: int, past: Any, state: Any) -> None:
    """Append any number of samples, copying only those that will be kept."""
    if stop - start >= state[KEPT]:
        start, state[FILLED] = stop - state[KEPT], 0
    append(x, start, stop, past, state)


@kernel(reads(complex64, 2), int64, int64, int64, writes(complex64, 2), int64, int64)
def add_rows(x: Any, first: int, stop: int, count: int, out: Any, row: int, column: int) -> None:
    """x[first:stop, :count] is added to out, from this row and column on. NumPy takes three times as long."""
    for k in range(stop - first):
        given, taken = x[first + k].view(np.float32), out[row + k, column:].view(np.float32)
        for i in range(2 * count):
            taken[i] += given[i]
