"""The sweep's `qpsk` link: an ideal receiver, which is told the true channel and the true offsets.

A flat channel gets one symbol each sample. Any other gets OFDM, with a prefix as long as its echoes. Around the middle
of an OFDM symbol, subcarrier f arrives as H(f) exp(j 2 pi (f (1 + e) + v) n). The receiver takes H from the true
impulse response. It takes the carrier's offset v and the clock's offset e from the stages that cause them.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...channels.base import Channel, Offset
from ...dsp.delay import WIDTH
from ...dsp.moving import BAND_EDGE
from ...tracks.crystal import SLIP_TAG

_SAMPLES = 8192


class _Framing(NamedTuple):
    """OFDM symbols of `size` subcarriers, which arrive `lag` samples late, with echoes of up to `prefix` samples."""

    lag: int
    prefix: int
    size: int

    def middle(self, symbol: int) -> int:
        """Return the output sample in the middle of a symbol's transform."""
        return self.lag + symbol * (self.size + self.prefix) + self.prefix + self.size // 2


def send(channel: Channel, samples: np.ndarray) -> np.ndarray:
    """Send samples on the first antenna from sample 0 on, and return what every antenna receives."""
    x = np.zeros((channel.num_tx or 1, len(samples)), np.complex64)
    x[0] = samples
    channel.seek(0)
    return np.atleast_2d(channel.process(x))


def qpsk_bit_errors(channel: Channel, rng: np.random.Generator, samples: int = _SAMPLES) -> tuple[int, int]:
    """Send Gray-coded QPSK, receive it with maximum-ratio combining, and return the wrong bits and all bits.

    Every subcarrier in use has unit power, so Eb/N0 counts neither the prefix nor any unused subcarriers.
    """
    framing = _framing(channel, samples)
    lag, prefix, size = framing
    count = max(samples // (size + prefix), 1)
    bits = rng.integers(0, 2, (2, count, size))
    used = _used_subcarriers(channel, framing)
    symbols = np.fft.ifft(used * (1 - 2 * bits[0] + 1j * (1 - 2 * bits[1])) / np.sqrt(2), norm="ortho")
    signal = np.hstack([symbols[:, size - prefix :], symbols]).ravel()
    received = send(channel, np.pad(signal, (0, lag)))[:, lag:].reshape(-1, count, size + prefix)[:, :, prefix:]

    if prefix:
        count = _symbols_before_a_slip(channel, framing, count)
        decisions = np.array([_equalised(channel, framing, k, received[:, k]) for k in range(count)])
    else:  # the noise repeats after a seek, so this difference is the gain at every sample
        gains = send(channel, np.ones(count)) - send(channel, np.zeros(count))
        decisions = (received * gains[:, :, None].conj()).sum(axis=0)
    decisions = decisions.reshape(count, size)
    wrong = (np.stack([decisions.real < 0, decisions.imag < 0]) != bits[:, :count])[:, :, used]
    return int(np.count_nonzero(wrong)), wrong.size


def _framing(channel: Channel, samples: int) -> _Framing:
    """Leave the delay before the first echo out of the prefix, as longer symbols would suffer more from Doppler."""
    response = channel.impulse_response(channel.delay_samples)
    length = response.shape[2]
    if length == 1:
        return _Framing(0, 0, 1)
    offsets = channel.offsets(channel.delay_samples)
    creep = math.ceil(abs(_combined(offsets).clock) * max(samples, 8 * length)) + 1 if offsets else 0
    first = int(response.any(axis=(0, 1)).argmax())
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


def _symbols_before_a_slip(channel: Channel, framing: _Framing, count: int) -> int:
    """A slip is the emulator's doing and not the radio's, so the trial ends at it."""
    slips = [event.sample_index for event in channel.events if event.key == SLIP_TAG]
    if not slips:
        return count
    # A transmitter's slip may come out earlier than its event says, by as much as the receiver's clock is off.
    spoiled = min(slips) - channel.delay_samples
    return int(np.clip((spoiled - framing.lag) // (framing.size + framing.prefix), 0, count))


def _equalised(channel: Channel, framing: _Framing, symbol: int, received: np.ndarray) -> np.ndarray:
    """Return one symbol's subcarriers, combined over the (antennas, size) samples that were received of it."""
    middle, size = framing.middle(symbol), framing.size
    gains = np.fft.fft(channel.impulse_response(middle)[:, 0, framing.lag :], size)
    offsets = channel.offsets(middle)
    spectrum = _offset_spectrum(received, _combined(offsets)) if offsets else np.fft.fft(received, norm="ortho")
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


def _combined(offsets: Sequence[Offset]) -> Offset:
    """Return the offset of stages in a row. A fast clock also speeds up the carrier's offset that comes before it."""
    carrier, speed = 0.0, 1.0
    for offset in offsets:
        carrier = carrier * (1 + offset.clock) + offset.carrier
        speed *= 1 + offset.clock
    return Offset(carrier, speed - 1)
