"""Gaussian fading processes with a chosen Doppler spectrum, readable at any time in any order.

White noise is shaped at a few samples per Doppler period and then interpolated. Unlike a sum of sinusoids, each single
run is Gaussian and ergodic, and never repeats.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import complex64, float32, float64

from .delay import FRACTIONS, FREQUENCIES, PHASES, fit_filters
from .jit import kernel, reads, writes
from .noise import shaped_noise

_SHAPING_TAPS = 384
_LAG_WINDOW = 80  # in coarse samples; it rounds off the poles of the Jakes spectrum so that the filter can be finite
_INTERPOLATOR_TAPS = 12
_BATCH = 32  # few enough coarse samples that making them never stalls a stream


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
def _shaping_filter(spectrum: Spectrum) -> np.ndarray:
    lags = np.arange(513)
    window = np.exp(-0.5 * (lags / _LAG_WINDOW) ** 2) if spectrum.samples_per_period == 4 else 1
    power = np.fft.hfft(spectrum.autocorrelation(lags / spectrum.samples_per_period) * window)
    taps = np.roll(np.fft.ifft(np.sqrt(np.maximum(power, 0))).real, _SHAPING_TAPS // 2)[:_SHAPING_TAPS]
    return (taps / np.sqrt(np.sum(taps**2))).astype(np.float32)


@functools.cache
def _interpolating_filters() -> np.ndarray:
    wanted = np.exp(-2j * np.pi * np.outer(_INTERPOLATOR_TAPS // 2 - 1 + FRACTIONS, FREQUENCIES))
    return np.ascontiguousarray(
        fit_filters(wanted, np.where(abs(FREQUENCIES) <= 0.27, 1, 1e-6), _INTERPOLATOR_TAPS).real
    )


class FadingProcesses:
    """Independent unit-power complex processes, one for each number in `streams`, mixed by `mix` if that is given."""

    def __init__(
        self, key: int, streams: np.ndarray, spectrum: str, mix: Callable[[np.ndarray], np.ndarray] | None = None
    ) -> None:
        self._key, self._shape, self._streams = key, streams.shape, streams.astype(np.int64).ravel()
        self._spectrum, self._mix = SPECTRA[spectrum], mix
        self._first, self._coarse = 0, np.empty((0, streams.size), np.complex64)

    def at(self, periods: np.ndarray) -> np.ndarray:
        """Values at times given in Doppler periods: (len(periods), *streams.shape)."""
        times = periods * self._spectrum.samples_per_period
        first, stop = int(np.floor(times.min())), int(np.floor(times.max())) + _INTERPOLATOR_TAPS + 1
        if first < self._first or stop > self._first + len(self._coarse):
            self._first, self._coarse = first, self._make_coarse(first, max(stop - first, _BATCH))
        values = np.empty((len(times), self._streams.size), np.complex64)
        _interpolate(self._coarse, times - self._first, _interpolating_filters(), values)
        return values.reshape(-1, *self._shape)

    def _make_coarse(self, first: int, count: int) -> np.ndarray:
        coarse = np.empty((count, self._streams.size), np.complex64)
        shaped_noise(self._key, self._streams, first, _shaping_filter(self._spectrum), coarse)
        if self._mix is None:
            return coarse
        return np.ascontiguousarray(self._mix(coarse.reshape(count, *self._shape)), np.complex64).reshape(count, -1)


@kernel(reads(complex64, 2), reads(float64, 1), reads(float32, 2), writes(complex64, 2))
def _interpolate(coarse: Any, times: Any, filters: Any, out: Any) -> None:
    source, target = coarse.view(np.float32), out.view(np.float32)
    weights = np.empty(_INTERPOLATOR_TAPS, np.float32)
    for i in range(times.size):
        whole = np.uint64(times[i])
        position = (times[i] - whole) * PHASES
        phase = int(position)
        blend = np.float32(position - phase)
        for k in range(_INTERPOLATOR_TAPS):
            weights[k] = filters[phase, k] + blend * (filters[phase + 1, k] - filters[phase, k])
        for m in range(target.shape[1]):
            total = np.float32(0)
            for k in range(_INTERPOLATOR_TAPS):
                total += weights[k] * source[whole + np.uint64(k), m]
            target[i, m] = total
