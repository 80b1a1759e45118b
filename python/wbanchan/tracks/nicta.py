"""The track of NICTA's shaped Weibull fading."""

import numpy as np

from ..dsp.doppler import FadingProcesses
from ..dsp.track import FLAT, Clock, SampledTrack, knot_spacing
from ..models import nicta
from ..seeds import generator, stream_key
from .recent import Recent

_RESOLUTION = 256  # samples a Doppler period: about that of the listing, at 1 kHz and 5.5 km/h
_STRETCH = 128 * _RESOLUTION


def nicta_track(seed: int, doppler: Clock) -> SampledTrack:
    rayleigh = FadingProcesses(stream_key(seed, "nicta"), np.zeros(1, int), "jakes")
    # Every stretch begins where the power falls through its mean, so sample 0 must lie anywhere in one.
    head_start = generator(seed, "nicta-start").uniform(0, _STRETCH)

    @Recent
    def stretch(number: int) -> np.ndarray:
        periods = (2 * _STRETCH * number + np.arange(2 * _STRETCH)) / _RESOLUTION
        powers = abs(rayleigh.at(periods)[:, 0]).astype(float) ** 2
        return np.sqrt(nicta.shaped_powers(powers, _STRETCH, generator(seed, "nicta", number)))

    def amplitudes(steps: np.ndarray) -> np.ndarray:
        numbers, places = np.divmod(steps, _STRETCH)
        if numbers[0] != numbers[-1]:
            return np.concatenate([stretch(each)[places[numbers == each]] for each in np.unique(numbers).tolist()])
        if places[-1] > 0.9 * _STRETCH:
            stretch.prepare(int(numbers[0]) + 1)
        return stretch(int(numbers[0]))[places]

    def gains(samples: np.ndarray) -> np.ndarray:
        steps, blend = np.divmod(doppler.at(samples) * _RESOLUTION + head_start, 1)
        before, after = amplitudes(steps.astype(np.int64)), amplitudes(steps.astype(np.int64) + 1)
        return before + blend * (after - before)

    return SampledTrack(gains, FLAT, knot_spacing(doppler.cycles_per_sample, 0.5 / _RESOLUTION))
