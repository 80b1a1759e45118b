"""From a preamble's repeated symbols to the channel's response, and to the time of its first path."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from ..models.hrp import ROLL_OFF, raised_cosine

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
        self._length, self._fine = length, fft.next_fast_len(int(length * _FINE / self._width))
        self._shifts = np.linspace(-1.5, 1.5, 31) * self._width
        self._phasors = np.exp(2j * np.pi * np.outer(self._frequencies, self._shifts))

        lone = abs(self._upsampled(shape[self._bins] / shape.mean()))[: self._fine // 2]
        self._rise = np.interp(-0.5, -lone[: _FINE + 1], np.arange(_FINE + 1))  # from half its height to its top
        lone[: int(self._fine / length * self._width)] = 0
        self._side_lobes = np.maximum.accumulate(lone[::-1])[::-1][: 8 * _FINE] * (lone[: 8 * _FINE] > 0)

    def estimate(self, rows: np.ndarray, turn: float) -> Estimate | None:
        """`rows` are symbols of the SYNC, with the strongest path near the middle; `turn` is roughly known."""
        ago = np.arange(1 - len(rows), 1)
        within = np.exp(-1j * turn / self._length * np.arange(self._length))
        spectra, drift, rough = fft.fft(rows * within.astype(np.complex64))[:, self._bins] * self._equaliser, 0.0, turn
        for size in (*(size for size in (1, 4, 16) if 4 * size <= len(rows)), len(rows) // 2):
            groups = (
                self._aligned(spectra, ago, turn, drift)[len(rows) % size :]
                .reshape(-1, size, len(self._bins))
                .sum(axis=1)
            )
            later, turned = self._offsets((groups[1:] * groups[:-1].conj()).sum(axis=0))
            turn, drift = turn + turned / size, drift + later / size * (size > 1)
        if abs(turn - rough) > 0.02:  # a turn within the symbol would raise side lobes
            within = np.exp(-1j * turn / self._length * np.arange(self._length))
            spectra = fft.fft(rows * within.astype(np.complex64))[:, self._bins] * self._equaliser
        mean, whole = self._aligned(spectra, ago, turn, drift).mean(axis=0), np.zeros(self._length, complex)
        sizes, whole[self._bins] = abs(self._upsampled(mean)), mean
        # Echoes may fill much of a symbol, but only noise or another code fills all of it.
        noise = np.mean(sizes[: len(sizes) // 8 * 8].reshape(8, -1) ** 2, axis=1).min()
        if not (peak := sizes.max() ** 2) > _CLEAR_OF_NOISE * noise:
            return None
        first_path = self._first_path(sizes, max(_ABOVE_NOISE * noise, _BELOW_PEAK * peak) ** 0.5)
        return Estimate(fft.ifft(whole).astype(np.complex64), first_path, turn, drift, peak / max(noise, 1e-30 * peak))

    def _aligned(self, spectra: np.ndarray, ago: np.ndarray, turn: float, drift: float) -> np.ndarray:
        step = np.exp(1j * (turn - 2 * np.pi * drift * self._frequencies))
        return spectra * np.vstack(
            [np.broadcast_to(step, (len(ago) - 1, len(step))).cumprod(axis=0)[::-1], 1 + 0 * step]
        )

    def _offsets(self, cross: np.ndarray) -> tuple[float, float]:
        """The delay and the phase that best explain a cross spectrum."""
        sizes = abs(cross @ self._phasors)
        best = int(np.clip(sizes.argmax(), 1, len(sizes) - 2))
        before, top, after = sizes[best - 1 : best + 2]
        part = np.clip((before - after) / (2 * (before - 2 * top + after) - 1e-300), -1, 1)
        shift = self._shifts[best] + part * (self._shifts[1] - self._shifts[0])
        return float(shift), float(np.angle(cross @ np.exp(2j * np.pi * self._frequencies * shift)))

    def _upsampled(self, spectrum: np.ndarray) -> np.ndarray:
        padded = np.zeros(self._fine, complex)
        padded[np.rint(self._frequencies * self._length).astype(int)] = spectrum
        return fft.ifft(padded) * (self._fine / self._length)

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
