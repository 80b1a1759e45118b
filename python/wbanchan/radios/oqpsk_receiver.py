"""The state of one O-QPSK stream: where the search for headers stands, and which frames are being read.

A search inside a payload costs several times as much as reading it, so the search waits while a frame reads clearly,
and skips it if it is good. If a frame fails or has a doubtful symbol, the search goes on from its SFD, while the frame
is still read. A frame that was cut short therefore holds back no later frame. Each of these decisions rests on the
samples alone, so the chunks change nothing.
"""

import math

import numpy as np

from .oqpsk_frame import Frame, FrameReader, State
from .oqpsk_search import CHIPS, KEPT, find_frame
from .stream import Backlog


class Receiver:
    """Turns samples into good frames, and counts the frames that fail."""

    def __init__(self, templates: np.ndarray, preambles: np.ndarray, chip: int) -> None:
        self.failed_frames = 0
        self._templates, self._preambles, self._chip = templates, preambles, chip
        self._symbol_samples = CHIPS * chip
        self._backlog = Backlog(KEPT * self._symbol_samples)
        self._window_end = self._symbol_samples  # of the next window to search
        self._awaited = self._window_end  # the search cannot go on until the stream is this long
        self._latest_sfd = -math.inf
        self._search_waits_for: FrameReader | None = None
        self._unreported: list[FrameReader] = []
        self._reported: list[FrameReader] = []  # good frames, in whose payloads the search may yet find a header

    def receive(self, samples: np.ndarray) -> list[Frame]:
        """Return the good frames that end in these samples."""
        self._backlog.add(samples)
        for reader in self._reading():
            reader.read(self._backlog)
        self._search()
        frames = self._report()

        searched_from = self._window_end - KEPT * self._symbol_samples
        needed_from = min([searched_from, *(reader.origin for reader in self._unreported)])
        self._backlog.drop_before(needed_from)
        self._reported = [reader for reader in self._reported if reader.stop > needed_from]
        return frames

    def flush(self) -> list[Frame]:
        """Fail the frames that have not ended, and return the good frames that they held back."""
        while readers := self._reading():
            for reader in readers:
                reader.fail(self._backlog)
            self._search()
        return self._report()

    def _reading(self) -> list[FrameReader]:
        return [reader for reader in self._unreported if reader.state is State.READING]

    def _search(self) -> None:
        """Start to read each header that is found, until the samples end or the search must wait for a frame."""
        while True:
            if reader := self._search_waits_for:
                if reader.is_clear and reader.state is State.READING:
                    return
                self._window_end = self._window_end_after(reader)
                self._search_waits_for = None
            reader = self._next_header()
            if reader is None:
                return
            reader.read(self._backlog)
            self._unreported.append(reader)
            self._search_waits_for = reader

    def _window_end_after(self, reader: FrameReader) -> int:
        length = self._symbol_samples
        if reader.is_clear and reader.state is State.GOOD:
            return (reader.stop // length + 3) * length
        return max(reader.after_sfd // length * length, self._window_end) + 2 * length

    def _next_header(self) -> FrameReader | None:
        backlog, first = self._backlog, self._backlog.first
        while backlog.stop >= max(self._awaited, self._window_end):
            end, after_sfd, turn, needed = find_frame(
                backlog.samples, self._window_end - first, self._templates, self._preambles, self._chip
            )
            self._window_end, self._awaited = first + end, first + needed
            if needed:
                continue
            after_sfd = first + round(after_sfd)
            if after_sfd > self._latest_sfd + self._symbol_samples // 2:
                self._latest_sfd = after_sfd
                return FrameReader(after_sfd, turn, self._templates, self._chip)
            self._window_end += self._symbol_samples  # this window still held the last header
        return None

    def _report(self) -> list[Frame]:
        """Count or return each frame that has ended, unless it is, or may yet be, a part of an earlier one."""
        good: list[FrameReader] = []
        undecided: list[FrameReader] = []
        for reader in self._unreported:
            if reader.state is State.READING or _may_be_part_of(reader, undecided):
                undecided.append(reader)
            elif _may_be_part_of(reader, self._reported):
                continue
            elif reader.state is State.GOOD:
                good.append(reader)
                self._reported.append(reader)
            elif reader.has_preamble:
                self.failed_frames += 1
        self._unreported = undecided
        return [reader.frame() for reader in sorted(good, key=lambda reader: reader.stop)]


def _may_be_part_of(reader: FrameReader, earlier: list[FrameReader]) -> bool:
    """Return whether a frame may be only a pattern in the payload of an earlier one.

    A frame that failed needs no more than to overlap, because a payload's zeros often pass for a preamble.
    """
    overlapping = [other for other in earlier if other.covers_preamble_of(reader)]
    if reader.state is State.FAILED:
        return bool(overlapping)
    return any(other.carries(reader) for other in overlapping)
