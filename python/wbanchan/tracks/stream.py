"""Moving tracks as a stream, which can fade over to other tracks while it runs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..dsp.delay import WIDTH
from ..dsp.moving import PIECE, MovingFilter, MovingTrack, check_memory, moving_response


class _Leaving(NamedTuple):
    """Tracks that have been replaced. Their share falls from `share` at sample `start` to nothing at `stop`."""

    tracks: Sequence[MovingTrack]
    share: float
    start: int
    stop: int

    def shares(self, samples: np.ndarray | int) -> np.ndarray:
        return self.share * np.clip((self.stop - samples) / (self.stop - self.start), 0, 1) * (samples >= self.start)


class MovingStream:
    """Tracks, the ones that they are fading in over, and the filters that follow them all.

    `links` is (num_rx, num_tx), or None where each of any number of antennas meets the same tracks.
    """

    def __init__(self, tracks: Sequence[MovingTrack], links: tuple[int, int] | None, least_delay: float = 0) -> None:
        self.tracks, self._links, self._least_delay = tracks, links, least_delay
        self._leaving: list[_Leaving] = []
        self._filters: list[MovingFilter] = []
        self._ready = False
        check_memory(self.longest, links[1] if links else 1)

    @property
    def longest(self) -> float:
        """Of the delays, in samples."""
        return max(self._least_delay, *(track.longest for track in self._all_tracks()))

    @property
    def reach(self) -> int:
        """The samples that the output lasts beyond the input."""
        return int(self.longest) + WIDTH + 1

    def then(self, tracks: Sequence[MovingTrack], n: int, ramp: int) -> "MovingStream":
        """One that has faded over to other tracks `ramp` samples after n. It shares this one's memory."""
        stream = MovingStream(tracks, self._links, self._least_delay)
        stream._filters = self._filters
        if ramp:
            leaving = [each for each in self._leaving if each.start <= n < each.stop]
            share = 1 - sum(float(each.shares(n)) for each in leaving)
            stream._leaving = leaving + [_Leaving(self.tracks, share, n, n + ramp)] * (share > 1e-9)
        return stream

    def another(self) -> "MovingStream":
        """The same, with an empty memory of its own."""
        stream = MovingStream(self.tracks, self._links, self._least_delay)
        stream._leaving = self._leaving
        return stream

    def lacks_past(self, n: int) -> bool:
        """Whether the longest delay reaches back to input that was not kept."""
        return any(each.line.has_lost(n - self.reach) for each in self._filters)

    def forget(self) -> None:
        for each in self._filters:
            each.forget()

    def response(self, n: int) -> np.ndarray:
        shares = [(each.tracks, float(each.shares(n))) for each in self._leaving]
        shares.append((self.tracks, 1 - sum(share for _, share in shares)))
        return moving_response([(track, share) for tracks, share in shares if share for track in tracks], n)

    def run(self, n: int, x: np.ndarray, out: np.ndarray) -> None:
        count = 1 if self._links else len(x)
        if not self._ready or len(self._filters) < count:
            self._filters += [MovingFilter(*(self._links or (1, 1))[::-1]) for _ in range(len(self._filters), count)]
            for each in self._filters:
                each.follow(self._all_tracks(), self._least_delay)
            self._ready = True
        for row, each in enumerate(self._filters[:count]):
            rows = slice(None) if self._links else slice(row, row + 1)
            for start in range(0, x.shape[1], PIECE):
                stop = min(start + PIECE, x.shape[1])
                each.line.write(n + start, x[rows], start, stop)
                each.give(self.tracks, n + start, out[rows], start, stop)
                if self._leaving:
                    self._fade_over(each, n + start, out[rows, start:stop])

    def _fade_over(self, moving: MovingFilter, n: int, out: np.ndarray) -> None:
        due = [each for each in self._leaving if each.start < n + out.shape[1] and n < each.stop]
        new = out.copy() if due else out
        for each in due:
            count = min(out.shape[1], each.stop - n)
            old = np.empty((len(out), count), np.complex64)
            moving.give(each.tracks, n, old, 0, count)
            out[:, :count] += each.shares(np.arange(n, n + count)).astype(np.float32) * (old - new[:, :count])

    def _all_tracks(self) -> list[MovingTrack]:
        return [*self.tracks, *(track for each in self._leaving for track in each.tracks)]
