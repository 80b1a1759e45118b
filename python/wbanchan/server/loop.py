"""The server's loop: move samples while anything can move, and say who holds the rest up."""

import functools
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import zmq

from ..channels.stages import describe
from ..log import log
from ..network.link_file import Network
from . import control
from .peers import Peer
from .ports import Port
from .stations import MAX_BACKLOG, Receiver, Transmitter
from .wire import open_socket

_TICK_S = 0.05
_PATIENCE_S = 2.0  # before a wait is reported

Station = Transmitter | Receiver


class Server:
    """A `with` block opens and closes the sockets. `stop` is safe from a signal handler or a thread."""

    def __init__(self, network: Network) -> None:
        self._network, self._running = network, True
        self._pool = ThreadPoolExecutor(network.threads - 1) if network.threads > 1 else None
        self._waits: dict[Station, float] = {}  # who holds others up, and since when
        self._reported: set[Station] = set()

    def __enter__(self) -> "Server":
        self._context = zmq.Context()
        try:
            self._open()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: Any) -> None:
        self._context.destroy(linger=0)
        if self._pool:
            self._pool.shutdown()

    def _open(self) -> None:
        network, nodes = self._network, self._network.nodes.values()
        self._transmitters = {node.name: Transmitter(self._context, node) for node in nodes if node.tx}
        self._receivers = {
            node.name: Receiver(self._context, node, network, self._transmitters) for node in nodes if node.rx
        }
        self._poller = zmq.Poller()
        self._handlers: dict[zmq.Socket, Callable[[], None]] = {}
        for name in network.nodes:
            source, receiver = self._transmitters.get(name), self._receivers.get(name)
            peer = Peer(source, receiver, network.sample_rate)
            if source:
                source.receivers = [
                    each for each in self._receivers.values() if any(s is source for _, s in each.links)
                ]
            for port in source.ports if source else ():
                self._watch_port(port, peer, functools.partial(peer.receive, port))
            for out in receiver.ports if receiver else ():
                self._watch_port(
                    out, peer, functools.partial(peer.take_request, out) if out.answers_requests else lambda: None
                )
        if network.control:
            self._control = open_socket(self._context, zmq.REP, network.control, True, maxmsgsize=control.MAX_BYTES)
            self._watch(self._control, self._answer)

    def _watch_port(self, port: Port, peer: Peer, handler: Callable[[], None]) -> None:
        self._watch(port.monitor, peer.note_closings)  # first, so that a closing is known before what came after it
        self._watch(port.socket, handler)

    def _watch(self, socket: zmq.Socket, handler: Callable[[], None]) -> None:
        self._poller.register(socket, zmq.POLLIN)
        self._handlers[socket] = handler

    def stop(self) -> None:
        self._running = False

    def run(self) -> None:
        next_tick = 0.0
        while self._running:
            moved = self._deliver()
            self._choose_what_to_wait_for()
            for socket, _ in self._poller.poll(0 if moved else round(1000 * _TICK_S)):
                self._handlers[socket]()
            if (now := time.monotonic()) >= next_tick:
                next_tick = now + _TICK_S
                self._mind_the_waits(now)

    def _deliver(self) -> bool:
        """Whether samples are left that could go at once."""
        now = time.monotonic()
        for receiver in self._receivers.values():
            receiver.present = receiver.present or receiver.hungry
            if not receiver.present:
                receiver.skip()
        due = [each for each in self._receivers.values() if each.present and each.available > 0 and each.hungry]
        jobs = [self._pool.submit(receiver.render) for receiver in due[1:]] if self._pool else []
        for receiver in due[: len(due) - len(jobs)]:
            receiver.render()
            self._send(receiver, now)
        for job in jobs:
            job.result()
        for receiver in self._receivers.values():
            self._send(receiver, now)
        return any(each.available > 0 and each.hungry for each in due)

    @staticmethod
    def _send(receiver: Receiver, now: float) -> None:
        for port in receiver.ports:
            while port.send():
                receiver.active_at = now

    def _choose_what_to_wait_for(self) -> None:
        """A full queue is simply not read from, which holds its peer back."""
        for source in self._transmitters.values():
            source.release()
            for port in source.ports:
                room = source.has_room(port)
                self._poller.register(port.socket, zmq.POLLIN if room else 0)
                if room:
                    port.ask()
        for receiver in self._receivers.values():
            for out in receiver.ports:
                if not out.answers_requests:
                    wanted = (out.queued or receiver.available > 0) and not out.ready
                    self._poller.register(out.socket, zmq.POLLOUT if wanted else 0)

    def _holdups(self) -> list[Station]:
        stations: list[Station] = []
        for receiver in self._receivers.values():
            if receiver.present and receiver.available <= 0 and (receiver.hungry or not receiver.position):
                stations += [source for source in receiver.pacers() if source.stop <= receiver.position]
            if receiver.present and not receiver.hungry:
                ahead = max((source.stop for _, source in receiver.links), default=0) - receiver.position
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
        for source in self._transmitters.values():
            source.meter.tick(now)
        for receiver in self._receivers.values():
            receiver.meter.tick(now)
            while receiver.failures:
                log.warning("%s", receiver.failures.pop(0))

    def _answer(self) -> None:
        self._control.send(control.answer(self._control.recv_multipart()[-1], self.status, self._change))

    def _change(self, target: Any, settings: dict[str, Any]) -> int:
        channel = self._network.channel(target)
        channel.update(**settings)
        for receiver in self._receivers.values():
            receiver.pace.restart()
        return channel.sample_index

    def status(self) -> dict[str, Any]:
        nodes: dict[str, dict[str, Any]] = {name: {} for name in self._network.nodes}
        for side, stations in (("tx", self._transmitters), ("rx", self._receivers)):
            for name, station in stations.items():
                nodes[name][side] = station.report()
        links = {name: [describe(stage) for stage in link.chain.stages] for name, link in self._network.links.items()}
        waiting = [
            _wait_text(station) for station, since in self._waits.items() if time.monotonic() - since > 4 * _TICK_S
        ]
        return {
            "sample_rate": self._network.sample_rate,
            "seed": self._network.seed,
            "waiting_for": waiting,
            "nodes": nodes,
            "links": links,
        }


def _wait_text(station: Station) -> str:
    if isinstance(station, Transmitter):
        return f"{station.node.name} to send, at {', '.join(station.node.tx)}"
    return f"{station.node.name} to read, at {', '.join(station.node.rx)}"
