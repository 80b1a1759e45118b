"""What the reference receivers share: the samples that they have not finished with."""

from typing import Any

import numpy as np
from numba import complex64, int64

from ..channels.inputs import as_samples
from ..dsp.jit import kernel, reads, writes
from ..settings import SAMPLE_RATE, refusal


def samples_a_chip(sample_rate: Any, chip_rate_hz: float, least: int, most: int) -> int:
    ratio = SAMPLE_RATE("sample_rate", sample_rate) / chip_rate_hz
    if abs(ratio - round(ratio)) > 1e-9 or not least <= round(ratio) <= most:
        raise refusal(
            "sample_rate", sample_rate, f"{least} to {most} whole times the chip rate, {chip_rate_hz / 1e6:g}e6"
        )
    return round(ratio)


@kernel(reads(complex64, 1), writes(complex64, 1), int64, brief=True)
def _copy_finite(y: Any, room: Any, at: int) -> None:
    source, target, suspect = y.view(np.float32), room[at:].view(np.float32), False
    for k in range(len(source)):
        target[k] = source[k]
        suspect |= not abs(source[k]) < np.inf
    for k in range(len(y) if suspect else 0):
        if not (abs(y[k].real) < np.inf and abs(y[k].imag) < np.inf):
            room[at + k] = 0


class Backlog:
    """`samples` are those of the stream from number `first` to `stop`. Before sample 0 there is silence."""

    def __init__(self, lead: int) -> None:
        self._room, self._start = np.zeros(2 * lead, np.complex64), 0
        self.first, self.stop = -lead, 0

    @property
    def samples(self) -> np.ndarray:
        return self._room[self._start : self._start + self.stop - self.first]

    def add(self, y: np.ndarray) -> None:
        """NaN and infinities count as silence, so they spoil only the frame that they fall in."""
        held = self.stop - self.first
        if self._start + held + len(y) > len(self._room):
            room = self._room if 2 * (held + len(y)) <= len(self._room) else np.empty(2 * (held + len(y)), np.complex64)
            room[:held], self._room, self._start = self.samples, room, 0
        _copy_finite(y, self._room, self._start + held)
        self.stop += len(y)

    def drop_before(self, n: int) -> None:
        count = min(max(n - self.first, 0), self.stop - self.first)
        self._start, self.first = self._start + count, self.first + count


def one_antenna(y: Any) -> np.ndarray:
    samples = as_samples(y)
    if samples.ndim != 1 and samples.shape[:-1] != (1,):
        raise ValueError(f"y has shape {samples.shape}, but a receiver takes one antenna: (n,)")
    return samples.reshape(-1)
