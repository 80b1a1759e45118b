"""One socket of a node: samples in from a transmit antenna, or out to a receive antenna."""

import logging
import struct
from collections import Counter, deque
from typing import Any

import numpy as np
import zmq

from ..network.link_file import Node
from .wire import BadMessageError, decode, encode, open_socket

MAX_MESSAGE = 65536  # samples; well inside the smallest ring of srsRAN

_log = logging.getLogger("wbanchan")
_SOCKET_QUEUE = 16  # messages
_LAST, _MORE = int(zmq.DONTWAIT), int(zmq.DONTWAIT | zmq.SNDMORE)


def _send(socket: zmq.Socket, envelope: list[bytes], body: Any) -> None:
    """`send_multipart` spends longer on its checks and flags than a message takes to copy."""
    for part in envelope:
        socket.send(part, _MORE)
    socket.send(body, _LAST)


class InPort:
    """Samples wait here, under their place in the server's time, until every link has read them."""

    def __init__(self, context: zmq.Context, node: Node, address: str) -> None:
        self._node, self._address = node, address
        self._pieces: deque[np.ndarray] = deque()
        self.start = self.stop = 0
        self.bad_messages: Counter[str] = Counter()
        self._asked, self._next_index = False, None
        self._request = {"srsran": b"\xff", "req-rep": struct.pack("=I", MAX_MESSAGE)}.get(node.pattern)
        # A DEALER speaks REQ's protocol, but may ask again once a peer has died with our request.
        kind = zmq.DEALER if self._request else zmq.PULL if node.pattern == "push-pull" else zmq.SUB
        options = {"subscribe": b""} if kind == zmq.SUB else {}
        self.socket = open_socket(context, kind, address, node.bind_tx, rcvhwm=_SOCKET_QUEUE, **options)
        self.monitor = self.socket.get_monitor_socket(zmq.EVENT_DISCONNECTED)

    def ask(self) -> None:
        if self._request and not self._asked:
            try:
                _send(self.socket, [b""], self._request)
                self._asked = True
            except zmq.Again:
                pass  # bound, and no peer yet

    def peer_left(self) -> None:
        self.monitor.recv_multipart()
        self._asked = False

    def receive(self) -> np.ndarray:
        """The next message's samples, not yet queued; none if it was bad."""
        frame = self.socket.recv(copy=False)
        while frame.more:
            frame = self.socket.recv(copy=False)
        self._asked = False
        try:
            samples, first_index, _ = decode(frame.buffer, self._node.pass_tags)
        except BadMessageError as error:
            self._count(error.cause, f"skipped a message: {error}")
            return np.zeros(0, np.complex64)
        if first_index is not None:
            if self._next_index not in (None, first_index):
                self._count("gap", "the header's index jumped, so the peer dropped samples or restarted")
            self._next_index = first_index + len(samples)  # type: ignore[assignment]
        return samples

    def _count(self, cause: str, text: str) -> None:
        if not self.bad_messages[cause]:
            _log.warning("%s, %s: %s", self._node.name, self._address, text)
        self.bad_messages[cause] += 1

    def append(self, samples: np.ndarray) -> None:
        self._pieces.append(samples)
        self.stop += len(samples)

    def restart(self, at: int) -> None:
        self._pieces.clear()
        self.start = self.stop = at

    def peek(self, at: int) -> np.ndarray:
        """From sample `at` to the end of the message that holds it, or further if that is very near."""
        found, count, offset = [], 0, at - self.start
        for piece in self._pieces:
            if offset < len(piece):
                found.append(piece[max(offset, 0) :])
                count += len(found[-1])
                if count >= 4096:
                    break
            offset -= len(piece)
        return found[0] if len(found) == 1 else np.concatenate(found)

    def release(self, before: int) -> None:
        while self._pieces and self.start + len(self._pieces[0]) <= before:
            self.start += len(self._pieces.popleft())


class OutPort:
    """Finished samples wait here until the peer takes them."""

    def __init__(self, context: zmq.Context, node: Node, address: str) -> None:
        self._pass_tags, self._pieces, self._sent = node.pass_tags, deque[np.ndarray](), 0
        self.queued = 0
        self.answers_requests = node.pattern in ("srsran", "req-rep")
        self._request: tuple[list[bytes], int] | None = None  # the way back to the peer, and how much it wants
        # A ROUTER speaks REP's protocol, but tells us when the peer is gone, and so loses no samples.
        kind = zmq.ROUTER if self.answers_requests else zmq.PUSH if node.pattern == "push-pull" else zmq.PUB
        options = {"router_mandatory": 1} if self.answers_requests else {}
        self.socket = open_socket(context, kind, address, node.bind_rx, sndhwm=_SOCKET_QUEUE, immediate=1, **options)

    def take_request(self) -> None:
        *envelope, body = self.socket.recv_multipart()
        wanted = struct.unpack("=I", body)[0] if len(body) == 4 else 0
        self._request = (envelope, wanted or MAX_MESSAGE)

    @property
    def ready(self) -> bool:
        """The peer would take a message now."""
        if self.answers_requests:
            return self._request is not None
        return bool(int(self.socket.getsockopt(zmq.EVENTS)) & zmq.POLLOUT)

    def append(self, samples: np.ndarray) -> None:
        self._pieces.append(samples)
        self.queued += len(samples)

    def clear(self) -> None:
        self._pieces.clear()
        self.queued = 0

    def send(self) -> bool:
        """Send one message if there is one and the peer is ready."""
        if not self._pieces or not self.ready:
            return False
        (envelope, wanted), self._request = self._request or ([], MAX_MESSAGE), None
        samples, rest = self._pieces[0][:wanted], self._pieces[0][wanted:]
        payload = encode(samples, self._sent) if self._pass_tags else samples
        try:
            _send(self.socket, envelope, payload)
        except zmq.ZMQError as error:
            if error.errno not in (zmq.EAGAIN, zmq.EHOSTUNREACH):
                raise
            return False
        self._pieces.popleft()
        if len(rest):
            self._pieces.appendleft(rest)
        self._sent, self.queued = self._sent + len(samples), self.queued - len(samples)
        return True
