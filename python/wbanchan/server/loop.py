"""The server's loop: move samples while anything can move, and say who holds the rest up."""

import contextlib
import functools
import time
from collections import deque
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import zmq

from ..channels.stages import describe
from ..log import log
from ..network.network import Network
from ..network.snr import output_noise_dbfs
from ..settings import Choice
from . import control
from .peers import Peer
from .ports import Port
from .recorder import Recorder, check_apart
from .stations import MAX_BACKLOG, Receiver, Transmitter
from .switchboard import Switchboard
from .wire import open_socket

_TICK_S = 0.05
_PATIENCE_S = 2.0  # before a wait is reported
_IN, _OUT = int(zmq.POLLIN), int(zmq.POLLOUT)

Station = Transmitter | Receiver


class Server:
    """A `with` block opens and closes the sockets. `stop` is safe from a signal handler or a thread.

    `recordings` maps a node's name, or that and ".tx", to the SigMF file for what it receives, or sends.
    """

    def __init__(self, network: Network, real_time: bool = False, recordings: Mapping[str, Path] | None = None) -> None:
        if not any(node.tx or node.rx for node in network.nodes.values()):
            raise ValueError("no node has a tx or rx address, so there is nothing to serve")
        self.network, self._running, self._real_time, self._recordings = network, True, real_time, recordings or {}
        self._waits: dict[Station, float] = {}  # who holds others up, and since when
        self._reported: set[Station] = set()
        self.on_tick: list[Callable[[], None]] = []  # called between samples, some twenty times a second
        self._progress = deque([(time.monotonic(), 0)], maxlen=round(1 / _TICK_S))

    def __enter__(self) -> "Server":
        with contextlib.ExitStack() as stack:
            self._context = zmq.Context()
            stack.callback(self._context.destroy, linger=0)
            self._open()
            stack.callback(self._switchboard.close)
            self._recorders = [self._record(name, Path(path)) for name, path in self._recordings.items()]
            check_apart(self._recorders)
            for recorder in self._recorders:
                stack.callback(recorder.close)
                self.on_tick.append(recorder.tick)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: Any) -> None:
        self._stack.close()  # whatever ended the run, the recordings are kept

    def _record(self, name: str, path: Path) -> Recorder:
        sides: dict[str, Station] = {
            **self._receivers,
            **{f"{key}.tx": each for key, each in self._transmitters.items()},
        }
        station = sides[Choice(sides)("the node to record", name)]
        recorder = Recorder(path, self.network, len(station.ports))
        station.listeners.append(recorder.add)
        return recorder

    def _open(self) -> None:
        network, nodes = self.network, self.network.nodes.values()
        self._transmitters = {node.name: Transmitter(self._context, node) for node in nodes if node.tx}
        sources: dict[str, dict[Transmitter, None]] = {name: {} for name in network.nodes}
        for link in (link for link in network.links.values() if link.source in self._transmitters):
            sources[link.target][self._transmitters[link.source]] = None
        self._receivers = {
            node.name: Receiver(self._context, node, list(sources[node.name]), self._transmitters.get(node.name))
            for node in nodes if node.rx
        }  # fmt: skip
        self._switchboard = Switchboard(network, self._transmitters, self._receivers, self._real_time)
        self._poller = zmq.Poller()
        self._handlers: dict[zmq.Socket, Callable[[], None]] = {}
        for name in network.nodes:
            source, receiver = self._transmitters.get(name), self._receivers.get(name)
            peer = Peer(source, receiver, network.sample_rate)
            for port in source.ports if source else ():
                self._watch_port(port, peer, functools.partial(peer.receive, port))
            for out in receiver.ports if receiver else ():
                self._watch_port(
                    out, peer, functools.partial(peer.take_request, out) if out.answers_requests else lambda: None
                )
        self._pushers = [
            (each, out) for each in self._receivers.values() for out in each.ports if not out.answers_requests
        ]
        if network.control:
            socket = open_socket(self._context, zmq.REP, network.control, True, maxmsgsize=control.MAX_BYTES)
            self._watch(socket, functools.partial(self._take_command, socket))

    def _take_command(self, socket: zmq.Socket) -> None:
        try:
            request = socket.recv_multipart(zmq.DONTWAIT)[-1]
        except zmq.Again:  # the socket threw away a message that was no request
            return
        socket.send(self.answer(request))

    def _watch_port(self, port: Port, peer: Peer, handler: Callable[[], None]) -> None:
        self._watch(port.monitor, peer.note_closings)  # first, so that a closing is known before what came after it
        self._watch(port.socket, handler)

    def _watch(self, socket: zmq.Socket, handler: Callable[[], None]) -> None:
        self._poller.register(socket, _IN)
        self._handlers[socket] = handler

    def stop(self) -> None:
        self._running = False

    def run(self) -> None:
        next_tick, poll, handlers = 0.0, self._poller.poll, self._handlers
        while self._running:
            more = self._deliver()
            self._choose_what_to_wait_for()
            for socket, _ in poll(1 if self._switchboard.held_back else 0 if more else round(1000 * _TICK_S)):
                handlers[socket]()
            if (now := time.monotonic()) >= next_tick:
                next_tick = now + _TICK_S
                self._mind_the_waits(now)
                for job in self.on_tick:
                    job()
        for recorder in self._recorders:
            recorder.note_no_samples()

    def _deliver(self) -> bool:
        """Whether samples are left that could go at once."""
        due, receivers = [], self._receivers.values()
        for receiver in receivers:
            if receiver.hungry:
                receiver.present = True
                if (available := receiver.available) > 0:
                    due.append((receiver, available))
            elif not receiver.present:
                receiver.skip()
        if due or self._switchboard.held_back:
            self._switchboard.render(due)
        for receiver in receivers:
            for port in receiver.ports:
                while port.queued and port.send():
                    receiver.active_at = time.monotonic()
        return any([each.hungry and each.available > 0 for each, _ in due])  # noqa: C419  # a generator is slower

    def _choose_what_to_wait_for(self) -> None:
        """A full queue is simply not read from, which holds its peer back."""
        air = self.network.air
        for source in self._transmitters.values():
            source.release(air)
            for port in source.ports:
                room = source.has_room(port)
                if port.awaited != _IN * room:
                    self._await(port, _IN * room)
                if room and not port.asked:
                    port.ask()
        for receiver, out in self._pushers:
            self._await(out, _OUT * bool((out.queued or receiver.available > 0) and not out.ready))

    def _await(self, port: Port, events: int) -> None:
        if port.awaited != events:
            port.awaited = events
            self._poller.register(port.socket, events)

    def _holdups(self) -> list[Station]:
        stations: list[Station] = []
        for receiver in self._receivers.values():
            if receiver.present and receiver.available <= 0 and (receiver.hungry or not receiver.position):
                stations += [source for source in receiver.pacers() if source.stop <= receiver.position]
            if receiver.present and not receiver.hungry:
                ahead = max((source.stop for source in receiver.sources), default=0) - receiver.position
                if ahead >= (MAX_BACKLOG if receiver.node.optional else 1) or any(
                    port.queued for port in receiver.ports
                ):
                    stations.append(receiver)
        return stations

    def _mind_the_waits(self, now: float) -> None:
        self._waits = {each: max(self._waits.get(each, now), each.active_at) for each in self._holdups()}
        self._reported &= {each for each, since in self._waits.items() if now - since > _PATIENCE_S}
        for station, since in self._waits.items():
            if station.node.optional and now - since > station.node.timeout_s:
                station.present = False
                log.warning("gave up waiting for %s; going on without it", _wait_text(station))
            elif now - since > _PATIENCE_S and station not in self._reported:
                self._reported.add(station)
                log.warning("waiting for %s", _wait_text(station))
        for stations in (self._transmitters, self._receivers):
            for each in stations.values():
                each.meter.tick(now)
        self._progress.append((now, self.position))

    @property
    def position(self) -> int:
        return self._switchboard.position

    def latest(self, node: str) -> Any:
        station = self._receivers.get(node) or self._transmitters.get(node)
        return station and station.latest

    def answer(self, request: bytes) -> bytes:
        return control.answer(request, self.status, self._switchboard.change)

    def activity(self) -> dict[str, Any]:
        nodes: dict[str, dict[str, Any]] = {name: {} for name in self.network.nodes}
        for name, source in self._transmitters.items():
            nodes[name]["tx"] = source.report()
        noise_dbfs = output_noise_dbfs(self.network.air.medium, self.position)
        for name, receiver in self._receivers.items():
            nodes[name]["rx"] = receiver.report(noise_dbfs[name])
        now, (then, earlier), rate = time.monotonic(), self._progress[0], self.network.sample_rate
        return {
            "sample_rate": rate,
            "seed": self.network.seed,
            "time_s": self.position / rate,
            "real_time_ratio": (self.position - earlier) / rate / max(now - then, 1e-9),
            "waiting_for": [_wait_text(station) for station, since in self._waits.items() if now - since > 4 * _TICK_S],
            "nodes": nodes,
        }

    def status(self) -> dict[str, Any]:
        links = self.network.links.items()
        stages = {name: list(map(describe, link.chain.stages if link.chain else link.parts)) for name, link in links}
        return self.activity() | {"links": stages}


def _wait_text(station: Station) -> str:
    if isinstance(station, Transmitter):
        return f"{station.node.name} to send, at {', '.join(station.node.tx)}"
    return f"{station.node.name} to read, at {', '.join(station.node.rx)}"
