"""The track of NICTA's shaped Weibull fading."""

import functools
import math

import numpy as np

from ..dsp.doppler import FadingProcesses
from ..dsp.track import FLAT, Clock, SampledTrack, knot_spacing
from ..models import nicta
from ..seeds import generator, stream_key
from .recent import Recent

_RESOLUTION = 256  # samples a Doppler period: about that of the listing, at 1 kHz and 5.5 km/h
KNOT_PERIODS = 0.5 / _RESOLUTION
_STRETCH = 128 * _RESOLUTION
_STEPS = np.arange(_STRETCH, dtype=float)


class NictaProcess:
    """Amplitudes against time in Doppler periods. Nothing is drawn until one is asked for."""

    def __init__(self, seed: int) -> None:
        self._seed, self._stretch = seed, Recent(self._make_stretch)

    @functools.cached_property
    def _head_start(self) -> float:
        """Every stretch begins where the power falls through its mean, so time 0 must lie anywhere in one."""
        return generator(self._seed, "nicta-start").uniform(0, _STRETCH)

    def at(self, periods: np.ndarray) -> np.ndarray:
        """For times that do not fall."""
        steps = periods * _RESOLUTION + self._head_start
        number, first = divmod(math.floor(steps[0]), _STRETCH)
        last = math.floor(steps[-1]) + 1 - number * _STRETCH
        if last >= _STRETCH:
            whole, blend = np.divmod(steps, 1)
            before, after = (self._amplitudes(whole.astype(np.int64) + step) for step in (0, 1))
            return before + blend * (after - before)
        if last > 0.9 * _STRETCH:
            self._stretch.prepare(number + 1)
        return np.interp(steps - number * _STRETCH, _STEPS[first : last + 1], self._stretch(number)[first : last + 1])

    def _amplitudes(self, steps: np.ndarray) -> np.ndarray:
        numbers, places = np.divmod(steps, _STRETCH)
        return np.concatenate([self._stretch(each)[places[numbers == each]] for each in np.unique(numbers).tolist()])

    def _make_stretch(self, number: int) -> np.ndarray:
        rayleigh = FadingProcesses(stream_key(self._seed, "nicta"), np.zeros(1, int), "jakes")
        periods = (2 * _STRETCH * number + np.arange(2 * _STRETCH)) / _RESOLUTION
        powers = abs(rayleigh.at(periods)[:, 0]).astype(float) ** 2
        return np.sqrt(nicta.shaped_powers(powers, _STRETCH, generator(self._seed, "nicta", number))).astype(np.float32)


def nicta_track(seed: int, doppler: Clock) -> SampledTrack:
    process, spacing = NictaProcess(seed), knot_spacing(doppler.cycles_per_sample, KNOT_PERIODS)
    return SampledTrack(lambda samples: process.at(doppler.at(samples)), FLAT, spacing)
