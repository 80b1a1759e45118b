"""The rays of exponential clusters, drawn in one kernel: by array operations they would cost more than the
filtering."""

import math
from typing import Any

import numpy as np
from numba import float64, typeof, types

from .jit import kernel, reads


@kernel(typeof(np.random.default_rng(0)), reads(float64, 2), types.UniTuple(float64, 4), types.UniTuple(float64, 4))
def draw_cluster_rays(rng: Any, clusters: Any, gaps: Any, m_law: Any) -> tuple[np.ndarray, np.ndarray]:
    """Delays and complex gains, cluster after cluster. Amplitudes are Nakagami and phases uniform.

    A row of `clusters` is start, span, power, decay, chi and rise: a ray that is t after the start has the mean power
    power * (1 - chi * exp(-t / rise)) * exp(-t / decay). `gaps` is an even spacing, or 0 and then the chance of the
    first of two Poisson rates, and those rates. `m_law` is the mean and the deviation of ln(m), the least m, and the m
    of each cluster's first ray or 0.
    """
    (spacing, first_share, first_rate, second_rate), (log_m, log_m_sigma, least_m, first_m) = gaps, m_law
    delays, gains = [], []
    for start, span, power, decay, chi, rise in clusters:
        offset = 0.0
        while offset < span or not offset:
            m = (
                first_m
                if first_m and not offset
                else max(math.exp(log_m + log_m_sigma * rng.standard_normal()), least_m)
            )
            mean_power = power * math.exp(-offset / decay) * (1 - chi * math.exp(-offset / rise) if chi else 1)
            amplitude, phase = math.sqrt(mean_power * rng.standard_gamma(m) / m), 2 * math.pi * rng.random()
            delays.append(start + offset)
            gains.append(complex(amplitude * math.cos(phase), amplitude * math.sin(phase)))
            offset += spacing or rng.standard_exponential() / (
                first_rate if rng.random() < first_share else second_rate
            )
    return np.array(delays), np.array(gains)
