"""Turning samples by a phase, exactly at any speed. Phases are 32-bit fractions of a cycle, and so wrap."""

from typing import Any

import numpy as np
from numba import boolean, complex64, float32, float64, int32, int64

from .jit import helper, kernel, reads, writes
from .memory import copy_samples
from .series import cosine_and_sine

_RUN = 512  # samples between two readings of the phase, over which its rounded step errs by 6e-8 cycles


@helper
def _fixed(cycles: float) -> Any:
    return int32(int64(np.rint((cycles - np.floor(cycles)) * 2.0**32)))


@helper
def _turn_rows(x: Any, x_at: int, out: Any, out_at: int, count: int, phases: Any, add: bool) -> None:
    for row in range(len(x)):
        source, target = x[row, x_at:].view(np.float32), out[row, out_at:].view(np.float32)
        for i in range(count):
            cosine, sine = cosine_and_sine(float32(phases[i]))
            real = cosine * source[2 * i] - sine * source[2 * i + 1]
            imag = cosine * source[2 * i + 1] + sine * source[2 * i]
            if add:
                real, imag = real + target[2 * i], imag + target[2 * i + 1]
            target[2 * i], target[2 * i + 1] = real, imag


@kernel(
    reads(complex64, 2), int64, writes(complex64, 2), int64, int64, int64, reads(int64, 1), reads(float64, 1), boolean
)
def turn(x: Any, x_at: int, out: Any, out_at: int, count: int, n: int, knots: Any, cycles: Any, add: bool) -> None:
    """`count` samples from number n on, by a phase that is straight between knots. `add` keeps what is in out."""
    phases, knot, done = np.empty(_RUN, np.int32), np.searchsorted(knots, n, "right") - 1, 0
    while done < count:
        knot += n + done == knots[knot + 1]
        run = min(count - done, knots[knot + 1] - n - done, _RUN)
        slope = (cycles[knot + 1] - cycles[knot]) / (knots[knot + 1] - knots[knot])
        first, step = int32(_fixed(cycles[knot]) + _fixed(slope * (n + done - knots[knot]))), _fixed(slope)
        for i in range(run):
            phases[i] = int32(first + int32(int32(i) * step))
        _turn_rows(x, x_at + done, out, out_at + done, run, phases, add)
        done += run


@kernel(writes(complex64, 2), int64, reads(float64, 1))
def turn_each(x: Any, start: int, cycles: Any) -> None:
    """In place, by a phase for each sample from `start` on."""
    phases, given = np.empty(_RUN, np.int32), np.empty((len(x), _RUN), np.complex64)
    for done in range(0, len(cycles), _RUN):
        run = min(len(cycles) - done, _RUN)
        for i in range(run):
            phases[i] = _fixed(cycles[done + i])
        for row in range(len(x)):  # a loop that reads what it writes would not vectorise
            copy_samples(x[row, start + done :], given[row], run)
        _turn_rows(given, 0, x, start + done, run, phases, False)
