"""Links as one filter. Each transmitter is transformed once, each receiver once, and silence never."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..dsp.filter import TrackFilter
from ..dsp.legs import knots_between
from ..dsp.memory import add_rows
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
_AHEAD = 2**20
_SHORTEST_PART = 1024  # samples with one set of transmitters: a new set takes as long as filtering this many
_STEP_M = 0.01  # the most that two nodes part between knots, where the wavelength would allow more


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
        for link in sorted(links, key=lambda link: medium.nodes[link.source].number):
            self._by_source.setdefault(tape_of(link), []).append(link)
        self._rows = stacked({link.target: medium.nodes[link.target].num_rx for link in links})
        self._outputs = _runs([(own, rows[name]) for name, own in self._rows.items()])
        self._num_rx, self.reach = max(each.stop for each in self._rows.values()), max(map(medium.reach, links))
        self._placed, (self._spacing, _) = links[0].placed, knots_of(links[0])
        self._corners = np.array(sorted({corner for link in links for corner in knots_of(link)[1]}), np.int64)
        self._weaves: dict[tuple[str, ...], Any] = {}
        self._works: dict[int, Any] = {}
        self.is_whole = list(self._by_source) == list(self._rows) == list(medium.nodes)  # all nodes, to all
        self._held: _Held | None = None
        self._next: int | None = None  # the sample that the filter's memory is ready for
        self._ahead = 0

    def forget(self) -> None:
        self._next = None

    def add_to(self, out: np.ndarray, n: int, tapes: Mapping[str, Tape]) -> None:
        """Column 0 is sample n. Each part of the input rings on by itself, so no two sets of transmitters overlap."""
        stop = n + out.shape[1]
        for sources, first, last in self._parts(n, stop, tapes):
            at, end, own = max(first, n), min(last + self.reach, stop), [tapes[name] for name in sources]
            if first > n - self.reach or last < n:
                self._next = None  # the filter's memory holds samples that are not this part's
            while at < end:
                held, (running, x, y), columns = self._ready(sources, own, (first, last), at, end)
                count = min(end, int(held.taps.knots[-1]), at + x.shape[1]) - at
                for tape, rows in zip(own, columns):
                    tape.read_into(x[rows, :count], at - held.lag, first, last)
                running.run(held, at, x, y, 0, count)
                for mine, rows in self._outputs:
                    add_rows(y, mine.start, mine.stop, count, out, rows.start, at - n)
                at = self._next = at + count
            self._next = stop if last == stop and stop - first >= self.reach else None

    def pass_whole(self, x: np.ndarray, out: np.ndarray, n: int, tapes: Mapping[str, Tape]) -> int:
        """Where all its transmitters send, and are the rows of x, nothing need be copied. Returns how far that went."""
        at, stop, sources = n, n + x.shape[1], tuple(self._by_source)
        if self._parts(n, stop, tapes) == [(sources, n - self.reach, stop)]:
            while at < stop:
                held, (running, *_), _ = self._ready(
                    sources, [tapes[name] for name in sources], (n - self.reach, stop), at, stop
                )
                if held.lag:
                    break
                self._next = min(stop, int(held.taps.knots[-1]))
                running.run(held, at, x, out, at - n, self._next - n)
                at = self._next
        return at

    def _parts(self, n: int, stop: int, tapes: Mapping[str, Tape]) -> list[tuple[tuple[str, ...], int, int]]:
        return list(_parts({name: tapes[name].spans(n - self.reach, stop) for name in self._by_source}))

    def _ready(self, sources: tuple[str, ...], tapes: list[Tape], heard: tuple[int, int], at: int, end: int) -> Any:
        """The window of sample `at`, a filter that has the input before it, and each source's rows."""
        weave, columns = _kept(self._weaves, sources, self._make_weave, 64)
        held, work = self._held, _kept(self._works, columns[-1].stop, self._make_work, 4)
        resumed = held is not None and held.sources == sources and at == self._next
        if held is None or held.sources != sources or not held.taps.knots[0] <= at < held.taps.knots[-1]:
            self._ahead = min(max(2 * self._ahead * resumed, end - at + self.reach), _AHEAD)
            held = self._held = self._window(sources, weave, columns[-1].stop, at)
            resumed = False
        if not resumed:
            past = np.empty((columns[-1].stop, held.taps.positions[-1]), np.complex64)
            for tape, rows in zip(tapes, columns):
                tape.read_into(past[rows], at - held.lag - past.shape[1], *heard)
            work[0].resume(held, past)
        self._next = at
        return held, work, columns

    def _window(self, sources: tuple[str, ...], weave: Weave, num_tx: int, n: int) -> _Held:
        most = int(np.clip(_WINDOW_VALUES // (self._num_rx * num_tx * min(self.reach, 256)), 32, 1024))
        if self._placed:
            knots = knots_between(self._medium.world.pace[0], self._spacings, n, self._ahead, most)
        else:
            knots = grid(n, self._ahead, self._spacing or 2**24, most)
        if len(corners := self._corners[(self._corners > knots[0]) & (self._corners < knots[-1])]):
            knots = np.union1d(knots, corners)
        taps, lag = weave.taps(self._medium.world, knots, self._ahead - self._ahead // 4)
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
        columns = stacked({name: tape_rows(self._by_source[name][0], medium.nodes) for name in sources})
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


def _kept(made: dict[Any, Any], key: Any, make: Callable[[Any], Any], most: int) -> Any:
    """`lru_cache` would tie a bank to itself, and so hold its memory long after a live change."""
    if key not in made:
        if len(made) >= most:
            del made[next(iter(made))]
        made[key] = make(key)
    return made[key]


def tape_rows(link: Link, nodes: Mapping[str, Node]) -> int:
    if link.tapped:
        return nodes[link.source].num_tx
    return 1 if link.spreads else nodes[link.target].num_rx


def stacked(counts: Mapping[str, int]) -> dict[str, slice]:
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


def knots_of(link: Link) -> tuple[int, list[int]]:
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
