"""The two halves of a running node. All of them count samples on one clock."""

import math
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
import zmq

from ..channels.pace import Pace
from ..dsp.jit import unchecked
from ..dsp.limiter import energy, limit
from ..log import log
from ..network.air import Air
from ..network.nodes import Node
from ..network.schedule import Change
from .meters import Meter
from .ports import MAX_MESSAGE, InPort, OutPort

MAX_BACKLOG = 2**20  # samples an antenna; one message more may come on top

Listener = Callable[[int, np.ndarray], None]  # of (antennas, n) samples, and the number of the first


class Transmitter:
    def __init__(self, context: zmq.Context, node: Node) -> None:
        self.node, self.ports = node, [InPort(context, node, address) for address in node.tx]
        self.receivers: list[Receiver] = []
        self.listeners: list[Listener] = []
        self.present = not node.optional
        self.active_at, self.meter, self._late = 0.0, Meter(len(self.ports)), 0
        self.latest: np.ndarray | None = None
        self.stop = 0  # every antenna has sent up to this sample
        self.read_to = self._on_air_to = 0  # every receiver has read up to this sample

    def move_to(self, places: list[int], audible_from: int = 0) -> None:
        for port, at in zip(self.ports, places):
            port.move_to(at, audible_from)
        self.stop = min(places)

    def arrive(self) -> None:
        """An optional node joins, and is heard from the present on."""
        if not self.present:
            self.present = True
            now = max([*(port.stop for port in self.ports), *(each.position for each in self.receivers)])
            self.move_to([now] * len(self.ports))

    def take(self, port: InPort, samples: np.ndarray, now: float) -> None:
        self.active_at, antenna, heard_to = now, self.ports.index(port), 0
        for each in self.receivers:
            if each.present and each.position > heard_to:
                heard_to = each.position
        late = port.append(samples, heard_to)
        self.stop = min([each.stop for each in self.ports])
        self.meter.counts[antenna] += len(samples)
        self.meter.energies[antenna] += energy(samples)
        if late and not antenna:
            if not self._late:
                log.warning("%s sends for a time that has passed; it is heard once it has caught up", self.node.name)
            self._late += late

    def go_on_air(self, air: Air, stop: int) -> None:
        """Hand over all up to this sample that has not been."""
        at = max(self._on_air_to, self.read_to)
        while at < stop:
            rows = [port.peek(at) for port in self.ports]
            count = min(stop - at, *[row if type(row) is int else len(row) for row in rows])  # type: ignore[arg-type]
            if int not in map(type, rows):
                x = rows[0][None, :count] if len(rows) == 1 else np.stack([row[:count] for row in rows])  # type: ignore[index]
                air.send(self.node.name, at, x)
                self.latest = x
                for listener in self.listeners:
                    listener(at, x)
            at += count
        self._on_air_to = at

    def release(self, air: Air) -> None:
        self.read_to = min([each.position for each in self.receivers]) if self.receivers else self.stop
        air.release(self.node.name, self.read_to)
        for port in self.ports:
            port.release(self.read_to, air.history + 2 * air.end_delay)

    def has_room(self, port: InPort) -> bool:
        return port.stop - self.read_to < MAX_BACKLOG

    def report(self) -> dict[str, Any]:
        bad = {f"{why}, antenna {n}": k for n, port in enumerate(self.ports) for why, k in port.bad_messages.items()}
        queued = max(port.queued for port in self.ports)
        return {
            "present": self.present,
            **self.meter.report(),
            "queued": queued,
            "late": self._late,
            "bad_messages": bad,
        }


class Receiver:
    def __init__(self, context: zmq.Context, node: Node, sources: list[Transmitter], own: Transmitter | None) -> None:
        self.node, self.ports = node, [OutPort(context, node, address) for address in node.rx]
        self.sources, self._own_transmitter = sources, own
        self.listeners: list[Listener] = []
        self.latest: np.ndarray | None = None
        self.schedule: deque[tuple[int, Change]] = deque()  # those that it must stop for, each with its number
        self.tag_delay: int | None = None  # if it carries its one source's tags
        self.position, self.pace, self._counts = 0, Pace(MAX_MESSAGE), {"clipped": 0, "over_full_scale": 0}
        self.present = not node.optional
        self.active_at, self.meter = 0.0, Meter(len(self.ports))

    def pacers(self) -> list[Transmitter]:
        """Who must send before this can go on. With all its sources away, a radio is paced by its own transmitter."""
        present = [source for source in self.sources if source.present]
        return present or [source for source in [self._own_transmitter] if source and source.present]

    @property
    def available(self) -> int:
        if pacers := self.pacers():
            return min([source.stop for source in pacers]) - self.position
        return max((source.stop for source in self.sources), default=0) - self.position  # what they left behind

    @property
    def hungry(self) -> bool:
        wanted = False
        for port in self.ports:
            if port.queued >= MAX_BACKLOG:
                return False
            wanted = wanted or (not port.queued and port.ready)
        return wanted

    def next_stretch(self, available: int) -> tuple[int, tuple[str, ...]]:
        """How many samples can be made in one go, and which sources have sent nothing for that time."""
        count, absent = min(available, MAX_MESSAGE), ()
        if self.schedule:
            count = min(count, self.schedule[0][1].sample - self.position)
        for source in self.sources:
            for port in source.ports:
                length, sounds = port.stretch(self.position)
                count, absent = min(count, length), absent if sounds else (*absent, source.node.name)  # type: ignore[assignment]
        return count, absent

    def skip(self) -> None:
        """While an optional node is away its time passes unheard."""
        self.position += max(self.available, 0)
        self.drop_queued()

    def drop_queued(self) -> None:
        for port in self.ports:
            port.clear()

    def take(self, y: np.ndarray) -> None:
        """Queue what it has heard. This touches no socket, so any thread may."""
        ceiling, meter, count = self.node.limit, self.meter, y.shape[1]
        for antenna, port in enumerate(self.ports):
            row = y[antenna]
            own_energy = energy(row)
            if not 0 < own_energy <= (ceiling or 1.0) ** 2 and (
                beyond := unchecked(limit)(row, ceiling or 1.0, bool(ceiling))
            ):
                self._counts["clipped" if ceiling else "over_full_scale"] += beyond
                own_energy = energy(row) if ceiling else own_energy
            meter.counts[antenna] += count
            meter.energies[antenna] += own_energy
            if self.tag_delay is None:
                port.append(row)
            else:
                tagged = self.sources[0].ports
                port.append(row, tagged[antenna % len(tagged)].tags_from(self.position - self.tag_delay, count))
        for listener in self.listeners:
            listener(self.position, y)
        self.position, self.latest = self.position + count, y

    def report(self, noise_dbfs: float) -> dict[str, Any]:
        noise = noise_dbfs if noise_dbfs > -math.inf else None
        return {"present": self.present, **self.meter.report(), **self._counts, "noise_dbfs": noise}
