"""The HRP receiver's loops: despreading, following a preamble to its SFD, and adding up its symbols."""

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
    powers = np.empty(len(template))
    for number, symbol in enumerate(symbols):
        turn, most, match, energy = np.exp(1j * loop[0]), 0.0, 0j, 1e-300
        for k in range(len(template)):
            template[k] *= turn
            powers[k] = template[k].real * template[k].real + template[k].imag * template[k].imag
            most = max(most, powers[k])
        for k in range(len(template)):
            if powers[k] > 0.1 * most:
                match += symbol[k] * template[k].conjugate()
                energy += powers[k]
        recent[:-1] = recent[1:].copy()
        recent[-1] = min(max((match / energy).real, -1.0), 1.0)
        if abs(recent[-1]) > 0.5:
            sign = np.sign(recent[-1])
            loop[0] += 0.05 * np.angle(sign * match)
            for k in range(len(template)):
                template[k] += _LEARNING * (sign * symbol[k] - template[k])
        if np.sum((recent - pattern) ** 2) < tolerance:
            return number + 1
    return 0


@kernel(reads(complex64, 2), reads(int64, 1), int64, reads(complex128, 1), reads(complex128, 1))
def add_up(spectra: Any, bins: Any, size: int, weights: Any, step: Any) -> Any:
    """Sums these bins in groups of rows, counted from the last. Each row is weighed, and turned by a step for each
    later one. Returns the earliest group, and the sum of each group times the conjugate of the one before."""
    phasors, earlier, cross = weights.copy(), np.zeros_like(step), np.zeros_like(step)
    for group in range(len(spectra) // size):
        later, earlier = earlier, np.zeros_like(step)
        for back in range(group * size, (group + 1) * size):
            row = spectra[len(spectra) - 1 - back]
            for k in range(len(step)):
                earlier[k] += row[bins[k]] * phasors[k]
                phasors[k] *= step[k]
        for k in range(len(step)):
            cross[k] += later[k] * earlier[k].conjugate()
    return earlier, cross
