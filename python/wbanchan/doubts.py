"""Warnings about input that is accepted, but is probably not what was meant."""

import contextlib
import sys
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple

from .log import printable

_OUR_FOLDERS = tuple(str(Path(__file__).parents[1] / name) for name in ("wbanchan", "gnuradio/wbanchan"))


class OutsideModelWarning(UserWarning):
    """A model is used outside the range in which it was measured, a setting has no effect, or an input looks wrong."""


class Doubt(NamedTuple):
    message: str
    idle_setting: str | None = None  # the setting that has no effect, if that is the doubt


_collector: ContextVar[list[Doubt] | None] = ContextVar("collector", default=None)


def warn(message: str, idle_setting: str | None = None) -> None:
    if (collector := _collector.get()) is not None:
        collector.append(Doubt(message, idle_setting))
        return
    level, caller = 2, sys._getframe(1)
    while caller.f_back and caller.f_code.co_filename.startswith(_OUR_FOLDERS):  # point at the user's own line
        level, caller = level + 1, caller.f_back
    warnings.warn(printable(message), OutsideModelWarning, stacklevel=level)


@contextlib.contextmanager
def collecting() -> Iterator[list[Doubt]]:
    """Gather this thread's doubts in place of giving them. `warnings.catch_warnings` would affect every thread."""
    doubts: list[Doubt] = []
    token = _collector.set(doubts)
    try:
        yield doubts
    finally:
        _collector.reset(token)


def warn_outside(name: str, values: Any, limits: tuple[float, float] | None, model: str) -> None:
    low, high = (values.min(), values.max()) if hasattr(values, "min") else (values, values)
    if limits and (low < limits[0] or high > limits[1]):
        warn(f"{name} is outside {limits[0]:g} to {limits[1]:g}, where {model} is valid; it is extrapolated")
