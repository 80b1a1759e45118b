"""Who may use the page. A browser runs other sites' scripts too, and those can reach loopback."""

import hmac
import ipaddress
import re
import socket
import time
from typing import Any, NamedTuple

from aiohttp import web

from ...settings import refusal

MAX_BYTES = 2**16

_SHORTEST_TOKEN = 16
_REQUESTS_A_SECOND, _BURST, _MOST_CLIENTS = 60, 120, 1024
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff", "Referrer-Policy": "no-referrer", "Cache-Control": "no-store",
}  # fmt: skip


class Address(NamedTuple):
    host: str
    port: int
    token: str | None

    @classmethod
    def of(cls, text: str, token: str | None) -> "Address":
        """From PORT or HOST:PORT."""
        found = re.fullmatch(r"(?:http://)?(?:\[([0-9a-fA-F:]+)\]:|([\w.-]+):)?([0-9]{1,5})/?", text.strip())
        if not found or int(found[3]) > 65535:
            raise refusal("--web", text, "a port, or HOST:PORT")
        host = (found[1] or found[2] or "localhost").lower().replace("localhost", "127.0.0.1")
        if not (token or _is_loopback(host)):
            raise ValueError(f"a page on {host} can be reached from other machines, so it needs --web-token")
        if token and not re.fullmatch(rf"[\w.~-]{{{_SHORTEST_TOKEN},}}", token, re.ASCII):
            raise ValueError(f"--web-token must be {_SHORTEST_TOKEN} or more letters, digits, dots, dashes or tildes")
        return cls(host, int(found[3]), token)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def guard(address: Address) -> Any:
    names = {"localhost", address.host} | (set() if _is_loopback(address.host) else {socket.gethostname().lower()})
    allowances: dict[Any, tuple[float, float]] = {}

    def too_often(client: Any) -> bool:
        now = time.monotonic()
        left, then = allowances.pop(client, (_BURST, now))
        left = min(left + (now - then) * _REQUESTS_A_SECOND, _BURST)
        allowances[client] = left - (left >= 1), now
        if len(allowances) > _MOST_CLIENTS:
            del allowances[next(iter(allowances))]
        return left < 1

    @web.middleware
    async def check(request: web.Request, handler: Any) -> web.StreamResponse:
        host = request.headers.get("Host", "").lower()
        reached = request.transport.get_extra_info("sockname")[0] if request.transport else ""
        if re.sub(r":\d+$", "", host).strip("[]") not in {*names, reached} - {""}:
            raise web.HTTPForbidden(text="this Host is not the server's")
        if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}":
            raise web.HTTPForbidden(text="this Origin is not the page's own")
        if request.path.startswith("/api/") and request.headers.get("Sec-Fetch-Site", "none") not in (
            "none",
            "same-origin",
        ):
            raise web.HTTPForbidden(text="this request comes from another site")
        if too_often(request.remote):
            raise web.HTTPTooManyRequests(text=f"over {_REQUESTS_A_SECOND} requests a second")
        given = request.headers.get("Authorization", "").encode(errors="replace")
        if (
            address.token
            and request.path.startswith("/api/")
            and not hmac.compare_digest(given, f"Bearer {address.token}".encode())
        ):
            raise web.HTTPUnauthorized(text="open the address that the server printed, with its token")
        response = await handler(request)
        response.headers.update(_HEADERS)
        return response

    return check
