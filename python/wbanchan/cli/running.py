"""What `serve` and `demo` share: running until told to stop, with or without the live page."""

import contextlib
import os
import signal
import sys
from typing import Any

import click

from .options import on_stop_signals

DEFAULT_PAGE = "127.0.0.1:8599"


def web_options(text: str) -> Any:
    address = click.option("--web", is_flag=False, flag_value=DEFAULT_PAGE, metavar="[[HOST:]PORT]", help=text)
    token = click.option("--web-token", envvar="WBANCHAN_WEB_TOKEN", show_envvar=True, help="Needed off loopback.")
    return lambda command: address(token(command))


def page_address(text: str, token: str | None) -> Any:
    from ..server.page.guard import Address

    return Address.of(text, token)


def run_until_stopped(host: Any, address: Any, greeting: str, browse: bool = False) -> None:
    with contextlib.ExitStack() as stack:
        if address:
            from ..server.page.app import Page

            page = stack.enter_context(Page(host, address))
            host.on_tick.append(page.attend)
            click.echo(f"The page is at {page.url}")
            if browse and (sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))):
                click.launch(page.url)
        signal.signal(signal.SIGINT, lambda *_: host.stop())
        on_stop_signals(lambda *_: host.stop())
        click.echo(greeting)
        host.run()
    click.echo("Stopped")
