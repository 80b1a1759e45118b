"""The two halves of a running node. All of them count samples on one clock."""

import math
import time
from collections import deque
from typing import Any

import numpy as np
import zmq

from ..channels.base import Channel
from ..channels.pace import Pace
from ..doubts import collecting
from ..dsp.limiter import energy, limit
from ..log import log
from ..network.link_file import Link, Network, Node
from .ports import MAX_MESSAGE, InPort, OutPort

MAX_BACKLOG = 2**20  # samples an antenna; one message more may come on top

_LONGEST_RENDER_S = 0.2


class Meter:
    """Counts samples, and measures rate and level over the last second or so."""

    def __init__(self) -> None:
        self.samples, self._energy = 0, 0.0
        self._marks = deque([(time.monotonic(), 0, 0.0)], maxlen=3)

    def add(self, rows: np.ndarray) -> None:
        """(antennas, n). The level is the mean over the antennas."""
        self.samples += rows.shape[1]
        self._energy += energy(rows.reshape(-1)) / len(rows)

    def tick(self, now: float) -> None:
        if now - self._marks[-1][0] > 0.5:
            self._marks.append((now, self.samples, self._energy))

    def report(self) -> dict[str, Any]:
        then, samples, earlier_energy = self._marks[0]
        count, recent_energy = self.samples - samples, self._energy - earlier_energy
        level_dbfs = 10 * math.log10(recent_energy / count) if recent_energy > 0 else None
        rate_hz = count / max(time.monotonic() - then, 1e-9)
        return {"samples": self.samples, "rate_hz": rate_hz, "level_dbfs": level_dbfs}


class Transmitter:
    def __init__(self, context: zmq.Context, node: Node) -> None:
        self.node, self.ports = node, [InPort(context, node, address) for address in node.tx]
        self.receivers: list[Receiver] = []
        self.present = not node.optional
        self.active_at, self.meter, self._late = 0.0, Meter(), 0

    @property
    def stop(self) -> int:
        """Every antenna has sent up to this sample."""
        return min(port.stop for port in self.ports)

    def arrive(self) -> None:
        """An optional node joins, and is heard from the present on."""
        if not self.present:
            self.present = True
            now = max([*(port.stop for port in self.ports), *(each.position for each in self.receivers)])
            for port in self.ports:
                port.move_to(now)

    def take(self, port: InPort, samples: np.ndarray, now: float) -> None:
        self.active_at = now
        late = port.append(samples, max((each.position for each in self.receivers if each.present), default=0))
        if port is self.ports[0]:
            self.meter.add(samples[None])
            if late and not self._late:
                log.warning("%s sends for a time that has passed; it is heard once it has caught up", self.node.name)
            self._late += late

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

    @property
    def _read_to(self) -> int:
        """Every receiver has read up to this sample."""
        return min((receiver.position for receiver in self.receivers), default=self.stop)

    def release(self) -> None:
        for port in self.ports:
            port.release(self._read_to)

    def has_room(self, port: InPort) -> bool:
        return port.stop - self._read_to < MAX_BACKLOG


class Receiver:
    def __init__(
        self, context: zmq.Context, node: Node, network: Network, transmitters: dict[str, Transmitter]
    ) -> None:
        self.node, self.ports = node, [OutPort(context, node, address) for address in node.rx]
        self.links = [(link, transmitters[link.source]) for link in network.links.values() if link.target == node.name]
        self.own_transmitter = transmitters.get(node.name)
        self.position, self.pace, self._counts = 0, Pace(MAX_MESSAGE), {"clipped": 0, "over_full_scale": 0}
        self.present = not node.optional
        self.active_at, self.meter = 0.0, Meter()
        mine = {node.name, *(link.name for link, _ in self.links)}
        self._schedule = deque((each, network.channel(each.target)) for each in network.schedule if each.target in mine)
        self.failures: list[str] = []

    def pacers(self) -> list[Transmitter]:
        """Who must send before this can go on. With all its sources away, a radio is paced by its own transmitter."""
        present = [source for _, source in self.links if source.present]
        return present or [source for source in [self.own_transmitter] if source and source.present]

    @property
    def available(self) -> int:
        if pacers := self.pacers():
            return min(source.stop for source in pacers) - self.position
        return max((source.stop for _, source in self.links), default=0) - self.position  # what they left behind

    @property
    def hungry(self) -> bool:
        room = all(port.queued < MAX_BACKLOG for port in self.ports)
        return room and any(not port.queued and port.ready for port in self.ports)

    def skip(self) -> None:
        """While an optional node is away its time passes unheard."""
        self.position += max(self.available, 0)
        self.drop_queued()

    def drop_queued(self) -> None:
        for port in self.ports:
            port.clear()

    def render(self) -> None:
        """Make the next samples, as many as are at hand, and queue them. It touches no socket, so any thread may."""
        self._apply_changes()
        count = min(
            self.available, MAX_MESSAGE, self._schedule[0][0].sample - self.position if self._schedule else MAX_MESSAGE
        )
        inputs: list[tuple[Link, list[Any]]] = []
        for link, source in self.links:
            rows = [port.peek(self.position) for port in source.ports]
            count = min(count, *(row if isinstance(row, int) else len(row) for row in rows))
            inputs += [(link, rows)] * (not any(isinstance(row, int) for row in rows))
        parts, done, deadline = [], 0, time.monotonic() + _LONGEST_RENDER_S
        while done < count and (not done or time.monotonic() < deadline):
            size = self.pace.begin(count - done)
            parts.append(self._mix(inputs, done, done + size))
            self.pace.end(size)
            done, self.position = done + size, self.position + size
        total = parts[0] if len(parts) == 1 else np.hstack(parts)
        beyond = limit(total.reshape(-1), self.node.limit or 1.0, self.node.limit is not None)
        self._counts["over_full_scale" if self.node.limit is None else "clipped"] += beyond
        self.meter.add(total)
        for port, row in zip(self.ports, total):
            port.append(row)

    def _mix(self, inputs: list[tuple[Link, list[np.ndarray]]], start: int, stop: int) -> np.ndarray:
        total = None
        for link, rows in inputs:
            x = rows[0][None, start:stop] if len(rows) == 1 else np.stack([row[start:stop] for row in rows])
            y = self._through(link.chain, x)
            total = y if total is None else np.add(total, y, out=total)
        total = np.zeros((len(self.ports), stop - start), np.complex64) if total is None else total
        return self._through(self.node.noise, total) if self.node.noise else total

    def report(self) -> dict[str, Any]:
        noise_dbfs = self.node.noise.level_dbfs if self.node.noise and self.node.noise.level_dbfs > -math.inf else None
        return {"present": self.present, **self.meter.report(), **self._counts, "noise_dbfs": noise_dbfs}

    def _catch_up(self, channel: Channel) -> None:
        if channel.sample_index != self.position:
            channel.seek(self.position)

    def _through(self, channel: Channel, x: np.ndarray) -> np.ndarray:
        self._catch_up(channel)
        return np.atleast_2d(channel.process(x))

    def _apply_changes(self) -> None:
        while self._schedule and self._schedule[0][0].sample <= self.position:
            change, channel = self._schedule.popleft()
            self._catch_up(channel)
            self.pace.restart()
            try:
                with collecting():  # the rehearsal gave them
                    channel.update(**change.settings)
            except ValueError as error:  # it passed the rehearsal, but a live change has since got in its way
                self.failures.append(f"the change to {change.target} at sample {change.sample} was refused: {error}")
