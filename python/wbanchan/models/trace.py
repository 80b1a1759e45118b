"""A measured gain over time."""

from dataclasses import dataclass, field

import numpy as np

from ..settings import POSITIVE, Choice, check_fields

GAP_RULES = ("interpolate", "hold", "floor")


@dataclass(frozen=True, eq=False)
class GainTrace:
    """Gains in dB, one every `step_s`. Entries that are not finite are gaps, such as lost packets.

    `gaps` fills them by a straight line in dB, with the last value, or with the lowest level of the trace.
    """

    gain_db: np.ndarray = field(repr=False)
    step_s: float
    gaps: str = "interpolate"
    gap_count: int = field(init=False)

    def __post_init__(self) -> None:
        check_fields(self, step_s=POSITIVE, gaps=Choice(GAP_RULES))
        try:
            gain_db = np.array(self.gain_db).astype(float, casting="same_kind")
        except (TypeError, ValueError):
            raise ValueError("gain_db must be a list of real numbers") from None
        known = np.flatnonzero(np.isfinite(gain_db))
        if gain_db.ndim != 1:
            raise ValueError(f"gain_db must be one row; it has shape {gain_db.shape}")
        if not len(known):
            raise ValueError(f"gain_db has no number in its {len(gain_db)} steps")
        if abs(gain_db[known]).max() > 300:
            raise ValueError(f"gain_db reaches {abs(gain_db[known]).max():g} dB in size; the limit is 300")
        missing = np.flatnonzero(~np.isfinite(gain_db))
        if self.gaps == "interpolate":
            gain_db[missing] = np.interp(missing, known, gain_db[known])
        elif self.gaps == "hold":
            gain_db[missing] = gain_db[known[np.maximum(known.searchsorted(missing) - 1, 0)]]
        else:
            gain_db[missing] = gain_db[known].min()
        object.__setattr__(self, "gain_db", gain_db)
        object.__setattr__(self, "gap_count", len(missing))


def runs(flags: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The start and the length of each run of equal values."""
    starts = np.append(0, np.flatnonzero(flags[1:] != flags[:-1]) + 1)
    return starts, np.diff(starts, append=len(flags))
