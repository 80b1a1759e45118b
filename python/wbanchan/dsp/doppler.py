"""Gaussian fading processes with a chosen Doppler spectrum, readable at any time in any order.

White noise is shaped at a few samples per Doppler period and then interpolated. Unlike a sum of sinusoids, each single
run is Gaussian and ergodic, and never repeats.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import complex64, float32, float64, int64, intp

from .delay import FRACTIONS, FREQUENCIES, PHASES, fit_filters
from .jit import kernel, reads
from .noise import shaped_noise
from .packs import LANES, PACK_BYTES, load, scaled, store

_SHAPING_TAPS = 384
_LAG_WINDOW = 80  # in coarse samples; it rounds off the poles of the Jakes spectrum so that the filter can be finite
_INTERPOLATOR_TAPS = 12
_WEIGHED_AT_ONCE = 64  # rows whose weights are made in a loop of their own, so that no sum waits for them
_BATCH = 64  # coarse samples: fewer would cost about as much, as the shaping filter must fill first


def _bessel_j0(x: np.ndarray) -> np.ndarray:
    """By its integral, which spares a streaming program the import of SciPy."""
    return np.cos(np.multiply.outer(x, np.cos(np.pi * (np.arange(256) + 0.5) / 256))).mean(axis=-1)


@dataclass(frozen=True)
class Spectrum:
    autocorrelation: Callable[[np.ndarray], np.ndarray]  # of the lag in Doppler periods
    samples_per_period: int


SPECTRA = {
    "jakes": Spectrum(lambda periods: _bessel_j0(2 * np.pi * periods), 4),
    "flat": Spectrum(lambda periods: np.sinc(2 * periods), 4),
    "gaussian": Spectrum(lambda periods: np.exp(-((np.pi * periods) ** 2)), 12),  # the rms Doppler of Jakes
    "shadowing": Spectrum(lambda periods: np.exp(-abs(periods)), 32),
}


@functools.cache
def _shaping_filter(name: str) -> np.ndarray:
    spectrum, lags = SPECTRA[name], np.arange(513)
    window = np.exp(-0.5 * (lags / _LAG_WINDOW) ** 2) if spectrum.samples_per_period == 4 else 1
    power = np.fft.hfft(spectrum.autocorrelation(lags / spectrum.samples_per_period) * window)
    taps = np.roll(np.fft.ifft(np.sqrt(np.maximum(power, 0))).real, _SHAPING_TAPS // 2)[:_SHAPING_TAPS]
    return (taps / np.sqrt(np.sum(taps**2))).astype(np.float32)


@functools.cache
def _interpolating_filters() -> np.ndarray:
    wanted = np.exp(-2j * np.pi * np.outer(_INTERPOLATOR_TAPS // 2 - 1 + FRACTIONS, FREQUENCIES))
    filters = fit_filters(wanted, np.where(abs(FREQUENCIES) <= 0.27, 1, 1e-6), _INTERPOLATOR_TAPS).real
    return np.pad(filters, ((0, 0), (0, 2 * LANES - _INTERPOLATOR_TAPS)))  # each fills a pack


class FadingProcesses:
    """Independent unit-power complex processes, one for each number in `streams`, mixed by `mix` if that is given."""

    def __init__(
        self, key: int, streams: np.ndarray, spectrum: str, mix: Callable[[np.ndarray], np.ndarray] | None = None
    ) -> None:
        self._key, self._shape, self._streams = key, streams.shape, streams.astype(np.int64).ravel()
        self._spectrum, self._mix, self._per_period = spectrum, mix, SPECTRA[spectrum].samples_per_period
        self._made = 0, np.empty((0, streams.size), np.complex64)  # one attribute, so that threads can share it

    def at(self, periods: np.ndarray) -> np.ndarray:
        """Values at times given in Doppler periods, which must not fall: (len(periods), *streams.shape)."""
        first = math.floor(periods[0] * self._per_period)
        stop = math.floor(periods[-1] * self._per_period) + _INTERPOLATOR_TAPS + 2  # a row more, for whole packs
        start, coarse = self._made
        if first < start or stop + LANES // self._streams.size > start + len(coarse):
            count = max(stop + LANES // self._streams.size - first, _BATCH)
            start, coarse = self._made = first, self._make_coarse(first, count)
        values = _interpolate(coarse, periods, self._per_period, start, _interpolating_filters())
        return values.reshape(-1, *self._shape)

    def _make_coarse(self, first: int, count: int) -> np.ndarray:
        coarse = np.empty((count, self._streams.size), np.complex64)
        shaped_noise(self._key, self._streams, first, _shaping_filter(self._spectrum), coarse)
        if self._mix is None:
            return coarse
        return np.ascontiguousarray(self._mix(coarse.reshape(count, *self._shape)), np.complex64).reshape(count, -1)


@kernel(reads(complex64, 2), reads(float64, 1), int64, int64, reads(float32, 2))
def _interpolate(coarse: Any, periods: Any, per_period: int, first: int, filters: Any) -> np.ndarray:
    """Each row is written in whole packs. What spills over its end is overwritten by the next row, or cut off."""
    row_bytes, size = 8 * coarse.shape[1], periods.size * coarse.shape[1]
    values, weights = np.empty(size + LANES, np.complex64), np.empty((_WEIGHED_AT_ONCE, 2 * LANES), np.float32)
    sources = np.empty(_WEIGHED_AT_ONCE, np.intp)
    for start in range(0, periods.size, _WEIGHED_AT_ONCE):
        count = min(_WEIGHED_AT_ONCE, periods.size - start)
        for i in range(count):
            time = min(max(periods[start + i] * per_period - first, 0), len(coarse) - _INTERPOLATOR_TAPS)
            position = (time - int(time)) * PHASES
            below = intp(filters.ctypes.data) + int(position) * PACK_BYTES
            step = scaled(load(below + PACK_BYTES) - load(below), np.float32(position - int(position)))
            store(intp(weights.ctypes.data) + i * PACK_BYTES, load(below) + step)
            sources[i] = intp(coarse.ctypes.data) + int(time) * row_bytes
        for i in range(count):
            source, target = sources[i], intp(values.ctypes.data) + (start + i) * row_bytes
            for place in range(0, row_bytes, PACK_BYTES):
                total = scaled(load(source + place), weights[i, 0])
                for k in range(1, _INTERPOLATOR_TAPS):
                    total = total + scaled(load(source + place + k * row_bytes), weights[i, k])
                store(target + place, total)
    return values[:size]
