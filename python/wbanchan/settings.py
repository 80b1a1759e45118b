"""Declared, checked settings. Constructors, live updates, GRC dialogs and the manual all read the same declarations."""

import difflib
import math
import numbers
import reprlib
import textwrap
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .doubts import warn

REQUIRED: Any = object()


class UnknownSettingError(ValueError, TypeError):
    """A keyword that does not exist: a bad parameter, and also what Python itself calls a TypeError."""


def refusal(name: str, value: Any, allowed: str) -> ValueError:
    return ValueError(f"{name}={reprlib.repr(value)} is not allowed: it must be {allowed}")


def suggestion(word: Any, names: Iterable[str]) -> str:
    """The nearest name to a typo, then every name."""
    names = list(names)
    nearest = difflib.get_close_matches(word[:100].lower(), names, 1, 0.5) if isinstance(word, str) else []
    return (f"did you mean {nearest[0]!r}? " if nearest else "") + f"Choose from: {', '.join(names)}"


@dataclass(frozen=True)
class Number:
    """A finite number in a range. Text is read too, because YAML takes 30.72e6 for text."""

    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False
    whole: bool = False
    infinity: float | None = None  # one that has a meaning, and is allowed too

    def __str__(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        if self.high < math.inf:
            return f"{kind} {'above' if self.above_low else 'from'} {self.low:.10g} to {self.high:.10g}"
        if self.low > -math.inf:
            return f"{kind} above {self.low:g}" if self.above_low else f"{kind} of {self.low:g} or more"
        return kind

    def __call__(self, name: str, value: Any) -> Any:
        try:
            exact = self.whole and (isinstance(value, numbers.Integral) or (isinstance(value, str) and value.isdigit()))
            number = int(value) if exact else float(value)
            if number == self.infinity:
                return number
            fits = self.low <= number <= self.high and not (self.above_low and number == self.low)
            if fits and number == (int(number) if self.whole else number + 0 * number) and not isinstance(value, bool):
                return int(number) if self.whole else number
        except (TypeError, ValueError, OverflowError):
            pass
        raise refusal(name, value, str(self))


@dataclass(frozen=True)
class Carrier(Number):
    """A radio's centre frequency. No model here is for less than 5 MHz, so a small number is in the wrong unit."""

    def __call__(self, name: str, value: Any) -> Any:
        hertz = super().__call__(name, value)
        if 0 < hertz < 1e5:
            unit, exponent = ("MHz", 6) if hertz > 11 else ("GHz", 9)
            warn(f"{name}={hertz:g} is in hertz; for {hertz:g} {unit} write {hertz:g}e{exponent}")
        return hertz


@dataclass(frozen=True)
class SampleRate(Number):
    def __call__(self, name: str, value: Any) -> Any:
        hertz = super().__call__(name, value)
        if 1 < hertz < 2000 and hertz % 1:
            warn(f"{name}={hertz:g} is in hertz; for {hertz:g} MS/s write {hertz:g}e6")
        return hertz


# These limits lie far beyond any radio. They keep the arithmetic within the range of its numbers.
CARRIER, CARRIER_OR_0 = Carrier(1e-6, 1e16), Carrier(0, 1e16)
SAMPLE_RATE = SampleRate(1e-6, 1e14)
DISTANCE_M = Number(1e-9, 1e18)
RAMP_S = Number(0, 1e4, above_low=True)
POSITIVE = Number(0, above_low=True)
NOT_NEGATIVE = Number(0)
DECIBELS = Number(-300, 300)
ANTENNAS = Number(1, 16, whole=True)


@dataclass(frozen=True)
class Flag:
    def __str__(self) -> str:
        return "true or false"

    def __call__(self, name: str, value: Any) -> bool:
        word = "" if isinstance(value, list | dict) else str(value).lower()
        if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
            raise refusal(name, value, str(self))
        return word in ("true", "yes", "on", "1")


@dataclass(frozen=True)
class Text:
    def __str__(self) -> str:
        return "text"

    def __call__(self, name: str, value: Any) -> str | None:
        if not isinstance(value, str | numbers.Integral) and not hasattr(value, "__fspath__"):
            raise refusal(name, value, "text")
        return str(value) or None


@dataclass(frozen=True)
class Choice:
    """One of some names, in any letter case, or an object of one of the `objects` classes."""

    names: Collection[str]
    objects: tuple[type, ...] = ()

    def __str__(self) -> str:
        names = ", ".join(self.names) if len(self.names) <= 12 else "a name from `wbanchan list`"
        return " or a ".join(filter(None, [names, *(kind.__name__ for kind in self.objects)]))

    def __call__(self, name: str, value: Any) -> Any:
        if isinstance(value, self.objects):
            return value
        if value is False and "off" in self.names:  # as YAML reads a bare off
            return "off"
        if isinstance(value, str) and value.strip().lower() in self.names:
            return value.strip().lower()
        if not self.names:
            raise refusal(name, value, f"a {self}")
        raise ValueError(f"{name}={reprlib.repr(value)} is not known: {suggestion(value, self.names)}")


@dataclass(frozen=True)
class Array:
    """Finite numbers with one of the given numbers of dimensions."""

    description: str = "a list of numbers"
    dimensions: tuple[int, ...] = (1,)
    dtype: type = float

    def __str__(self) -> str:
        return self.description

    def __call__(self, name: str, value: Any) -> np.ndarray:
        try:
            given = np.asarray(value)
            if self.dtype is complex or given.dtype.kind != "c":
                array: np.ndarray = given.astype(self.dtype)
                if array.ndim in self.dimensions and array.size and np.isfinite(array).all():
                    array.flags.writeable = False
                    return array
        except (TypeError, ValueError, OverflowError):
            pass
        raise refusal(name, value, f"{self.description}, all finite")


@dataclass
class Setting:
    """One keyword of a channel. On a channel it reads as an attribute, and assigning to it is a live update."""

    default: Any
    check: Callable[[str, Any], Any]
    label: str
    help: str
    live: bool = False
    rare: bool = False
    optional: bool = False  # None is allowed even though the default is something else
    when: Mapping[str, Collection[Any]] = field(default_factory=dict)  # in effect only with these names or classes
    words: Mapping[str, str] = field(default_factory=dict)  # what a menu calls each name
    start: Any = None  # what a dialog starts with, where the default would not run
    goes_with: str | None = None  # of the ways to give a quantity, the one that this serves
    headline: bool = False  # shown on the block in GRC
    name: str = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, channel: Any, owner: type) -> Any:
        return self if channel is None else channel._values[self.name]

    def __set__(self, channel: Any, value: Any) -> None:
        channel.update(**{self.name: value})

    def summary(self) -> tuple[str, str, str]:
        """The default, whether it is live, and the meaning, as text."""
        default = "required" if self.default is REQUIRED else str(self.default)
        names = f" One of: {self.check}." if isinstance(self.check, Choice) and 0 < len(self.check.names) <= 12 else ""
        return default, "live" if self.live else "", f"{self.label}. {self.help}{names}"

    def checked(self, name: str, value: Any) -> Any:
        if value is REQUIRED:
            raise ValueError(f"{name} is required: it must be {self.check}")
        blank = (
            isinstance(value, str)
            and value.lower() in ("", "none", "null", "~")
            and value.lower() not in getattr(self.check, "names", ())
        )
        unset = value is None or blank
        return None if unset and (self.optional or self.default is None) else self.check(name, value)


def setting(default: Any, check: Callable[[str, Any], Any], label: str, help: str, **options: Any) -> Any:
    """Declare a Setting. The type checker sees the value that it holds."""
    return Setting(default, check, label, help, **options)


def keywords_text(settings: Mapping[str, Setting]) -> str:
    """For a docstring."""
    rows = ((name, *declared.summary()) for name, declared in settings.items())
    lines = (f"{name}: {text} Default: {default}.{' Live.' if live else ''}" for name, default, live, text in rows)
    return "Args:\n" + "\n".join(
        textwrap.fill(line, 112, initial_indent=" " * 4, subsequent_indent=" " * 8) for line in lines
    )


def check_all(owner: str, declared: Mapping[str, Setting], given: Mapping[str, Any]) -> dict[str, Any]:
    for name in given:
        if name not in declared:
            raise UnknownSettingError(f"{owner} has no setting {reprlib.repr(name)}: {suggestion(name, declared)}")
    return {name: declared[name].checked(name, value) for name, value in given.items()}


def check_fields(record: Any, **checks: Callable[[str, Any], Any]) -> None:
    """Check and convert the fields of a frozen dataclass, from its __post_init__. None is left alone."""
    for name, check in checks.items():
        if getattr(record, name) is not None:
            object.__setattr__(record, name, check(name, getattr(record, name)))


def same(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    return bool(first == second)
