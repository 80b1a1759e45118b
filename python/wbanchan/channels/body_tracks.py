"""The tracks behind BodyFading."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ..dsp.delay import FILTER_DELAY
from ..dsp.doppler import FadingProcesses
from ..dsp.track import FLAT, Clock, SampledTrack, Window, flat_window, knot_spacing
from ..models import nicta
from ..models.body import PowerLaw, hbc_response
from ..seeds import generator, stream_key

_NICTA_RESOLUTION = 256  # samples a Doppler period: about that of the listing, at 1 kHz and 5.5 km/h
_NICTA_STRETCH = 128 * _NICTA_RESOLUTION
_HBC_SPAN_S = 0.5e-6


def nicta_track(seed: int, doppler: Clock) -> SampledTrack:
    rayleigh = FadingProcesses(stream_key(seed, "nicta"), np.zeros(1, int), "jakes")

    @functools.lru_cache(maxsize=2)
    def stretch(number: int) -> np.ndarray:
        periods = (2 * _NICTA_STRETCH * number + np.arange(2 * _NICTA_STRETCH)) / _NICTA_RESOLUTION
        powers = abs(rayleigh.at(periods)[:, 0]).astype(float) ** 2
        return np.sqrt(nicta.shaped_powers(powers, _NICTA_STRETCH, generator(seed, "nicta", number)))

    def amplitudes(steps: np.ndarray) -> np.ndarray:
        numbers, places = np.divmod(steps, _NICTA_STRETCH)
        return np.concatenate([stretch(number)[places[numbers == number]] for number in np.unique(numbers).tolist()])

    def gains(samples: np.ndarray) -> np.ndarray:
        steps, blend = np.divmod(doppler.at(samples) * _NICTA_RESOLUTION, 1)
        before, after = amplitudes(steps.astype(np.int64)), amplitudes(steps.astype(np.int64) + 1)
        return before + blend * (after - before)

    return SampledTrack(gains, FLAT, knot_spacing(doppler.cycles_per_sample, 0.5 / _NICTA_RESOLUTION))


def power_law_track(seed: int, doppler: Clock, law: PowerLaw, scale: float) -> SampledTrack:
    """One Gaussian process, mapped to the law. Every position and action shares it, so a change keeps the rank."""
    process = FadingProcesses(stream_key(seed, "4g5"), np.zeros(1, int), "jakes")

    def gains(samples: np.ndarray) -> np.ndarray:
        return np.sqrt(
            scale * law.from_gaussian(math.sqrt(2) * process.at(doppler.at(samples))[:, 0].real.astype(float))
        )

    return SampledTrack(gains, FLAT, knot_spacing(doppler.cycles_per_sample))


def hbc_taps(sample_rate: float, center_freq_hz: float, offset_db: float, offset_deg: float) -> np.ndarray:
    """A least-squares fit that gives the measured 5 to 50 MHz most weight. Centred on 0 Hz the taps are real."""
    count = FILTER_DELAY + min(max(48, int(_HBC_SPAN_S * sample_rate)), 512)
    cycles = (np.arange(8 * count) + 0.5) / (8 * count) - 0.5
    frequencies_hz = center_freq_hz + cycles * sample_rate
    measured = (abs(frequencies_hz) > 4.8e6) & (abs(frequencies_hz) < 50.2e6) & (abs(cycles) < 0.46)
    weights = np.where(measured, 1, 0.01)
    basis = np.exp(-2j * np.pi * np.outer(cycles, np.arange(count) - FILTER_DELAY))
    wanted = hbc_response(frequencies_hz, offset_db, offset_deg)
    taps = np.linalg.lstsq(weights[:, None] * basis, weights * wanted, rcond=None)[0]
    return taps if center_freq_hz else taps.real


@dataclass(frozen=True, eq=False)
class TraceTrack:
    """Amplitudes at regular steps, with a knot on each."""

    amplitudes: np.ndarray
    samples_per_step: float
    loop: bool

    def window(self, n: int, brief: bool = False) -> Window:
        spacing = max(self.samples_per_step, 1.0)
        knots = np.unique(
            np.floor((n // spacing + np.arange(-1, 4 if brief else 256)) * spacing + 0.5).astype(np.int64)
        )
        steps, blend = np.divmod(np.maximum(knots, 0) / self.samples_per_step, 1)
        before, after = (self.amplitudes.take(steps.astype(np.int64) + k, mode="clip") for k in (0, 1))
        if self.loop:
            before, after = (self.amplitudes[(steps.astype(np.int64) + k) % len(self.amplitudes)] for k in (0, 1))
        return flat_window(knots, before + blend * (after - before))
