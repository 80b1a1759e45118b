"""YAML as plain data, within limits.

It is built from the parser's events. PyYAML's own composer keeps a node for every value, which makes a long schedule
slow and large; lets a few nested aliases stand for billions of values; and keeps the last of two equal keys.
"""

import functools
from pathlib import Path
from typing import Any

import yaml

from .files import read_limited

MAX_BYTES, MAX_VALUES, MAX_DEPTH = 2**26, 2**23, 32

_ALIASED_VALUES = 2**20  # at most this many come from aliases, unless the file is long
_MERGE = object()
_PLAIN_TAGS = (None, "!", "tag:yaml.org,2002:map", "tag:yaml.org,2002:seq")


def read_yaml(path: Path) -> Any:
    data = read_limited(path, MAX_BYTES)
    try:
        return _Builder(data).document()
    except yaml.YAMLError as error:
        raise ValueError(" ".join(str(error).replace('in "<byte string>", ', "at ").split())) from None


class _Builder:
    def __init__(self, data: bytes) -> None:
        self._loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)(data)
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._count, self._most = 0, min(_ALIASED_VALUES + len(data), MAX_VALUES)
        self._scalar = functools.lru_cache(maxsize=1024)(self._make_scalar)

    def document(self) -> Any:
        self._loader.get_event()
        if isinstance(self._loader.get_event(), yaml.StreamEndEvent):
            return None
        document, _, last = self._value(self._loader.get_event(), 0), self._loader.get_event(), self._loader.get_event()
        if not isinstance(last, yaml.StreamEndEvent):
            raise _fault(last, "a second document starts here")
        return document

    def _value(self, event: Any, depth: int) -> Any:
        before = self._count
        self._count += 1
        if isinstance(event, yaml.ScalarEvent):
            try:
                value = self._scalar(event.value, event.tag, event.implicit)
            except Exception as error:  # each of PyYAML's constructors fails in its own way
                raise _fault(event, f"{event.value[:40]!r} cannot be read: {str(error)[:200]}") from None
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise _fault(event, f"the alias {str(event.anchor)[:40]!r} has no finished anchor before it")
            value, size = self._anchors[event.anchor]
            self._count += size
        elif event.tag not in _PLAIN_TAGS:
            raise _fault(event, f"could not determine a constructor for the tag {event.tag[:80]!r}")
        elif depth > MAX_DEPTH:
            raise _fault(event, f"values are nested more than {MAX_DEPTH} deep, which is the limit")
        else:
            value = self._mapping(depth + 1) if isinstance(event, yaml.MappingStartEvent) else self._list(depth + 1)
        if self._count > self._most:
            raise _fault(
                event, f"with its aliases written out, the file has over {self._most} values, which is the limit"
            )
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = value, self._count - before
        return value

    def _make_scalar(self, text: str, tag: str | None, implicit: Any) -> Any:
        tag = self._loader.resolve(yaml.ScalarNode, text, implicit) if tag in (None, "!") else tag
        return _MERGE if tag.endswith(":merge") else self._loader.construct_document(yaml.ScalarNode(tag, text))  # type: ignore[union-attr]

    def _list(self, depth: int) -> list[Any]:
        items = []
        while not isinstance(event := self._loader.get_event(), yaml.SequenceEndEvent):
            items.append(self._value(event, depth))
        return items

    def _mapping(self, depth: int) -> dict[Any, Any]:
        own: dict[Any, Any] = {}
        merged: dict[Any, Any] = {}
        while not isinstance(event := self._loader.get_event(), yaml.MappingEndEvent):
            key, value = self._value(event, depth), self._value(self._loader.get_event(), depth)
            if key is _MERGE:
                for other in reversed(value) if isinstance(value, list) else [value]:
                    if not isinstance(other, dict):
                        raise _fault(event, "<< needs a mapping, or a list of them")
                    merged |= other
            elif isinstance(key, list | dict | set):
                raise _fault(event, "a key must be a name")
            elif key in own:
                raise _fault(event, f"the key {str(key)[:60]!r} is given twice")
            else:
                own[key] = value
        return merged | own if merged else own


def _fault(event: Any, cause: str) -> ValueError:
    return ValueError(f"line {event.start_mark.line + 1}: {cause}")
