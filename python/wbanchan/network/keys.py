"""Reading the mappings of a link file, and saying where in it a fault lies."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any

from ..doubts import collecting, warn
from ..log import printable
from ..settings import REQUIRED, Setting, check_all, refusal


def _of_type(kind: type, description: str) -> Any:
    def check(name: str, value: Any) -> Any:
        if not isinstance(value, kind):
            raise refusal(name, value, description)
        return value

    return check


MAPPING, LIST = _of_type(dict, "a mapping of keys to values"), _of_type(list, "a list")


class Keys:
    """From each key's default and check."""

    def __init__(self, owner: str, keys: dict[str, tuple[Any, Any]]) -> None:
        self._owner, self._defaults = owner, {name: default for name, (default, _) in keys.items()}
        self.names = keys.keys()
        self._declared = {name: Setting(default, check, "", "") for name, (default, check) in keys.items()}

    def some(self, given: dict[str, Any]) -> dict[str, Any]:
        """Only those that are given."""
        return check_all(self._owner, self._declared, given)

    def read(self, given: Any) -> dict[str, Any]:
        values = self._defaults | check_all(self._owner, self._declared, MAPPING(self._owner, given))
        for name, value in values.items():
            if value is REQUIRED:
                raise ValueError(f"the key {name} is missing")
        return values


@contextlib.contextmanager
def at(place: Any) -> Iterator[None]:
    """Put the place before each refusal and each doubt."""
    try:
        with collecting() as doubts:
            yield
    except (ValueError, OSError) as error:
        raise ValueError(printable(f"{str(place)[:200]}: {error}")) from None
    for doubt in dict.fromkeys(doubts):
        warn(f"{place}: {doubt.message}", doubt.idle_setting)


def unused(name: Any, taken: Mapping[str, Any]) -> str:
    if str(name).lower() in taken:
        raise ValueError(f"the name {name!r} is taken; give this one another name")
    return str(name).lower()
