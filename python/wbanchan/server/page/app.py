"""The page's web server. Its thread only queues requests, so no browser can hold the samples up."""

import asyncio
import contextlib
import socket
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from aiohttp import web

from ...log import log
from .guard import MAX_BYTES, Address, guard
from .view import Host, view

_FILES = {"/": ("index.html", "text/html"), "/page.css": ("page.css", "text/css")}
_FILES |= {f"/{name}.js": (f"{name}.js", "text/javascript") for name in ("page", "plan", "chart")}
_LEAST_PAUSE_S, _SHARE = 0.1, 0.02  # between two views; and the most of the network's time that views may take
_MOST_WAITING = 64


class Page:
    """In a `with` block it is served. Whoever runs the network calls `attend` many times a second."""

    def __init__(self, host: Host, address: Address) -> None:
        self._host, self._address = host, address
        self._commands: deque[tuple[Callable[[], bytes], Future[bytes]]] = deque()
        self._views: deque[tuple[Callable[[], bytes], Future[bytes]]] = deque()
        self._next_view = 0.0

    def __enter__(self) -> "Page":
        host, port, token = self._address
        try:
            listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        except OSError as error:
            raise ValueError(f"cannot serve the page at {host}:{port}: {error.strerror}") from None
        shown = f"[{host}]" if ":" in host else host
        self.url = f"http://{shown}:{listener.getsockname()[1]}/" + (f"#{token}" if token else "")
        app = web.Application(middlewares=[guard(self._address)], client_max_size=MAX_BYTES)
        app.add_routes([web.get("/api/view", self._view), web.post("/api/command", self._command)])
        app.add_routes(web.get(path, self._file) for path in _FILES)
        self._loop, self._runner = asyncio.new_event_loop(), web.AppRunner(app, access_log=None)
        self._thread = threading.Thread(target=self._loop.run_forever, name="wbanchan-page", daemon=True)
        self._thread.start()
        asyncio.run_coroutine_threadsafe(self._start(listener), self._loop).result()
        return self

    async def _start(self, listener: socket.socket) -> None:
        await self._runner.setup()
        await web.SockSite(self._runner, listener).start()

    def __exit__(self, *failure: Any) -> None:
        for _, answer in (*self._commands, *self._views):
            answer.cancel()
        with contextlib.suppress(Exception):  # a browser that has stalled is not waited for
            asyncio.run_coroutine_threadsafe(self._runner.cleanup(), self._loop).result(1)
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def attend(self) -> None:
        """Answer the commands that wait, and a view if one is due."""
        for _ in range(len(self._commands)):
            _answer(*self._commands.popleft())
        if self._views and time.monotonic() >= self._next_view:
            started = time.thread_time()
            _answer(*self._views.popleft())
            self._next_view = time.monotonic() + min(max((time.thread_time() - started) / _SHARE, _LEAST_PAUSE_S), 10)

    async def _file(self, request: web.Request) -> web.Response:
        name, kind = _FILES[request.path]
        return web.Response(
            body=(Path(__file__).with_name("static") / name).read_bytes(), content_type=kind, charset="utf-8"
        )

    async def _view(self, request: web.Request) -> web.Response:
        link, node, target = (request.query.get(key, "") for key in ("link", "node", "target"))
        return await self._queued(self._views, lambda: view(self._host, link, node, target))

    async def _command(self, request: web.Request) -> web.Response:
        if request.content_type != "application/json":  # which no other site's form can send
            raise web.HTTPUnsupportedMediaType(text="a command is application/json")
        body = await request.read()
        return await self._queued(self._commands, lambda: self._host.answer(body))

    async def _queued(self, queue: deque[Any], job: Callable[[], bytes]) -> web.Response:
        if len(queue) >= _MOST_WAITING:
            raise web.HTTPTooManyRequests(text="too many requests are waiting")
        queue.append((job, answer := Future[bytes]()))
        return web.Response(body=await asyncio.wrap_future(answer), content_type="application/json")


def _answer(job: Callable[[], bytes], answer: Future[bytes]) -> None:
    if answer.set_running_or_notify_cancel():
        try:
            answer.set_result(job())
        except Exception as error:  # nothing that a browser asks may stop the samples
            log.warning("the page could not be answered: %s", error)
            answer.set_exception(web.HTTPInternalServerError(text=str(error)))
