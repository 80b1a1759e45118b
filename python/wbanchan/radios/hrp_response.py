"""From a preamble's repeated symbols to the channel's response, and to the time of its first path."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from ..models.hrp import ROLL_OFF, raised_cosine
from .hrp_onset import SAMPLE_TIMES, find_onset
from .hrp_paths import SYNC_PARTS, noise_power, own_paths, sfd_weights, sizes_of
from .hrp_search import add_up

_FINE = 16  # points in a pulse's duration
_EXACT_BAND = 0.41  # of the sample rate. Beyond it, filters bend a path's phase
_ABOVE_NOISE, _BELOW_PEAK = 24.0, 10 ** (-30 / 10)  # powers that a first path must have
_CLEAR_OF_NOISE = 80.0  # the power of the strongest path, without which there is no frame
_MOST_DRIFT = 250e-6  # far beyond two crystals: the estimate has followed noise, or another preamble
_FEWEST_ROWS = 7  # half of the shortest SYNC


class Estimate(NamedTuple):
    response: np.ndarray  # over one symbol, as it stands at the last
    first_path: float  # in samples
    turn: float  # radians a symbol
    drift: float  # samples a symbol
    peak_to_noise: float


class Accumulator:
    def __init__(self, symbol: np.ndarray, pulse_samples: float, pattern: np.ndarray) -> None:
        """`symbol` is as it is sent, over and over. `pattern` has the values of the SYNC's end and of the SFD."""
        self._sfd_weights = sfd_weights(pattern)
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
        self._onset_phasors = np.exp(2j * np.pi * np.outer(SAMPLE_TIMES * self._width, self._frequencies)) / length

        lone = sizes_of(self._response(shape[self._bins] / shape.mean(), self._fine))[: self._fine // 2]
        self._rise = np.interp(-0.5, -lone[: _FINE + 1], np.arange(_FINE + 1))  # from half its height to its top
        lone[: int(self._fine / length * self._width)] = 0
        self._side_lobes = np.maximum.accumulate(lone[::-1])[::-1][: 8 * _FINE] * (lone[: 8 * _FINE] > 0)

    def estimate(self, rows: np.ndarray, sfd_rows: np.ndarray, scale: float, turn: float) -> Estimate | None:
        """Return the response and its first path, or None if no path stands clear of the noise.

        `rows` are symbols of the SYNC, with the strongest path near the middle, and `sfd_rows` are those that follow.
        `turn` is roughly known. If the rows give no steady response, their later half is tried, and so on.
        """
        while len(rows) >= _FEWEST_ROWS:
            if estimate := self._estimate_from(rows, sfd_rows, scale, turn):
                return estimate
            rows = rows[len(rows) // 2 :]
        return None

    def _estimate_from(self, rows: np.ndarray, sfd_rows: np.ndarray, scale: float, turn: float) -> Estimate | None:
        spectra, drift, rough = self._spectra(rows, scale, turn), 0.0, turn
        for size in (*(size for size in (1, 4, 16) if 4 * size <= len(rows)), len(rows) // 2):
            cross = add_up(spectra, size, self._turns(turn, drift, 1))[1]
            later, turned = self._offsets(cross * self._weights * self._turns(turn, drift, -size))
            turn, drift = turn + turned / size, drift + later / size * (size > 1)
        if abs(drift) > _MOST_DRIFT * self._length:
            return None
        if abs(turn - rough) > 0.02:  # a turn within the symbol would raise side lobes
            spectra = self._spectra(rows, scale, turn)
        mean = add_up(spectra, len(rows), self._turns(turn, drift, 1))[0] * self._equaliser / len(rows)
        sizes = sizes_of(self._response(mean, self._fine))
        noise = float(noise_power(sizes))
        is_top = (sizes >= np.roll(sizes, 1)) & (sizes >= np.roll(sizes, -1))
        tops = np.flatnonzero(is_top & (sizes**2 >= _ABOVE_NOISE * noise))

        partial = [*self._sync_spectra(spectra, turn, drift), self._sfd_spectrum(rows, sfd_rows, scale, turn, drift)]
        is_own = self._are_own(tops, mean, np.array(partial))
        peak = sizes[tops[is_own]].max(initial=0) ** 2
        if not peak > _CLEAR_OF_NOISE * noise:
            return None
        is_strong = sizes[tops] ** 2 >= _BELOW_PEAK * peak
        edge = self._leading_edge(sizes, tops[is_own & is_strong])
        first_path = self._onset(mean, edge, noise, other_tops=tops[~is_own & is_strong])
        return Estimate(self._response(mean, self._length), first_path, turn, drift, peak / max(noise, 1e-30 * peak))

    def _sync_spectra(self, spectra: np.ndarray, turn: float, drift: float) -> list[np.ndarray]:
        """Return the response from each part of the SYNC, as it stands at the last row."""
        step, rows_after, means = self._turns(turn, drift, 1), len(spectra), []
        for part in np.array_split(spectra, SYNC_PARTS):
            rows_after -= len(part)
            total = add_up(part, len(part), step)[0]
            means.append(total * self._turns(turn, drift, rows_after) * self._equaliser / len(part))
        return means

    def _sfd_spectrum(
        self, rows: np.ndarray, sfd_rows: np.ndarray, scale: float, turn: float, drift: float
    ) -> np.ndarray:
        """Return the response of only those paths that carry the SFD, as it stands at the SYNC's last row."""
        run_up = len(self._sfd_weights) - len(sfd_rows)
        spectra = self._spectra(np.concatenate([rows[-run_up:], sfd_rows]), scale, turn)
        weighted = spectra * self._sfd_weights[:, None]
        at_last_row = add_up(weighted, len(weighted), self._turns(turn, drift, 1))[0]
        return at_last_row * self._turns(turn, drift, -len(sfd_rows)) * self._equaliser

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

    def _response(self, spectrum: np.ndarray, points: int) -> np.ndarray:
        """Return the response of a spectrum, or of each row of several, at so many points in a symbol."""
        padded = np.zeros((*spectrum.shape[:-1], points), np.complex64)
        padded[..., np.rint(self._frequencies * self._length).astype(int)] = spectrum / self._length
        return fft.ifft(padded, norm="forward", overwrite_x=True)

    def _are_own(self, tops: np.ndarray, mean: np.ndarray, partial: np.ndarray) -> np.ndarray:
        """Return whether each top may be this preamble's own. The nearest sample is fine enough for that."""
        is_own = own_paths(self._response(mean, self._length), self._response(partial, self._length))
        if is_own is None:
            return np.zeros(len(tops), bool)
        return is_own.take(np.rint(tops * self._length / self._fine).astype(int), mode="wrap")

    def _onset(self, mean: np.ndarray, edge: float, noise: float, other_tops: np.ndarray) -> float:
        """Return the sample at which the first ray lies, or the edge itself if another preamble comes just before."""
        leads = (edge - other_tops * self._length / self._fine) % self._length
        if (leads < (1 - SAMPLE_TIMES[0]) * self._width).any():
            return edge
        from_edge = mean * np.exp(2j * np.pi * self._frequencies * edge)
        around_edge = np.einsum("tf,f->t", self._onset_phasors, from_edge)
        return edge + self._width * find_onset(around_edge, noise)

    def _leading_edge(self, sizes: np.ndarray, tops: np.ndarray) -> float:
        """Return the sample at which a lone path would lie, if it reached half its height where the first path does.

        The first path is the earliest of these tops that is no side lobe of what follows it. It is sought in the
        quarter of a symbol before the strongest.
        """
        strongest = int(tops[sizes[tops].argmax()])
        leads = (strongest - tops) % self._fine
        first = strongest
        for lead in np.sort(leads[leads <= self._fine // 4])[::-1]:
            following = np.take(sizes, strongest - lead + np.arange(len(self._side_lobes)), mode="wrap")
            if following[0] > 2 * (following * self._side_lobes).max():
                first = strongest - lead
                break

        falling = np.take(sizes, first - np.arange(4 * _FINE), mode="wrap")  # from the top, back in time
        half = falling[0] / 2
        back = float(self._rise)
        if (falling < half).any():
            below = int(np.argmax(falling < half))
            back = below - (half - falling[below]) / (falling[below - 1] - falling[below])
        return float((first - back + self._rise) * self._length / self._fine)
