"""IEEE 802.15.4 O-QPSK at 2450 MHz: 250 kb/s, in frames with their check sequence."""

import struct
from typing import Any

import numpy as np

from ..settings import Number
from .oqpsk_frame import CHIP_RATE_HZ, Frame, check_sequence
from .oqpsk_receiver import Receiver
from .oqpsk_search import CHIPS, FRACTIONS, HEADER
from .stream import one_antenna, samples_a_chip

MAX_PAYLOAD = 125

_FIRST = np.array([int(chip) for chip in "11011001110000110101001000101110"])
_SYMBOL_CHIPS = (
    2 * np.array([np.roll(_FIRST, 4 * symbol) ^ (symbol // 8 * np.arange(CHIPS) % 2) for symbol in range(16)]) - 1
)
_TURNS = np.arange(-4, 5)  # whole turns in a symbol: up to 281 kHz, or 114 ppm
_PIECE = 2**16


def frame_octets(payload: Any, with_check_sequence: bool) -> bytes:
    """Return the octets that follow a frame's length, or raise ValueError if the payload makes no frame."""
    if isinstance(payload, np.ndarray) and payload.dtype == np.uint8:
        payload = payload.tobytes()
    if not isinstance(payload, bytes | bytearray | memoryview):
        raise ValueError(f"payload must be bytes, not {type(payload).__name__}")
    octets = bytes(payload)
    if with_check_sequence:
        if not 2 <= len(octets) <= MAX_PAYLOAD + 2:
            raise ValueError(f"payload has {len(octets)} octets; with its check sequence it must have 2 to 127")
        return octets
    if len(octets) > MAX_PAYLOAD:
        raise ValueError(f"payload has {len(octets)} octets; a frame holds {MAX_PAYLOAD} and its check sequence")
    return octets + check_sequence(octets)


def _waveform(chips: np.ndarray, times: np.ndarray) -> np.ndarray:
    """At times in chips. Each chip is half a sine two chips long: the even ones on I, and the odd ones on Q."""
    latest = np.floor(times).astype(int)
    weights = np.pad(chips * 1j ** (np.arange(len(chips)) % 2), 3)
    return sum(weights[latest - back + 3] * np.sin(np.pi / 2 * (times - latest + back)) for back in (0, 1))  # type: ignore[return-value]


class OqpskRadio:
    """A reference modem, with no MAC. `receive` finds time, phase and up to 110 ppm of offset, at any level."""

    def __init__(self, sample_rate: float = 4e6) -> None:
        chip = self._chip = samples_a_chip(sample_rate, CHIP_RATE_HZ, 2, 32)
        self.sample_rate, length = chip * CHIP_RATE_HZ, CHIPS * chip
        times = np.arange(length + chip + 1) - np.arange(FRACTIONS)[:, None] / FRACTIONS
        shapes = np.array([[_waveform(chips, each / chip) for chips in _SYMBOL_CHIPS] for each in times])
        self._templates = np.stack([shapes.real, shapes.imag], axis=2).astype(np.float32)
        twice = _waveform(np.tile(_SYMBOL_CHIPS[0], 3), np.arange(length, 3 * length) / chip)
        turned = twice * np.exp(2j * np.pi * np.outer(_TURNS, np.arange(2 * length)) / length)
        self._preambles = turned.astype(np.complex64)
        self.reset()

    def reset(self) -> None:
        """Start a new stream, as for the next burst."""
        self._receiver = Receiver(self._templates, self._preambles, self._chip)

    @property
    def failed_frames(self) -> int:
        """How many frames since `reset` had a preamble and an SFD, but then were cut short or failed their check."""
        return self._receiver.failed_frames

    def transmit(self, payload: Any, *, with_check_sequence: bool = False) -> np.ndarray:
        """Return one frame of unit power: preamble, SFD, length, the payload and its check sequence.

        `with_check_sequence` says that the payload already ends in one. It is then sent as it is, right or wrong.
        """
        body = frame_octets(payload, with_check_sequence)
        octets = np.frombuffer(HEADER + bytes([len(body)]) + body, np.uint8)
        chips = _SYMBOL_CHIPS[np.c_[octets & 15, octets >> 4]].reshape(-1, 2)
        half_sine = np.sin(np.pi / 2 * np.arange(2 * self._chip) / self._chip).astype(np.float32)
        x = np.zeros((2 * len(chips) + 1) * self._chip, np.complex64)
        x.real[: -self._chip], x.imag[self._chip :] = (np.outer(side, half_sine).ravel() for side in chips.T)
        return x

    @staticmethod
    def data_frame(
        data: bytes, sequence: int = 0, source: int = 1, destination: int = 0xFFFF, pan: int = 0x1AAA
    ) -> bytes:
        """A payload with a MAC header in front, so that Wireshark and real radios take it for a data frame."""
        short = Number(0, 0xFFFF, whole=True)
        addresses = short("pan", pan), short("destination", destination), short("source", source)
        return struct.pack("<HB3H", 0x8841, Number(0, whole=True)("sequence", sequence) % 256, *addresses) + data

    def receive(self, y: Any) -> list[Frame]:
        """Return the good frames that end in these samples, which carry on from the last ones."""
        samples, frames = one_antenna(y), list[Frame]()
        for start in range(0, len(samples), _PIECE):
            frames += self._receiver.receive(samples[start : start + _PIECE])
        return frames

    def flush(self) -> list[Frame]:
        """Count the frames that have not ended as failed, and return any good frames that they held back.

        Call it after the last samples of a stream or a burst.
        """
        return self._receiver.flush()
