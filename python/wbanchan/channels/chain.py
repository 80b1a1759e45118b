"""Stages in a row, as one channel."""

import math
from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np

from ..dsp.delay import first_tap
from ..dsp.track import Event
from ..settings import UnknownSettingError, suggestion
from .base import Channel, Offset
from .level import Level, LevelMeter

_PIECE = 32768  # samples passed along at a time, so that they stay in the cache between stages
_THREADED_PIECE = 2**20


class Chain(Channel):
    """Stages in a row. `update(snr_db=10)` reaches every stage with that setting, and `update(**{"1.snr_db": 10})` or
    `"awgn.snr_db"` only the stages of that number or kind."""

    KIND = "chain"
    seed: Any = None  # each stage has its own

    def __init__(self, stages: Iterable[Channel], **settings: Any) -> None:
        """`settings` are for subclasses, which make their stages from them."""
        self.stages = tuple(stages)
        super().__init__(**settings)

    @property
    def num_tx(self) -> int | None:
        return self._antennas[0]

    @property
    def num_rx(self) -> int | None:
        return self._antennas[1]

    @property
    def sample_rate(self) -> float | None:
        return self._sample_rate

    @property
    def through_gain_db(self) -> float:
        return sum(stage.through_gain_db for stage in self.stages)

    def drafted(self, /, **changes: Any) -> Channel:
        if self.SETTINGS:  # a subclass's own, which it passes on itself
            return super().drafted(**changes)
        shares: dict[Channel, dict[str, Any]] = {}
        for key, value in changes.items():
            if key not in self._owners:
                name = key.rpartition(".")[2]
                raise UnknownSettingError(f"no stage has the setting {key!r}: {suggestion(name, self.setting_names())}")
            for number, name in self._owners[key]:
                shares.setdefault(self.stages[number], {})[name] = value
        draft = self._copy()
        draft._stage_drafts = [(stage, stage.drafted(**share)) for stage, share in shares.items()]
        if any("measure_level" in share for share in shares.values()):
            draft._meter = LevelMeter()
        return draft

    def setting_names(self) -> list[str]:
        return super().setting_names() if self.SETTINGS else [key for key in self._owners if "." not in key]

    def process_burst(self, x: Any, start: int) -> np.ndarray:
        self._burst_twin = None  # a stage may have been changed by itself
        return super().process_burst(x, start)

    def copy(self) -> "Chain":
        copy = super()._twin()
        copy.stages, copy._steps = tuple(stage.copy() for stage in self.stages), (None, [])
        copy._scratch = np.empty((2, 0), np.complex64)
        return copy

    def offsets(self, n: int) -> list[Offset]:
        offsets: list[Offset] = []
        for stage in reversed(self.stages):
            offsets = stage.offsets(n) + offsets
            n = max(n - stage.delay_samples, 0)
        return offsets

    def trigger(self, key: str) -> None:
        for stage in self.stages:
            stage.trigger(key)

    def _take_level(self, level: Level) -> None:
        """The stages' mean gains are known, so no fade can mislead."""
        self._meter, level = None, level._replace(faded=False)
        for stage in self.stages:
            stage._take_level(level)
            level = level._replace(dbfs=level.dbfs + stage.through_gain_db)
            if stage.num_tx:  # each of its outputs gets the sum of the inputs that carry the signal
                summed = level.antennas or stage.num_tx
                level = level._replace(
                    dbfs=level.dbfs + 10 * math.log10(summed), antennas=None, summed=level.summed * summed
                )

    def _measures_level(self) -> bool:
        return super()._measures_level() or any(stage._measures_level() for stage in self.stages)

    def __repr__(self) -> str:
        return super().__repr__() if self.SETTINGS else f"Chain({list(self.stages)!r})"

    def _configure(self, previous: Any) -> None:
        self._link(self.stages)
        self._index = self.stages[0].sample_index

    def _link(self, stages: Iterable[Channel]) -> None:
        self.stages = tuple(stages)
        if not self.stages or not all(isinstance(stage, Channel) for stage in self.stages):
            raise ValueError(f"stages={self.stages!r} is not allowed: it must be a list of one or more channels")
        if len(set(map(id, self.stages))) < len(self.stages):
            raise ValueError("stages holds one channel twice; a channel has a clock, so make a second one")
        rates = {stage.sample_rate for stage in self.stages if getattr(stage, "sample_rate", None)}  # type: ignore[attr-defined]
        if len(rates) > 1:
            raise ValueError(f"the stages differ in sample_rate: {sorted(rates)}")
        num_tx = num_rx = None
        # For each key of `update`, the stages and their name for it.
        self._owners: dict[str, list[tuple[int, str]]] = {}
        for number, stage in enumerate(self.stages):
            if num_rx and stage.num_tx and stage.num_tx != num_rx:
                raise ValueError(f"stage {number} has num_tx={stage.num_tx}, but {num_rx} antennas reach it")
            num_tx, num_rx = num_tx or stage.num_tx, stage.num_rx or num_rx
            for name, place in product(stage.setting_names(), ("", f"{number}.", f"{stage.KIND}.")):
                self._owners.setdefault(place + name, []).append((number, name))
        self._antennas, self._sample_rate = (num_tx, num_rx), min(rates, default=None)
        self.delay_samples = sum(stage.delay_samples for stage in self.stages)
        self.trigger_tag = next((stage.trigger_tag for stage in self.stages if stage.trigger_tag), None)
        self._scratch = np.empty((2, 0), np.complex64)
        self._steps: tuple[Any, list[tuple[Channel, np.ndarray | None]]] = (None, [])
        threaded = any(getattr(stage, "threads", 1) > 1 for stage in self.stages)
        self._piece = _THREADED_PIECE if threaded else _PIECE

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        _, count = shape = x.shape
        if count > self._piece:
            return self._process_in_pieces(x, out)
        if shape != self._steps[0]:
            self._plan_steps(shape)
        events: list[Event] = []
        for stage, result in self._steps[1]:
            result = out if result is None else result
            stage._events = stage._process(x, result)
            stage._index += count
            x = result
            if stage._events:
                ahead = sum(later.delay_samples for later in self.stages[self.stages.index(stage) + 1 :])
                events += [event._replace(sample_index=event.sample_index + ahead) for event in stage._events]
        return events

    def _process_in_pieces(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        events = []
        for start in range(0, x.shape[1], self._piece):
            piece = slice(start, start + self._piece)
            result = np.ascontiguousarray(out[:, piece])
            events += self._process(np.ascontiguousarray(x[:, piece]), result)
            if len(out) > 1:
                out[:, piece] = result
        return events

    def _plan_steps(self, shape: tuple[int, ...]) -> None:
        """Where each stage writes. Calls of one length use the same places again."""
        (rows, count), steps = shape, []
        for number, stage in enumerate(self.stages[:-1]):
            rows = stage.num_rx or rows
            steps.append((stage, self._buffer(number % 2, rows, count)))
        self._steps = shape, [*steps, (self.stages[-1], None)]

    def _buffer(self, which: int, rows: int, count: int) -> np.ndarray:
        if self._scratch.shape[1] < rows * count:
            self._scratch = np.empty((2, rows * count), np.complex64)
        return self._scratch[which, : rows * count].reshape(rows, count)

    def _response(self, n: int) -> np.ndarray:
        return joined_response(self.stages, n)

    def _reach(self, start: int, stop: int) -> int:
        end = stop
        for stage in self.stages:
            end += stage._reach(start, end)
        return end - stop

    def _memory(self) -> int:
        return sum(stage._memory() for stage in self.stages)

    def _wants_level(self) -> bool:
        return any(stage._wants_level() for stage in self.stages)

    def _last_change(self) -> int:
        return max(stage._last_change() for stage in self.stages)

    def _twin(self) -> "Chain":
        twin = super()._twin()
        for stage in self.stages:
            stage._burst_twin = (not isinstance(stage, Chain) and stage._burst_twin) or stage._twin()
        twin.stages, twin._steps = tuple(stage._burst_twin or stage for stage in self.stages), (None, [])
        return twin

    def _forget(self) -> None:
        for stage in self.stages:
            stage.seek(self._index)

    def _announce(self) -> None:
        for stage in self.stages:
            stage._announce()


def joined_response(stages: tuple[Channel, ...], n: int) -> np.ndarray:
    """Tap j of the last stage takes what the earlier stages put out j samples before."""
    last = stages[-1].impulse_response(n)
    if len(stages) == 1:
        return last
    parts = []
    for lag in [*map(int, np.flatnonzero(last.any(axis=(0, 1))))] or [0]:
        earlier, tap = joined_response(stages[:-1], max(n - lag, 0)), last[:, :, lag]
        first = first_tap(earlier)  # the zeros of a long delay must not be held once for each tap
        if stages[-1].num_tx is None or all(stage.num_tx is None for stage in stages[:-1]):
            parts.append((lag + first, tap[:, :, None] * earlier[:, :, first:]))
        else:
            parts.append((lag + first, np.einsum("rs,stk->rtk", tap, earlier[:, :, first:])))
    length = max(lag + part.shape[2] for lag, part in parts)
    response = np.zeros((*parts[0][1].shape[:2], length), np.complex64)
    for lag, part in parts:
        response[:, :, lag : lag + part.shape[2]] += part
    return response
