"""Stretches of a track that were drawn lately, or will be wanted soon."""

import contextlib
import os
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from ..dsp.threads import in_background


class Recent:
    """A function that keeps its last few results. Unlike `lru_cache`, it can be sent to another process."""

    def __init__(self, make: Callable[..., Any], count: int = 2) -> None:
        self._make, self._count = make, count
        self._made: dict[tuple[Any, ...], Any] = {}
        self._coming: tuple[Any, Future[Any] | None] = None, None

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_coming": (None, None)}

    def prepare(self, *arguments: Any, then: Callable[[Any], Any] = id) -> None:
        """Start on a slow result on another thread, so that the stream need not pause for it."""

        def make() -> Any:
            then(made := self._make(*arguments))
            return made

        key = os.getpid(), arguments  # a forked process would wait for ever
        if arguments not in self._made and key != self._coming[0]:
            with contextlib.suppress(RuntimeError):  # the program is ending
                self._coming = key, in_background(make)

    def __call__(self, *arguments: Any) -> Any:
        made = self._made.get(arguments)
        if made is None:
            key, coming = self._coming
            made = coming.result() if coming and key == (os.getpid(), arguments) else self._make(*arguments)
            self._made = dict([*self._made.items(), (arguments, made)][-self._count :])  # anew, as threads share it
        return made
