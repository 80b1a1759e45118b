"""What the sweep's links send through a channel, and what an ideal receiver is told about it."""

import math
from collections.abc import Sequence

import numpy as np

from ...channels.base import Channel, Offset
from ...tracks.crystal import SLIP_TAG


def send(channel: Channel, samples: np.ndarray) -> np.ndarray:
    """Send samples on the first antenna from sample 0 on, and return what every antenna receives."""
    x = np.zeros((channel.num_tx or 1, len(samples)), np.complex64)
    x[0] = samples
    channel.seek(0)
    return np.atleast_2d(channel.process(x))


def true_gains(channel: Channel, count: int) -> np.ndarray:
    """Return the gain at the centre of the band for each antenna and sample. The noise repeats after a seek."""
    return send(channel, np.ones(count)) - send(channel, np.zeros(count))


def first_slipped_sample(channel: Channel) -> float:
    """Return the first output sample of the last `send` that a slip may have spoiled, or infinity.

    A slip is the emulator's doing and not the radio's, so a trial ends at it. A transmitter's slip may come out earlier
    than its event says, by as much as the receiver's clock is off.
    """
    slips = [event.sample_index for event in channel.events if event.key == SLIP_TAG]
    return min(slips, default=math.inf) - channel.delay_samples


def qpsk_symbols(bits: np.ndarray) -> np.ndarray:
    """Return Gray-coded symbols of unit power. The first axis of `bits` holds those of I and of Q."""
    return (1 - 2 * bits[0] + 1j * (1 - 2 * bits[1])) / np.sqrt(2)


def wrong_bits(decisions: np.ndarray, bits: np.ndarray) -> np.ndarray:
    return np.stack([decisions.real < 0, decisions.imag < 0]) != bits


def combined(offsets: Sequence[Offset]) -> Offset:
    """Return the offset of stages in a row. A fast clock also speeds up the carrier's offset that comes before it."""
    carrier, speed = 0.0, 1.0
    for offset in offsets:
        carrier = carrier * (1 + offset.clock) + offset.carrier
        speed *= 1 + offset.clock
    return Offset(carrier, speed - 1)
