"""The sum of links at some receivers. Each transmitter is transformed once, each receiver once, and silence never."""

import functools
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..dsp.filter import TrackFilter
from ..dsp.legs import knots_between
from ..dsp.moving import BAND_EDGE
from ..dsp.tape import Tape
from ..dsp.track import Window, grid, knot_spacings
from ..models.source import SPEED_OF_LIGHT_M_S
from ..tracks.nicta import KNOT_PERIODS
from .links import Link
from .motion import World
from .nodes import Node
from .taps import StageTaps, Strand, Weave, longest_tap

_PIECE_VALUES, _WINDOW_VALUES = 2**17, 2**19  # so that they stay in the cache
_AHEAD = 2**18
_SHORTEST_PART = 1024  # samples with one set of transmitters: a new set takes as long as filtering this many
_STEP_M = 0.01  # the most that two nodes part between knots, where the wavelength would allow more
_SPARSE = 0.3  # of the pairs in a filter. With fewer links, each receiver is better off alone


class Medium(NamedTuple):
    """What the mixer works from. A live change makes a new one."""

    world: World
    nodes: Mapping[str, Node]
    links: Mapping[str, Link]
    delay_samples: int | None  # that all links share, or None if each keeps its own

    def pad(self, link: Link) -> int:
        return 0 if self.delay_samples is None else self.delay_samples - link.delay_samples

    def reach(self, link: Link) -> int:
        """How long the mixer's output lasts beyond its input."""
        flight = link.placed * self.world.span_m / SPEED_OF_LIGHT_M_S * self.world.sample_rate
        return self.pad(link) + longest_tap(link) + int(flight) + 2


def tape_of(link: Link) -> str:
    """What the mixer reads for a link: its transmitter, or else what its own chain has made of that."""
    return link.source if link.tapped else link.name


class _Held(NamedTuple):
    """One window, as a filter's track."""

    sources: tuple[str, ...]
    taps: Window
    lag: int

    def window(self, n: int, ahead: int = 0) -> Window:
        return self.taps


class Bank:
    """Links with the same knots, as one filter whose inputs come and go."""

    def __init__(self, medium: Medium, links: Sequence[Link], rows: Mapping[str, slice]) -> None:
        self._medium, self._reader = medium, StageTaps()
        self._by_source: dict[str, list[Link]] = {}
        for link in links:
            self._by_source.setdefault(tape_of(link), []).append(link)
        self._rows = _stacked({link.target: medium.nodes[link.target].num_rx for link in links})
        self._outputs = _runs([(own, rows[name]) for name, own in self._rows.items()])
        self._num_rx, self.reach = max(each.stop for each in self._rows.values()), max(map(medium.reach, links))
        self._placed, (self._spacing, _) = links[0].placed, _knots_of(links[0])
        self._corners = np.array(sorted({corner for link in links for corner in _knots_of(link)[1]}), np.int64)
        self._weave = functools.lru_cache(64)(self._make_weave)
        self._work = functools.lru_cache(4)(self._make_work)
        self._held: _Held | None = None
        self._next: int | None = None  # the sample that the filter's memory is ready for
        self._ahead = 0

    def forget(self) -> None:
        self._next = None

    def add_to(self, out: np.ndarray, n: int, tapes: Mapping[str, Tape]) -> None:
        """Column 0 is sample n. Each part of the input rings on by itself, so no two sets of transmitters overlap."""
        stop = n + out.shape[1]
        for sources, first, last in _parts({name: tapes[name].spans(n - self.reach, stop) for name in self._by_source}):
            at, end = max(first, n), min(last + self.reach, stop)
            whole_past = at == n and first <= n - self.reach
            while at < end:
                at = self._filter(
                    [tapes[name] for name in sources], sources, (first, last), at, end, out, n, whole_past
                )
                whole_past = True
            self._next = stop if last == stop and end - first > self.reach else None

    def _filter(
        self, tapes: list[Tape], sources: tuple[str, ...], heard: tuple[int, int], at: int, end: int, out: np.ndarray,
        n: int, whole_past: bool,
    ) -> int:  # fmt: skip
        held, (weave, columns) = self._held, self._weave(sources)
        running, x, y = self._work(columns[-1].stop)
        resumed = held is not None and held.sources == sources and whole_past and at == self._next
        if held is None or held.sources != sources or not held.taps.knots[0] <= at < held.taps.knots[-1]:
            self._ahead = min(max(2 * self._ahead * resumed, end - at + self.reach), _AHEAD)
            held, resumed = self._window(sources, weave, columns[-1].stop, at), False
        count = min(end, int(held.taps.knots[-1]), at + x.shape[1]) - at
        if not resumed:
            past = np.empty((len(x), held.taps.positions[-1]), np.complex64)
            for tape, rows in zip(tapes, columns):
                tape.read_into(past[rows], at - held.lag - past.shape[1], *heard)
            running.resume(held, past)
        for tape, rows in zip(tapes, columns):
            tape.read_into(x[rows, :count], at - held.lag, *heard)
        running.run(held, at, x, y, 0, count)
        for own, rows in self._outputs:
            out[rows, at - n : at - n + count] += y[own, :count]
        self._held, self._next = held, at + count
        return at + count

    def _window(self, sources: tuple[str, ...], weave: Weave, num_tx: int, n: int) -> _Held:
        most = int(np.clip(_WINDOW_VALUES // (self._num_rx * num_tx * min(self.reach, 256)), 16, 1024))
        if self._placed:
            knots = knots_between(self._medium.world.pace[0], self._spacings, n, self._ahead, most)
        else:
            knots = grid(n, self._ahead, self._spacing or 2**24, most)
        if len(corners := self._corners[(self._corners > knots[0]) & (self._corners < knots[-1])]):
            knots = np.union1d(knots, corners)
        taps, lag = weave.taps(self._medium.world, knots, self._ahead // 2)
        if not self._spacing and (taps[-1] == taps[0]).all() and (taps == taps[0]).all():
            knots, taps = knots[[0, -1]], taps[:1]
        positions = np.arange(taps.shape[-1])
        if not taps[0].any(axis=(0, 1)).all() and len(used := np.flatnonzero(taps.any(axis=(0, 1, 2)))):
            taps, positions, lag = np.ascontiguousarray(taps[..., used]), used - used[0], lag + int(used[0])
        return _Held(sources, Window(knots, taps, positions), lag)

    @functools.cached_property
    def _spacings(self) -> np.ndarray:
        world = self._medium.world
        _, metres, periods = world.pace
        cycles = metres * (world.center_freq_hz + BAND_EDGE * world.sample_rate) / SPEED_OF_LIGHT_M_S
        fades = any(link.derived and link.derived.fades for links in self._by_source.values() for link in links)
        widest = np.minimum(knot_spacings(cycles), _STEP_M / np.maximum(metres, 1e-12))
        widest = np.minimum(widest, KNOT_PERIODS / np.maximum(periods * fades, 1e-12))
        return np.clip(widest, 1, self._spacing or None).astype(np.int64)

    def _make_weave(self, sources: tuple[str, ...]) -> tuple[Weave, list[slice]]:
        medium = self._medium
        columns = _stacked({name: tape_rows(self._by_source[name][0], medium.nodes) for name in sources})
        strands = [
            Strand(link, self._rows[link.target], columns[name], medium.pad(link))
            for name in sources for link in self._by_source[name]
        ]  # fmt: skip
        return Weave(strands, (self._num_rx, columns[sources[-1]].stop), medium.nodes, self._reader), [
            *columns.values()
        ]

    def _make_work(self, num_tx: int) -> tuple[TrackFilter, np.ndarray, np.ndarray]:
        length = max(_PIECE_VALUES // (num_tx + self._num_rx), 8192) + 40  # not a power of two, for the cache's sake
        x, y = (np.empty((rows, length), np.complex64) for rows in (num_tx, self._num_rx))
        return TrackFilter(num_tx, self._num_rx), x, y


def tape_rows(link: Link, nodes: Mapping[str, Node]) -> int:
    if link.tapped:
        return nodes[link.source].num_tx
    return 1 if link.spreads else nodes[link.target].num_rx


def _stacked(counts: Mapping[str, int]) -> dict[str, slice]:
    return {name: slice(*ends) for name, ends in zip(counts, pairwise(np.cumsum([0, *counts.values()]).tolist()))}


def _runs(pairs: list[tuple[slice, slice]]) -> list[tuple[slice, slice]]:
    """Neighbours joined, so that their rows are added in one step."""
    runs = pairs[:1]
    for own, rows in pairs[1:]:
        joins = runs[-1][1].stop == rows.start
        runs[len(runs) - joins :] = [
            (slice(runs[-1][0].start, own.stop), slice(runs[-1][1].start, rows.stop)) if joins else (own, rows)
        ]
    return runs


def _knots_of(link: Link) -> tuple[int, list[int]]:
    """The spacing that its stages need, or 0 if they hold still; and the corners of their live changes."""
    plans = [stage.knots() for stage in link.stages] if link.tapped else []
    return min((spacing for spacing, _ in plans if spacing), default=0), [
        corner for _, corners in plans for corner in corners
    ]


def _parts(spans: Mapping[str, list[list[int]]]) -> Iterator[tuple[tuple[str, ...], int, int]]:
    """Stretches of the input, each with the sources that sound in it."""
    spans = {name: own for name, own in spans.items() if own}
    edges = sorted({edge for own in spans.values() for span in own for edge in span})
    sounding: set[str] = set()
    first = last = 0
    for start, stop in pairwise(edges):
        now = {name for name, own in spans.items() if any(low < stop and start < high for low, high in own)}
        brief = (last - first < _SHORTEST_PART and sounding & now) or (
            stop - start < _SHORTEST_PART and now and now <= sounding
        )
        if sounding and now != sounding and not brief:
            yield tuple(name for name in spans if name in sounding), first, last
            sounding = set()
        first, last, sounding = first if sounding else start, stop, sounding | now
    if sounding:
        yield tuple(name for name in spans if name in sounding), first, last


class Mixer:
    """For some receivers, whose antennas are the rows of the output."""

    def __init__(self, medium: Medium, receivers: Sequence[str]) -> None:
        self._medium = medium
        self.rows = _stacked({name: medium.nodes[name].num_rx for name in receivers})
        links = [link for link in medium.links.values() if link.target in self.rows]
        self._chained = [link for link in links if not link.tapped]
        groups: dict[Any, list[Link]] = {}
        for link in sorted(links, key=lambda link: self.rows[link.target].start):
            if link.tapped or link.placed:
                groups.setdefault((link.placed, _knots_of(link)[0], link.tapped or link.target), []).append(link)
        self._banks = [Bank(medium, part, self.rows) for group in groups.values() for part in _connected(group)]
        self._alone = len(self.rows) == len(self._chained) == 1 and not self._banks

    def forget(self) -> None:
        for bank in self._banks:
            bank.forget()

    def mix(self, n: int, count: int, tapes: Mapping[str, Tape], absent: Collection[str] = ()) -> np.ndarray:
        """The chains of `absent` transmitters stand still."""
        out = None if self._alone else np.zeros((max(each.stop for each in self.rows.values()), count), np.complex64)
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
        out = np.zeros((max(each.stop for each in self.rows.values()), count), np.complex64) if out is None else out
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
