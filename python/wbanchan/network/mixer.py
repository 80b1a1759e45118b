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
        # Chains that are all that their receivers hear write straight into the result.
        self._direct = (
            not self._banks
            and sorted(link.target for link in self._chained) == sorted(self.rows)
            and not any(link.spreads or link.loss_db for link in self._chained)
        )
        self._num_rx = max(each.stop for each in self.rows.values())

    def forget(self) -> None:
        for bank in self._banks:
            bank.forget()

    def mix(self, n: int, count: int, tapes: Mapping[str, Tape], absent: Collection[str], rooms: Any) -> np.ndarray:
        """The chains of `absent` transmitters stand still. `rooms` may give an array for the result, and one that holds
        every node's tape from sample n on, if there is such a one."""
        room, x = rooms
        if x is not None and self._whole and self._banks[0].pass_whole(x, room, n, tapes) == n + count:
            return room
        out, direct = (
            np.empty((self._num_rx, count), np.complex64) if room is None else room,
            self._direct and not absent,
        )
        if not direct:
            out.view(np.uint8).fill(0)  # bytes are set several times as fast as complex numbers
        for link in self._chained:
            if link.source in absent:
                continue
            chain, rows = link.chain, out[self.rows[link.target]]
            chain.catch_up(n)
            x = tapes[link.source].read(n - (0 if link.placed else self._medium.pad(link)), count)
            if direct and len(rows) == (chain.num_rx or len(x)):
                chain.process(x, rows)
                continue
            y = np.atleast_2d(chain.process(x.sum(axis=0) if link.spreads else x))
            if link.loss_db and not link.placed:
                y *= np.float32(10 ** (-link.loss_db / 20))
            if link.placed:
                tapes[link.name].append(n, y)
            elif direct:
                rows[:] = y
            else:
                rows += y
        for bank in self._banks:
            bank.add_to(out, n, tapes)
        return out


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
