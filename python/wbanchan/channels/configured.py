"""An object whose keywords are declared settings: how they are checked, kept, shown, and found to have no effect."""

import inspect
import reprlib
from collections.abc import Collection, Mapping
from typing import Any, ClassVar

from ..doubts import warn
from ..settings import REQUIRED, Setting, check_all, keywords_text, same

_FIRST_SETTINGS = ("name", "sample_rate")


class Configured:
    KIND: ClassVar[str]
    SETTINGS: ClassVar[dict[str, Setting]]
    EXCLUSIVE: ClassVar[dict[str, tuple[str, ...]]] = {}  # ways to give one quantity: setting one clears the others
    PURPOSE: ClassVar[str]  # the docstring, before the keywords are added to it

    def __init_subclass__(cls) -> None:
        found = {key: value for base in cls.__mro__[::-1] for key, value in vars(base).items()}
        names = [name for name, value in found.items() if isinstance(value, Setting)]
        names.sort(key=lambda name: (name not in _FIRST_SETTINGS) + (name == "seed"))
        cls.SETTINGS, cls.PURPOSE = {name: found[name] for name in names}, inspect.cleandoc(cls.__doc__ or "")
        if cls.SETTINGS:
            describe_keywords(cls, cls.PURPOSE, cls.SETTINGS)

    def __init__(self, **settings: Any) -> None:
        given = self._checked(settings)
        defaults = {name: declared.default for name, declared in self.SETTINGS.items() if name not in given}
        self._values = {**check_all(self.KIND, self.SETTINGS, defaults), **given}
        self._fresh: Collection[str] = list(given)  # the settings that were last given or changed

    @property
    def settings(self) -> dict[str, Any]:
        """The keywords that would build this channel again."""
        return {name: self._values[name] for name in self.SETTINGS}

    def idle_reason(self, name: str) -> str | None:
        """Why a setting has no effect, such as "with profile='eva'"; None if it has one."""
        for other, needed in self.SETTINGS[name].when.items():
            chosen = self._values[other]
            if (chosen if isinstance(chosen, str) else type(chosen)) not in needed:
                return f"with {other}={chosen!r}" if isinstance(chosen, str) else f"with a {type(chosen).__name__}"
        return None

    def __repr__(self) -> str:
        given = (item for item in self.settings.items() if not same(item[1], self.SETTINGS[item[0]].default))
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in given)})"

    def _take(self, changes: dict[str, Any]) -> bool:
        """Check live changes and put them in new values. Returns whether any value differs."""
        changed = {name: value for name, value in self._checked(changes).items() if not same(value, self._values[name])}
        for name in changed:
            if not self.SETTINGS[name].live:
                live = ", ".join(name for name, declared in self.SETTINGS.items() if declared.live)
                raise ValueError(f"{name} cannot change while the channel runs; these can: {live}")
        self._values, self._fresh = {**self._values, **changed}, changed
        return bool(changed)

    def _checked(self, given: dict[str, Any]) -> dict[str, Any]:
        values = check_all(self.KIND, self.SETTINGS, given)
        for group in self.EXCLUSIVE.values():
            chosen = [name for name in group if values.get(name) is not None]
            if len(chosen) > 1:
                raise ValueError(f"give {' or '.join(chosen)}, not both")
            if chosen:
                values.update({name: None for name in group if name not in chosen})
        return values

    def _warn_of_idle(self) -> None:
        for name in self._fresh:
            value = self._values[name]
            if value is not None and not same(value, self.SETTINGS[name].default) and (why := self.idle_reason(name)):
                warn(f"{name} has no effect {why}; it was given as {reprlib.repr(value)}", name)


def describe_keywords(owner: Any, purpose: str, settings: Mapping[str, Setting], positional: int = 0) -> None:
    """Show the settings in `help` and in `inspect.signature`."""
    kinds = inspect.Parameter
    parameters = [
        inspect.Parameter(
            name,
            kinds.POSITIONAL_OR_KEYWORD if number < positional else kinds.KEYWORD_ONLY,
            default=kinds.empty if declared.default is REQUIRED else declared.default,
        )
        for number, (name, declared) in enumerate(settings.items())
    ]
    owner.__signature__ = inspect.Signature(parameters)
    owner.__doc__ = f"{purpose}\n\n{keywords_text(settings)}"
