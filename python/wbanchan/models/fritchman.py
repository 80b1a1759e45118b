"""The five-state Fritchman model of a body link (IEEE 802.15.6ma draft channel model, "Dynamic channel model")."""

import functools
import json
import math
from dataclasses import dataclass, field
from importlib import resources
from typing import Any

import numpy as np

from ..settings import DECIBELS, POSITIVE, Array, Choice, check_fields
from .body import ACTIONS, POSITIONS
from .source import TG6MA, Source
from .trace import GainTrace, runs

STATES = ("S1", "S2", "S3", "S4", "S5")
GOOD = np.array([True, True, True, False, False])
SHORT_S, LONG_S = 0.02, 0.4
DWELL_BOUNDS_S = np.array([(0, SHORT_S), (SHORT_S, LONG_S), (LONG_S, math.inf), (0, SHORT_S), (SHORT_S, math.inf)])
LEVEL_RANKS = np.linspace(0, 1, 33)

PRESET_SOURCE = Source(TG6MA, derived="fitted to 4g5 traces, as the draft's text lacks its tables")
PRESET_FORMAT = 1


@dataclass(frozen=True, eq=False)
class FritchmanModel:
    """Runs above and below a threshold. S1, S2, S3: good for under 20 ms, up to 400 ms, and longer. S4, S5: bad for
    under 20 ms, and longer.

    `transitions[i][j]` is the chance that a run in state i is followed by one in state j. A state that is never used
    has a `mean_dwell_s` of 0, and a row of zeros in S3 or S5 means that the link stays there. `levels_db` gives each
    state's gains at evenly spaced ranks, from the threshold outwards; without it they are assumed to be Rayleigh's.
    """

    transitions: np.ndarray
    mean_dwell_s: np.ndarray
    threshold_db: float = -10.0
    levels_db: Any = field(default=None, repr=False)
    source: Source = field(default=Source(), repr=False)

    def __post_init__(self) -> None:
        check_fields(self, transitions=Array("a 5 by 5 matrix", (2,)), mean_dwell_s=Array(), threshold_db=DECIBELS)
        check_fields(self, levels_db=Array("five rows of levels", (2,)))
        if self.transitions.shape != (5, 5) or self.mean_dwell_s.shape != (5,):
            raise ValueError("transitions must be 5 by 5 and mean_dwell_s must have 5 entries, for S1 to S5")
        if not self.mean_dwell_s.any():
            raise ValueError("mean_dwell_s is 0 for every state")
        for state in range(5):
            self._check_state(state)
        _ = self.visit_shares  # refuses a chain that falls apart
        if self.levels_db is None:
            object.__setattr__(self, "levels_db", self._rayleigh_levels_db())
        if len(self.levels_db) != 5 or self.levels_db.shape[1] < 2:
            raise ValueError("levels_db must have 5 rows of at least 2 levels")
        for state in np.flatnonzero(self.mean_dwell_s):
            outward = (self.levels_db[state] - self.threshold_db) * (1 if GOOD[state] else -1)
            if outward.min() < 0 or (np.diff(outward) < 0).any():
                side = "above" if GOOD[state] else "below"
                raise ValueError(f"levels_db of {STATES[state]} must lie {side} threshold_db, and move away from it")

    def _check_state(self, state: int) -> None:
        name, row, dwell_s, (low, high) = (
            STATES[state],
            self.transitions[state],
            self.mean_dwell_s[state],
            DWELL_BOUNDS_S[state],
        )
        if row.min() < 0:
            raise ValueError(f"transitions from {name} must not be negative")
        if row[GOOD[state] == GOOD].any():
            kind, other = ("good", "bad") if GOOD[state] else ("bad", "good")
            raise ValueError(
                f"transitions from {name} lead to a {kind} state, but {kind} states pass only to {other} ones"
            )
        if not dwell_s:
            if self.transitions[self.mean_dwell_s > 0, state].any():
                raise ValueError(f"transitions lead to {name}, but its mean_dwell_s is 0")
            return
        if not low <= dwell_s <= high:
            raise ValueError(f"mean_dwell_s of {name} is {dwell_s:g}, but its runs last from {low:g} to {high:g} s")
        if abs(row.sum() - 1) > 1e-3 and (row.any() or high < math.inf):
            raise ValueError(f"transitions from {name} must sum to 1, not {row.sum():g}")

    @classmethod
    def from_step_matrix(cls, matrix: Any, step_s: float, threshold_db: float = -10.0) -> "FritchmanModel":
        """From a Markov matrix for steps of `step_s`, whose diagonal is the chance of staying."""
        matrix = Array("a 5 by 5 matrix", (2,))("matrix", matrix)
        if matrix.shape != (5, 5) or matrix.min() < 0 or (abs(matrix.sum(axis=1) - 1) > 1e-3)[matrix.any(axis=1)].any():
            raise ValueError("matrix must be 5 by 5, with rows of chances that sum to 1, or of zeros if unused")
        moves = matrix * (1 - np.eye(5))
        leaving = np.where(moves.any(axis=1), moves.sum(axis=1), POSITIVE("step_s", step_s))
        return cls(moves / leaving[:, None], matrix.any(axis=1) * step_s / leaving, threshold_db)

    @classmethod
    def fit(cls, gain_db: Any, step_s: float, threshold_db: float = -10.0, normalize: bool = False) -> "FritchmanModel":
        """Fit to a trace. `normalize` first moves its mean power to 0 dB, which a trace with loss in it needs."""
        trace, threshold_db = GainTrace(gain_db, step_s), DECIBELS("threshold_db", threshold_db)
        gains_db = trace.gain_db - normalize * 10 * np.log10(np.mean(10 ** (trace.gain_db / 10)))
        good = gains_db > threshold_db
        starts, lengths = runs(good)
        seconds = np.round(lengths * trace.step_s, 12) if len(starts) > 1 else np.ones(1)
        states = np.where(good[starts], 0 + (seconds >= SHORT_S) + (seconds > LONG_S), 3 + (seconds >= SHORT_S))

        # The first and last runs are cut short. An even number of the rest closes into a loop, so no state is a dead
        # end.
        kept = np.arange(len(starts))[1:-1] if len(starts) > 3 else np.arange(len(starts))
        kept = kept[: max(len(kept) // 2 * 2, 1)]
        counts = np.zeros((5, 5))
        np.add.at(counts, (states[kept], np.roll(states[kept], -1)), len(kept) > 1)
        dwell_s, levels_db = np.zeros(5), np.full((5, len(LEVEL_RANKS)), threshold_db)
        for state in np.unique(states[kept]):
            dwell_s[state] = np.clip(seconds[kept][states[kept] == state].mean(), *DWELL_BOUNDS_S[state])
            ranks = LEVEL_RANKS if GOOD[state] else LEVEL_RANKS[::-1]
            levels_db[state] = _levels_db(gains_db[states.repeat(lengths) == state], ranks)
        transitions = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
        return cls(transitions, dwell_s, threshold_db, levels_db, Source(derived="fitted to a trace"))

    @classmethod
    def preset(cls, position: str, action: str) -> "FritchmanModel":
        name = f"{Choice(POSITIONS)('position', position)}/{Choice(ACTIONS)('action', action)}"
        return cls(**_presets()[name], source=PRESET_SOURCE)

    @functools.cached_property
    def visit_shares(self) -> np.ndarray:
        """The share of runs in each state, in the long run."""
        sums = self.transitions.sum(axis=1, keepdims=True)
        moves = np.where(sums > 0, self.transitions / np.where(sums > 0, sums, 1), np.eye(5))
        settled = (moves + np.eye(5)) / 2  # staying half the time removes the good-bad alternation
        for _ in range(40):
            settled = settled @ settled
            settled /= settled.sum(axis=1, keepdims=True)
        ends = settled[self.mean_dwell_s > 0]
        if not np.allclose(ends, ends[0], atol=1e-6):
            raise ValueError("transitions split the states into groups that never reach each other")
        return np.where(ends[0] > 1e-12, ends[0], 0)

    @property
    def occupancy(self) -> np.ndarray:
        """The share of time in each state."""
        time = self.visit_shares * self.mean_dwell_s
        return time / time.sum()

    @property
    def mean_power(self) -> float:
        return _mean_power(self.levels_db, self.occupancy)

    def _rayleigh_levels_db(self) -> np.ndarray:
        """Rayleigh fading cut at the threshold, with the good side stretched to make the mean power 1 if it can."""
        ranks, threshold = np.minimum(LEVEL_RANKS, 0.995), 10 ** (self.threshold_db / 10)
        bad_db = np.minimum(10 * np.log10(-np.log1p((1 - ranks) * np.expm1(-min(threshold, 30)))), self.threshold_db)
        stretch = 1.0
        for _ in range(30):
            good_db = self.threshold_db + 10 * np.log10(1 - stretch / threshold * np.log1p(-ranks))
            levels_db = np.where(GOOD[:, None], good_db, bad_db)
            stretch = np.clip(stretch / _mean_power(levels_db, self.occupancy), 0.01, 1e3)
        return levels_db


def _levels_db(gains_db: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """Quantiles. The outermost stands for its whole slice of the ranks, so one extreme sample cannot inflate it."""
    return np.quantile(gains_db, np.clip(ranks, 0.005 * (ranks[0] == 1), 1 - 0.005 * (ranks[0] == 0)))


def _mean_power(levels_db: np.ndarray, occupancy: np.ndarray) -> float:
    ranks, known = (np.arange(1024) + 0.5) / 1024, np.linspace(0, 1, levels_db.shape[1])
    return float(occupancy @ [np.mean(10 ** (np.interp(ranks, known, row) / 10)) for row in levels_db])


@functools.cache
def _presets() -> dict[str, dict[str, Any]]:
    return json.loads(resources.files(__package__).joinpath("fritchman_presets.json").read_text())["presets"]
