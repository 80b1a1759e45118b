"""The gain of a Fritchman model over time, readable at any sample."""

import bisect
import math

import numpy as np

from ..dsp.track import Event, Window, flat_window
from ..models.fritchman import DWELL_BOUNDS_S, GOOD, LONG_S, SHORT_S, FritchmanModel
from ..seeds import generator
from .recent import Recent

STATE_TAG = "fritchman_state"

_CYCLES_PER_STRETCH = 256
_RUNS_PER_WINDOW = 8
_ARCH = np.linspace(0, 1, 25)
_MARGIN_DB = 0.01  # so that rounding never puts a sample on the wrong side of the threshold


class FritchmanTrack:
    """Time is cut into stretches of equal length, each drawn from its own seed, so a jump of the clock costs nothing.

    A stretch is a whole number of cycles from the commonest state back to it, so the chain runs on unbroken across the
    joins. Its dwell times are nudged, by about 0.1% and within their bounds, to fill it exactly.
    """

    def __init__(self, model: FritchmanModel, sample_rate: float, seed: int) -> None:
        self._model, self._sample_rate, self._seed = model, sample_rate, seed
        self._home = int(model.visit_shares.argmax())
        self._changes = bool(model.transitions[self._home].any())
        self._thresholds = [(row.cumsum() / (row.sum() or 1)).tolist() for row in model.transitions]
        self._decays = [_decay(mean_s, *bounds) for mean_s, bounds in zip(model.mean_dwell_s, DWELL_BOUNDS_S)]

        short, long = math.ceil(round(SHORT_S * sample_rate, 6)), math.floor(round(LONG_S * sample_rate, 6))
        self._shortest = np.array([1, short, long + 1, 1, short])
        self._longest = np.array([short - 1, long, 2**60, short - 1, 2**60])
        cycle_s = model.visit_shares @ model.mean_dwell_s / model.visit_shares[self._home]
        longest_s = model.mean_dwell_s[model.visit_shares > 0].max()
        self._length = 2 * round(_CYCLES_PER_STRETCH * max(cycle_s, longest_s, 2 / sample_rate) * sample_rate / 2)
        self._head_start = int(generator(seed, "fritchman").integers(self._length))  # any state can come first
        self._stretch = Recent(self._draw_stretch)

    def state_at(self, n: int) -> int:
        """1 to 5."""
        edges, states, _ = self._stretch((n + self._head_start) // self._length)
        return int(states[edges.searchsorted(n, "right") - 1]) + 1

    def window(self, n: int, ahead: int = 0) -> Window:
        edges, states, peaks = self._stretch((n + self._head_start) // self._length)
        first = int(edges.searchsorted(n, "right")) - 1
        stop = min(first + _RUNS_PER_WINDOW, int(edges.searchsorted(n + ahead, "right")), len(states))
        knots, levels_db, events = [], [], []
        for run in range(first, stop):
            start, last = int(edges[run]), int(edges[run + 1] - edges[run]) - 1
            places = np.unique(np.rint(_ARCH * last).astype(np.int64))
            knots.append(start + places)
            levels_db.append(self._arch_db(states[run], peaks[run], places / last if last else np.array([0.5])))
            if self._changes:
                events.append(Event(start, STATE_TAG, int(states[run]) + 1))
        gains = 10 ** (np.concatenate([*levels_db, levels_db[-1][-1:]]) / 20)
        return flat_window(np.concatenate([*knots, edges[stop : stop + 1]]), gains, tuple(events))

    def _arch_db(self, state: int, peak: float, progress: np.ndarray) -> np.ndarray:
        """Away from the threshold and back. Parabolas with Beta(3/2, 1/2) peaks spend equal time at every rank."""
        known_db, side = self._model.levels_db[state], 1 if GOOD[state] else -1
        levels_db = np.interp(peak * 4 * progress * (1 - progress), np.linspace(0, 1, len(known_db)), known_db)
        outward_db = side * (levels_db - self._model.threshold_db)
        if self._changes and len(progress) > 2:
            outward_db[[0, -1]] = 0
        return self._model.threshold_db + side * np.maximum(outward_db, _MARGIN_DB)

    def _draw_stretch(self, number: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        rng = generator(self._seed, "fritchman", number)
        states = self._draw_cycles(rng)
        lengths = self._draw_lengths(rng, states)
        while lengths.sum() <= self._length:
            more = self._draw_cycles(rng)
            states, lengths = np.append(states, more), np.append(lengths, self._draw_lengths(rng, more))
        counts = np.append(np.flatnonzero(states == self._home)[1:], len(states))
        misses = self._length - lengths.cumsum()[counts - 1]
        for choice in abs(misses).argsort()[:8]:
            count, miss = counts[choice], int(misses[choice])
            bounds = self._longest if miss > 0 else self._shortest
            room = np.minimum(abs(bounds[states[:count]] - lengths[:count]), lengths[:count])
            if room.sum() >= abs(miss):
                break
        else:  # every dwell time sits on a bound
            room = lengths[:count]
        nudges = np.rint(room.cumsum() / max(room.sum(), 1) * miss).astype(np.int64)
        edges = np.append(0, lengths[:count].cumsum() + nudges) + (number * self._length - self._head_start)
        return edges, states[:count], rng.beta(1.5, 0.5, count)

    def _draw_cycles(self, rng: np.random.Generator) -> np.ndarray:
        states: list[int] = []
        state = self._home
        while len(states) < 2 * _CYCLES_PER_STRETCH or state != self._home:
            states.append(state)
            if self._changes:
                state = bisect.bisect_right(self._thresholds[state], rng.random() * (1 - 1e-12))
        return np.array(states)

    def _draw_lengths(self, rng: np.random.Generator, states: np.ndarray) -> np.ndarray:
        """The least committal law for a mean within bounds: an exponential, cut at the upper bound if there is one."""
        seconds = np.empty(len(states))
        for state, (low, high) in enumerate(DWELL_BOUNDS_S):
            ranks, decay = rng.random(np.count_nonzero(states == state)), self._decays[state]
            if high == math.inf:
                seconds[states == state] = low - (self._model.mean_dwell_s[state] - low) * np.log1p(-ranks)
            else:
                shares = -np.log1p(ranks * np.expm1(-abs(decay))) / abs(decay)
                seconds[states == state] = low + (high - low) * (shares if decay > 0 else 1 - shares)
        return np.clip(
            np.rint(seconds * self._sample_rate).astype(np.int64), self._shortest[states], self._longest[states]
        )


def _decay(mean_s: float, low: float, high: float) -> float:
    """The d for which exp(-d u), on u from 0 to 1, has the mean of the state's dwell time."""
    share = (mean_s - low) / (high - low)
    decays = np.geomspace(1e-3, 1e5, 1000)
    means = 1 / decays + np.exp(-decays) / np.expm1(-decays)
    return math.copysign(np.interp(min(share, 1 - share), means[::-1], decays[::-1]), 0.5 - share)
