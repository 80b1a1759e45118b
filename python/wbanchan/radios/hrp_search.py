"""The HRP receiver's loops: despreading, following a preamble to its SFD, and adding up its symbols."""

from typing import Any

import numpy as np
from numba import complex64, complex128, float32, float64, int64

from ..dsp.jit import kernel, reads, writes
from .sums import weighted_sums

_LEARNING = 0.25  # how much of each symbol goes into the template. Less would not follow two crystals


@kernel(reads(complex64, 1), int64, int64, reads(int64, 1), reads(float32, 1), reads(float32, 1), float32)
def despread(y: Any, first: int, count: int, places: Any, signs: Any, pulse: Any, scale: float) -> np.ndarray:
    """For each of `count` samples from `first` on, the match of a symbol that starts there."""
    half = len(pulse) // 2
    sums = weighted_sums(y, places + (first - half), signs * scale, count + 2 * half)
    return weighted_sums(sums, np.arange(len(pulse)), pulse, count)


@kernel(reads(complex64, 2))
def strongest(symbols: Any) -> Any:
    """The sample at which the symbols together have most power, and that power over the mean."""
    powers = np.zeros(symbols.shape[1], np.float32)
    for row in range(len(symbols)):
        for k in range(len(powers)):
            value = symbols[row, k]
            powers[k] += value.real * value.real + value.imag * value.imag
    place = powers.argmax()
    return place, powers[place] / powers.mean()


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


@kernel(reads(complex64, 2), int64, reads(complex64, 1))
def add_up(spectra: Any, size: int, step: Any) -> Any:
    """Sums groups of rows, counted from the last, each row turned by a step for each later one of its group. Returns
    the earliest group, and the sum of each group times the conjugate of the one before."""
    earlier, cross = np.zeros_like(step), np.zeros_like(step)
    for stop in range(len(spectra), size - 1, -size):
        later, earlier = earlier, np.zeros_like(step)
        for row in range(stop - size, stop):
            for k in range(len(step)):
                earlier[k] = earlier[k] * step[k] + spectra[row, k]
        for k in range(len(step)):
            cross[k] += later[k] * earlier[k].conjugate()
    return earlier, cross
