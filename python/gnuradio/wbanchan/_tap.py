"""The socket of a tap: open from the constructor on, closed when the flowgraph stops, open again when it restarts."""

from collections.abc import Iterator
from typing import Any

import zmq

from wbanchan.network.addresses import endpoint
from wbanchan.server.wire import open_socket
from wbanchan.settings import Flag, Number

POLL_MS = 50  # the longest that a call blocks, and so how soon a stop is noticed


class TapSocket:
    def __init__(self, kind: int, address: Any, bind: Any, queue_messages: Any, **options: Any) -> None:
        queue = Number(1, 10**6, whole=True)("queue_messages", queue_messages)
        self._kind, self._bind = kind, Flag()("bind", bind)
        self._options = {"sndhwm": queue, "rcvhwm": queue, **options}
        self.address = endpoint("address", address)
        self._socket: zmq.Socket | None = None
        self.get()

    def get(self) -> zmq.Socket:
        if self._socket is None:
            self._socket = open_socket(zmq.Context(), self._kind, self.address, self._bind, **self._options)
            if self._bind:  # with the port that a wildcard was given
                self.address = self._socket.getsockopt_string(zmq.LAST_ENDPOINT)
        return self._socket

    def close(self, linger_ms: int = 0) -> None:
        socket, self._socket = getattr(self, "_socket", None), None
        if socket is not None:
            socket.close(linger_ms)
            socket.context.term()  # returns once the port is free

    def close_and_drain(self) -> Iterator[Any]:
        """The last frame of each message that is waiting, up to a queue's worth."""
        for _ in range(self._options["rcvhwm"]):
            if self._socket is None or not self._socket.poll(0):
                break
            yield self._socket.recv_multipart(copy=False)[-1].buffer
        self.close()

    def __del__(self) -> None:
        self.close()
