"""What theory expects, written apart from the channels so that it can check them."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import signal, special, stats

from ..models.body import PowerLaw
from ..models.saleh_valenzuela import SalehValenzuela

AUTOCORRELATIONS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "jakes": lambda periods: special.j0(2 * np.pi * periods),
    "flat": lambda periods: np.sinc(2 * periods),
    "gaussian": lambda periods: np.exp(-((np.pi * periods) ** 2)),
}

# The share of power below a frequency, given in units of the maximum Doppler.
SPECTRUM_SHARES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "jakes": lambda f: np.arcsin(np.clip(f, -1, 1)) / np.pi + 0.5,
    "flat": lambda f: np.clip(f, -1, 1) / 2 + 0.5,
    "gaussian": lambda f: special.ndtr(f * np.sqrt(2)),
}


def rice_power_cdf(power: np.ndarray, k_factor: float = 0.0) -> np.ndarray:
    """At unit mean power. K = 0 is Rayleigh fading."""
    return stats.ncx2.cdf(2 * (k_factor + 1) * power, 2, 2 * k_factor) if k_factor else -np.expm1(-power)


def rayleigh_crossings_per_period(level_db: float) -> float:
    return float(np.sqrt(2 * np.pi) * 10 ** (level_db / 20) * np.exp(-(10 ** (level_db / 10))))


def power_law_cdf(power: np.ndarray, law: PowerLaw) -> np.ndarray:
    if law.distribution == "log-normal":
        return stats.norm.cdf(10 * np.log10(np.maximum(power, 1e-30)), law.first, law.second)
    if law.distribution == "weibull":
        return stats.weibull_min.cdf(power, law.second, scale=law.first)
    return stats.truncnorm.cdf(power, -law.first / law.second, np.inf, law.first, law.second)


def qpsk_bit_error_rate(ebn0_db: float, rayleigh: bool = False) -> float:
    ebn0 = 10 ** (ebn0_db / 10)
    return float((1 - np.sqrt(ebn0 / (1 + ebn0))) / 2 if rayleigh else special.erfc(np.sqrt(ebn0)) / 2)


def oqpsk_packet_error_rate(esn0_db: Any, octets: int) -> Any:
    """As if its 16 symbols were orthogonal, and were told apart without their phase. `octets` is the payload; the SFD,
    the length and the check sequence count too."""
    others, esn0 = np.arange(1, 16), 10 ** (np.asarray(esn0_db)[..., None] / 10)
    terms = (-1.0) ** (others + 1) * special.comb(15, others) / (others + 1) * np.exp(-esn0 * others / (others + 1))
    return -np.expm1(2 * (octets + 4) * np.log1p(-terms.sum(axis=-1)))


def cluster_delay_profile(model: SalehValenzuela, step_ns: float, count: int) -> np.ndarray:
    """The share of the mean energy at each step of delay, by the 802.15.4a report's equations.

    Cluster k exists with the chance that a Poisson count exceeds k, and starts after k exponential gaps.
    """
    edges_ns = np.maximum(np.arange(count + 1) - 0.5, 0) * step_ns
    delays_ns, later = np.arange(count) * step_ns, np.arange(1, 30 + 3 * int(model.mean_clusters))[:, None]
    starts = np.diff(stats.gamma.cdf(edges_ns, later, scale=1 / model.cluster_rate_per_ns))
    energies = (stats.poisson.sf(later, model.mean_clusters) * starts).sum(axis=0)
    energies *= np.exp(-delays_ns / model.cluster_decay_ns)
    rays = np.ones(count)  # how many are expected in each step after a cluster's start
    if model.ray_rates_per_ns:
        shares = np.array([model.first_rate_share, 1 - model.first_rate_share])
        gaps = shares @ -np.diff(np.exp(-np.outer(model.ray_rates_per_ns, edges_ns)))
        rays = signal.lfilter([1], np.append(1 - gaps[0], -gaps[1:]), np.arange(count) == 0)

    def cluster(decay_ns: float, chi: float = 0.0, rise_ns: float = 1.0) -> np.ndarray:
        powers = rays * np.exp(-delays_ns / decay_ns) * (1 - chi * np.exp(-delays_ns / rise_ns))
        return powers / powers.sum()

    profile = cluster(model.rise[2], *model.rise[:2]) if model.rise else cluster(model.ray_decay_ns)
    for at in np.flatnonzero(energies):
        profile[at:] += energies[at] * cluster(model.ray_decay_ns + model.ray_decay_slope * delays_ns[at])[: count - at]
    return profile / profile.sum()
