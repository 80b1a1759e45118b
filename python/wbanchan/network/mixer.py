"""The sum of all links at some receivers."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..dsp.tape import Tape
from .bank import Bank, Medium, knots_of, stacked, tape_of
from .links import Link

_SPARSE = 0.3  # of the pairs in a filter. With fewer links, each receiver is better off alone


class Mixer:
    """For some receivers, whose antennas are the rows of the output."""

    def __init__(self, medium: Medium, receivers: Sequence[str]) -> None:
        self._medium = medium
        self.rows = stacked({name: medium.nodes[name].num_rx for name in receivers})
        links = [link for link in medium.links.values() if link.target in self.rows]
        self._chained = [link for link in links if not link.tapped]
        groups: dict[Any, list[Link]] = {}
        for link in sorted(links, key=lambda link: self.rows[link.target].start):
            if link.tapped or link.placed:
                groups.setdefault((link.placed, knots_of(link)[0], link.tapped or link.target), []).append(link)
        self._banks = [Bank(medium, part, self.rows) for group in groups.values() for part in _connected(group)]
        self._whole = len(self._banks) == 1 and self._banks[0].is_whole and not self._chained
        self._alone = len(self.rows) == len(self._chained) == 1 and not self._banks

    def forget(self) -> None:
        for bank in self._banks:
            bank.forget()

    def mix(self, n: int, count: int, tapes: Mapping[str, Tape], absent: Collection[str], rooms: Any) -> np.ndarray:
        """The chains of `absent` transmitters stand still. `rooms` may give an array for the result, and one that holds
        every node's tape from sample n on, if there is such a one."""
        room, x = rooms
        if x is not None and self._whole and self._banks[0].pass_whole(x, room, n, tapes) == n + count:
            return room
        out = None if self._alone else self._cleared(room, count)
        for link in (link for link in self._chained if link.source not in absent):
            link.chain.catch_up(n)
            x = tapes[link.source].read(n - (0 if link.placed else self._medium.pad(link)), count)
            y = np.atleast_2d(link.chain.process(x.sum(axis=0) if link.spreads else x))
            if link.loss_db and not link.placed:
                y *= np.float32(10 ** (-link.loss_db / 20))
            if link.placed:
                tapes[link.name].append(n, y)
            elif out is not None:
                out[self.rows[link.target]] += y
            else:
                return y if len(y) == self.rows[link.target].stop else y.repeat(self.rows[link.target].stop, axis=0)
        out = self._cleared(room, count) if out is None else out
        for bank in self._banks:
            bank.add_to(out, n, tapes)
        return out

    def _cleared(self, room: np.ndarray | None, count: int) -> np.ndarray:
        room = np.empty((max(each.stop for each in self.rows.values()), count), np.complex64) if room is None else room
        room.view(np.uint8).fill(0)  # bytes are set several times as fast as complex numbers
        return room


def _connected(links: list[Link]) -> Iterator[list[Link]]:
    """Sets of links that share no end with each other, as a cell's downlinks and its uplinks."""
    parent: dict[Any, Any] = {}

    def root(end: Any) -> Any:
        while parent.setdefault(end, end) != end:
            end = parent[end]
        return end

    for link in links:
        parent[root((0, tape_of(link)))] = root((1, link.target))
    parts: dict[Any, list[Link]] = {}
    for link in links:
        parts.setdefault(root((1, link.target)), []).append(link)
    for part in parts.values():
        targets = dict.fromkeys(link.target for link in part)
        if len(part) >= _SPARSE * len(targets) * len({tape_of(link) for link in part}):
            yield part
        else:
            yield from ([link for link in part if link.target == target] for target in targets)
