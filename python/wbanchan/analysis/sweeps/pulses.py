"""The `qpsk` link through a flat channel that also delays, as a crystal or a time of flight makes it.

Such a channel has no echoes, so it gets no OFDM, whose long symbols would suffer from Doppler. A fractional delay is
exact only inside the band, so the symbols are root-raised-cosine pulses of unit energy. The receiver weighs each sample
by the true gain, and reads its matched filter at each pulse's true time of arrival.
"""

import math

import numpy as np

from ...channels.base import Channel, Offset
from ...dsp.delay import WIDTH, first_tap
from ...dsp.moving import BAND_EDGE
from .probes import first_slipped_sample, qpsk_symbols, send, true_gains, wrong_bits

_ROLL_OFF = 0.4
_REACH = 10  # symbols on each side of a pulse's peak. The rest holds -49 dB of its energy
_SPACINGS = (2, 3, 4, 8)  # samples a symbol
_SETTLING = 4 * WIDTH  # samples: the filters of two crystals and a flight, and some
_FLAT = 10 ** (-55 / 10)  # the share of the power that may differ from a pure delay's


def pure_delay(response: np.ndarray) -> float | None:
    """Return the delay in samples if (antennas, taps) are one gain each and one delay for all, or else None."""
    first = first_tap(response)
    taps = response[:, first:]
    if taps.shape[1] > _SETTLING or not taps.any():
        return None
    step = 1 / (4 * _SETTLING)
    frequencies = np.arange(-0.2, 0.2, step)  # a band that stays exact under most offsets of the carrier
    spectra = taps @ np.exp(-2j * np.pi * np.outer(np.arange(taps.shape[1]), frequencies))
    delay = -np.angle(np.vdot(spectra[:, :-1], spectra[:, 1:])) / (2 * np.pi * step)
    gains = spectra * np.exp(2j * np.pi * frequencies * delay)
    if gains.var(axis=1).sum() > _FLAT * np.mean(abs(gains) ** 2, axis=1).sum():
        return None
    return first + float(delay)


def samples_per_symbol(offsets: list[Offset]) -> int | None:
    """Return the fewest with which the pulses meet every delay inside its exact band, or None if there is none."""
    shifts = np.cumsum([0, *(offset.carrier for offset in offsets)])
    widest_shift = abs(shifts[:-1]).max(initial=0)  # a stage shifts the signal after it has delayed it
    return next((each for each in _SPACINGS if (1 + _ROLL_OFF) / (2 * each) + widest_shift <= BAND_EDGE), None)


def pulsed_bit_errors(channel: Channel, bits: np.ndarray, spacing: int, delay: float, clock: float) -> tuple[int, int]:
    """Send (2, symbols) bits, a symbol every `spacing` samples, and return the wrong bits and all bits.

    At output sample n, the channel's delay is `delay` - `clock` (n - delay_samples).
    """
    around = np.arange(-_REACH * spacing, _REACH * spacing + 1)
    sent_at = _SETTLING + _REACH * spacing + spacing * np.arange(bits.shape[1])
    heard_at = (sent_at + delay + clock * channel.delay_samples) / (1 + clock)

    length = math.ceil(max(heard_at[-1], sent_at[-1])) + len(around)
    signal = np.zeros(length, complex)
    signal[sent_at] = qpsk_symbols(bits)
    received = send(channel, np.convolve(signal, _pulse(around, spacing), "same"))
    count = int(np.searchsorted(heard_at + _REACH * spacing + 1, first_slipped_sample(channel)))
    weighed = (received * true_gains(channel, length).conj()).sum(axis=0)

    samples = np.rint(heard_at[:count, None]).astype(int) + around
    decisions = (weighed[samples] * _pulse((samples - heard_at[:count, None]) * (1 + clock), spacing)).sum(axis=1)
    wrong = wrong_bits(decisions, bits[:, :count])
    return int(np.count_nonzero(wrong)), wrong.size


def _pulse(samples: np.ndarray, spacing: int) -> np.ndarray:
    """Return the root-raised-cosine pulse at these samples from its peak, in a form that never divides by zero."""
    symbols = samples / spacing
    flat_part = (1 - _ROLL_OFF) * np.sinc((1 - _ROLL_OFF) * symbols)
    edges = sum(
        np.sinc(_ROLL_OFF * symbols + side / 4) * np.cos(np.pi * (symbols + side / 4)) * _ROLL_OFF for side in (-1, 1)
    )
    return (flat_part + edges) / math.sqrt(spacing)
