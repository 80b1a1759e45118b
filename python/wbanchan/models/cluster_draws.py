"""The draws of the Saleh-Valenzuela model. They are kernels, since in NumPy they would cost more than the filtering.

`law` is a record of the model's numbers, with times in ns and levels in nepers.
"""

import math
from typing import Any

import numpy as np
from numba import float64, from_dtype, uint64

from ..dsp.draws import exponential, gamma, normal, poisson, uniform
from ..dsp.jit import helper, kernel, reads

LAW = np.dtype([(name, float) for name in (
    "mean_clusters", "cluster_rate", "cluster_decay", "cluster_sigma", "late_start", "mean_energy", "listing",
    "ray_decay", "ray_decay_slope", "chi", "rise", "rise_decay",
    "spacing", "first_share", "first_rate", "second_rate",  # a spacing of 0 stands for Poisson rays
    "log_m", "log_m_sigma", "least_m", "first_m",  # a first_m of 0 stands for none
)])  # fmt: skip

_TAIL_ENERGY = 1e-7  # the mean share that may be cut off
_MAX_RAYS = 2**20
_TOO_MANY = f"these parameters give more than {_MAX_RAYS} rays in a realisation"


@helper
def _mean_sum(law: Any, rate: float) -> float:
    """The mean of the sum of exp(-rate * offset) over a cluster's rays: a geometric series in that of one gap."""
    if law.spacing:
        return -1 / math.expm1(-rate * law.spacing)
    return 1 / (rate * (law.first_share / (law.first_rate + rate) + (1 - law.first_share) / (law.second_rate + rate)))


@kernel(uint64, from_dtype(LAW))
def draw_clusters(key: int, law: Any) -> np.ndarray:
    """Rows of start, span, power, decay and chi. A ray that is t after its cluster's start has the mean power
    power * (1 - chi * exp(-t / law.rise)) * exp(-t / decay)."""
    state = np.full(1, key)
    count = max(1, poisson(state, law.mean_clusters))
    starts, energies = np.empty(count + 1), np.empty(count)
    starts[0] = law.late_start * exponential(state, law.cluster_rate)
    for k in range(count):
        starts[k + 1] = starts[k] + exponential(state, law.cluster_rate)
        energies[k] = math.exp(law.cluster_sigma * normal(state) - starts[k] / law.cluster_decay)

    clusters, negligible = np.empty((count, 5)), _TAIL_ENERGY * (energies.sum() or 1.0) / count
    for k, energy in enumerate(energies):
        rising = k == 0 and law.rise_decay > 0
        chi, decay = (law.chi, law.rise_decay) if rising else (0.0, law.ray_decay + law.ray_decay_slope * starts[k])
        if not law.listing:
            span = decay * math.log1p(energy / negligible)
            mean_sum = _mean_sum(law, 1 / decay) - chi * _mean_sum(law, 1 / decay + 1 / law.rise)
            power = energy / (mean_sum * law.mean_energy)
        elif rising:
            span, power = 10 * decay, energy * (1 + law.rise / decay) / (decay + law.rise * (1 - chi))
        else:
            span = starts[k + 1] - starts[k] if law.ray_decay_slope else 10 * decay
            power = energy / decay / (law.first_share * law.first_rate + (1 - law.first_share) * law.second_rate + 1)
        for column, value in enumerate((starts[k], span, power, decay, chi)):
            clusters[k, column] = value
    return clusters


@kernel(uint64, from_dtype(LAW), reads(float64, 2))
def draw_cluster_rays(key: int, law: Any, clusters: Any) -> tuple[np.ndarray, np.ndarray]:
    """Delays in seconds, cluster after cluster, and gains with Nakagami amplitudes and uniform phases."""
    state, delays_s, gains = np.full(1, key), [], []
    for start, span, power, decay, chi in clusters:
        offset = 0.0
        while offset < span or not offset:
            m = max(math.exp(law.log_m + law.log_m_sigma * normal(state)), law.least_m)
            m = law.first_m if law.first_m and not offset else m
            mean_power = power * math.exp(-offset / decay) * (1 - chi * math.exp(-offset / law.rise) if chi else 1)
            amplitude, phase = math.sqrt(mean_power * gamma(state, m) / m), 2 * math.pi * uniform(state)
            delays_s.append((start + offset) * 1e-9)
            gains.append(complex(amplitude * math.cos(phase), amplitude * math.sin(phase)))
            if len(gains) > _MAX_RAYS:
                raise ValueError(_TOO_MANY)
            rate = law.first_rate if uniform(state) < law.first_share else law.second_rate
            offset += law.spacing or exponential(state, rate)
    return np.array(delays_s), np.array(gains)
