"""Statistics of a gain over time, for any trace."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..models.trace import GainTrace, runs
from ..settings import Number


@dataclass(frozen=True, eq=False)
class FadeStatistics:
    """The durations and depths are those of whole fades: one that an end of the trace cuts is left out."""

    crossing_rate_hz: float  # downward
    time_below: float  # a share
    durations_s: np.ndarray
    depths_db: np.ndarray  # below the threshold

    @property
    def mean_duration_s(self) -> float:
        return float(self.durations_s.mean()) if len(self.durations_s) else float("nan")

    @property
    def mean_depth_db(self) -> float:
        return float(self.depths_db.mean()) if len(self.depths_db) else float("nan")


def _levels_db(gain_db: Any, step_s: float, from_mean: bool) -> np.ndarray:
    levels_db = GainTrace(np.maximum(gain_db, -300), step_s).gain_db  # a gain of exactly 0 is a fade, not a gap
    return levels_db - 10 * np.log10(np.mean(10 ** (levels_db / 10))) if from_mean else levels_db


def fade_statistics(gain_db: Any, step_s: float, threshold_db: float = 0.0, from_mean: bool = True) -> FadeStatistics:
    """Fades below a threshold, which counts from the mean power unless `from_mean` is false."""
    levels_db = _levels_db(gain_db, step_s, from_mean)
    below = levels_db < threshold_db
    starts, lengths = runs(below)
    whole = below[starts]
    whole[[0, -1]] = False
    crossing_rate_hz = np.count_nonzero(below[starts[1:]]) / (len(below) * step_s)
    depths_db = threshold_db - np.minimum.reduceat(levels_db, starts)[whole]
    return FadeStatistics(crossing_rate_hz, float(below.mean()), lengths[whole] * step_s, depths_db)


def outage_probability(gain_db: Any, threshold_db: float, from_mean: bool = True) -> float:
    return float(np.mean(_levels_db(gain_db, 1.0, from_mean) < threshold_db))


def autocorrelation(values: np.ndarray, lags: int) -> np.ndarray:
    """The mean of v[n + k] v*[n], for k from 0 to lags - 1, over that at 0."""
    size = 1 << (len(values) + lags).bit_length()
    sums = np.fft.ifft(abs(np.fft.fft(values, size)) ** 2)[:lags] / (len(values) - np.arange(lags))
    return sums / sums[0].real


def coherence_time_s(gain_db: Any, step_s: float, level: float = 0.5) -> float:
    """The lag at which the correlation of the amplitude first falls to `level`; infinite if it never does."""
    amplitudes = 10 ** (_levels_db(gain_db, step_s, from_mean=True) / 20)
    level = Number(0, 0.999)("level", level)
    if np.ptp(amplitudes) == 0:
        return float("inf")
    correlation = autocorrelation(amplitudes - amplitudes.mean(), len(amplitudes) // 2 + 1).real
    lag = int(np.argmax(correlation <= level))
    return float(step_s * np.interp(level, correlation[[lag, lag - 1]], [lag, lag - 1])) if lag else float("inf")
