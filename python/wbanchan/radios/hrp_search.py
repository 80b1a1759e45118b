"""The HRP receiver's loops: despreading, and following a preamble to its SFD."""

from typing import Any

import numpy as np
from numba import complex64, complex128, float32, float64, int64

from ..dsp.jit import kernel, reads, writes

_LEARNING = 0.25  # how much of each symbol goes into the template. Less would not follow two crystals


@kernel(reads(complex64, 1), int64, int64, reads(int64, 1), reads(float32, 1), reads(float32, 1), float32)
def despread(y: Any, first: int, count: int, places: Any, signs: Any, pulse: Any, scale: float) -> np.ndarray:
    """For each of `count` samples from `first` on, the match of a symbol that starts there."""
    half, given = len(pulse) // 2, y.view(np.float32)
    sums, out = np.zeros(2 * (count + 2 * half), np.float32), np.zeros(count, np.complex64)
    for start in range(0, len(sums), 4096):  # so that the sums stay in the first cache
        some = sums[start : start + 4096]
        for k in range(len(places)):
            source, weight = given[start + 2 * (first - half + places[k]) :], signs[k] * scale
            for i in range(len(some)):
                some[i] += weight * source[i]
    target = out.view(np.float32)
    for k in range(len(pulse)):
        source = sums[2 * k :]
        for i in range(len(target)):
            target[i] += pulse[k] * source[i]
    return out


@kernel(reads(complex64, 2), writes(complex128, 1), writes(float64, 1), writes(float64, 1), reads(float64, 1), float64)
def follow(symbols: Any, template: Any, loop: Any, recent: Any, pattern: Any, tolerance: float) -> int:
    """Judge each despread symbol as +1, 0 or -1 times the template, which learns from it. `loop` holds the turn of the
    phase in a symbol, and `recent` the last judgements. Returns how many symbols it took until those were the pattern,
    or 0."""
    for number, symbol in enumerate(symbols):
        template *= np.exp(1j * loop[0])
        powers = template.real**2 + template.imag**2
        least, match, energy = 0.1 * powers.max(), 0j, 1e-300
        for k in range(len(template)):
            if powers[k] > least:
                match += symbol[k] * template[k].conjugate()
                energy += powers[k]
        recent[:-1] = recent[1:].copy()
        recent[-1] = min(max((match / energy).real, -1.0), 1.0)
        if abs(recent[-1]) > 0.5:
            sign = np.sign(recent[-1])
            loop[0] += 0.05 * np.angle(sign * match)
            template += _LEARNING * (sign * symbol - template)
        if np.sum((recent - pattern) ** 2) < tolerance:
            return number + 1
    return 0
