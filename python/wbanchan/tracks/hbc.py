"""The taps of the body-coupled response."""

import numpy as np

from ..dsp.delay import FILTER_DELAY
from ..models.body import hbc_response

_SPAN_S = 0.5e-6


def hbc_taps(sample_rate: float, center_freq_hz: float, offset_db: float, offset_deg: float) -> np.ndarray:
    """A least-squares fit that gives the measured 5 to 50 MHz most weight. Centred on 0 Hz the taps are real."""
    count = FILTER_DELAY + min(max(48, int(_SPAN_S * sample_rate)), 512)
    cycles = (np.arange(8 * count) + 0.5) / (8 * count) - 0.5
    frequencies_hz = center_freq_hz + cycles * sample_rate
    measured = (abs(frequencies_hz) > 4.8e6) & (abs(frequencies_hz) < 50.2e6) & (abs(cycles) < 0.46)
    weights = np.where(measured, 1, 0.01)
    basis = np.exp(-2j * np.pi * np.outer(cycles, np.arange(count) - FILTER_DELAY))
    wanted = hbc_response(frequencies_hz, offset_db, offset_deg)
    taps = np.linalg.lstsq(weights[:, None] * basis, weights * wanted, rcond=None)[0]
    return taps if center_freq_hz else taps.real
