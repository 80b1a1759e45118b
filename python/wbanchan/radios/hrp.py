"""IEEE 802.15.4 and 4z HRP UWB: the preamble, and a receiver that ranges on it."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..models import hrp
from ..settings import Number, refusal
from .hrp_response import Accumulator
from .hrp_search import despread, follow, strongest
from .stream import Backlog, one_antenna, samples_a_chip

_BLOCK = 6  # symbols whose powers are added to find a preamble. The shortest SYNC always holds a whole block
_STANDS_OUT = 5.0  # times the mean power. Noise does so at one sample in 10^8, and must then still give an SFD
_FADED = 4  # symbols in a row that match no longer, after which a lock is given up
_RUN_UP = 4  # symbols of SYNC that are part of the pattern to find
_MOST_ACCUMULATED = 128
_PULSE_DURATIONS = 8  # each side of a pulse's middle
_PIECE = 2**18


class Detection(NamedTuple):
    marker_s: float  # the first path's time of the first chip after the SFD, from the start of this call's samples
    response: np.ndarray  # a symbol long, at the sample rate. A path of gain g is a pulse of height g
    offset_hz: float
    first_path_index: float  # in `response`
    sample_index: float  # the marker, counted from the first sample that the receiver was given
    peak_to_noise_db: float  # in `response`


@dataclass
class _Lock:
    """On a preamble whose SFD is still to come."""

    began: int  # the start of the block of symbols that it was made on
    start: int  # of the next symbol, so that its strongest path lies in the middle
    last: int  # where an SFD can no longer be waited for
    scale: np.float32
    template: np.ndarray
    loop: np.ndarray
    recent: np.ndarray


class HrpRadio:
    """A reference for ranging: SYNC and SFD, with no payload and no MAC.

    `code` is 1 to 32, and `sfd` 0 to 4. `hrp_channel` picks the shorter pulse of a wide channel, and checks the code.
    `failed_frames` counts the SYNCs since `reset` that were found, but gave no marker.
    """

    def __init__(
        self, sample_rate: float = 998.4e6, code: int = 9, sync_symbols: int = 64, sfd: int = 0,
        hrp_channel: int | None = None,
    ) -> None:  # fmt: skip
        chip = samples_a_chip(sample_rate, hrp.CHIP_RATE_HZ, 1, 16)
        self.sample_rate, self.code = chip * hrp.CHIP_RATE_HZ, Number(1, 32, whole=True)("code", code)
        self.sfd = Number(0, len(hrp.SFDS) - 1, whole=True)("sfd", sfd)
        self.sync_symbols = Number(1, whole=True)("sync_symbols", sync_symbols)
        if self.sync_symbols not in (lengths := hrp.HPRF_SYNC_SYMBOLS if self.code > 24 else hrp.SYNC_SYMBOLS):
            raise refusal("sync_symbols", sync_symbols, f"one of {', '.join(map(str, lengths))} with code {self.code}")
        channel = None if hrp_channel is None else Number(0, 15, whole=True)("hrp_channel", hrp_channel)
        width = hrp.pulse_duration_s(self.code, channel) * self.sample_rate
        if width < 0.99:
            raise refusal(
                "sample_rate", sample_rate, f"{math.ceil(chip / width)} times 499.2e6 or more on channel {channel}"
            )

        elements, spacing = hrp.CODES[self.code], hrp.spreading(self.code) * chip
        self._length, half = len(elements) * spacing, math.ceil(_PULSE_DURATIONS * width)
        self._places, self._signs = np.flatnonzero(elements) * spacing, elements[elements != 0].astype(np.float32)
        pulse, near = hrp.pulse(np.arange(-half, half + 1) / width), math.ceil(width)
        self._matched = (pulse[half - near : half + near + 1] / pulse.max()).astype(np.float32)
        self._symbol = np.convolve(np.kron(elements, np.arange(spacing) == 0), pulse)  # it starts `half` early
        repeated = np.bincount((np.arange(len(self._symbol)) - half) % self._length, self._symbol)
        self._values = np.append(np.ones(self.sync_symbols), hrp.SFDS[self.sfd])
        gain = 1 / math.sqrt(np.mean(repeated**2) * np.mean(self._values**2))
        self._symbol = gain * self._symbol

        # The SFD's last symbol is not waited for, so that a frame is found before its samples end.
        self._pattern = self._values[self.sync_symbols - _RUN_UP : -1]
        self._accumulator = Accumulator(gain * repeated, width, self._pattern)
        earlier = np.lib.stride_tricks.sliding_window_view(
            np.append(np.ones(len(self._pattern)), self._pattern[:-1]), len(self._pattern)
        )
        self._tolerance = 0.4 * min(np.sum((earlier - self._pattern) ** 2, axis=1).min(), np.sum(self._pattern**2))
        self._accumulated = min(self.sync_symbols - 2, _MOST_ACCUMULATED)
        self._kept = (self._accumulated + len(self._pattern) + _BLOCK) * self._length
        self.reset()

    def reset(self) -> None:
        """Start a new stream, as for the next burst."""
        self._backlog, self._block = Backlog(self._kept), 0
        self._lock: _Lock | None = None
        self._lost_at = -math.inf  # where the last lock was given up
        self.failed_frames = 0

    def preamble(self) -> np.ndarray:
        """Of unit mean power. Its first pulse has its middle at sample 0, and the marker is just after its end."""
        length, half = self._length, (len(self._symbol) - self._length) // 2
        x = np.zeros((len(self._values) + 2, length), np.float32)
        for step, part in enumerate(np.pad(self._symbol, length - half).reshape(3, length)):
            x[step : len(x) - 2 + step] += np.outer(self._values, part).astype(np.float32)
        return x[1:-1].ravel().astype(np.complex64)

    def receive(self, y: Any) -> list[Detection]:
        """The preambles that end in these samples, which carry on from the last ones."""
        samples, found, first = one_antenna(y), list[Detection](), self._backlog.stop
        for start in range(0, len(samples), _PIECE):
            self._backlog.add(samples[start : start + _PIECE])
            while self._follow(self._lock, first, found) if self._lock else self._search():
                pass
            self._backlog.drop_before((self._lock.start if self._lock else self._block) - self._kept)
        return found

    def flush(self) -> list[Detection]:
        """Count a preamble whose SFD has not come as failed. No detection is ever held back, so the list is empty."""
        if lock := self._lock:
            self._count_failure(lock)
            self._lock, self._block = None, lock.start
        return []

    def _count_failure(self, lock: _Lock) -> None:
        if lock.began > self._lost_at:  # otherwise it is most likely the same SYNC, found again
            self.failed_frames += 1
        self._lost_at = lock.start

    def _despread(self, start: int, count: int, scale: Any) -> np.ndarray:
        backlog, length = self._backlog, self._length
        matches = despread(
            backlog.samples, start - backlog.first, count * length, self._places, self._signs, self._matched, scale
        )
        return matches.reshape(count, length)

    def _symbols_from(self, start: int) -> int:
        return (self._backlog.stop - start - self._places[-1] - len(self._matched)) // self._length

    def _search(self) -> bool:
        """Whether there may be more to do with the samples so far."""
        length, start = self._length, self._block
        if self._symbols_from(start + length) < _BLOCK:
            return False
        self._block += _BLOCK * length
        parts = self._backlog.samples[start - self._backlog.first :][: (_BLOCK + 2) * length].view(np.float32)
        if (largest := max(parts.max(), -parts.min())) < 1e-36:
            return True
        scale = np.float32(2.0 ** -math.frexp(largest)[1])  # so that no power overflows or underflows
        place, over_mean = strongest(self._despread(start, _BLOCK, scale))
        if over_mean > _STANDS_OUT:
            self._lock_on(start + place - length // 2, scale)
        return True

    def _lock_on(self, start: int, scale: np.float32) -> None:
        symbols = self._despread(start, _BLOCK, scale).astype(complex)
        powers = (symbols.real**2 + symbols.imag**2).sum(axis=0)
        strong = symbols[:, powers > 0.5 * powers.max()]
        sizes, repeat = np.linalg.norm(strong, axis=1), np.vdot(strong[:-1], strong[1:])
        if sizes.min() < 0.3 * sizes.max() or abs(repeat) < 0.6 * np.sum(sizes[1:] * sizes[:-1]):
            return  # not a whole block of SYNC, and the next may be
        turn = float(np.angle(repeat))
        template = np.einsum("k,kn->n", np.exp(1j * turn * np.arange(_BLOCK)[::-1]), symbols) / _BLOCK
        recent, last = np.ones(len(self._pattern)), start + (len(self._values) + _BLOCK) * self._length
        self._lock = _Lock(start, start + _BLOCK * self._length, last, scale, template, np.array([turn]), recent)

    def _follow(self, lock: _Lock, first: int, found: list[Detection]) -> bool:
        length = self._length
        # The lock is reviewed at the end of each block, wherever the chunks end.
        review = min(lock.start + _BLOCK * length - (lock.start - lock.began) % (_BLOCK * length), lock.last)
        count = min(self._symbols_from(lock.start), (review - lock.start) // length)
        if count < 1:
            return False
        symbols = self._despread(lock.start, count, lock.scale)
        taken = follow(symbols, lock.template, lock.loop, lock.recent, self._pattern, self._tolerance)
        lock.start += (taken or count) * length
        if taken:
            detections = self._measure(lock, first)
            if not detections:
                self._count_failure(lock)
            found += detections
            self._lock, self._block = None, lock.start + length
            return True
        faded = lock.start == review and abs(lock.recent[-_FADED:]).max() < 0.5
        if faded or lock.start >= lock.last:
            self._count_failure(lock)
            # The fade is noticed late, and another preamble may have begun since. Search those symbols again.
            earliest_fade = lock.start - (_FADED + _BLOCK - 1) * length
            self._lock, self._block = None, max(earliest_fade, lock.began + _BLOCK * length // 2)
        return True

    def _measure(self, lock: _Lock, first: int) -> list[Detection]:
        length, sfd_symbols = self._length, len(hrp.SFDS[self.sfd])
        stop = lock.start - (sfd_symbols - 1) * length  # the SFD's strongest path comes half a symbol after this
        start = stop - self._accumulated * length
        rows = self._backlog.samples[start - self._backlog.first : lock.start - self._backlog.first].reshape(-1, length)
        sync_rows, sfd_rows = rows[: self._accumulated], rows[self._accumulated :]
        estimate = self._accumulator.estimate(sync_rows, sfd_rows, float(lock.scale), lock.loop[0])
        if estimate is None:
            return []
        # The symbols are weighed about the middle of the last row, and the marker lies that much drift later.
        later = sfd_symbols + 0.5 + estimate.first_path / length
        marker = stop + estimate.first_path + sfd_symbols * length + later * estimate.drift
        offset_hz, response = estimate.turn / length * self.sample_rate / (2 * np.pi), estimate.response / lock.scale
        peak_db = 10 * math.log10(estimate.peak_to_noise)
        return [
            Detection((marker - first) / self.sample_rate, response, offset_hz, estimate.first_path, marker, peak_db)
        ]
