"""The control socket's messages: one JSON object in, one out."""

import json
from collections.abc import Callable
from typing import Any

import zmq

from ..doubts import collecting
from ..log import log
from ..settings import Choice
from .wire import open_socket

FORMAT = 1
MAX_BYTES = 2**20


def answer(request: bytes, status: Callable[[], dict[str, Any]], change: Callable[[Any, dict[str, Any]], int]) -> bytes:
    """{"command": "status"}, or {"command": "set", "target": NAME, "settings": {...}}."""
    try:
        try:
            message = json.loads(request)
        except (ValueError, RecursionError) as error:
            raise ValueError(f"the request is not JSON: {error}") from None
        if not isinstance(message, dict):
            raise ValueError("the request must be a JSON object")
        if Choice(("status", "set"))("command", message.get("command")) == "status":
            reply = status()
        elif isinstance(message.get("settings"), dict):
            with collecting() as doubts:
                reply = {"sample": change(message.get("target"), message["settings"])}
            reply["warnings"] = list(dict.fromkeys(doubt.message for doubt in doubts))
        else:
            raise ValueError("set needs settings, an object of keywords and values")
    except (ValueError, TypeError) as error:
        return json.dumps({"format": FORMAT, "ok": False, "error": str(error)}).encode()
    except Exception as error:  # a fault of ours, but a request must not end the stream of every node
        log.exception("a control request failed")
        return json.dumps({"format": FORMAT, "ok": False, "error": f"the request failed: {error!r}"}).encode()
    return json.dumps({"format": FORMAT, "ok": True, **reply}).encode()


def ask(address: str, request: dict[str, Any], timeout_s: float = 5.0) -> dict[str, Any]:
    with zmq.Context() as context, open_socket(context, zmq.REQ, address, bind=False) as socket:
        socket.send_json(request)
        if not socket.poll(round(1000 * timeout_s)):
            raise ValueError(f"no server answered at {address} within {timeout_s:g} s")
        reply: Any = socket.recv_json()
    if not reply["ok"]:
        raise ValueError(reply["error"])
    return reply
