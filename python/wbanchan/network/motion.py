"""Where bodies, vehicles and nodes are, and which way they face, at any sample."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..dsp.legs import END_OF_TIME
from ..dsp.lines import Line
from ..models.body import ACTION_DOPPLER_HZ, ACTIONS
from ..models.source import SPEED_OF_LIGHT_M_S, doppler_hz
from ..settings import Array, Choice, refusal

_TURN_S = 0.5  # assumed: how long it takes to turn at a corner, or to set off
_WALKING_M_S, _WALK_ON_THE_SPOT_KMH = 0.1, 3.0
_FARTHEST_M = 1e9


def _position(name: str, value: Any) -> np.ndarray:
    metres = Array("two or three numbers: x, y and height")(name, value)
    if len(metres) not in (2, 3) or abs(metres).max() > _FARTHEST_M:
        raise refusal(name, value, "two or three numbers: x, y and height, within 1e9 m")
    return np.pad(metres, (0, 3 - len(metres)))


def _timed(name: str, value: Any, widths: tuple[int, ...], description: str) -> np.ndarray:
    rows = Array(description, (2,))(name, value)
    if rows.shape[1] not in widths or abs(rows).max() > _FARTHEST_M:
        raise refusal(name, value, f"{description}, within 1e9")
    if len(late := np.flatnonzero(np.diff(rows[:, 0], prepend=-1e-300) <= 0)):
        raise ValueError(f"{name}, row {late[0]} (counted from 0): the times must rise, from 0 on")
    return np.pad(rows, [(0, 0), (0, max(widths) - rows.shape[1])])


def _route(name: str, value: Any) -> np.ndarray:
    return _timed(name, value, (3, 4), "rows of seconds, x, y and an optional height")


def _facing(name: str, value: Any) -> np.ndarray:
    return _timed(
        name,
        value if isinstance(value, list | tuple | np.ndarray) else [[0, value]],
        (2,),
        "degrees, or rows of seconds and degrees",
    )


LEAST_DISTANCE_M = 0.01  # at which a law of loss is read
PLACE_KEYS = {"position_m": (None, _position), "route": (None, _route)}
VEHICLE_KEYS = PLACE_KEYS | {"facing_deg": (None, _facing)}
BODY_KEYS = VEHICLE_KEYS | {"action": (None, Choice(ACTIONS))}


def _stepped(samples: np.ndarray, values: np.ndarray, first: float, length: float) -> Line:
    """From each of these samples on it makes for the next value, in `length` or half the time that there is."""
    arrivals = samples + np.clip(np.floor(np.diff(samples, append=np.inf) / 2), 0, max(round(length), 1))
    points, kept = np.unique(np.c_[samples, arrivals], return_index=True)
    levels = np.c_[np.append(first, values[:-1]), values].ravel()[kept]
    return Line(points, levels[:, None]) if np.ptp(levels) else Line(points[:1], levels[:1, None])


@dataclass(frozen=True, eq=False)
class Mover:
    """A body, a vehicle or a node of its own. In a vehicle, its place and heading count from the vehicle's."""

    keys: Mapping[str, Any]
    place: Line
    heading: Line  # radians
    walking: Line  # from 0 to 1
    fading: Line  # Doppler periods so far

    @classmethod
    def planned(cls, keys: Mapping[str, Any], sample_rate: float, center_freq_hz: float, heading: float = 0) -> "Mover":
        if keys["position_m"] is not None and keys["route"] is not None:
            raise ValueError("give position_m or route, not both")
        rows = (
            keys["route"]
            if keys["route"] is not None
            else np.append(0, np.zeros(3) if keys["position_m"] is None else keys["position_m"])[None]
        )
        place = _line("route", rows, sample_rate)
        steps_m, turn = np.diff(place.values, axis=0), _TURN_S * sample_rate
        speeds = np.append(place.rates(place.samples) * sample_rate, 0)
        if (moves := np.flatnonzero(steps_m[:, :2].any(axis=1))).size:
            angles = np.unwrap(np.arctan2(steps_m[moves, 1], steps_m[moves, 0]))
        if keys.get("facing_deg") is not None:
            facing = _line("facing_deg", keys["facing_deg"] * [1, math.pi / 180], sample_rate)
        elif moves.size and "facing_deg" in keys:
            facing = _stepped(place.samples[moves], angles, angles[0], turn)
        else:
            facing = Line(np.zeros(1), np.full((1, 1), heading))

        action, walks = keys.get("action"), speeds > _WALKING_M_S
        idle_hz = ACTION_DOPPLER_HZ[action or "still"]
        if action == "walking":
            idle_hz = doppler_hz(_WALK_ON_THE_SPOT_KMH, center_freq_hz)
        shares = walks * 1.0 if action is None else np.full(len(walks), action != "still", float)
        rates_hz = np.where(walks, speeds * center_freq_hz / SPEED_OF_LIGHT_M_S, idle_hz) * ("action" in keys)
        times = np.concatenate([[-1], place.samples, [END_OF_TIME]])
        periods = np.append(0, np.cumsum(np.append(rates_hz[-1], rates_hz) * np.diff(times))) / sample_rate
        walking = _stepped(place.samples, shares, shares[0] if action or not place.samples[0] else 0, turn)
        return cls(keys, place, facing, walking, Line(times, periods[:, None] - rates_hz[-1] / sample_rate))._checked(
            sample_rate
        )

    def changed(
        self, changes: Mapping[str, Any], now: int, ramp: int, sample_rate: float, center_freq_hz: float
    ) -> "Mover":
        """It dashes to where it should be, so that no phase jumps."""
        moved = {"position_m": None, "route": None} if PLACE_KEYS.keys() & changes else {}
        heading = self.heading.at(np.array([now])).item()
        new = Mover.planned({**self.keys, **moved, **changes}, sample_rate, center_freq_hz, heading)
        if not now:
            return new
        turns = round((heading - new.heading.at(np.array([now + ramp])).item()) / (2 * math.pi))
        ahead = self.fading.at(np.array([now])) - new.fading.at(np.array([now]))
        return Mover(
            new.keys,
            self.place.then(new.place, now, ramp) if moved else self.place,
            self.heading.then(new.heading._replace(values=new.heading.values + 2 * math.pi * turns), now, ramp),
            self.walking.then(new.walking, now, ramp),
            self.fading.then(new.fading._replace(values=new.fading.values + ahead), now, 0),
        )._checked(sample_rate)

    @functools.cached_property
    def course(self) -> Line:
        """Place, heading, walking and fading in one."""
        lines = (self.place, self.heading, self.walking, self.fading)
        samples = np.unique(np.concatenate([line.samples for line in lines]))
        return Line(samples, np.hstack([line.at(samples) for line in lines]))

    @property
    def action(self) -> str:
        """For a model that cannot follow it from moment to moment."""
        route = self.keys["route"]
        return self.keys.get("action") or (
            "walking" if route is not None and np.ptp(route[:, 1:], axis=0).any() else "still"
        )

    def _checked(self, sample_rate: float) -> "Mover":
        if self.place.rates(self.place.samples).max(initial=0) * sample_rate > SPEED_OF_LIGHT_M_S / 2:
            raise ValueError("it would move at over half the speed of light")
        return self


def _line(name: str, rows: np.ndarray, sample_rate: float) -> Line:
    samples = np.rint(rows[:, 0] * sample_rate)
    if (np.diff(samples) < 1).any() or samples[-1] > 2**60:
        raise ValueError(f"the times of {name} must be a sample or more apart, and within 2^60 samples")
    return Line(samples, rows[:, 1:])


class Spot(NamedTuple):
    """Where a node is: on a mover, in metres forward, left and up."""

    mover: str
    offset_m: tuple[float, float, float] = (0, 0, 0)
    backwards: bool = False


class Poses(NamedTuple):
    """Each is (samples, nodes, ...)."""

    positions_m: np.ndarray
    facing: np.ndarray  # a complex number of size 1, in the floor's plane
    walking: np.ndarray
    fading: np.ndarray


@dataclass(frozen=True, eq=False)
class World:
    sample_rate: float
    center_freq_hz: float
    movers: Mapping[str, Mover]
    rides_in: Mapping[str, str]
    spots: list[Spot | None]  # for each node

    def changed(self, name: str, changes: Mapping[str, Any], now: int, ramp: int) -> "World":
        mover = self.movers[name].changed(changes, now, ramp, self.sample_rate, self.center_freq_hz)
        return replace(self, movers={**self.movers, name: mover})

    def carriers(self, node: int) -> list[str]:
        """The movers that a node goes with."""
        spot = self.spots[node]
        return [] if spot is None else [spot.mover, *filter(None, [self.rides_in.get(spot.mover)])]

    def poses(self, samples: np.ndarray, nodes: Any = None) -> Poses:
        numbers, offsets_m, outwards = self._spots if nodes is None else (each[list(nodes)] for each in self._spots)
        names, times = list(self.movers), samples.astype(float)
        table = np.zeros((len(names) + 1, len(times), 6))  # the last is for nodes without a place
        for number in set(numbers.tolist()) - {-1}:
            table[number] = self.course(names[number], times)
        table = table[numbers].swapaxes(0, 1)
        facing = np.exp(1j * table[..., 3])
        return Poses(table[..., :3] + _turned(offsets_m, facing), facing * outwards, table[..., 4], table[..., 5])

    def course(self, name: str, times: np.ndarray) -> np.ndarray:
        """A mover's `course`, with any vehicle's taken in."""
        own = self.movers[name].course.at(times)
        if name in self.rides_in:
            vehicle = self.course(self.rides_in[name], times)
            own[:, :3] = vehicle[:, :3] + _turned(own[:, :3], np.exp(1j * vehicle[:, 3]))
            own[:, 3] += vehicle[:, 3]
        return own

    @functools.cached_property
    def _spots(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        numbers = {name: number for number, name in enumerate(self.movers)}
        rows = [
            (numbers[each.mover], each.offset_m, 1 - 2 * each.backwards) if each else (-1, (0, 0, 0), 1)
            for each in self.spots
        ]
        return tuple(map(np.array, zip(*rows)))  # type: ignore[return-value]

    def corners(self, names: Any) -> np.ndarray:
        """The samples between which these movers go straight, and turn steadily."""
        lines = [line for name in names for line in (self.movers[name].place, self.movers[name].heading)]
        return np.unique(np.concatenate([[0.0], *(line.samples for line in lines)]))

    @functools.cached_property
    def pace(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """All corners, from the start of time to its end. Between them, bounds on the metres a sample at which any two
        nodes part, and on the Doppler periods a sample of a body's fading."""
        times = np.concatenate([[-END_OF_TIME], self.corners(self.movers), [END_OF_TIME]])
        speeds, fading = np.zeros((2, len(self.movers) + 2, len(times) - 1))
        for number, (name, mover) in enumerate(self.movers.items()):
            speeds[number], fading[number] = self._speeds(name, times), mover.fading.rates(times)
        return times, np.sort(speeds, axis=0)[-2:].sum(axis=0), fading.max(axis=0)

    @functools.cached_property
    def span_m(self) -> float:
        """No two nodes are ever farther apart."""
        places_m = [mover.place.values for name, mover in self.movers.items() if name not in self.rides_in]
        arm_m = 2 + max((self._arm_m(name) for name in self.rides_in), default=0)
        return float(np.linalg.norm(np.ptp(np.vstack(places_m), axis=0))) + 2 * arm_m if places_m else 0.0

    def _arm_m(self, name: str) -> float:
        return float(np.linalg.norm(self.movers[name].place.values, axis=1).max()) + 0.5

    def _speeds(self, name: str, times: np.ndarray, arm_m: float = 0.5) -> np.ndarray:
        mover = self.movers[name]
        own = mover.place.rates(times) + arm_m * mover.heading.rates(times)
        return own + self._speeds(self.rides_in[name], times, self._arm_m(name)) if name in self.rides_in else own

    def waypoints(self, first: int, second: int, since: int) -> np.ndarray:
        """Rows of seconds and the distance between two nodes, within 0.1% of it in between."""

        def distances_m(samples: np.ndarray) -> np.ndarray:
            return distance_m(*self.poses(samples, (first, second)).positions_m.swapaxes(0, 1))

        samples = self.corners(self.carriers(first) + self.carriers(second))
        samples = np.append(since, samples[samples > since])
        samples = np.unique(np.rint(np.interp(np.arange(4 * len(samples) - 3) / 4, np.arange(len(samples)), samples)))
        for _ in range(24):
            middles = np.floor((samples[1:] + samples[:-1]) / 2)
            known_m, true_m = distances_m(samples), distances_m(middles)
            bent = abs(np.interp(middles, samples, known_m) - true_m) > 5e-4 * true_m
            if not bent.any():
                break
            samples = np.union1d(samples, middles[bent])
        return np.c_[samples / self.sample_rate, distances_m(samples)]


def distance_m(first_m: np.ndarray, second_m: np.ndarray, least_m: float = LEAST_DISTANCE_M) -> np.ndarray:
    """No law of loss holds at a distance of 0."""
    apart_m = first_m - second_m
    return np.maximum(np.sqrt(np.einsum("...k,...k", apart_m, apart_m)), least_m)


def _turned(offsets_m: np.ndarray, facing: np.ndarray) -> np.ndarray:
    flat = (offsets_m[..., 0] + 1j * offsets_m[..., 1]) * facing
    return np.stack([flat.real, flat.imag, offsets_m[..., 2] + 0 * flat.real], axis=-1)
