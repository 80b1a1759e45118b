"""The track of NICTA's shaped Weibull fading."""

import functools

import numpy as np

from ..dsp.doppler import FadingProcesses
from ..dsp.lines import along
from ..dsp.track import FLAT, Clock, SampledTrack, knot_spacing
from ..models import nicta
from ..seeds import generator, stream_key
from .recent import Recent

_RESOLUTION = 256  # samples a Doppler period: about that of the listing, at 1 kHz and 5.5 km/h
KNOT_PERIODS = 0.5 / _RESOLUTION
_STRETCH = 128 * _RESOLUTION
_SOON_OVER = _STRETCH * 9 // 10  # from here on, the next stretch is made ahead


class NictaProcess:
    """Amplitudes against time in Doppler periods. Nothing is drawn until one is asked for."""

    def __init__(self, seed: int) -> None:
        self._seed, self._stretch = seed, Recent(self._make_stretch)
        self._held = np.zeros(0, np.float32), 0.0  # what was last read, and where time 0 lies in it

    @functools.cached_property
    def _head_start(self) -> float:
        """Every stretch begins where the power falls through its mean, so time 0 must lie anywhere in one."""
        return generator(self._seed, "nicta-start").uniform(0, _STRETCH)

    def at(self, periods: np.ndarray) -> np.ndarray:
        """For times that do not fall."""
        held, offset = self._held
        if len(found := along(held, periods, _RESOLUTION, offset)):
            return found
        steps, blend = np.divmod(periods * _RESOLUTION + self._head_start, 1)
        before, after = (self._amplitudes(steps.astype(np.int64) + step) for step in (0, 1))
        number, place = divmod(int(steps[-1]), _STRETCH)
        if place >= _SOON_OVER:
            self._stretch.prepare(number + 1)
        held = self._stretch(number)[: None if place >= _SOON_OVER else _SOON_OVER + 1]
        self._held = held, self._head_start - number * _STRETCH
        return before + blend * (after - before)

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
