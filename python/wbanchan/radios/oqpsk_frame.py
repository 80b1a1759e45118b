"""Reading one O-QPSK frame from the end of its SFD on, as its samples arrive, and checking it."""

import binascii
import enum
import math
from typing import NamedTuple

import numpy as np

from .oqpsk_search import CHIPS, HEADER_SYMBOLS, MOST_SYMBOLS, PREAMBLE_SYMBOLS, SFD, count_zeros, read_payload
from .stream import Backlog

CHIP_RATE_HZ = 2e6

_REVERSED = bytes(int(f"{octet:08b}"[::-1], 2) for octet in range(256))

# A symbol's contrast is the power of its best match, over the mean of the other fifteen. It is 24 for a clean symbol,
# about 10 at an Es/N0 of 12 dB, about 3.6 for noise, and 0 for silence. No tone that reads as symbol 0 has over 3.9.
_CLEAR_CONTRAST = 8.0
_REAL_ZEROS_CONTRAST = 4.0
_CHECK_SYMBOLS = 4
_PAUSE_POWER = 0.3  # of a preamble's. Noise matches with 0.2 of the power of a symbol at an Es/N0 of 12 dB
_FEWEST_PREAMBLE_ZEROS = 6


class Frame(NamedTuple):
    payload: bytes
    sample_index: int  # of its first sample, counted from the first that the receiver was given
    level_dbfs: float  # of the signal, without the noise
    offset_hz: float

    @property
    def with_check_sequence(self) -> bytes:
        return self.payload + check_sequence(self.payload)


def check_sequence(payload: bytes) -> bytes:
    """Return the ITU-T CRC-16, with each octet's lowest bit first."""
    return binascii.crc_hqx(payload.translate(_REVERSED), 0).to_bytes(2, "big").translate(_REVERSED)


class State(enum.Enum):
    READING = enum.auto()
    GOOD = enum.auto()
    FAILED = enum.auto()


class FrameReader:
    """Reads the symbols after an SFD that ends at sample `after_sfd`, whose phase turns by `turn` radians a sample."""

    def __init__(self, after_sfd: int, turn: float, templates: np.ndarray, chip: int) -> None:
        self.after_sfd = after_sfd
        self.state = State.READING
        self.is_clear = True  # no symbol so far hints that the frame was cut short, or that another began inside it
        self.has_preamble = True  # false for a chance pattern in a payload that only looks like a header
        self._turn, self._templates, self._chip = turn, templates, chip
        self._symbol_samples = CHIPS * chip

        # Times count from this sample, so that their rounding does not depend on the chunks or on the stream's age.
        self.origin = after_sfd - (HEADER_SYMBOLS + 1) * self._symbol_samples
        self._count = 0  # of the symbols read, of which the first two are the length
        self._symbols = np.zeros(MOST_SYMBOLS, np.uint8)
        self._times = np.full(MOST_SYMBOLS + 1, float(after_sfd - self.origin))  # at which each symbol starts
        self._powers = np.zeros(MOST_SYMBOLS)
        self._contrasts = np.zeros(MOST_SYMBOLS)
        self._octets = b""  # the payload and its check sequence, once the frame has ended

    @property
    def stop(self) -> int:
        """The sample after the last symbol that has been read."""
        return self.origin + int(self._times[self._count])

    def read(self, backlog: Backlog) -> None:
        """Read the symbols that have arrived, and check the frame if it has ended."""
        y = backlog.samples[self.origin - backlog.first :]
        self._count, has_ended, least_contrast = read_payload(
            y, self._turn, self._templates, self._count, self._symbols, self._times, self._powers, self._contrasts
        )
        if least_contrast < _CLEAR_CONTRAST:
            self.is_clear = False
        if least_contrast == 0:  # a silent symbol
            self.fail(backlog)
        elif has_ended:
            self._check(backlog)

    def fail(self, backlog: Backlog) -> None:
        """Give the frame up, and note whether it was a real one."""
        self.state = State.FAILED
        y = backlog.samples[self.origin - backlog.first :]
        zeros = count_zeros(y, float(self._symbol_samples), self._turn, self._templates)
        self.has_preamble = zeros >= _FEWEST_PREAMBLE_ZEROS

    def carries(self, later: "FrameReader") -> bool:
        """Return whether a later frame's header reads as a part of this frame's payload, with no pause before it."""
        after_sfd = later.after_sfd - self.origin
        number = int(abs(self._times[: self._count + 1] - after_sfd).argmin())  # of the symbol that follows that SFD
        if number < len(SFD) or abs(self._times[number] - after_sfd) > self._chip:
            return False
        if tuple(self._symbols[number - len(SFD) : number]) != SFD:
            return False
        first = number - HEADER_SYMBOLS
        if first < 2:
            return True
        before, preamble = self._powers[first - 2 : first], self._powers[first : first + PREAMBLE_SYMBOLS]
        return bool(before.mean() > _PAUSE_POWER * preamble.mean())

    def covers_preamble_of(self, later: "FrameReader") -> bool:
        """Return whether half or more of a later frame's preamble lies inside this frame."""
        middle = later.after_sfd - (len(SFD) + PREAMBLE_SYMBOLS // 2) * self._symbol_samples
        return self.after_sfd < later.after_sfd and middle <= self.stop

    def frame(self) -> Frame:
        """Return what was read, once it is good."""
        length = self._symbol_samples
        early_times = self._times[: min(self._count + 1, 24)]  # their mean is less noisy than the header's own time
        start = early_times.sum() / len(early_times) - length * ((len(early_times) - 1) / 2 + HEADER_SYMBOLS)
        whole_symbols = self._powers[: self._count - 1]
        power = whole_symbols.sum() / len(whole_symbols) / length**2
        offset_hz = self._turn * self._chip * CHIP_RATE_HZ / (2 * math.pi)
        return Frame(self._octets[:-2], self.origin + round(start), 10 * math.log10(power + 1e-300), offset_hz)

    def _check(self, backlog: Backlog) -> None:
        symbols = self._symbols[2 : self._count]
        self._octets = (symbols[::2] + 16 * symbols[1::2]).tobytes()
        if self._passes_check(self._octets):
            self.state = State.GOOD
        else:
            self.fail(backlog)

    def _passes_check(self, octets: bytes) -> bool:
        if check_sequence(octets[:-2]) != octets[-2:]:
            return False
        if octets[-2:] != bytes(2):
            return True
        # The CRC starts from zero, so any run of zeros passes it, such as a tone gives after a cut. The zeros at the
        # end must therefore look like real symbols. Single symbols are too noisy to judge, so this takes their means.
        zeros = 2 * (len(octets) - len(octets.rstrip(b"\0")))
        contrasts = self._contrasts[self._count - zeros : self._count]
        means = np.convolve(contrasts, np.ones(_CHECK_SYMBOLS) / _CHECK_SYMBOLS, "valid")
        return bool(means.min() > _REAL_ZEROS_CONTRAST)
