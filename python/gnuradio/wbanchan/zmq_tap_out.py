"""A copy of a stream, to a ZeroMQ socket."""

import time
from collections import deque
from typing import Any

import numpy as np
import pmt
import zmq

from wbanchan.doubts import warn
from wbanchan.log import log
from wbanchan.server.wire import WireTag, encode
from wbanchan.settings import Choice, Flag

from ._block import LastingBlock
from ._tap import POLL_MS, TapSocket

_STALL_S = 1.0


class zmq_tap_out(LastingBlock):
    """Copies a stream to a socket, in the format of GNU Radio's own ZeroMQ blocks. The stream output is optional.

    pub never stalls the flowgraph, and what a slow reader loses shows in the header's index. push loses nothing.
    """

    def __init__(
        self, address: Any = "tcp://127.0.0.1:5555", pattern: str = "pub", pass_tags: bool = True, bind: bool = True,
        key: str = "", queue_messages: int = 100,
    ) -> None:  # fmt: skip
        super().__init__(1, 0, optional_outputs=1)
        self._lossless = Choice(("pub", "push"))("pattern", pattern) == "push"
        self._pass_tags = Flag()("pass_tags", pass_tags)
        self._key = [key.encode()] if key and not self._lossless else []
        if key and self._lossless:
            warn("key has no effect with pattern='push'")
        self._unsent: deque[Any] = deque()
        self._sent = 0  # GNU Radio's own count starts again at each `unlock`
        kind = zmq.PUSH if self._lossless else zmq.PUB
        self._tap = TapSocket(kind, address, bind, queue_messages, immediate=1, copy_threshold=0)

    def last_endpoint(self) -> str:
        return self._tap.address

    def start(self) -> bool:
        try:
            self._tap.get()
        except ValueError as error:  # the first call of `stream` tries again, and ends the flowgraph
            log.error("zmq_tap_out: %s", error)
        return super().start()

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        socket, samples = self._tap.get(), inputs[0]
        if self._lossless and not socket.poll(POLL_MS, zmq.POLLOUT):
            return 0, 0
        tags = self.tags(0, len(samples))
        if self._pass_tags:
            shift = self._sent - self.nitems_read(0)
            on_wire = [
                WireTag(tag.offset + shift, *map(pmt.serialize_str, (tag.key, tag.value, tag.srcid))) for tag in tags
            ]
            payload = encode(samples, self._sent, on_wire)
        else:
            payload = samples.tobytes()
        try:
            tracker = socket.send_multipart(
                [*self._key, payload], zmq.DONTWAIT, copy=not self._lossless, track=self._lossless
            )
        except zmq.Again:
            return 0, 0
        self._sent += len(samples)
        if self._lossless:
            self._unsent.append(tracker)
            self._forget_sent()
        if outputs:
            outputs[0][:] = samples
            for tag in tags:
                self.add_item_tag(0, tag)
        return len(samples), len(samples)

    def finish(self) -> None:
        """Wait for a reader for as long as it keeps taking what is queued."""
        deadline = time.monotonic() + _STALL_S
        while self._unsent and time.monotonic() < deadline:
            time.sleep(0.002)
            if self._forget_sent():
                deadline = time.monotonic() + _STALL_S
        if self._unsent:
            log.warning("zmq_tap_out: stopped with %d messages that no reader took", len(self._unsent))
        self._unsent.clear()
        self._tap.close(linger_ms=250)
        self._sent = 0

    def _forget_sent(self) -> int:
        before = len(self._unsent)
        while self._unsent and self._unsent[0].done:
            self._unsent.popleft()
        return before - len(self._unsent)
