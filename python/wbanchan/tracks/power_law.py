"""The track of a measured distribution of power."""

import math

import numpy as np

from ..dsp.doppler import FadingProcesses
from ..dsp.track import FLAT, Clock, SampledTrack, knot_spacing
from ..models.body import PowerLaw
from ..seeds import stream_key


def power_law_track(seed: int, doppler: Clock, law: PowerLaw, scale: float) -> SampledTrack:
    """One Gaussian process, mapped to the law. Every position and action shares it, so a change keeps the rank."""
    process = FadingProcesses(stream_key(seed, "4g5"), np.zeros(1, int), "jakes")

    def gains(samples: np.ndarray) -> np.ndarray:
        return np.sqrt(
            scale * law.from_gaussian(math.sqrt(2) * process.at(doppler.at(samples))[:, 0].real.astype(float))
        )

    return SampledTrack(gains, FLAT, knot_spacing(doppler.cycles_per_sample))
