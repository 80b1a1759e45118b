"""Statistics of impulse responses."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..models.tdl import rms_spread


class DelayStatistics(NamedTuple):
    mean_excess_delay_s: float
    rms_delay_spread_s: float
    taps_within_10_db: int
    taps_with_85_percent: int


def delay_statistics(delays_s: Any, gains: Any, first_path_s: float | None = None) -> DelayStatistics:
    """Of one response, as rays or as taps. Excess delay counts from `first_path_s`, by default the least delay."""
    delays_s, powers = np.asarray(delays_s, float), abs(np.asarray(gains, complex)) ** 2
    if delays_s.ndim != 1 or delays_s.shape != powers.shape or not powers.any():
        raise ValueError("delays_s and gains must be two rows of equal length, with some energy")
    mean_s = np.average(delays_s, weights=powers) - (delays_s.min() if first_path_s is None else first_path_s)
    held = np.sort(powers)[::-1].cumsum()
    strong = np.count_nonzero(powers > powers.max() / 10)
    return DelayStatistics(
        float(mean_s), rms_spread(delays_s, powers), strong, int(held.searchsorted(0.85 * held[-1])) + 1
    )


def average_delay_profile(responses: Iterable[np.ndarray]) -> np.ndarray:
    """The mean power of each tap, over responses of any length and over their antennas."""
    total: np.ndarray = np.zeros(0)
    count = 0
    for response in responses:
        powers = abs(np.reshape(response, (-1, np.shape(response)[-1]))) ** 2
        total = np.pad(total, (0, max(powers.shape[1] - len(total), 0)))
        total[: powers.shape[1]] += powers.sum(axis=0)
        count += len(powers)
    if not count:
        raise ValueError("responses is empty")
    return total / count
