"""The draws of the Saleh-Valenzuela model. They are kernels, since in NumPy they would cost more than the filtering.

`law` is a record of the model's numbers, with times in ns and levels in nepers.
"""

import math
from typing import Any

import numpy as np
from numba import complex128, float64, from_dtype, uint64

from ..dsp.draws import exponential, gamma, normal, poisson, uniform
from ..dsp.jit import helper, kernel, reads

LAW = np.dtype([(name, float) for name in (
    "mean_clusters", "cluster_rate", "cluster_decay", "cluster_sigma", "late_start", "mean_energy", "listing",
    "ray_decay", "ray_decay_slope", "chi", "rise", "rise_decay",
    "spacing", "first_share", "first_rate", "second_rate",  # a spacing of 0 stands for Poisson rays
    "log_m", "log_m_slope", "log_m_sigma", "log_m_sigma_slope", "least_m",
    "first_m", "first_m_clusters",  # the first ray's m, and in how many clusters it holds
    "decays_kept",  # where each cluster is cut; 0 for the model's own way
)])  # fmt: skip

_TAIL_ENERGY = 1e-7  # the mean share that may be cut off
_NO_CUT = 1000.0  # decay times
_MAX_RAYS = 2**20
_TOO_MANY = f"these parameters give more than {_MAX_RAYS} rays in a realisation"


@helper
def _mean_sum(law: Any, rate: float, span: float) -> float:
    """The mean of the sum of exp(-rate * offset) over a cluster's rays up to `span`."""
    if law.spacing:
        return math.expm1(-rate * law.spacing * np.ceil(span / law.spacing)) / math.expm1(-rate * law.spacing)
    # After the first ray, a mix of two Poisson gaps has the density steady + early * exp(-settling * offset).
    settling = law.first_share * law.second_rate + (1 - law.first_share) * law.first_rate
    steady = law.first_rate * law.second_rate / settling
    early, fast = law.first_rate + law.second_rate - settling - steady, rate + settling
    return 1 - steady * math.expm1(-rate * span) / rate - early * math.expm1(-fast * span) / fast


@kernel(uint64, from_dtype(LAW), brief=True)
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
            span, cut = decay * math.log1p(energy / negligible), decay * (law.decays_kept or _NO_CUT)
            mean_sum = _mean_sum(law, 1 / decay, cut) - chi * _mean_sum(law, 1 / decay + 1 / law.rise, cut)
            power = energy / (mean_sum * law.mean_energy)
        elif rising:
            span, power = 10 * decay, energy * (1 + law.rise / decay) / (decay + law.rise * (1 - chi))
        else:
            span = starts[k + 1] - starts[k] if law.ray_decay_slope else 10 * decay
            power = energy / decay / (law.first_share * law.first_rate + (1 - law.first_share) * law.second_rate + 1)
        span = decay * law.decays_kept or span
        for column, value in enumerate((starts[k], span, power, decay, chi)):
            clusters[k, column] = value
    return clusters


@kernel(uint64, from_dtype(LAW), reads(float64, 2))
def draw_cluster_rays(key: int, law: Any, clusters: Any) -> tuple[np.ndarray, ...]:
    """By rising delay: delays in seconds, gains with Nakagami amplitudes and uniform phases, mean powers, m, and
    cluster numbers."""
    state, count = np.full(1, key), 0
    rays: Any = np.empty((256, 6))
    for number, (start, span, power, decay, chi) in enumerate(clusters):
        offset = 0.0
        while offset < span or not offset:
            delay = start + offset
            log_m_sigma = max(law.log_m_sigma - law.log_m_sigma_slope * delay, 0)
            m = max(math.exp(law.log_m - law.log_m_slope * delay + log_m_sigma * normal(state)), law.least_m)
            m = law.first_m if number < law.first_m_clusters and not offset else m
            mean_power = power * math.exp(-offset / decay) * (1 - chi * math.exp(-offset / law.rise) if chi else 1)
            amplitude, phase = math.sqrt(mean_power * gamma(state, m) / m), 2 * math.pi * uniform(state)
            if count == _MAX_RAYS:
                raise ValueError(_TOO_MANY)
            if count == len(rays):
                rays = np.concatenate((rays, rays))
            real, imag = amplitude * math.cos(phase), amplitude * math.sin(phase)
            for column, value in enumerate((delay * 1e-9, real, imag, mean_power, m, float(number))):
                rays[count, column] = value
            count += 1
            rate = law.first_rate if uniform(state) < law.first_share else law.second_rate
            offset += law.spacing or exponential(state, rate)
    delays_s, mean_powers, ms = np.empty(count), np.empty(count), np.empty(count)
    gains, numbers = np.empty(count, np.complex128), np.empty(count, np.int64)
    order = np.argsort(rays[:count, 0], kind="mergesort") if len(clusters) > 1 else np.arange(count)
    for place, ray in enumerate(order):
        delays_s[place], gains[place] = rays[ray, 0], complex(rays[ray, 1], rays[ray, 2])
        mean_powers[place], ms[place], numbers[place] = rays[ray, 3], rays[ray, 4], rays[ray, 5]
    return delays_s, gains, mean_powers, ms, numbers


@kernel(reads(float64, 1), reads(complex128, 1), brief=True)
def ray_spread_s(delays_s: Any, gains: Any) -> float:
    """The rms delay spread, which every realisation is tagged with, even in silence."""
    total = first = second = 0.0
    for ray in range(len(gains)):
        power, late_s = gains[ray].real ** 2 + gains[ray].imag ** 2, delays_s[ray] - delays_s[0]
        total, first, second = total + power, first + power * late_s, second + power * late_s**2
    return math.sqrt(max(second / total - (first / total) ** 2, 0)) if total else 0.0
