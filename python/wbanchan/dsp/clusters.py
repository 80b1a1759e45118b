"""The rays of exponential clusters, drawn in one kernel. By array operations they would cost more than the filtering,
and so would handing the kernel a NumPy generator."""

import math
from typing import Any

import numpy as np
from numba import float64, types, uint64

from .jit import helper, kernel, reads
from .noise import next_uniform


@helper
def _normal(state: Any) -> float:
    return math.sqrt(-2 * math.log(next_uniform(state))) * math.cos(math.pi * next_uniform(state))


@helper
def _gamma(state: Any, shape: float) -> float:
    """Marsaglia and Tsang's method (ACM TOMS 26, 2000). A shape below 1 is drawn one higher, and scaled down."""
    centre = shape + (shape < 1) - 1 / 3
    while True:
        normal = _normal(state)
        cube = (1 + normal / math.sqrt(9 * centre)) ** 3
        if cube > 0 and math.log(next_uniform(state)) < normal**2 / 2 + centre * (1 - cube + math.log(cube)):
            return centre * cube * (next_uniform(state) ** (1 / shape) if shape < 1 else 1)


@kernel(uint64, reads(float64, 2), types.UniTuple(float64, 4), types.UniTuple(float64, 4))
def draw_cluster_rays(key: int, clusters: Any, gaps: Any, m_law: Any) -> tuple[np.ndarray, np.ndarray]:
    """Delays and complex gains, cluster after cluster. Amplitudes are Nakagami and phases uniform.

    A row of `clusters` is start, span, power, decay, chi and rise: a ray that is t after the start has the mean power
    power * (1 - chi * exp(-t / rise)) * exp(-t / decay). `gaps` is an even spacing, or 0 and then the chance of the
    first of two Poisson rates, and those rates. `m_law` is the mean and the deviation of ln(m), the least m, and the m
    of each cluster's first ray or 0.
    """
    (spacing, first_share, first_rate, second_rate), (log_m, log_m_sigma, least_m, first_m) = gaps, m_law
    state, delays, gains = np.full(1, key), [], []
    for start, span, power, decay, chi, rise in clusters:
        offset = 0.0
        while offset < span or not offset:
            m = first_m if first_m and not offset else max(math.exp(log_m + log_m_sigma * _normal(state)), least_m)
            mean_power = power * math.exp(-offset / decay) * (1 - chi * math.exp(-offset / rise) if chi else 1)
            amplitude, phase = math.sqrt(mean_power * _gamma(state, m) / m), 2 * math.pi * next_uniform(state)
            delays.append(start + offset)
            gains.append(complex(amplitude * math.cos(phase), amplitude * math.sin(phase)))
            rate = first_rate if next_uniform(state) < first_share else second_rate
            offset += spacing or -math.log(next_uniform(state)) / rate
    return np.array(delays), np.array(gains)
