"""The comings and goings of a node's peer."""

import time

from ..log import log
from .ports import InPort, OutPort
from .radio import Radio
from .stations import Receiver, Transmitter


class Peer:
    """Takes the events of one node's sockets."""

    def __init__(self, transmitter: Transmitter | None, receiver: Receiver | None, sample_rate: float) -> None:
        self._tx, self._rx = transmitter, receiver
        self._radio = None
        if transmitter and receiver and receiver.node.pattern == "srsran":
            self._radio = Radio(transmitter, receiver, sample_rate)

    def note_closings(self) -> None:
        """Nobody waits for an optional peer whose socket has closed."""
        if (tx := self._tx) and (left := [port for port in tx.ports if port.peer_has_left()]):
            for port in left:  # what it sent before it went still counts
                while port.socket.poll(0) and tx.has_room(port):
                    self._take_samples(tx, port)
            self._go_on_without(tx)
        if (rx := self._rx) and [port for port in rx.ports if port.peer_has_left()]:
            self._go_on_without(rx)
        if self._radio:
            self._radio.note_closings()

    def receive(self, port: InPort) -> None:
        if port.closed:  # someone is back on this side: learn first whether the other side went too
            self.note_closings()
        if self._tx:
            port.closed &= not self._take_samples(self._tx, port)
            if self._tx.has_room(port):  # at once, so that the peer works while we do
                port.ask()

    def take_request(self, port: OutPort) -> None:
        if port.take_request(self.note_closings) and self._radio:
            self._radio.reads()

    @staticmethod
    def _go_on_without(station: Transmitter | Receiver) -> None:
        if station.node.optional and station.present:
            station.present = False
            log.warning("gave up waiting for %s, whose socket closed; going on without it", station.node.name)

    def _take_samples(self, tx: Transmitter, port: InPort) -> int:
        samples = port.receive()
        if len(samples):
            self._radio.sends() if self._radio else tx.arrive()
            tx.take(port, samples, time.monotonic())
        return len(samples)
