"""The level of a signal while it is on, which is what an SNR counts from.

Exact zeros are pauses. So is the steady noise between the bursts of a recording. To find that noise, the meter keeps a
histogram of the powers of short blocks. Bursts in noise give it two hills with a valley between them. So can a signal
that is always on, if its power steps or it fades slowly. The lower hill therefore counts as gaps only if it is narrow,
lies far below the rest, and is left in a jump. Otherwise every sample counts.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .inputs import as_samples

WATCHED_SAMPLES = 2**26  # the most that are read only to give advice

_WRONG_DB, _FADE_DB = 10, 5  # how far a level may be from the stated one, and how much lower again in a fade
_FOUR_ANTENNAS_DB = 4  # flat fading lifts the mean of four independent antennas this far 1% of the time
_BLOCK = 32  # samples, whose mean power in white noise has a deviation of 0.8 dB
_LOWEST_DB, _BINS = -400, 800  # the bins are 1 dB wide
_VALLEY_BINS = 2
_VALLEY_DEPTH = 4  # each hill is at least this many times as high as the valley
_LEAST_GAPS = 0.02  # a smaller share of the time would lower the level by less than 0.1 dB
_STEADY_DB = 4  # the middle half of the gaps' blocks lies within this
_LEAST_RISE_DB = 9  # from the gaps to the bursts. A smaller step may be the signal's own
_JUMP_DB = 6  # within two blocks. A burst begins this fast, and a fade that dwells does not end so
_LEAST_JUMPS = 0.25  # of the valley's crossings
_CLEAR_DEPTH = 50  # of a valley under the gaps' hill, which shows bursts even if they are ramped up slowly


class Level(NamedTuple):
    """What is known of an input's power."""

    dbfs: float  # on each antenna that carries the signal
    antennas: float | None = None  # how many carry it at a time; None stands for all
    on_share: float = 1.0  # of the time
    has_gaps: bool = False  # noise between bursts was found, and left out
    partial: bool = False  # only the start of the stream was seen
    faded: bool = False  # it may be the level of a fade
    summed: float = 1.0  # how many transmit antennas add up in it

    @property
    def when_on(self) -> str:
        """The words that follow the level in a message."""
        return f" while it is on, which is {100 * self.on_share:.3g}% of the time" if self.on_share < 0.995 else ""


class _Valley(NamedTuple):
    bottom: int  # a bin
    depth: float  # how many times as high the hill below it is


class _Histogram:
    """The number of blocks in each bin, and the sum of their mean powers."""

    def __init__(self) -> None:
        self.counts, self.powers = np.zeros(_BINS), np.zeros(_BINS)

    def add(self, bins: np.ndarray, powers: np.ndarray) -> None:
        self.counts += np.bincount(bins, minlength=_BINS)
        self.powers += np.bincount(bins, powers, _BINS)

    def mean_power(self, bins: slice) -> float:
        return float(self.powers[bins].sum() / self.counts[bins].sum())


class LevelMeter:
    """Measures a stream in pieces of any length, in constant memory."""

    def __init__(self) -> None:
        self.count = 0  # of the values that are neither zero, NaN nor infinite, on all antennas
        self.loudest_dbfs = -math.inf  # of a block in the latest piece, as a sum over the antennas
        self.taken: Level | None = None  # what a channel has made its own, while the meter watches on
        self._energy, self._samples, self._sounding_samples = 0.0, 0, 0
        self._unblocked, self._last_blocks = np.zeros(0), np.zeros(0)
        # A block at a burst's edge is only partly on. So `_inner` bins each by the weakest of it and its neighbours.
        self._blocks, self._inner = _Histogram(), _Histogram()
        # How often the power has crossed the lower edge of each bin, and how often it did so in a jump.
        self._crossings, self._jumps = np.zeros(_BINS), np.zeros(_BINS)

    def add(self, samples: np.ndarray) -> None:
        """Take in (antennas, n) or (n,) samples."""
        rows = np.atleast_2d(samples)
        self._samples += rows.shape[1]
        if not (rows != 0).any():  # a stream may idle for hours before its first burst, so silence must be cheap
            self.loudest_dbfs = -math.inf
            return
        powers = np.square(rows.real, dtype=float) + np.square(rows.imag, dtype=float)
        if not math.isfinite(powers.sum()):
            powers[~np.isfinite(powers)] = 0
        totals = powers.sum(axis=0)
        sounding = totals[totals > 0]
        self.count += np.count_nonzero(powers > 0)
        self._energy += float(sounding.sum())
        self._sounding_samples += len(sounding)
        self._add_blocks(np.append(self._unblocked, sounding))

    def level(self) -> Level:
        if not self.count:
            return Level(-math.inf, on_share=0.0)
        antennas = self.count / self._sounding_samples
        first_on = next((each.bottom for each in _valleys(self._blocks.counts) if self._has_gaps_below(each)), None)
        if first_on is None:
            return Level(10 * math.log10(self._energy / self.count), antennas, self._sounding_samples / self._samples)
        on = self._inner if self._inner.counts[first_on:].any() else self._blocks
        power = on.mean_power(slice(first_on, None))
        on_samples = _BLOCK * self._blocks.powers[first_on:].sum() / power
        return Level(10 * math.log10(power / antennas), antennas, float(on_samples / self._samples), has_gaps=True)

    def _has_gaps_below(self, valley: _Valley) -> bool:
        below, above = slice(valley.bottom), slice(valley.bottom, None)
        cumulative = np.cumsum(self._blocks.counts[below])
        first_quartile, third_quartile = cumulative.searchsorted(np.array([0.25, 0.75]) * cumulative[-1])
        rise_db = 10 * math.log10(self._blocks.mean_power(above) / self._blocks.mean_power(below))
        sudden = self._jumps[valley.bottom] > _LEAST_JUMPS * self._crossings[valley.bottom]
        steady = third_quartile - first_quartile <= _STEADY_DB
        return bool(steady and rise_db >= _LEAST_RISE_DB and (sudden or valley.depth >= _CLEAR_DEPTH))

    def _add_blocks(self, powers: np.ndarray) -> None:
        whole = len(powers) // _BLOCK * _BLOCK
        blocks, self._unblocked = powers[:whole].reshape(-1, _BLOCK).mean(axis=1), powers[whole:].copy()
        self.loudest_dbfs = 10 * math.log10(blocks.max()) if whole else -math.inf

        # The last two blocks of the piece before come first, so that every block is seen between its neighbours.
        first_new = len(self._last_blocks)
        blocks = np.append(self._last_blocks, blocks)
        bins, self._last_blocks = _bins(blocks), blocks[-2:].copy()
        self._blocks.add(bins[first_new:], blocks[first_new:])
        low, high = np.minimum(bins[:-2], bins[2:]), np.maximum(bins[:-2], bins[2:])  # of each block's neighbours
        self._inner.add(np.minimum(low, bins[1:-1]), blocks[1:-1])
        jumping = high - low >= _JUMP_DB
        self._crossings += _edges_crossed(low, high)
        self._jumps += _edges_crossed(low[jumping], high[jumping])


def _bins(powers: np.ndarray) -> np.ndarray:
    return np.clip(10 * np.log10(powers) - _LOWEST_DB, 0, _BINS - 1).astype(int)


def _edges_crossed(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Return for each bin how many steps lead from a bin `low` below it to a bin `high` at or above it."""
    starts, stops = (np.bincount(each + 1, minlength=_BINS + 1) for each in (low, high))
    return np.cumsum(starts - stops)[:_BINS]


def _valleys(counts: np.ndarray) -> Iterator[_Valley]:
    """Yield each valley that has enough blocks below it to matter, from the lowest level up."""
    heights = np.convolve(counts, np.ones(_VALLEY_BINS), "same")
    hills_below, hills_above = np.maximum.accumulate(heights), np.maximum.accumulate(heights[::-1])[::-1]
    floors = np.maximum(heights, 1)  # an empty bin counts as one, as a few stray blocks make no hill
    deep = _VALLEY_DEPTH * floors <= np.minimum(hills_below, hills_above)
    bins = np.flatnonzero(deep & (np.cumsum(counts) >= _LEAST_GAPS * counts.sum()))
    for neighbours in np.split(bins, np.flatnonzero(np.diff(bins) > 1) + 1) if bins.size else ():
        lowest = neighbours[heights[neighbours] == heights[neighbours].min()]
        bottom = int(lowest[len(lowest) // 2])
        yield _Valley(bottom, float(hills_below[bottom] / floors[bottom]))


def level_advice(level: Level, name: str, stated_dbfs: float) -> str | None:
    """Return a warning if the level is far from the one that the setting `name` states, or else None."""
    excess_db, cause, unless = level.dbfs - stated_dbfs, "", []
    if level.summed > 1.5 and excess_db > 10 * math.log10(level.summed) - 1:
        cause = f"each antenna receives the sum of {level.summed:.3g} transmit antennas, so "
    elif level.faded and (level.antennas or 1) >= 4 and _FOUR_ANTENNAS_DB < excess_db < _WRONG_DB:
        cause = "a MIMO channel adds up the powers of its inputs: "
        unless.append("the peak of a fade")
    elif -_WRONG_DB - (_FADE_DB if level.faded else 0) < excess_db < _WRONG_DB:
        return None
    if excess_db < 0 and level.faded:
        unless.append("a fade")
    if excess_db < 0 and level.partial and not level.has_gaps:
        unless.append("the noise before a burst")
    give = f"Unless that is {' or '.join(unless)}, give" if unless else "Give"
    return (
        f"{cause}the signal is at {level.dbfs:.1f} dBFS{level.when_on}, but the SNR counts from "
        f"{name}={stated_dbfs:g}. {give} {name}={level.dbfs:.1f}, or measure_level=True"
    )


def level_dbfs(x: Any) -> float:
    """Return the mean power of samples on one antenna while they are on, for `signal_dbfs` or `input_dbfs`.

    Exact zeros are pauses, and so is steady noise between bursts.
    """
    meter = LevelMeter()
    meter.add(as_samples(x))
    return meter.level().dbfs
