"""The taps of many links at shared knots, as one filter from their transmit antennas to their receive antennas."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..dsp.delay import FILTER_DELAY, WIDTH, check_length, convolved, moving_taps
from ..dsp.track import Window
from ..models.source import SPEED_OF_LIGHT_M_S
from .derived import PairLaw, bearings
from .links import Link
from .motion import Poses, World, distance_m
from .nodes import Node


class Strand(NamedTuple):
    """A link's place in a filter."""

    link: Link
    rows: slice  # of receive antennas
    columns: slice
    pad: int  # samples of delay that make it as late as all others


class StageTaps:
    """Reads stages at knots, and keeps each one's last window."""

    def __init__(self) -> None:
        self._windows: dict[int, Window] = {}
        self._room = np.empty(0, np.complex64)

    def room(self, shape: tuple[int, ...]) -> np.ndarray:
        """Zeros, where the last ones were: fresh memory would cost more than the taps do."""
        if len(self._room) < (size := math.prod(shape)):
            self._room = np.empty(size, np.complex64)
        self._room[:size].view(np.uint8).fill(0)
        return self._room[:size].reshape(shape)

    def at(self, stage: Any, knots: np.ndarray, ahead: int) -> np.ndarray:
        """(knots, num_rx, num_tx, taps), with the zeros between far echoes."""
        parts, done, window = [], 0, self._windows.get(id(stage))
        while done < len(knots):
            n = int(knots[done])
            if window is None or not window.knots[0] <= n < window.knots[-1]:
                window = self._windows[id(stage)] = stage.window(n, ahead and int(knots[-1]) - n + ahead)
            count = len(knots) if knots[-1] < window.knots[-1] else int(knots.searchsorted(window.knots[-1]))
            taps, done = window.at(knots[done:count]), count
            if len(window.positions) <= window.positions[-1]:
                taps, sparse = np.zeros((*taps.shape[:3], window.positions[-1] + 1), np.complex64), taps
                taps[..., window.positions] = sparse
            parts.append(taps)
        return parts[0] if len(parts) == 1 else np.concatenate(_as_long(parts))


def _as_long(parts: list[np.ndarray]) -> list[np.ndarray]:
    longest = max(each.shape[-1] for each in parts)
    return [
        each if each.shape[-1] == longest else np.pad(each, [(0, 0)] * 3 + [(0, longest - each.shape[-1])])
        for each in parts
    ]


class Flights:
    """The gain and the delay that links have from where their ends are, and from the user's matrix of losses."""

    def __init__(self, links: Sequence[Link], nodes: Mapping[str, Node]) -> None:
        ends = [
            link.derived.ends if link.derived else (nodes[link.source].number, nodes[link.target].number)
            for link in links
        ]
        self.ends, self._placed = np.array(ends).T, np.array([link.placed for link in links])
        self._fixed_db = np.array(
            [link.derived.shadowing_db if link.derived else link.loss_db or 0.0 for link in links]
        )
        self._laws: dict[PairLaw, list[int]] = {}
        for number, link in enumerate(links):
            if link.derived:
                self._laws.setdefault(link.derived.law, []).append(number)

    def at(self, world: World, poses: Poses) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Gains, delays in samples, and for each end the other's direction: (knots, links) each."""
        distances_m, directions = bearings(poses, self.ends)
        loss_db = self._fixed_db + np.zeros(distances_m.shape)
        for law, chosen in self._laws.items():
            walking = poses.walking[:, self.ends[:, chosen]].swapaxes(0, 1)
            loss_db[:, chosen] += law.loss_db(distances_m[:, chosen], directions[..., chosen], walking)
        first_m, second_m = poses.positions_m[:, self.ends].swapaxes(0, 1)
        delays_s = self._placed / SPEED_OF_LIGHT_M_S * distance_m(first_m, second_m, 0)
        gains = np.exp(-np.log(10) / 20 * loss_db - 2j * np.pi * (delays_s * world.center_freq_hz % 1))
        return gains, delays_s * world.sample_rate, directions


class Weave:
    """Some strands, ready to be read at any knots."""

    def __init__(self, strands: Sequence[Strand], shape: tuple[int, int], nodes: Mapping[str, Node], reader: StageTaps):
        self._strands, self._shape, self._reader = strands, shape, reader
        self._flights, self._placed = Flights([strand.link for strand in strands], nodes), strands[0].link.placed
        # Links of one antenna, with no stage, are all written at once.
        self._plain = [number for number, strand in enumerate(strands) if _is_plain(strand)]
        derived: list[Any] = [strand.link.derived for strand in strands]
        self._faded = [number for number in self._plain if derived[number].fades]
        self._fades = [derived[number].fades[0][0] for number in self._faded]
        self._two_bodies = np.array([[bool(each and not each.one_body)] for each in derived])
        self._doubled = len({(each.rows.start, each.columns.start) for each in strands}) < len(strands)
        self._others = sorted(set(range(len(strands))) - set(self._plain))
        self._plain_places = tuple(
            np.array([[strands[k].rows.start, strands[k].columns.start] for k in self._plain], int).reshape(-1, 2).T
        )

    def taps(self, world: World, knots: np.ndarray, ahead: int) -> tuple[np.ndarray, int]:
        """(knots, receive antennas, transmit antennas, taps), and a delay in samples that they all have besides."""
        strands, count = self._strands, len(knots)
        poses = world.poses(knots[: count if self._placed else 1], None if self._placed else [0] * len(world.spots))
        gains, delays, directions = self._flights.at(world, poses)
        first, second = poses.fading.T[self._flights.ends]
        periods = first + second * self._two_bodies  # (links, knots)
        if self._faded:
            gains[:, self._faded] *= np.array([each.at(periods[k]) for k, each in zip(self._faded, self._fades)]).T
        delays = delays + [strand.pad for strand in strands]
        lag = int(delays.min() + 0.5)
        check_length(float(delays.max()) - lag)
        if self._placed:
            flights = moving_taps(gains.reshape(-1, 1), (delays - lag).reshape(-1, 1)).reshape(count, len(strands), -1)
        filters, shared = [], dict[Any, Any]()
        for number in self._others:
            link, rows, columns, pad = strands[number]
            if (key := (link.parts, link.derived)) not in shared:  # the way back has the same
                shared[key] = self._fading(link, knots, ahead, periods[number], directions[..., number])
            taps = shared[key].swapaxes(1, 2) if link.transposed and link.tapped else shared[key]
            if self._placed:
                first = int(delays[:, number].min() + 0.5) - lag
                flight = flights[:, number, None, None, first : int(delays[:, number].max() + 0.5) - lag + WIDTH]
                taps = convolved(taps, flight)
            else:
                first, taps = pad - lag, taps if link.loss_db is None else taps * np.complex64(gains[0, number])
            if taps.shape[1:3] == (1, 1) and not link.spreads:
                taps = (
                    taps * np.eye(rows.stop - rows.start, dtype=np.float32)[:, :, None]
                    if rows.stop > rows.start + 1
                    else taps
                )
            filters.append((rows, columns, first, taps))
        length = max(
            [first + taps.shape[-1] for _, _, first, taps in filters] + [flights.shape[-1] if self._placed else 0]
        )
        whole = self._reader.room((count, *self._shape, length))
        if self._plain:
            whole[:, self._plain_places[0], self._plain_places[1], : flights.shape[-1]] = flights[:, self._plain]
        for rows, columns, first, taps in filters:
            place = whole[:, rows, columns, first : first + taps.shape[-1]]
            place[...] = place + taps if self._doubled else taps
        return whole, lag

    def _fading(
        self, link: Link, knots: np.ndarray, ahead: int, periods: np.ndarray, directions: np.ndarray
    ) -> np.ndarray:
        """As from the link's first node to its second."""
        factors = [self._reader.at(stage, knots, ahead) for stage in link.stages] if link.tapped else []
        if (derived := link.derived) and derived.fades:
            factors.append(
                np.array([[each.at(periods) for each in row] for row in derived.fades], np.complex64).transpose(
                    2, 0, 1
                )[..., None]
            )
        if derived and derived.rays_by_direction:
            weights = derived.ray_weights(directions).astype(np.float32)
            seen = [
                weights[:, way, None, None, None] * self._reader.at(rays, knots[:1], 0)
                for way, rays in enumerate(derived.rays_by_direction) if weights[:, way].any()
            ]  # fmt: skip
            factors.append(np.sum(_as_long(seen), axis=0))
        taps = factors[0] if factors else np.ones((1, 1, 1, 1), np.complex64)
        for factor in factors[1:]:
            taps = convolved(taps, factor)
        return taps


def _is_plain(strand: Strand) -> bool:
    link, rows, columns, _ = strand
    simple = link.derived is not None and not link.parts and not link.derived.rays_by_direction
    return simple and rows.stop - rows.start == columns.stop - columns.start == 1


def longest_tap(link: Link) -> int:
    """Of what the mixer reads, without the time of flight."""
    rays = link.derived.rays_by_direction if link.derived else []
    own = sum(stage.longest_tap for stage in link.stages) if link.tapped else 0
    return own + max((each.longest_tap for each in rays), default=0) + 2 * FILTER_DELAY * link.placed
