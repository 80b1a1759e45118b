"""Where a response begins, when its first rays lie closer together than the pulse is long.

Such rays merge into one pulse of another shape. If they are in phase its leading edge comes late, and if they are
opposed it comes early. But no ray lies before the first, and that tells the cases apart. For each trial onset u, the
samples y around the edge are taken as complex Gaussian, with covariance

    C(u) = a p(u) p(u)^T + b integral over v > u of p(v) p(v)^T + s N

Here p(v) is the pulse of a ray at v, so the terms are a first ray, dense rays after it, and noise. The onset is the
mean of the trials, weighed by their likelihoods exp(-y^H C^-1 y) / det C. Unlike a choice of one peak, that mean moves
smoothly with the samples. All times here are in durations of the pulse, and count from the leading edge's estimate.

The constants are settings of this receiver. They were chosen on simulated responses, and come from no standard.
"""

import functools
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..models.hrp import ROLL_OFF

SAMPLE_TIMES = np.arange(-5, 2, 1 / (1 + ROLL_OFF))  # as far apart as the pulse's band allows

_STEP = 1 / 32
_ONSETS = np.arange(-2, 1.5, _STEP)
_RAY_TIMES = np.arange(_ONSETS[0], 12, _STEP)  # later rays leave no trace in the samples
_EDGE_DEVIATION = 0.35  # how far the onset is expected to lie from the edge's estimate

# Powers, relative to the largest sample. Each pair is (a, b): a lone ray, one with weak followers, and a dense cluster.
_RAY_POWERS = ((1.0, 0.0), (2.0, 0.3), (2.0, 3.0))
_ECHOES_AFTER = 3.0  # from this long after the onset, there may be rays of unit power in all three cases
_LEAST_NOISE = 1e-4  # so that a slight error in the pulse's shape is not taken for an earlier ray
_WHITE_SHARE = 0.1  # of the noise, for errors at the band's edge, where the pulse itself has no power


class _Trials(NamedTuple):
    """Each trial's covariance, in axes along which the noise is white and the rays are uncorrelated."""

    axes: np.ndarray  # (cases, onsets, samples, axes)
    ray_powers: np.ndarray  # (cases, onsets, axes)


def find_onset(samples: np.ndarray, noise_power: float) -> float:
    """Return the time of the first ray, from the response at `SAMPLE_TIMES` and the power of the noise in it."""
    trials, largest = _trials(), abs(samples).max()
    variances = trials.ray_powers + noise_power / largest**2 + _LEAST_NOISE
    parts = np.einsum("cosa,s->coa", trials.axes, samples / largest)
    log_weights = -np.sum((parts.real**2 + parts.imag**2) / variances + np.log(variances), axis=-1)
    log_weights -= (_ONSETS / _EDGE_DEVIATION) ** 2 / 2
    weights = np.exp(log_weights - log_weights.max()).sum(axis=0)
    return float(np.average(_ONSETS, weights=weights))


def _pulse(times: np.ndarray) -> np.ndarray:
    """Return the raised-cosine pulse of unit height, in a form that never divides zero by zero."""
    return np.pi / 4 * np.sinc(times) * (np.sinc(ROLL_OFF * times + 0.5) + np.sinc(ROLL_OFF * times - 0.5))


@functools.cache
def _trials() -> _Trials:
    pulses = _pulse(SAMPLE_TIMES - _RAY_TIMES[:, None])
    one_ray = pulses[:, :, None] * pulses[:, None, :]
    rays_from = np.cumsum(one_ray[::-1], axis=0)[::-1] * _STEP
    echoes_from = rays_from[round(_ECHOES_AFTER / _STEP) :]
    noise = _pulse(SAMPLE_TIMES - SAMPLE_TIMES[:, None]) + _WHITE_SHARE * np.eye(len(SAMPLE_TIMES))

    ray_powers = np.empty((len(_RAY_POWERS), len(_ONSETS), len(SAMPLE_TIMES)))
    axes = np.empty((*ray_powers.shape, len(SAMPLE_TIMES)))
    for case, (first, dense) in enumerate(_RAY_POWERS):
        for onset in range(len(_ONSETS)):
            rays = first * one_ray[onset] + dense * rays_from[onset] + echoes_from[onset]
            ray_powers[case, onset], axes[case, onset] = linalg.eigh(rays, noise)
    return _Trials(axes, ray_powers)
