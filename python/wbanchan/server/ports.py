"""One socket of a node: samples in from a transmit antenna, or out to a receive antenna."""

import struct
from collections import Counter, deque
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile
from operator import attrgetter
from typing import Any

import numpy as np
import zmq
from zmq.utils.monitor import recv_monitor_message

from ..dsp.track import FOREVER
from ..log import log
from ..network.nodes import Node
from .wire import BadMessageError, WireTag, decode, encode, open_socket

MAX_MESSAGE = 65536  # samples; well inside the smallest ring of srsRAN

_SOCKET_QUEUE = 16  # messages
_WATCHED_EVENTS = zmq.EVENT_ACCEPTED | zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED
_LAST, _MORE = int(zmq.DONTWAIT), int(zmq.DONTWAIT | zmq.SNDMORE)


def _send(socket: zmq.Socket, envelope: list[bytes], body: Any) -> None:
    """`send_multipart` spends longer on its checks and flags than a message takes to copy."""
    for part in envelope:
        socket.send(part, _MORE)
    socket.send(body, _LAST)


def _receive(socket: zmq.Socket) -> list[zmq.Frame]:
    """As `recv_multipart`, at a third of its cost."""
    frames = [socket.recv(_LAST, copy=False)]
    while frames[-1].more:
        frames.append(socket.recv(_LAST, copy=False))
    return frames


def _moved(tags: Iterable[WireTag], samples: int) -> list[WireTag]:
    return [tag._replace(offset=tag.offset + samples) for tag in tags]


class Port:
    def __init__(self, socket: zmq.Socket) -> None:
        self.socket, self.monitor = socket, socket.get_monitor_socket(_WATCHED_EVENTS)
        self.count = 0  # samples, since the peer's process started
        self.closed, self.awaited = False, int(zmq.POLLIN)
        self._connection: Any = None  # the peer's, to tell it from anyone else who connects and leaves
        self._strangers: list[int] = []  # connections that have not yet shown that they speak ZeroMQ

    def peer_has_left(self) -> bool:
        """Since the last time that this was asked."""
        left = False
        while self.monitor.poll(0):
            left |= self._is_the_peers_closing(recv_monitor_message(self.monitor))
        self.closed |= left
        self._connection = None if left else self._connection
        return left

    def _is_the_peers_closing(self, message: Mapping[str, Any]) -> bool:
        event, connection = message["event"], message["value"]
        if event == zmq.EVENT_ACCEPTED:
            self._strangers.append(connection)
            return False
        if event == zmq.EVENT_HANDSHAKE_SUCCEEDED:  # it names no connection, but comes at once after the accepting
            del self._strangers[-1:]
            return False
        if connection in self._strangers:
            self._strangers.remove(connection)
            return connection == self._connection
        return self._connection in (None, connection)


class InPort(Port):
    """Samples wait here, under their place in the server's time, until every link has read them."""

    def __init__(self, context: zmq.Context, node: Node, address: str) -> None:
        self._node, self._address = node, address
        self._pieces: deque[tuple[int, np.ndarray]] = deque()
        self.stop = self._audible_from = 0
        self._tags: deque[WireTag] = deque()  # by the server's time
        self._new_tags: list[WireTag] = []  # of the last message, counted from its start
        self.bad_messages: Counter[str] = Counter()
        self.asked, self._next_index = False, None
        self._request = {"srsran": b"\xff", "req-rep": struct.pack("=I", MAX_MESSAGE)}.get(node.pattern)
        # A DEALER speaks REQ's protocol, but may ask again once a peer has died with our request.
        kind = zmq.DEALER if self._request else zmq.PULL if node.pattern == "push-pull" else zmq.SUB
        options = {"subscribe": b""} if kind == zmq.SUB else {}
        super().__init__(open_socket(context, kind, address, node.bind_tx, rcvhwm=_SOCKET_QUEUE, **options))

    @property
    def queued(self) -> int:
        return sum(len(piece) for _, piece in self._pieces)

    def ask(self) -> None:
        if self._request and not self.asked:
            try:
                _send(self.socket, [b""], self._request)
                self.asked = True
            except zmq.Again:
                pass  # bound, and no peer yet

    def peer_has_left(self) -> bool:
        if not self._node.bind_tx:  # we connected, so any closing is the peer's
            self._connection = None
        left = super().peer_has_left()
        self.asked &= not left
        return left

    def receive(self) -> np.ndarray:
        """The next message's samples, not yet queued; none if it was bad."""
        try:
            frame = _receive(self.socket)[-1]
        except zmq.Again:  # it was read when its peer left
            return np.zeros(0, np.complex64)
        self.asked = False
        if self._connection is None:
            self._connection = frame.get(zmq.SRCFD)
        try:
            samples, first_index, tags = decode(frame.buffer, self._node.pass_tags)
        except BadMessageError as error:
            self._note(error.cause, f"skipped a message: {error}")
            return np.zeros(0, np.complex64)
        if first_index is not None:
            self._new_tags = _moved(sorted(tags, key=attrgetter("offset")), -first_index)
            if self._next_index not in (None, first_index):
                self._note("gap", "the header's index jumped, so the peer dropped samples or restarted")
            self._next_index = first_index + len(samples)  # type: ignore[assignment]
        return samples

    def _note(self, cause: str, text: str) -> None:
        if not self.bad_messages[cause]:
            log.warning("%s, %s: %s", self._node.name, self._address, text)
        self.bad_messages[cause] += 1

    def append(self, samples: np.ndarray, heard_to: int) -> int:
        """Returns how many came for a time that has passed, or that is muted."""
        muted = min(max(self._audible_from - self.stop, 0), len(samples))
        late = min(max(heard_to - self.stop, muted), len(samples))
        if muted < len(samples):
            self._pieces.append((self.stop + muted, samples[muted:]))
        if self._new_tags:
            self._tags += _moved([tag for tag in self._new_tags if tag.offset >= muted], self.stop)
        self.stop, self.count = self.stop + len(samples), self.count + len(samples)
        return late

    def move_to(self, at: int, audible_from: int = 0) -> None:
        """Where the next sample goes. Any time that this leaves out is silent."""
        self.stop, self._audible_from = at, max(audible_from, self.stop)

    def stretch(self, at: int) -> tuple[int, bool]:
        """From sample `at` to the end of its message, or further if that is near, and True. Or else how long the
        silence lasts, and False."""
        first = at
        for start, piece in self._pieces:
            if start > at:
                return (at - first, True) if at > first else (start - at, False)
            if start + len(piece) > at:
                at = start + len(piece)
                if at - first >= 4096:
                    break
        return (at - first, True) if at > first else (FOREVER, False)

    def peek(self, at: int) -> np.ndarray | int:
        """From sample `at` to the end of its message, or how long the silence lasts."""
        for start, piece in self._pieces:
            if start + len(piece) > at:
                return start - at if start > at else piece[at - start :]
        return FOREVER

    def tags_from(self, at: int, count: int) -> list[WireTag]:
        """Counted from `at`."""
        return _moved(
            (tag for tag in takewhile(lambda tag: tag.offset < at + count, self._tags) if tag.offset >= at), -at
        )

    def release(self, before: int, longest_delay: int) -> None:
        while self._pieces and self._pieces[0][0] + len(self._pieces[0][1]) <= before:
            self._pieces.popleft()
        while self._tags and self._tags[0].offset < before - longest_delay:
            self._tags.popleft()


class OutPort(Port):
    """Finished samples wait here until the peer takes them."""

    def __init__(self, context: zmq.Context, node: Node, address: str) -> None:
        self._pass_tags, self._pieces = node.pass_tags, deque[np.ndarray]()
        self._tags: deque[WireTag] = deque()  # by `count`
        self.queued = 0
        self.answers_requests = node.pattern in ("srsran", "req-rep")
        self._peer: bytes | None = None
        self._request: tuple[list[bytes], int] | None = None  # the way back to the peer, and how much it wants
        # A ROUTER speaks REP's protocol, but tells us when the peer is gone, and so loses no samples.
        kind = zmq.ROUTER if self.answers_requests else zmq.PUSH if node.pattern == "push-pull" else zmq.PUB
        options = {"router_mandatory": 1} if self.answers_requests else {}
        super().__init__(
            open_socket(context, kind, address, node.bind_rx, sndhwm=_SOCKET_QUEUE, immediate=1, **options)
        )

    def take_request(self, meet_new_peer: Any) -> bool:
        """Returns whether it is one to answer: a peer that has left may have left one behind."""
        try:
            peer, *envelope, body = _receive(self.socket)
        except zmq.Again:  # its peer left in the middle of the message
            return False
        if peer.bytes != self._peer:
            meet_new_peer()  # first learn whether the last one has gone
            self._peer, self._connection, self.closed = peer.bytes, body.get(zmq.SRCFD), False
        elif self._connection is None:
            return False
        wanted = struct.unpack("=I", body.bytes)[0] if len(body.bytes) == 4 else 0
        self._request = ([self._peer, *(part.bytes for part in envelope)], wanted or MAX_MESSAGE)
        return True

    def peer_has_left(self) -> bool:
        left = super().peer_has_left()
        self._request = None if left else self._request
        return left

    @property
    def ready(self) -> bool:
        """The peer would take a message now."""
        if self.answers_requests:
            return self._request is not None
        return bool(int(self.socket.getsockopt(zmq.EVENTS)) & zmq.POLLOUT)

    def append(self, samples: np.ndarray, tags: Sequence[WireTag] = ()) -> None:
        """The tags are counted from the first of these samples."""
        if tags:
            self._tags += _moved(tags, self.count + self.queued)
        self._pieces.append(samples)
        self.queued += len(samples)

    def clear(self) -> None:
        self._pieces.clear()
        self._tags.clear()
        self.queued = 0

    def send(self) -> bool:
        """Send one message if there is one and the peer is ready."""
        if not self._pieces or not self.ready:
            return False
        (envelope, wanted), self._request = self._request or ([], MAX_MESSAGE), None
        samples, rest = self._pieces[0][:wanted], self._pieces[0][wanted:]
        tags = [tag for tag in self._tags if tag.offset < self.count + len(samples)] if self._tags else ()
        payload = encode(samples, self.count, tags) if self._pass_tags else samples
        try:
            _send(self.socket, envelope, payload)
        except zmq.ZMQError as error:
            if error.errno not in (zmq.EAGAIN, zmq.EHOSTUNREACH):
                raise
            return False
        self._pieces.popleft()
        for _ in tags:
            self._tags.popleft()
        if len(rest):
            self._pieces.appendleft(rest)
        self.count, self.queued = self.count + len(samples), self.queued - len(samples)
        return True
