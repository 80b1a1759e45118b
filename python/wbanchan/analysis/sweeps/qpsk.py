"""The sweep's `qpsk` link: an ideal receiver, which is told the true channel and the true offsets.

A flat channel gets one symbol each sample, or the pulses of `pulses.py` if it also delays. Any other gets OFDM, with a
prefix as long as its echoes. Around the middle of an OFDM symbol, subcarrier f arrives as
H(f) exp(j 2 pi (f (1 + e) + v) n). The receiver takes H from the true impulse response. It takes the carrier's offset v
and the clock's offset e from the stages that cause them.
"""

import math
from typing import NamedTuple

import numpy as np

from ...channels.base import Channel, Offset
from ...dsp.delay import WIDTH, first_tap
from ...dsp.moving import BAND_EDGE
from .probes import combined, first_slipped_sample, qpsk_symbols, send, true_gains, wrong_bits
from .pulses import pulsed_bit_errors, pure_delay, samples_per_symbol

_SAMPLES = 8192


class _Framing(NamedTuple):
    """OFDM symbols of `size` subcarriers, which arrive `lag` samples late, with echoes of up to `prefix` samples."""

    lag: int
    prefix: int
    size: int

    def middle(self, symbol: int) -> int:
        """Return the output sample in the middle of a symbol's transform."""
        return self.lag + symbol * (self.size + self.prefix) + self.prefix + self.size // 2


def qpsk_bit_errors(channel: Channel, rng: np.random.Generator, samples: int = _SAMPLES) -> tuple[int, int]:
    """Send Gray-coded QPSK, receive it with maximum-ratio combining, and return the wrong bits and all bits.

    Every subcarrier in use has unit power, so Eb/N0 counts neither the prefix nor any unused subcarriers.
    """
    response = channel.impulse_response(channel.delay_samples)[:, 0]
    offsets = channel.offsets(channel.delay_samples)
    delay, spacing = pure_delay(response), samples_per_symbol(offsets)
    if response.shape[1] > 1 and delay is not None and spacing is not None:
        bits = rng.integers(0, 2, (2, samples // spacing))
        return pulsed_bit_errors(channel, bits, spacing, delay, combined(offsets).clock)

    framing = _framing(response, offsets, samples)
    lag, prefix, size = framing
    count = max(samples // (size + prefix), 1)
    bits = rng.integers(0, 2, (2, count, size))
    used = _used_subcarriers(channel, framing)
    symbols = np.fft.ifft(used * qpsk_symbols(bits), norm="ortho")
    signal = np.hstack([symbols[:, size - prefix :], symbols]).ravel()
    received = send(channel, np.pad(signal, (0, lag)))[:, lag:].reshape(-1, count, size + prefix)[:, :, prefix:]

    if prefix:
        count = int(np.clip((first_slipped_sample(channel) - lag) / (size + prefix), 0, count))
        decisions = np.array([_equalised(channel, framing, k, received[:, k]) for k in range(count)])
    else:
        decisions = (received * true_gains(channel, count)[:, :, None].conj()).sum(axis=0)
    wrong = wrong_bits(decisions.reshape(count, size), bits[:, :count])[:, :, used]
    return int(np.count_nonzero(wrong)), wrong.size


def _framing(response: np.ndarray, offsets: list[Offset], samples: int) -> _Framing:
    """Leave the delay before the first echo out of the prefix, as longer symbols would suffer more from Doppler."""
    length = response.shape[1]
    if length == 1:
        return _Framing(0, 0, 1)
    creep = math.ceil(abs(combined(offsets).clock) * max(samples, 8 * length)) + 1 if offsets else 0
    first = first_tap(response)
    lag = max(first - WIDTH - creep, 0)  # a delay that is whole just now hides the first taps of its filter
    prefix = length - 1 + creep - lag
    return _Framing(lag, prefix, 1 << (2 * prefix).bit_length())


def _used_subcarriers(channel: Channel, framing: _Framing) -> np.ndarray:
    """Leave out the subcarriers that meet a moving delay at the band's edge, where its filter is not exact."""
    frequencies, used = np.fft.fftfreq(framing.size, 1), np.ones(framing.size, bool)
    for offset in channel.offsets(framing.middle(0)) if framing.prefix else ():
        used &= abs(frequencies - np.rint(frequencies)) <= BAND_EDGE
        frequencies = frequencies + offset.carrier
    return used


def _equalised(channel: Channel, framing: _Framing, symbol: int, received: np.ndarray) -> np.ndarray:
    """Return one symbol's subcarriers, combined over the (antennas, size) samples that were received of it."""
    middle, size = framing.middle(symbol), framing.size
    gains = np.fft.fft(channel.impulse_response(middle)[:, 0, framing.lag :], size)
    offsets = channel.offsets(middle)
    spectrum = _offset_spectrum(received, combined(offsets)) if offsets else np.fft.fft(received, norm="ortho")
    return (spectrum * gains.conj()).sum(axis=0)


def _offset_spectrum(received: np.ndarray, offset: Offset) -> np.ndarray:
    """Return the transform at the frequencies to which the offsets have moved the subcarriers."""
    from scipy.signal import czt

    size = received.shape[1]
    sent = np.fft.fftshift(np.fft.fftfreq(size, 1))
    moved = sent * (1 + offset.clock) + offset.carrier
    spectrum = czt(received, size, np.exp(-2j * np.pi * (1 + offset.clock) / size), np.exp(2j * np.pi * moved[0]))
    # The true response holds the phase at the middle, and the transform counts from the first sample.
    spectrum *= np.exp(2j * np.pi * (moved - sent) * (size // 2))
    return np.fft.ifftshift(spectrum, axes=1) / np.sqrt(size)
