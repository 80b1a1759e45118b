"""wbanchan grc"""

import os
import shutil
import sys

import click

from ..resources import shipped


def grc_environment() -> dict[str, str]:
    paths = [str(shipped("grc")), *filter(None, [os.environ.get("GRC_BLOCKS_PATH")])]
    return {**os.environ, "GRC_BLOCKS_PATH": os.pathsep.join(paths)}


def grc_program(name: str) -> list[str]:
    """Started by this Python, because GRC runs flowgraphs with the Python that it runs on."""
    path = shutil.which(name)
    if path is None:
        raise ValueError(f"{name} is not on PATH; install GNU Radio 3.10")
    return [sys.executable, path]


@click.command("grc")
@click.argument("flowgraphs", nargs=-1)
def command(flowgraphs: tuple[str, ...]) -> None:
    """Open GNU Radio Companion with these blocks, on this Python."""
    os.execve(sys.executable, [*grc_program("gnuradio-companion"), *flowgraphs], grc_environment())
