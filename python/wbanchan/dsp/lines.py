"""Quantities that run in straight lines between points in time."""

from typing import Any, NamedTuple

import numpy as np
from numba import float32, float64

from .jit import kernel, reads

_REMEMBERED = 2**23  # samples of the past, for a reader that lags


class Line(NamedTuple):
    """It holds before its first point and after its last."""

    samples: np.ndarray
    values: np.ndarray  # (points, quantities)

    def at(self, samples: Any) -> np.ndarray:
        return _at(*(np.ascontiguousarray(each, float) for each in (self.samples, self.values, samples)))

    def rates(self, samples: np.ndarray) -> np.ndarray:
        """How fast it moves between each two of these samples."""
        return np.linalg.norm(np.diff(self.at(samples), axis=0), axis=1) / np.diff(samples)

    def then(self, new: "Line", now: int, ramp: int) -> "Line":
        """This one up to `now`, and the new one from `ramp` samples later."""
        oldest, newest = self.samples.searchsorted([now - _REMEMBERED, now])
        past = np.append(self.samples[max(oldest - 1, 0) : newest], now)
        future = np.append([now + ramp][: bool(ramp)], new.samples[new.samples > now + ramp])
        return Line(np.append(past, future), np.vstack([self.at(past), new.at(future)]))


@kernel(reads(float64, 1), reads(float64, 2), reads(float64, 1), brief=True)
def _at(points: Any, values: Any, samples: Any) -> np.ndarray:
    found = np.empty((len(samples), values.shape[1]))
    for row, n in enumerate(samples):
        after = np.searchsorted(points, n, "right")
        left, right = max(after - 1, 0), min(after, len(points) - 1)
        share = (n - points[left]) / (points[right] - points[left]) if left < right else 0.0
        for k in range(values.shape[1]):
            found[row, k] = values[left, k] + share * (values[right, k] - values[left, k])
    return found


@kernel(reads(float32, 1), reads(float64, 1), float64, float64, brief=True)
def along(values: Any, times: Any, scale: float, offset: float) -> np.ndarray:
    """Evenly spaced values at the places scale * times + offset; or nothing, if any lies outside them."""
    found = np.empty(len(times))
    for row in range(len(times)):
        place = scale * times[row] + offset
        if not 0 <= place < len(values) - 1:
            return found[:0]
        left = int(place)
        found[row] = values[left] + (place - left) * (values[left + 1] - values[left])
    return found
