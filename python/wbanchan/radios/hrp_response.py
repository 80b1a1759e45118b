"""From a preamble's repeated symbols to the channel's response, and to the time of its first path."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from ..models.hrp import ROLL_OFF, raised_cosine
from .hrp_search import add_up

_FINE = 16  # points in a pulse's duration
_EXACT_BAND = 0.41  # of the sample rate. Beyond it, filters bend a path's phase
_ABOVE_NOISE, _BELOW_PEAK = 24.0, 10 ** (-30 / 10)  # powers that a first path must have
_CLEAR_OF_NOISE = 80.0  # the power of the strongest path, without which there is no frame


class Estimate(NamedTuple):
    response: np.ndarray  # over one symbol, as it stands at the last
    first_path: float  # in samples
    turn: float  # radians a symbol
    drift: float  # samples a symbol
    peak_to_noise: float


class Accumulator:
    def __init__(self, symbol: np.ndarray, pulse_samples: float) -> None:
        """`symbol` is as it is sent, over and over."""
        length, spectrum = len(symbol), fft.fft(symbol)
        self._width = max(pulse_samples, (1 + ROLL_OFF) / 2 / _EXACT_BAND)
        shape = raised_cosine(fft.fftfreq(length) * self._width)
        self._bins = np.flatnonzero(shape > 1e-9)
        self._frequencies, powers = fft.fftfreq(length)[self._bins], abs(spectrum) ** 2
        self._equaliser = (shape / shape.mean() * spectrum.conj() / (powers + 1e-5 * powers.max()))[self._bins]
        self._weights = abs(self._equaliser) ** 2
        self._length, self._fine = length, fft.next_fast_len(int(length * _FINE / self._width))
        self._shifts = np.linspace(-1.5, 1.5, 31) * self._width
        self._phasors = np.exp(2j * np.pi * np.outer(self._shifts, self._frequencies))

        lone = self._fine_sizes(shape[self._bins] / shape.mean())[: self._fine // 2]
        self._rise = np.interp(-0.5, -lone[: _FINE + 1], np.arange(_FINE + 1))  # from half its height to its top
        lone[: int(self._fine / length * self._width)] = 0
        self._side_lobes = np.maximum.accumulate(lone[::-1])[::-1][: 8 * _FINE] * (lone[: 8 * _FINE] > 0)

    def estimate(self, rows: np.ndarray, scale: float, turn: float) -> Estimate | None:
        """`rows` are symbols of the SYNC, with the strongest path near the middle; `turn` is roughly known."""
        spectra, drift, rough = self._spectra(rows, scale, turn), 0.0, turn
        for size in (*(size for size in (1, 4, 16) if 4 * size <= len(rows)), len(rows) // 2):
            cross = add_up(spectra, size, self._turns(turn, drift, 1))[1]
            later, turned = self._offsets(cross * self._weights * self._turns(turn, drift, -size))
            turn, drift = turn + turned / size, drift + later / size * (size > 1)
        if abs(turn - rough) > 0.02:  # a turn within the symbol would raise side lobes
            spectra = self._spectra(rows, scale, turn)
        total = add_up(spectra, len(rows), self._turns(turn, drift, 1))[0]
        mean, whole = total * self._equaliser / len(rows), np.zeros(self._length, complex)
        sizes, whole[self._bins] = self._fine_sizes(mean), mean
        # Echoes may fill much of a symbol, but only noise or another code fills all of it.
        noise = np.mean(sizes[: len(sizes) // 8 * 8].reshape(8, -1) ** 2, axis=1).min()
        if not (peak := sizes.max() ** 2) > _CLEAR_OF_NOISE * noise:
            return None
        first_path = self._first_path(sizes, max(_ABOVE_NOISE * noise, _BELOW_PEAK * peak) ** 0.5)
        return Estimate(fft.ifft(whole).astype(np.complex64), first_path, turn, drift, peak / max(noise, 1e-30 * peak))

    def _spectra(self, rows: np.ndarray, scale: float, turn: float) -> np.ndarray:
        within = scale * np.exp(-1j * turn / self._length * np.arange(self._length))
        return fft.fft(rows * within.astype(np.complex64), overwrite_x=True).take(self._bins, axis=1)

    def _turns(self, turn: float, drift: float, symbols: int) -> np.ndarray:
        """Of each bin, in so many symbols."""
        return np.exp(1j * symbols * (turn - 2 * np.pi * drift * self._frequencies)).astype(np.complex64)

    def _offsets(self, cross: np.ndarray) -> tuple[float, float]:
        """The delay and the phase that best explain a cross spectrum."""
        sizes = abs(np.einsum("f,sf->s", cross, self._phasors))  # BLAS would set its threads spinning
        best = min(max(int(sizes.argmax()), 1), len(sizes) - 2)
        before, top, after = sizes[best - 1 : best + 2]
        part = min(max((before - after) / (2 * (before - 2 * top + after) - 1e-300), -1), 1)
        shift = self._shifts[best] + part * (self._shifts[1] - self._shifts[0])
        return float(shift), float(np.angle(cross @ np.exp(2j * np.pi * self._frequencies * shift)))

    def _fine_sizes(self, spectrum: np.ndarray) -> np.ndarray:
        """The magnitudes of its response, between the samples too."""
        padded = np.zeros(self._fine, np.complex64)
        padded[np.rint(self._frequencies * self._length).astype(int)] = spectrum
        response = fft.ifft(padded, norm="forward", overwrite_x=True)
        return np.sqrt(response.real**2 + response.imag**2) / self._length  # `abs` takes five times as long

    def _first_path(self, sizes: np.ndarray, least: float) -> float:
        """By its leading edge: the first top that is no side lobe of what follows, where it reaches half its height."""
        strongest = int(sizes.argmax())
        start = strongest - self._fine // 4
        near = np.take(sizes, np.arange(start - 4 * _FINE, strongest + len(self._side_lobes) + 1), mode="wrap")
        tops = 1 + np.flatnonzero((near[1:-1] >= near[:-2]) & (near[1:-1] >= near[2:]) & (near[1:-1] >= least))
        tops = tops[(tops >= 4 * _FINE) & (tops <= strongest - start + 4 * _FINE)]
        real = (top for top in tops if near[top] > 2 * (near[top:][: len(self._side_lobes)] * self._side_lobes).max())
        top = next(real, strongest - start + 4 * _FINE)
        below = np.flatnonzero(near[:top] < near[top] / 2)
        at = below[-1] if len(below) else 0
        edge = at + np.clip((near[top] / 2 - near[at]) / (near[at + 1] - near[at]), 0, 1)
        return float((start - 4 * _FINE + edge + self._rise) * self._length / self._fine)
