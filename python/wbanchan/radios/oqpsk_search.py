"""The O-QPSK receiver's loops. They scale or sum in float64, so that no level overflows or underflows."""

from typing import Any

import numpy as np
from numba import complex64, float32, float64, int64

from ..dsp.jit import helper, kernel, reads

WINDOW = 6  # symbols that are compared with the one before. The preamble's eight always hold seven whole ones
FRACTIONS = 4  # of a sample, at which there are templates

_STEERING = 0.06  # chips a symbol, at the largest error of timing
_REPEATS = 0.13  # the share of the power that must repeat: noise passes at one symbol in twenty


@helper
def _power(value: Any) -> float:
    return value.real * value.real + value.imag * value.imag


@kernel(reads(complex64, 1), int64, int64, int64)
def next_repeat(y: Any, end: int, length: int, chip: int) -> Any:
    """The first end, from this one on in steps of a symbol, of a window that repeats; and how its phase turns in a
    symbol. Samples are summed in chips, which keeps out the noise beyond the signal's band."""
    sums, before = np.zeros((WINDOW, 2), np.complex128), np.zeros(length // chip, np.complex128)
    first = end - WINDOW * length
    for stop in range(first, len(y) + 1, length):
        product, energy = 0j, 0.0
        for k in range(len(before)):
            value = 0j
            for i in range(chip):
                value += y[stop - length + k * chip + i]
            product += value * before[k].conjugate()
            energy += (_power(value) + _power(before[k])) / 2
            before[k] = value
        row = (stop - first) // length % WINDOW
        sums[row, 0], sums[row, 1] = product, energy
        if stop >= end:
            product, energy = sums[:, 0].sum(), sums[:, 1].sum().real
            if abs(product) > _REPEATS * energy:
                return stop, np.angle(product)
            end = stop + length
    return end, np.nan


@kernel(reads(complex64, 1), float64, reads(complex64, 3))
def match_preamble(y: Any, turn: float, templates: Any) -> Any:
    """y is some symbols, and `templates` symbol 0 twice over, at each whole number of further turns. Returns the share
    of the folded symbol's power that the best explains, its number, and the sample at which a symbol starts."""
    length = templates.shape[2] // 2
    folded = np.zeros(length, np.complex128)
    for row in range(len(y) // length):
        folded += y[row * length : (row + 1) * length] * np.exp(-1j * turn * row)
    folded *= np.exp(-1j * turn / length * np.arange(length))
    unit = (folded / np.sqrt(length * np.sum(np.abs(folded) ** 2) + 1e-300)).astype(np.complex64)
    real, imag, best = unit.real.copy(), unit.imag.copy(), (0.0, 0, 0)
    for number in range(len(templates)):
        own_real, own_imag = templates[number, 0].real.copy(), templates[number, 0].imag.copy()
        for start in range(length):
            along = across = np.float32(0)
            shifted_real, shifted_imag = own_real[length - start :], own_imag[length - start :]
            for k in range(length):
                along += real[k] * shifted_real[k] + imag[k] * shifted_imag[k]
                across += imag[k] * shifted_real[k] - real[k] * shifted_imag[k]
            if along * along + across * across > best[0]:
                best = (float(along * along + across * across), number, start)
    return best


@helper
def _match(samples: Any, at: int, template: Any, count: int) -> float:
    """Both hold their real parts and then their imaginary parts, which is the form that vectorises."""
    real, imag, along, across = samples[0, at:], samples[1, at:], np.float32(0), np.float32(0)
    for k in range(count):
        along += real[k] * template[0, k] + imag[k] * template[1, k]
        across += imag[k] * template[0, k] - real[k] * template[1, k]
    return float(along) ** 2 + float(across) ** 2


@kernel(reads(complex64, 1), float64, float64, reads(float32, 4), int64, int64, int64)
def read_symbols(y: Any, time: float, turn: float, templates: Any, chip: int, count: int, spare: int) -> Any:
    """The likeliest symbols from `time` on, whatever their phase; the times of their starts and of their end, which
    follow the sender's clock; and their matches' powers. The last is judged without its last `spare` samples."""
    symbols, times, powers = np.zeros(count, np.int64), np.full(count + 1, time), np.zeros(count)
    width, step = templates.shape[3], max(chip // 2, 1)
    scale = 1 / (np.abs(y[int(time) : int(time) + width]).max() + 1e-36)
    phasors = scale * np.exp(-1j * turn * np.arange(width + 2 * step))
    samples = np.zeros((2, width + 2 * step), np.float32)
    for number in range(count):
        whole, fraction = divmod(int(np.rint(times[number] * FRACTIONS)), FRACTIONS)
        used = min(width - spare * (number == count - 1), len(y) - whole - step)
        for k in range(used + 2 * step):
            turned = y[whole - step + k] * phasors[k]
            samples[0, k], samples[1, k] = turned.real, turned.imag
        best = -1.0
        for symbol in range(16):
            power = _match(samples, step, templates[fraction, symbol], used)
            if power > best:
                best, symbols[number] = power, symbol
        chosen, powers[number] = templates[fraction, symbols[number]], best / scale**2
        early, late = _match(samples, 0, chosen, used), _match(samples, 2 * step, chosen, used)
        error = (late - early) / (late + early + best + 1e-300)
        times[number + 1] = times[number] + 32 * chip + _STEERING * chip * (error if -1 <= error <= 1 else 0.0)
    return symbols, times, powers
