"""What radios do to a signal: phase noise masks and amplifier laws."""

from dataclasses import dataclass

import numpy as np

from .source import Source


@dataclass(frozen=True)
class PoleZeroMask:
    """L(f) = level * prod(1 + (f / zero)^exponent) / prod(1 + (f / pole)^exponent), raised by the carrier's square."""

    level_dbc_hz: float
    zeros_hz: tuple[float, ...]
    poles_hz: tuple[float, ...]
    source: Source
    base_hz: float | None = None  # the carrier that it is stated for; None if it does not scale
    zero_exponents: tuple[float, ...] = (2,)
    pole_exponents: tuple[float, ...] = (2,)

    @property
    def flat_below_hz(self) -> float:
        return min(*self.zeros_hz, *self.poles_hz) / 4

    def dbc_hz(self, offsets_hz: np.ndarray, center_freq_hz: float | None = None) -> np.ndarray:
        def corners_db(corners_hz: tuple[float, ...], exponents: tuple[float, ...]) -> np.ndarray:
            return 10 * np.log10(1 + np.divide.outer(offsets_hz, corners_hz) ** exponents).sum(axis=-1)

        scale_db = 20 * np.log10(center_freq_hz / self.base_hz) if center_freq_hz and self.base_hz else 0
        shape_db = corners_db(self.zeros_hz, self.zero_exponents) - corners_db(self.poles_hz, self.pole_exponents)
        return self.level_dbc_hz + scale_db + shape_db


@dataclass(frozen=True, eq=False)
class PointMask:
    """Rows of offset in Hz and level in dBc/Hz, joined by straight lines on log scales, and level beyond both ends."""

    points: np.ndarray
    base_hz = None

    @property
    def flat_below_hz(self) -> float:
        return self.points[0, 0] / 4

    def dbc_hz(self, offsets_hz: np.ndarray, center_freq_hz: float | None = None) -> np.ndarray:
        return np.interp(
            np.log(np.maximum(offsets_hz, self.points[0, 0])), np.log(self.points[:, 0]), self.points[:, 1]
        )


_R1 = Source("3GPP R1-163984, as MathWorks' pole-zero model has it")
PHASE_NOISE_MASKS = {
    "tgn": PoleZeroMask(-100, (7905.7e3,), (250e3,), Source("IEEE 802.11 TGn, as u-blox's ubx-v2x has it")),
    "3gpp-30g": PoleZeroMask(-79.4, (1.8e6, 2.2e6, 40e6), (0.1e6, 0.2e6, 8e6), _R1, 30e9),
    "3gpp-60g": PoleZeroMask(-70, (0.02e6, 6e6, 10e6), (0.005e6, 0.4e6, 0.6e6), _R1, 60e9),
    "tr38803": PoleZeroMask(
        32, (3e3, 550e3, 280e6), (1, 1.6e6, 30e6), Source("3GPP TR 38.803, as MathWorks' pole-zero model has it"),
        29.55e9, (2.37, 2.7, 2.53), (3.3, 3.3, 1),
    ),
    "80211ad": PoleZeroMask(-90, (100e6,), (1e6,), Source("IEEE 802.11ad", assumed="as commonly quoted"), 60e9),
}  # fmt: skip
MASK_WORDS = {
    "tgn": "802.11n (TGn)", "3gpp-30g": "3GPP, 30 GHz (set A)", "3gpp-60g": "3GPP, 60 GHz (set B)",
    "tr38803": "3GPP TR 38.803, 29.55 GHz", "80211ad": "802.11ad, 60 GHz",
}  # fmt: skip

SALEH = (2.1587, 1.1517, 4.0033, 9.1040)  # as commonly quoted from Saleh, IEEE Trans. Commun. 29 (11), 1981


def rapp_gain(drive: np.ndarray, smoothness: float) -> np.ndarray:
    """`drive` is the input's power over that of saturation."""
    with np.errstate(divide="ignore"):  # by logarithms, which NumPy vectorises, and in which no power overflows
        logs = np.log(drive)
    return np.exp(-0.5 / smoothness * np.log(1 + np.exp(-smoothness * abs(logs))) - 0.5 * np.maximum(logs, 0))


def saleh_gain(drive: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    gain, compression, turn_rad, turn_limit = coefficients.tolist()
    return gain / (1 + compression * drive) * np.exp(1j * turn_rad * drive / (1 + turn_limit * drive))


def iq_matrix(gain_db: float, phase_deg: float, side: str) -> np.ndarray:
    """From (I, Q) to (I', Q'), in the form of GNU Radio's `iqbal_gen`."""
    along, across = 10 ** (gain_db / 20) * np.array([np.cos(np.radians(phase_deg)), np.sin(np.radians(phase_deg))])
    return np.array([[along, 0], [across, 1]] if side == "tx" else [[along, across], [0, 1]])
