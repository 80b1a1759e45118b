"""A measured gain over time."""

from dataclasses import dataclass, field

import numpy as np

from ..settings import POSITIVE, Array, Choice, check_fields

GAP_RULES = ("interpolate", "hold", "floor")


@dataclass(frozen=True, eq=False)
class GainTrace:
    """Gains in dB, one every `step_s`, or at `times_s` if those are uneven; `step_s` is then their mean step.

    Entries that are not finite are gaps, such as lost packets. `gaps`
    fills them by a straight line in dB, with the last value, or with the lowest level of the trace.
    """

    gain_db: np.ndarray = field(repr=False)
    step_s: float
    gaps: str = "interpolate"
    times_s: np.ndarray | None = field(default=None, repr=False)
    gap_count: int = field(init=False)

    def __post_init__(self) -> None:
        check_fields(self, step_s=POSITIVE, gaps=Choice(GAP_RULES), times_s=Array())
        try:
            gain_db = np.array(self.gain_db).astype(float, casting="same_kind", copy=False)
        except (TypeError, ValueError):
            raise ValueError("gain_db must be a list of real numbers") from None
        finite = np.isfinite(gain_db)
        if gain_db.ndim != 1:
            raise ValueError(f"gain_db must be one row; it has shape {gain_db.shape}")
        if not finite.any():
            raise ValueError(f"gain_db has no number in its {len(gain_db)} steps")
        if (largest_db := max(gain_db.max(where=finite, initial=0), -gain_db.min(where=finite, initial=0))) > 300:
            raise ValueError(f"gain_db reaches {largest_db:g} dB in size; the limit is 300")
        times_s, missing = self.times_s, np.flatnonzero(~finite)
        known = np.flatnonzero(finite if len(missing) else finite[:1])
        if times_s is not None and (times_s.shape != gain_db.shape or (np.diff(times_s) <= 0).any()):
            raise ValueError("there must be a time for each level, and the times must rise")
        if self.gaps == "interpolate":
            wanted, given = (missing, known) if times_s is None else (times_s[missing], times_s[known])
            gain_db[missing] = np.interp(wanted, given, gain_db[known])
        elif self.gaps == "hold":
            gain_db[missing] = gain_db[known[np.maximum(known.searchsorted(missing) - 1, 0)]]
        else:
            gain_db[missing] = gain_db[known].min()
        object.__setattr__(self, "gain_db", gain_db)
        object.__setattr__(self, "gap_count", len(missing))

    def evenly_spaced(self) -> "GainTrace":
        """For statistics that count steps. Uneven times are read as finely as their shorter steps."""
        if self.times_s is None or len(self.times_s) < 2:
            return self
        step_s = max(float(np.quantile(np.diff(self.times_s), 0.1)), self.step_s / 16)
        times_s = np.arange(self.times_s[0], self.times_s[-1] + step_s / 2, step_s)
        return GainTrace(np.interp(times_s, self.times_s, self.gain_db), step_s)


def runs(flags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The start and the length of each run of equal values."""
    starts = np.append(0, np.flatnonzero(flags[1:] != flags[:-1]) + 1)
    return starts, np.diff(starts, append=len(flags))
