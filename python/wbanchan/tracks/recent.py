"""Stretches of a track that were drawn lately."""

from collections.abc import Callable
from typing import Any


class Recent:
    """A function that keeps its last few results. Unlike `lru_cache`, it can be sent to another process."""

    def __init__(self, make: Callable[..., Any], count: int = 2) -> None:
        self._make, self._count = make, count
        self._made: dict[tuple[Any, ...], Any] = {}

    def __call__(self, *arguments: Any) -> Any:
        made = self._made.get(arguments)
        if made is None:
            made = self._make(*arguments)
            self._made = dict([*self._made.items(), (arguments, made)][-self._count :])  # anew, as threads share it
        return made
