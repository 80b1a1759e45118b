"""IEEE 802.15.4 O-QPSK at 2450 MHz: 250 kb/s, in frames with their check sequence."""

import binascii
import cmath
import math
import struct
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from ..settings import Number
from .oqpsk_search import FRACTIONS, WINDOW, match_preamble, next_repeat, read_symbols
from .stream import Backlog, one_antenna, samples_a_chip

CHIP_RATE_HZ, CHIPS = 2e6, 32
MAX_PAYLOAD = 125

_FIRST = np.array([int(chip) for chip in "11011001110000110101001000101110"])
_SYMBOL_CHIPS = (
    2 * np.array([np.roll(_FIRST, 4 * symbol) ^ (symbol // 8 * np.arange(CHIPS) % 2) for symbol in range(16)]) - 1
)
_HEADER, _SFD = bytes(4) + b"\xa7", (7, 10)
_REVERSED = bytes(int(f"{octet:08b}"[::-1], 2) for octet in range(256))
_TURNS = np.arange(-4, 5)  # whole turns in a symbol: up to 281 kHz, or 114 ppm
_BACK, _SOUGHT = (
    3,
    14,
)  # symbols: where reading starts before a window's end, and how many may hold the start of a frame
_KEPT = WINDOW + _BACK + 4
_PIECE = 2**16


class Frame(NamedTuple):
    payload: bytes
    sample_index: int  # of its first sample, counted from the first that the receiver was given
    level_dbfs: float  # of the signal, without the noise
    offset_hz: float

    @property
    def with_check_sequence(self) -> bytes:
        return self.payload + check_sequence(self.payload)


def check_sequence(payload: bytes) -> bytes:
    """The ITU-T CRC-16, with each octet's lowest bit first."""
    return binascii.crc_hqx(payload.translate(_REVERSED), 0).to_bytes(2, "big").translate(_REVERSED)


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
        self._preambles = (twice * np.exp(2j * np.pi * _TURNS[:, None, None] * np.arange(2 * length) / length)).astype(
            np.complex64
        )
        self.reset()

    def reset(self) -> None:
        """Start a new stream, as for the next burst."""
        self._backlog = Backlog(_KEPT * CHIPS * self._chip)
        self._end = self._awaited = CHIPS * self._chip  # of the next window; and the samples that it needs
        self._open: tuple[float, float] | None = None  # a frame that is still coming: its SFD's end, and its turn

    def transmit(self, payload: Any) -> np.ndarray:
        """One frame of unit power: preamble, SFD, length, the payload and its check sequence."""
        if isinstance(payload, np.ndarray) and payload.dtype == np.uint8:
            payload = payload.tobytes()
        if not isinstance(payload, bytes | bytearray | memoryview):
            raise ValueError(f"payload must be bytes, not {type(payload).__name__}")
        if len(payload := bytes(payload)) > MAX_PAYLOAD:
            raise ValueError(f"payload has {len(payload)} octets; a frame holds {MAX_PAYLOAD} and its check sequence")
        octets = np.frombuffer(_HEADER + bytes([len(payload) + 2]) + payload + check_sequence(payload), np.uint8)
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
        """The good frames that end in these samples, which carry on from the last ones."""
        samples, frames, length = one_antenna(y), list[Frame](), CHIPS * self._chip
        for start in range(0, len(samples), _PIECE):
            self._backlog.add(samples[start : start + _PIECE])
            while self._backlog.stop >= max(self._awaited, self._end):
                frames += self._search()
            self._backlog.drop_before(self._end - _KEPT * length)
        return frames

    def _search(self) -> list[Frame]:
        """Either moves `_end` on, or says how many samples it awaits."""
        y, first, length = self._backlog.samples, self._backlog.first, CHIPS * self._chip
        if not self._open:
            end, turn = next_repeat(y, self._end - first, length, self._chip)
            self._end = first + end
            if math.isnan(turn):
                return []
            locked = self._lock(end, turn)
            if not locked or not self._seek_sfd(locked[0] - _BACK * length, locked[1]):
                self._end += length
        return self._read(self._open[0] - first, self._open[1]) if self._open else []

    def _lock(self, end: int, turn: float) -> tuple[int, float] | None:
        """On the symbols before `end`, if they are a preamble: the start of the symbol that is nearest to that, and the
        turn of the phase in a sample."""
        length = CHIPS * self._chip
        share, turns, start = match_preamble(
            self._backlog.samples[end - (WINDOW + 1) * length : end], turn, self._preambles
        )
        if share < max(13 / length, 0.1):  # noise alone explains 1 / length, and at the best of all tries 8 times that
            return None
        return end + (start + length // 2) % length - length // 2, (turn + 2 * np.pi * _TURNS[turns]) / length

    def _seek_sfd(self, time: float, turn: float) -> bool:
        """Opens the frame that starts here. False if there is none, and True while that is not known."""
        length, first = CHIPS * self._chip, self._backlog.first
        surely = int(min(max((self._backlog.stop - first - time) // length - 1, 1), _SOUGHT))
        for count in range(surely, _SOUGHT + 1):  # as many as are surely there, and then one more at a time
            if not (read := self._symbols(time, turn, count)):
                return True
            symbols, times, _ = read
            pairs = list(pairwise(symbols.tolist()))
            place = next((place for place, pair in enumerate(pairs) if all(pair)), None)  # the preamble is zeros
            if place is not None:
                break
        if place is None or pairs[place] != _SFD:
            return False
        # The first lock may have had only a little of the preamble. Now it is known where all of it lies.
        end, chip = round(times[place]), self._chip
        chips = self._backlog.samples[end - (WINDOW + 1) * length : end].reshape(-1, chip).sum(axis=1, dtype=complex)
        locked = self._lock(end, cmath.phase(np.vdot(chips[:-CHIPS], chips[CHIPS:])))
        sfd_time, turn = locked or (times[place], turn)
        self._open = first + sfd_time + 2 * length, turn
        return True

    def _read(self, after_sfd: float, turn: float) -> list[Frame]:
        """The open frame, if all of it has come and it is good."""
        length, first = CHIPS * self._chip, self._backlog.first
        if not (read := self._symbols(after_sfd, turn, 2)):
            return []
        size = int(read[0][0] + 16 * read[0][1]) & 127
        if size >= 2 and not (read := self._symbols(after_sfd, turn, 2 + 2 * size, spare=4 * self._chip)):
            return []
        self._open = None
        symbols, times, powers = read
        octets = (symbols[2::2] + 16 * symbols[3::2]).astype(np.uint8).tobytes()
        if size < 2 or check_sequence(octets[:-2]) != octets[-2:]:  # a stronger frame may have begun inside this one
            self._end = max((first + int(after_sfd)) // length * length, self._end) + 2 * length
            return []
        self._end = ((first + int(times[-1])) // length + 3) * length
        early = times[:24].tolist()
        start = first + round(fmean(early) - length * ((len(early) - 1) / 2 + 2 * len(_HEADER)))
        level_dbfs = 10 * math.log10(fmean(powers[:-1].tolist()) / length**2 + 1e-300)
        return [Frame(octets[:-2], start, level_dbfs, float(turn * self.sample_rate / (2 * np.pi)))]

    def _symbols(self, time: float, turn: float, count: int, spare: int = 0) -> Any:
        """As `read_symbols`; or None, until their samples have come."""
        y, length, chip = self._backlog.samples, CHIPS * self._chip, self._chip
        needed = time + count * (length - 0.1 * chip) - spare  # at the least, however the timing is steered
        if needed <= len(y):
            padded = y if needed + (count + 12) * chip < len(y) else np.pad(y, (0, (count + 12) * chip))
            symbols, times, powers = read_symbols(padded, time, turn, self._templates, chip, count, spare)
            if times[-2] + length + chip + 2 + max(chip // 2, 1) - spare <= len(y):
                return symbols, times, powers
        self._awaited = max(self._backlog.first + math.ceil(needed), self._backlog.stop + 1)
        return None
