"""A stream from a ZeroMQ socket."""

import contextlib
from collections import Counter
from typing import Any

import numpy as np
import pmt
import zmq

from wbanchan.doubts import warn
from wbanchan.log import log
from wbanchan.server.wire import BadMessageError, decode
from wbanchan.settings import Choice, Flag, Number

from ._block import LastingBlock
from ._tap import POLL_MS, TapSocket


class zmq_tap_in(LastingBlock):
    """Brings in a stream in the format of GNU Radio's own ZeroMQ blocks.

    With pass_tags, a jump forward in the header's index is tagged `zmq_gap` with the samples lost, and can be filled
    with zeros. A jump back, or one beyond max_gap, is tagged `zmq_restart`. Bad messages are named once, and skipped.
    `counters` counts all of these, and the samples that were still queued at a stop.
    """

    def __init__(
        self, address: Any = "tcp://127.0.0.1:5555", pattern: str = "sub", pass_tags: bool = True, bind: bool = False,
        key: str = "", queue_messages: int = 100, fill_gaps: bool = False, max_gap: int = 2**30,
    ) -> None:  # fmt: skip
        super().__init__(0, 1)
        subscribes = Choice(("sub", "pull"))("pattern", pattern) == "sub"
        self._pass_tags, self._fill_gaps = Flag()("pass_tags", pass_tags), Flag()("fill_gaps", fill_gaps)
        self._max_gap = Number(0, whole=True)("max_gap", max_gap)
        if self._fill_gaps and not self._pass_tags:
            raise ValueError("fill_gaps needs pass_tags, since only the header's index shows a gap")
        if key and not subscribes:
            warn("key has no effect with pattern='pull'")
        self.counters: Counter[str] = Counter()
        self._next_index: int | None = None
        self._zeros_owed = 0
        self._samples_owed: np.ndarray = np.zeros(0, np.complex64)
        self.set_blkd_input_timer_value(1)  # we wait on the socket, so the scheduler need not sleep as well
        options = {"subscribe": key.encode()} if subscribes else {}
        self._tap = TapSocket(zmq.SUB if subscribes else zmq.PULL, address, bind, queue_messages, **options)

    def last_endpoint(self) -> str:
        return self._tap.address

    def finish(self) -> None:
        unread = len(self._samples_owed)
        for frame in self._tap.close_and_drain():
            with contextlib.suppress(BadMessageError):
                unread += len(decode(frame, self._pass_tags).samples)
        if unread:
            self.counters.update(unread_samples=unread)
            log.warning("zmq_tap_in: stopped with %d samples that had come in unread", unread)
        self._next_index, self._zeros_owed, self._samples_owed = None, 0, self._samples_owed[:0]

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        socket, out, done = self._tap.get(), outputs[0], 0
        for _ in range(256):  # bounded, so that a flood of empty or bad messages cannot delay a stop
            zeros = min(self._zeros_owed, len(out) - done)
            samples = self._samples_owed[: len(out) - done - zeros]
            out[done : done + zeros] = 0
            out[done + zeros : done + zeros + len(samples)] = samples
            self._zeros_owed, self._samples_owed = self._zeros_owed - zeros, self._samples_owed[len(samples) :]
            done += zeros + len(samples)
            if done == len(out) or not socket.poll(0 if done else POLL_MS):
                break
            try:
                self._take(socket.recv_multipart(copy=False)[-1].buffer, self.nitems_written(0) + done)
            except BadMessageError as error:
                if not self.counters[error.cause]:
                    log.warning("zmq_tap_in skips a message from %s: %s", self._tap.address, error)
                self.counters[error.cause] += 1
            if not done and not len(self._samples_owed):
                break
        return 0, done

    def _take(self, frame: Any, offset: int) -> None:
        samples, first_index, tags = decode(frame, self._pass_tags)
        try:
            values = [[pmt.deserialize_str(part) for part in tag[1:]] for tag in tags]
        except (ValueError, RuntimeError) as error:
            raise BadMessageError("malformed header", str(error)) from None
        self._samples_owed = samples
        self.counters.update(messages=1, samples=len(samples))
        if first_index is None or not len(samples):
            return
        jump = 0 if self._next_index is None else first_index - self._next_index
        self._next_index = first_index + len(samples)
        if 0 < jump <= self._max_gap:
            self.counters.update(gaps=1, lost_samples=jump)
            self.add_item_tag(0, offset, pmt.intern("zmq_gap"), pmt.from_uint64(jump), self.alias_pmt())
            self._zeros_owed = jump * self._fill_gaps
        elif jump:
            self.counters.update(restarts=1)
            self.add_item_tag(0, offset, pmt.intern("zmq_restart"), pmt.from_uint64(first_index), self.alias_pmt())
        for tag, value in zip(tags, values):
            self.add_item_tag(0, offset + self._zeros_owed + tag.offset - first_index, *value)
