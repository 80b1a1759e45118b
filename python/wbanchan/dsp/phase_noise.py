"""Gaussian phase with any smooth spectrum, readable at any time in any order.

The spectrum is cut into bands two octaves apart. Each is filtered white noise at its own rate, added to the
interpolated sum of those below, so that a short filter resolves every offset down to hertz.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import float64

from .jit import kernel, reads, writes
from .noise import shaped_noise

_RATIO, _TAPS, _POINTS = 4, 129, 8
_CROSSOVER = (0.1, 0.25)  # of a band's own rate: where it hands over to the one above
_BATCH = 2048
_GRID = np.linspace(0, 0.5, 2049)

_NODES = np.arange(_POINTS) - _POINTS // 2 + 1
_LAGRANGE = np.array(
    [[math.prod((step / _RATIO - b) / (a - b) for b in _NODES if b != a) for a in _NODES] for step in range(_RATIO)]
)


def _share_below(frequencies: np.ndarray) -> np.ndarray:
    """The amplitude that a band keeps. Its square and that of the band above add up to 1."""
    way = np.clip((frequencies - _CROSSOVER[0]) / (_CROSSOVER[1] - _CROSSOVER[0]), 0, 1)
    return np.cos(np.pi / 2 * np.sin(np.pi / 2 * way) ** 2)


class PhaseNoise:
    """`density` gives the two-sided spectrum in rad^2 / Hz against hertz, and is flat below `lowest_hz`."""

    def __init__(self, density: Callable[[np.ndarray], np.ndarray], lowest_hz: float, sample_rate: float, key: int):
        bands = max(math.ceil(math.log(0.1 * sample_rate / lowest_hz, _RATIO)), 0) + 1
        self._key, self._rates, self._filters = key, sample_rate / float(_RATIO) ** np.arange(bands), []
        for band, rate in enumerate(self._rates):
            amplitudes = np.sqrt(density(_GRID * rate) * rate) * (_share_below(_GRID) if band else 1)
            if band < bands - 1:
                amplitudes *= np.sqrt(1 - _share_below(_GRID * _RATIO) ** 2)
            self._filters.append(np.roll(np.fft.irfft(amplitudes), _TAPS // 2)[:_TAPS] * _taper())
        # The real part of complex noise has half its power.
        self._shapings = [(each * math.sqrt(2) / (2 * math.pi)).astype(np.float32) for each in self._filters]
        self._made = [(0, np.empty(0))] * bands

    def density(self, offsets_hz: np.ndarray) -> np.ndarray:
        """The spectrum that the filters really give."""
        total = np.zeros(len(offsets_hz))
        for band in reversed(range(len(self._rates))):
            phasors = np.exp(-2j * np.pi * np.outer(offsets_hz / self._rates[band], np.arange(_TAPS)))
            total *= abs(phasors[:, : _LAGRANGE.size] @ _LAGRANGE[:, ::-1].T.ravel() / _RATIO) ** 2
            total += abs(phasors @ self._filters[band]) ** 2 / self._rates[band]
        return total

    def cycles(self, first: int, count: int, band: int = 0) -> np.ndarray:
        start, made = self._made[band]
        if first < start or first + count > start + len(made):
            start = first // _RATIO * _RATIO
            steps = max(first + count - start, _BATCH >> min(band, 4)) // _RATIO + 1
            noise = np.empty((steps * _RATIO, 1), np.complex64)
            shaped_noise(self._key, np.array([band]), start, self._shapings[band], noise)
            made = noise[:, 0].real.astype(float)
            if band + 1 < len(self._rates):
                _add_interpolated(self.cycles(start // _RATIO, steps + _POINTS, band + 1), _LAGRANGE, made)
            self._made[band] = start, made
        return made[first - start : first - start + count]


def _taper() -> np.ndarray:
    """Flat in the middle, which keeps the band's shape, and smooth at the ends, which keeps it from leaking."""
    return np.sin(np.pi / 2 * np.clip(3 * (1 - abs(np.linspace(-1, 1, _TAPS + 2)[1:-1])), 0, 1)) ** 2


@kernel(reads(float64, 1), reads(float64, 2), writes(float64, 1))
def _add_interpolated(coarse: Any, weights: Any, fine: Any) -> None:
    for m in range(len(fine) // _RATIO):
        for step in range(_RATIO):
            total = 0.0
            for k in range(_POINTS):
                total += weights[step, k] * coarse[m + k]
            fine[_RATIO * m + step] += total
