"""Narrowband body channels of IEEE 802.15-08-0780: the 4.5 GHz laws, the Rician links and body-coupled transfer."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .source import TG6, Source
from .tdl import TdlProfile

ACTIONS = ("still", "walking", "up-down")
DISTRIBUTIONS = ("normal", "log-normal", "weibull")

# Assumed, as the source gives no time scale: other campaigns found 0.6 to 4 Hz (doi:10.1109/PIMRC.2011.6139909).
ACTION_DOPPLER_HZ = {"still": 0.6, "walking": 4.0, "up-down": 2.0}

_RICIAN_ASSUMES = "an exponential delay profile, Jakes Doppler, and one draw of K and the spread for a seed"
SOURCES = {
    "nicta": Source(f"{TG6}, 9.2.C", derived="the listing's fade shaping, applied to one stretch at a time"),
    "4g5": Source(f"{TG6}, 8.3", "the Normal law for head, walking", "the Doppler of each action"),
    "rician-900m": Source(f"{TG6}, 8.2.5.B", assumed=_RICIAN_ASSUMES),
    "rician-2g4": Source(f"{TG6}, 8.2.6.B", assumed=_RICIAN_ASSUMES),
    "hbc": Source(f"{TG6}, 8.2.2 and 9.2.A"),
    "trace": Source("the user's measured gains"),
}

# Section 8.3, for still, walking and up-down: the best fit (Normal, Log-normal, Weibull), then the Normal mean and
# deviation (linear), the log-normal mean and deviation (dB), and the Weibull scale and shape. The source's Normal
# walking column slipped a row from head to chest; its log-likelihoods show where each entry belongs.
_FITS = """
right-wrist      N 1 .1279 -.0652 .9531 1.0478 7.7411   W 3.0875 4.4063 -3.9908 11.7727 1.4690 .4510
                 W 8.9461 5.1576 8.4456 3.4836 10.0006 1.7319
right-upper-arm  L 1 .1500 -.0491 .6544 1.0655 7.3618   W 3.2443 1.7012 4.4491 2.4972 3.6759 2.0325
                 W 7.3374 6.1415 6.3009 5.6692 7.5368 1.0787
head             W 1 .0666 -.0100 .2969 1.0297 17.9473  L .57 .382 -3.5392 3.2052 .6360 1.5519
                 L .9058 1.2629 -3.6932 5.3385 .8015 .8228
right-ear        N 1 .1349 -.0400 .5921 1.0594 7.7870   L .4477 .2445 -4.1465 2.4654 .5071 1.9516
                 W .8205 .8232 -3.3130 5.2458 .8224 1.0055
shoulder         L 1 .0335 -.0024 .1453 1.0165 29.8877  W .7303 .3014 -1.8011 2.0549 .8237 2.6536
                 W 1.5437 1.3265 .2165 4.1023 1.6534 1.2203
chest            L 1 .3481 -.2359 1.4019 1.1203 2.9913  L 2.6849 1.4627 3.6360 2.4688 3.0419 1.9575
                 W 7.1082 9.2594 5.0788 6.4077 6.3808 .8247
right-rib        L 1 .1654 -.0470 .6043 1.0742 4.9107   L .8572 .2744 -.8883 1.3994 .9539 3.2009
                 W 4.7043 2.9597 5.7033 3.2101 5.2709 1.6440
left-waist       N 1 .0399 -.0035 .1742 1.0190 28.9055  L .7264 .1609 -1.4965 .9770 .7915 4.9572
                 W .5458 .3105 -3.5588 3.3466 .6117 1.7907
right-thigh      L 1 .0964 -.0191 .4017 1.0464 9.6410   L .6500 .4388 -2.6924 2.6453 .7325 1.6297
                 W 1.1357 .6949 -.5995 3.7712 1.2626 1.6251
right-ankle      L 1 .0787 -.0131 .3352 1.0379 11.8572  W 1.6070 .9968 .9424 3.7030 1.7880 1.6227
                 W 1.2489 1.2220 -1.1303 4.7167 1.2867 1.0759
"""
_FIT_ROWS = {row[0]: row[1:].reshape(3, 7) for row in np.array(_FITS.split()).reshape(10, 22)}
POSITIONS = tuple(map(str, _FIT_ROWS))

# From the navel, as the 802.15.6ma draft lists them; the middle of the range for wrist and ankle.
POSITION_DISTANCES_M = dict(zip(POSITIONS, (0.4825, 0.36, 0.71, 0.65, 0.31, 0.23, 0.183, 0.14, 0.34, 0.8775)))


@dataclass(frozen=True)
class PowerLaw:
    """The distribution of received power against the still posture."""

    distribution: str
    first: float
    second: float

    def from_gaussian(self, z: np.ndarray) -> np.ndarray:
        """The power with the same rank as z has in the standard normal law."""
        from scipy import special

        if self.distribution == "log-normal":
            return 10 ** ((self.first + self.second * z) / 10)
        if self.distribution == "weibull":
            return self.first * (-special.log_ndtr(-z)) ** (1 / self.second)
        above_zero = special.ndtr(self.first / self.second)
        return np.maximum(self.first - self.second * special.ndtri(special.ndtr(-z) * above_zero), 0)

    @property
    def mean(self) -> float:
        z, weights = np.polynomial.hermite_e.hermegauss(60)
        return float(weights @ self.from_gaussian(z) / weights.sum())


def power_law(position: str, action: str, distribution: str | None = None) -> PowerLaw:
    best, *numbers = _FIT_ROWS[position][ACTIONS.index(action)]
    column = "NLW".index(best) if distribution is None else DISTRIBUTIONS.index(distribution)
    return PowerLaw(DISTRIBUTIONS[column], float(numbers[2 * column]), float(numbers[2 * column + 1]))


SCATTER_PATHS = 24
_SCATTER_DELAYS = np.arange(SCATTER_PATHS) / 3  # in decay times
_SCATTER = np.exp(-_SCATTER_DELAYS) / np.exp(-_SCATTER_DELAYS).sum()
_NINETY_PERCENT = 1.2815515655446004  # of the standard normal law


class RicianPaths(NamedTuple):
    """A row for each place. The powers sum to 1."""

    delays_s: np.ndarray
    scattered: np.ndarray
    direct: np.ndarray

    def profile(self, row: int = 0) -> TdlProfile:
        powers = self.scattered[row] + self.direct[row] * (_SCATTER_DELAYS == 0)
        return TdlProfile(self.delays_s[row], 10 * np.log10(powers), [self.direct[row] / self.scattered[row, 0]])


@dataclass(frozen=True)
class CreepingWave:
    """A wave that creeps around the body and sinks into the room's echoes (8.2.5.B, 8.2.6.B; constants of 9.2.D)."""

    center_freq_hz: float
    near_gain: float
    decay_per_m: float
    room_gain: float
    sigma_db: float
    k_at_no_loss_db: float
    k_slope: float
    k_sigma_db: float
    spreads_s: tuple[float, float]  # the mean rms delay spread at 15 and 45 cm
    wide_spreads_s: tuple[float, float]  # its 90% value

    def loss_db(self, distance_m: np.ndarray) -> np.ndarray:
        return -10 * np.log10(self.near_gain * np.exp(-self.decay_per_m * distance_m) + self.room_gain)

    def paths(self, distance_m: np.ndarray, loss_db: np.ndarray, draws: tuple[float, float]) -> "RicianPaths":
        """A direct ray over exponential scatter, at each of some places.

        `draws` are the standard normal values of K's deviation and of the delay spread, which is cut off at 0.
        """
        k_db = np.clip(self.k_at_no_loss_db - self.k_slope * loss_db + self.k_sigma_db * draws[0], -60, 60)
        scatter_share = 1 / (1 + 10 ** (k_db / 10))
        mean_s, wide_s = (np.interp(distance_m, (0.15, 0.45), each) for each in (self.spreads_s, self.wide_spreads_s))
        spread_s = np.maximum(mean_s + (wide_s - mean_s) * draws[1] / _NINETY_PERCENT, 0)
        first, second = (scatter_share * np.sum(_SCATTER * _SCATTER_DELAYS**order) for order in (1, 2))
        delays_s = np.outer(spread_s / np.sqrt(second - first**2), _SCATTER_DELAYS)
        return RicianPaths(delays_s, np.outer(scatter_share, _SCATTER), 1 - scatter_share)


CREEPING_WAVES = {
    "900m": CreepingWave(915e6, 0.6512, 48.7212, 1.1519e-6, 3.2, 40.1, 0.61, 2.4, (3e-9, 9e-9), (5e-9, 15e-9)),
    "2g4": CreepingWave(2.45e9, 0.0026, 46.0931, 7.4683e-8, 3.6, 30.6, 0.43, 3.4, (6e-9, 16e-9), (11e-9, 22e-9)),
}

HBC_FREQUENCIES_HZ = 5e6 * np.arange(12)
HBC_GAINS_DB = np.array([-45, -47.2, -48, -48.65, -49.3, -50, -50.7, -51.35, -52, -53.4, -54.8, -57.5])
HBC_PHASES_DEG = -np.array([15, 29.2, 47.4, 67.55, 87.7, 102.65, 117.6, 133.8, 150, 161.35, 172.7, 177.5])
HBC_NOISE_DBFS = 10 * math.log10(2.55e-5)  # a sample of 1 is 1 V


def hbc_response(frequencies_hz: np.ndarray, offset_db: float = 0.0, offset_deg: float = 0.0) -> np.ndarray:
    """Fingertip to fingertip, loss included. It is held beyond 55 MHz, and mirrored below 0 Hz."""
    gain_db, phase_deg = (
        np.interp(abs(frequencies_hz), HBC_FREQUENCIES_HZ, row) for row in (HBC_GAINS_DB, HBC_PHASES_DEG)
    )
    return 10 ** ((gain_db + offset_db) / 20) * np.exp(
        1j * np.sign(frequencies_hz) * np.radians(phase_deg + offset_deg)
    )
