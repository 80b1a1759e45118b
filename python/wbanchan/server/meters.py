"""What the server measures, and its pace against the wall clock."""

import math
import time
from collections import deque
from typing import Any

import numpy as np

_LONGEST_CATCH_UP_S, _LONGEST_WAIT_S = 0.1, 0.01


class Meter:
    """Counts samples, and measures rate and each antenna's level over the last second or so."""

    def __init__(self, antennas: int) -> None:
        self.counts, self.energies = [0] * antennas, [0.0] * antennas
        self._marks = deque([self._mark(time.monotonic())], maxlen=3)

    def _mark(self, now: float) -> tuple[float, np.ndarray, np.ndarray]:
        return now, np.array(self.counts), np.array(self.energies)

    def tick(self, now: float) -> None:
        if now - self._marks[-1][0] > 0.5:
            self._marks.append(self._mark(now))

    def report(self) -> dict[str, Any]:
        seconds, counts, energies = (new - old for new, old in zip(self._mark(time.monotonic()), self._marks[0]))  # type: ignore[operator]
        powers = energies / np.maximum(counts, 1)
        levels_dbfs = [10 * math.log10(power) if power > 0 else None for power in (powers.mean(), *powers)]
        rate_hz = float(counts[0] / max(seconds, 1e-9))
        return {
            "samples": self.counts[0],
            "rate_hz": rate_hz,
            "level_dbfs": levels_dbfs[0],
            "levels_dbfs": levels_dbfs[1:],
        }


class WallClock:
    """Holds the stream back to real time. After a hold-up it goes on from there, and does not race to catch up."""

    def __init__(self, sample_rate: float) -> None:
        self._sample_rate, self._zero_s = sample_rate, -math.inf

    def allows(self, position: int, count: int) -> int:
        """How many of these samples are due: all, or many, or none."""
        now, start_s = time.monotonic(), position / self._sample_rate
        self._zero_s = max(self._zero_s, now - start_s - _LONGEST_CATCH_UP_S * (self._zero_s > -math.inf))
        due = int((now - self._zero_s - start_s) * self._sample_rate)
        return min(due, count) if due >= min(count, _LONGEST_WAIT_S * self._sample_rate) else 0
