"""Stages in a row, as one channel."""

import copy
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..dsp.track import Event
from ..settings import UnknownSettingError, suggestion
from .base import Channel

_PIECE = 32768  # samples passed along at a time, so that they stay in the cache between stages


class Chain(Channel):
    """Stages in a row. `update(snr_db=10)` reaches every stage with that setting, and `update(**{"1.snr_db": 10})` or
    `"awgn.snr_db"` only the stages of that number or kind."""

    KIND = "chain"
    seed: Any = None  # each stage has its own

    def __init__(self, stages: Iterable[Channel]) -> None:
        self._link(stages)
        super().__init__()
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
        for number, stage in enumerate(self.stages):
            if num_rx and stage.num_tx and stage.num_tx != num_rx:
                raise ValueError(f"stage {number} has num_tx={stage.num_tx}, but {num_rx} antennas reach it")
            num_tx, num_rx = num_tx or stage.num_tx, stage.num_rx or num_rx
        # Through the dictionary, as a subclass may declare these as settings.
        vars(self).update(num_tx=num_tx, num_rx=num_rx, sample_rate=min(rates, default=None))
        self.delay_samples = sum(stage.delay_samples for stage in self.stages)
        self.trigger_tag = next((stage.trigger_tag for stage in self.stages if stage.trigger_tag), None)
        self._scratch = np.empty((2, 0), np.complex64)

    def drafted(self, **changes: Any) -> Channel:
        shares: list[dict[str, Any]] = [{} for _ in self.stages]
        for key, value in changes.items():
            place, _, name = key.rpartition(".")
            owners = [
                share
                for number, (stage, share) in enumerate(zip(self.stages, shares))
                if name in stage.setting_names() and place in ("", str(number), stage.KIND)
            ]
            if not owners:
                raise UnknownSettingError(f"no stage has the setting {key!r}: {suggestion(name, self.setting_names())}")
            for share in owners:
                share[name] = value
        draft = copy.copy(self)
        draft._stage_drafts = [(stage, stage.drafted(**share)) for stage, share in zip(self.stages, shares)]
        return draft

    def setting_names(self) -> list[str]:
        return list(dict.fromkeys(name for stage in self.stages for name in stage.setting_names()))

    def trigger(self, key: str) -> None:
        for stage in self.stages:
            stage.trigger(key)

    def __repr__(self) -> str:
        return f"Chain({list(self.stages)!r})"

    def _configure(self, previous: Any) -> None:
        pass

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        if x.shape[1] <= _PIECE:
            return self._pass_along(x, out)
        events = []
        for start in range(0, x.shape[1], _PIECE):
            piece = slice(start, start + _PIECE)
            result = np.ascontiguousarray(out[:, piece])
            events += self._pass_along(np.ascontiguousarray(x[:, piece]), result)
            if len(out) > 1:
                out[:, piece] = result
        return events

    def _pass_along(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        events, delay_ahead = [], self.delay_samples
        for number, stage in enumerate(self.stages):
            result = out if stage is self.stages[-1] else self._buffer(number % 2, stage.num_rx or len(x), x.shape[1])
            stage._advance(x, result)
            x, delay_ahead = result, delay_ahead - stage.delay_samples
            events += [event._replace(sample_index=event.sample_index + delay_ahead) for event in stage.events]
        return events

    def _buffer(self, which: int, rows: int, count: int) -> np.ndarray:
        if self._scratch.shape[1] < rows * count:
            self._scratch = np.empty((2, rows * count), np.complex64)
        return self._scratch[which, : rows * count].reshape(rows, count)

    def _response(self, n: int) -> np.ndarray:
        return _joined_response(self.stages, n)

    def _forget(self) -> None:
        for stage in self.stages:
            stage.seek(self._index)


def _joined_response(stages: tuple[Channel, ...], n: int) -> np.ndarray:
    """Tap j of the last stage takes what the earlier stages put out j samples before."""
    last = stages[-1].impulse_response(n)
    if len(stages) == 1:
        return last
    parts = {}
    for lag in [*map(int, np.flatnonzero(last.any(axis=(0, 1))))] or [0]:
        earlier, tap = _joined_response(stages[:-1], max(n - lag, 0)), last[:, :, lag]
        if stages[-1].num_tx is None or all(stage.num_tx is None for stage in stages[:-1]):
            parts[lag] = tap[:, :, None] * earlier
        else:
            parts[lag] = np.einsum("rs,stk->rtk", tap, earlier)
    length = max(lag + part.shape[2] for lag, part in parts.items())
    response = np.zeros((*next(iter(parts.values())).shape[:2], length), np.complex64)
    for lag, part in parts.items():
        response[:, :, lag : lag + part.shape[2]] += part
    return response
