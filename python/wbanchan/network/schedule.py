"""A link file's changes, and their rehearsal before any socket opens."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ..channels.base import SAMPLE_INDEX
from ..doubts import collecting, warn
from ..settings import NOT_NEGATIVE, REQUIRED, Text
from .keys import MAPPING, Keys, at

_REHEARSED_IN_FULL = 1000

_CHANGE = Keys(
    "a change",
    {
        "at_s": (None, NOT_NEGATIVE),
        "at_sample": (None, SAMPLE_INDEX),
        "target": (REQUIRED, Text()),
        "set": (REQUIRED, MAPPING),
    },
)


class Change(NamedTuple):
    sample: int
    target: str
    settings: dict[str, Any]


def read_schedule(entries: list[Any], sample_rate: float) -> list[Change]:
    schedule = []
    for number, given in enumerate(entries):
        try:
            schedule.append(_change(given, sample_rate))
        except ValueError as error:
            raise ValueError(f"schedule[{number}]: {error}") from None
    return sorted(schedule, key=lambda change: change.sample)


def _change(given: Any, sample_rate: float) -> Change:
    keys = _CHANGE.read(given)
    if (keys["at_s"] is None) == (keys["at_sample"] is None):
        raise ValueError("give either at_s or at_sample")
    if keys["at_s"] is not None:
        keys["at_sample"] = SAMPLE_INDEX("at_s, in samples,", round(min(keys["at_s"] * sample_rate, 2e18)))
    return Change(
        keys["at_sample"], str(keys["target"]).lower(), {str(key): value for key, value in keys["set"].items()}
    )


def rehearse(schedule: list[Change], change_now: Callable[[str, dict[str, Any]], Any]) -> None:
    """Make the changes on a network that is then dropped, and give each kind of doubt once."""
    said = set()
    for change in _worth_rehearsing(schedule):
        with at(f"schedule, at sample {change.sample}"):
            with collecting() as doubts:
                change_now(change.target, change.settings)
            for doubt in doubts:
                if (kind := (change.target, doubt.message.split()[0].partition("=")[0])) not in said:
                    said.add(kind)
                    warn(*doubt)


def _worth_rehearsing(schedule: list[Change]) -> Iterable[Change]:
    """The first thousand. Of the later ones that differ only in their numbers, the least and the greatest."""
    chosen: dict[Any, tuple[float, int]] = {}
    for place in range(_REHEARSED_IN_FULL, len(schedule)):
        _, target, settings = schedule[place]
        numbers = {key: number for key, value in settings.items() if (number := _as_number(value)) is not None}
        form = (target, *((key, numbers[key] % 1 == 0 if key in numbers else repr(settings[key])) for key in settings))
        chosen.setdefault(form, (0, place))
        for key, number in numbers.items():
            for sign in (1, -1):
                chosen[form, key, sign] = min(
                    chosen.get((form, key, sign), (sign * number, place)), (sign * number, place)
                )
    later = sorted({place for _, place in chosen.values()})
    return [*schedule[:_REHEARSED_IN_FULL], *(schedule[place] for place in later)]


def _as_number(value: Any) -> float | None:
    try:
        return float(value) if float(value) - float(value) == 0 and not isinstance(value, bool) else None
    except (TypeError, ValueError, OverflowError):
        return None
