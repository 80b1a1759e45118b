"""ZeroMQ addresses, as people write them."""

import re
from typing import Any

from ..settings import refusal


def endpoint(name: str, address: Any) -> str:
    """A ZeroMQ address. A bare port number means that port on loopback."""
    text = str(address).strip() if isinstance(address, str | int) else ""
    text = f"tcp://127.0.0.1:{text}" if text.isdigit() else text.replace("tcp://localhost:", "tcp://127.0.0.1:")
    tcp = re.fullmatch(r"tcp://\S+:(\d{1,5}|\*)", text)
    if not text.isprintable() or not (
        (tcp and (tcp[1] == "*" or int(tcp[1]) < 65536)) or re.fullmatch(r"ipc://.+", text)
    ):
        raise refusal(name, address, "a port, tcp://HOST:PORT or ipc://PATH")
    return text
