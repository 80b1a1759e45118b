"""Paths that move in straight legs between snapshots, in units of samples and cycles."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numba import float64, int64

from .jit import kernel, reads

END_OF_TIME = 2.0**61

# How far a dropped snapshot may lie off the leg that replaces it. Each is worth -80 dB.
_DELAY_SAMPLES, _PHASE_CYCLES, _GAIN_SHARE = 4e-5, 1.5e-5, 1e-4


@dataclass(frozen=True, eq=False)
class Legs:
    """Snapshot i stands at sample origin + times[i]. Two at one time make a jump. With `loops`, the last time is a
    period. Each array is (snapshots, num_rx or 1, num_tx or 1, paths)."""

    times: np.ndarray  # from 0 if it loops, and otherwise through all time
    delays: np.ndarray
    cycles: np.ndarray
    gains: np.ndarray
    origin: int = 0
    loops: bool = False

    @classmethod
    def of(cls, times: np.ndarray, *values: Any) -> "Legs":
        """From times in samples, and delays, cycles and gains. It is ready once it is `looped` or `endless`."""
        if not abs(times).max() < END_OF_TIME / 2:
            raise ValueError(f"a time lies {abs(times).max():.4g} samples from the start; the limit is 2^60")
        return cls(np.where(abs(times - np.rint(times)) < 1e-6, np.rint(times), times), *values)

    def looped(self) -> "Legs":
        """The first snapshot follows the last at once."""
        if self.times[-1] - self.times[0] < 1:
            raise ValueError("a loop must last a sample or more")
        return replace(self, times=self.times - self.times[0], origin=round(self.times[0]), loops=True)

    def endless(self, last_dopplers: Any = 0, ends_silent: bool = False) -> "Legs":
        """Held before the first snapshot and after the last, where phases run on at `last_dopplers` cycles a sample."""
        legs = self._rows(np.r_[0, 0 : len(self.times), -1, -1])
        legs.times[[0, -1]] = -END_OF_TIME, END_OF_TIME
        legs.gains[-2:] *= not ends_silent
        cycles = legs.cycles + np.zeros(np.shape(last_dopplers))
        cycles[-1] += last_dopplers * (END_OF_TIME - self.times[-1])
        return replace(legs, cycles=cycles)

    def sampled(self, count: int) -> "Legs":
        """About this many of its legs, for an estimate."""
        step = -(-len(self.times) // count)
        return self if step == 1 else self._rows(np.unique(np.r_[0 : len(self.times) : step, len(self.times) - 1]))

    @property
    def live(self) -> np.ndarray:
        """(legs, paths): whether a path has any gain during a leg."""
        present = self.gains.any(axis=(1, 2))
        return (present[:-1] | present[1:]) & (np.diff(self.times) > 0)[:, None]

    def slopes(self, values: np.ndarray) -> np.ndarray:
        """In each leg, by the sample."""
        lengths = np.diff(self.times)
        return np.diff(values, axis=0) / np.where(lengths > 0, lengths, np.inf).reshape(-1, *[1] * (values.ndim - 1))

    def of_paths(self, paths: Any) -> "Legs":
        return replace(
            self, delays=self.delays[..., paths], cycles=self.cycles[..., paths], gains=self.gains[..., paths]
        )

    def thinned(self) -> "Legs":
        """Without the snapshots that lie on a straight line between others, so that a fine table costs no more."""
        if len(self.times) < 16:
            return self
        size = np.broadcast_to(abs(self.gains).max(axis=-1, keepdims=True), self.gains.shape) * _GAIN_SHARE
        parts = (
            (self.delays, _DELAY_SAMPLES),
            (self.cycles, _PHASE_CYCLES),
            (self.gains.real, size),
            (self.gains.imag, size),
        )
        values = np.hstack([each.reshape(len(each), -1) for each, _ in parts], dtype=float)
        slack = np.hstack(
            [np.broadcast_to(most, each.shape).reshape(len(each), -1) for each, most in parts], dtype=float
        )
        absent = np.broadcast_to(~self.gains.any(axis=(1, 2)), (len(values), self.gains.shape[-1]))
        turns = np.pad((absent[1:] != absent[:-1]).any(axis=1), 1)
        slack[turns[1:] | turns[:-1]] = -1  # where a path comes or goes
        kept = _corners(np.ascontiguousarray(self.times), np.ascontiguousarray(values), np.ascontiguousarray(slack))
        return self._rows(kept)

    def knots(self, n: int, ahead: int, spacings: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Samples from n or before, with each one's leg and how far along that it lies. A leg has a knot on its first
        sample, on its last, and `spacings` apart between them."""
        start, early, end = self.origin, 0.0, int(END_OF_TIME)
        if self.loops:
            period, parts = float(self.times[-1]).as_integer_ratio()  # whole numbers keep far laps exact
            lap = (n - start) * parts // period
            whole, rest = divmod(lap * period, parts)
            start, early, end = start + whole, rest / parts, -(-(lap + 1) * period // parts) - whole
        knots, legs = _knots(self.times, spacings, early, end, n - start, ahead, most)
        return knots + start, legs, (knots - early - self.times[legs]) / (self.times[legs + 1] - self.times[legs])

    def _rows(self, rows: np.ndarray) -> "Legs":
        return replace(self, **{name: getattr(self, name)[rows] for name in ("times", "delays", "cycles", "gains")})


def knots_between(times: np.ndarray, spacings: np.ndarray, n: int, ahead: int, most: int) -> np.ndarray:
    """As `Legs.knots`, for times that are whole samples."""
    return _knots(times, spacings, 0.0, int(END_OF_TIME), n, ahead, most)[0]


def at(values: np.ndarray, legs: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """A share of the way along each of these legs."""
    before = values[legs]
    return before + shares.reshape(-1, *[1] * (values.ndim - 1)) * (values[legs + 1] - before)


@kernel(reads(float64, 1), reads(float64, 2), reads(float64, 2))
def _corners(times: Any, values: Any, slack: Any) -> np.ndarray:
    """The swinging-door method: from the last corner, keep the range of slopes that pass near every snapshot since."""
    kept, corner = np.ones(len(times), np.bool_), 0
    low, high = np.full(values.shape[1], -np.inf), np.full(values.shape[1], np.inf)
    for i in range(1, len(times) - 2):
        fits = times[corner] < times[i] < times[i + 1] and slack[i, 0] >= 0
        for k in range(values.shape[1] if fits else 0):
            rise, run = values[i, k] - values[corner, k], times[i] - times[corner]
            low[k], high[k] = max(low[k], (rise - slack[i, k]) / run), min(high[k], (rise + slack[i, k]) / run)
            if not low[k] <= (values[i + 1, k] - values[corner, k]) / (times[i + 1] - times[corner]) <= high[k]:
                fits = False
                break
        kept[i] = not fits
        if not fits:
            corner, low[:], high[:] = i, -np.inf, np.inf
    return kept


@kernel(reads(float64, 1), reads(int64, 1), float64, int64, int64, int64, int64)
def _knots(times: Any, spacings: Any, early: float, end: int, n: int, ahead: int, most: int) -> Any:
    def first_of(leg: int) -> int:
        return end if leg == len(spacings) else min(int64(np.ceil(times[leg] + early)), end)

    leg: Any = min(max(np.searchsorted(times, n - early, "right") - 1, 0), len(spacings) - 1)
    while leg and first_of(leg) > n:
        leg -= 1
    while first_of(leg + 1) <= n:
        leg += 1
    knots, legs, count = np.empty(most, np.int64), np.empty(most, np.int64), 1
    knots[0], legs[0] = n if n == first_of(leg + 1) - 1 else n - (n - first_of(leg)) % spacings[leg], leg
    while count < most and knots[count - 1] <= min(n + ahead, end - 1):
        knot = knots[count - 1] + 1
        if knot < first_of(leg + 1):
            knot = min(knot - 1 + spacings[leg], first_of(leg + 1) - 1)
        while knot < end and first_of(leg + 1) <= knot:
            leg += 1
        knots[count], legs[count], count = knot, leg, count + 1
    return knots[:count], legs[:count]
