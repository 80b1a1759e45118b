"""The base of the channels whose delays move."""

import numpy as np

from ..dsp.track import Event
from ..tracks.stream import MovingStream
from .base import Channel


class MovingChannel(Channel):
    _stream: MovingStream

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        self._stream.run(self._index, x, out)
        return []

    def _response(self, n: int) -> np.ndarray:
        return self._stream.response(n)

    def _reach(self, start: int, stop: int) -> int:
        return self._memory()

    def _memory(self) -> int:
        return self._stream.reach if self.delay_samples else 0

    def _twin(self) -> "MovingChannel":
        twin = super()._twin()
        twin._stream = self._stream.another()
        return twin

    def _forget(self) -> None:
        self._stream.forget()
