"""A stream's recent samples, kept only where they are not silent."""

from collections import deque
from typing import Any

import numpy as np
from numba import complex64

from .jit import kernel, reads
from .memory import any_signal

_CELL, _LEAST_GAP = 256, 2048  # samples: a shorter silence is not worth leaving out


class Tape:
    """It holds the caller's arrays, with no copy, until `keep`."""

    def __init__(self, rows: int) -> None:
        self.rows, self.pieces = rows, deque[tuple[int, np.ndarray]]()
        self._borrowed = 0

    def append(self, n: int, x: np.ndarray) -> None:
        for start, stop in sounding(x):
            self.pieces.append((n + start, x[:, start:stop]))
            self._borrowed += 1

    def release(self, before: int) -> None:
        while self.pieces and self.pieces[0][0] + self.pieces[0][1].shape[1] <= before:
            self.pieces.popleft()

    def keep(self, since: int) -> None:
        """Drop what is older, and copy the rest."""
        self.release(since)
        newest = [self.pieces.pop() for _ in range(min(self._borrowed, len(self.pieces)))]
        for start, piece in reversed(newest):
            start, piece = max(start, since), piece[:, max(since - start, 0) :]
            before, older = self.pieces[-1] if self.pieces else (0, piece[:, :0])
            if 0 < older.shape[1] < _LEAST_GAP and before + older.shape[1] == start:
                self.pieces[-1] = before, np.concatenate([older, piece], axis=1)
            else:
                self.pieces.append((start, piece.copy()))
        self._borrowed = 0

    def spans(self, start: int, stop: int) -> list[list[int]]:
        """Where there is sound between two samples."""
        found: list[list[int]] = []
        for first, piece in self.pieces:
            low, high = max(first, start), min(first + piece.shape[1], stop)
            if low < high and found and low - found[-1][1] < _LEAST_GAP:
                found[-1][1] = high
            elif low < high:
                found.append([low, high])
        return found

    def read(self, n: int, count: int) -> np.ndarray:
        """Only to be read: it may be the caller's own array."""
        for first, piece in reversed(self.pieces):
            if first <= n and n + count <= first + piece.shape[1]:
                return piece[:, n - first : n - first + count]
        out = np.empty((self.rows, count), np.complex64)
        self.read_into(out, n, n, n + count)
        return out

    def read_into(self, out: np.ndarray, n: int, start: int, stop: int) -> None:
        """Column 0 is sample n. What lies outside `start` to `stop` reads as zero."""
        done, stop = 0, min(stop, n + out.shape[1])
        for first, piece in self.pieces:
            low, high = max(first, start, n), min(first + piece.shape[1], stop)
            if low < high:
                if done < low - n:
                    out[:, done : low - n] = 0
                out[:, low - n : high - n], done = piece[:, low - first : high - first], high - n
        if done < out.shape[1]:
            out[:, done:] = 0


@kernel(reads(complex64, 2), brief=True)
def sounding(x: Any) -> Any:
    """The start and the stop of each stretch with signal in it."""
    spans, count = [(0, 0)][:0], x.shape[1]
    for start in range(0, count, _CELL):
        stop = min(start + _CELL, count)
        if x[0, start] != 0 or any_signal(x, start, stop):
            if len(spans) and start - spans[-1][1] < _LEAST_GAP:
                spans[-1] = (spans[-1][0], stop)
            else:
                spans.append((start, stop))
    return spans
