"""The track of NICTA's shaped Weibull fading."""

import functools

import numpy as np

from ..dsp.doppler import FadingProcesses
from ..dsp.track import FLAT, Clock, SampledTrack, knot_spacing
from ..models import nicta
from ..seeds import generator, stream_key

_NICTA_RESOLUTION = 256  # samples a Doppler period: about that of the listing, at 1 kHz and 5.5 km/h
_NICTA_STRETCH = 128 * _NICTA_RESOLUTION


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
