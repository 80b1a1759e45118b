"""Settings as the command line writes them: `key=value`, with lists in brackets."""

import re
from collections.abc import Iterable
from typing import Any


def parse_settings(items: Iterable[str]) -> dict[str, Any]:
    """Values stay text for the settings' own checks to read, except that brackets make lists."""
    settings: dict[str, Any] = {}
    for item in items:
        key, equals, value = (part.strip() for part in item.partition("="))
        if not equals:
            raise ValueError(f"{item[:60]!r} must be key=value; put a list in brackets, as delays_s=[0,1e-6]")
        if key.lower() in settings:
            raise ValueError(f"{key[:60]} is given twice")
        settings[key.lower()] = _parse_list(value) if value.startswith("[") else value.strip("'\"")
    return settings


def _parse_list(text: str, depth: int = 0) -> Any:
    if not text.startswith("["):
        return text
    if not text.endswith("]") or text.count("[") != text.count("]") or depth > 3:
        raise ValueError(f"the brackets in {text[:60]!r} do not make a list")
    return [_parse_list(item, depth + 1) for item in split_items(text[1:-1])]


def split_items(text: str) -> list[str]:
    """At the commas that are outside brackets and quotes."""
    items: list[list[str]] = [[]]
    depth = 0
    for token in re.findall(r"""(?<==)"[^"]*"|(?<==)'[^']*'|.""", text, re.DOTALL):
        depth += (token == "[") - (token == "]")
        if token == "," and not depth:
            items.append([])
        else:
            items[-1].append(token)
    return [text for item in items if (text := "".join(item).strip())]
