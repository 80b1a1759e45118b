"""From snapshots as a tool gives them to a table whose columns each follow one path."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...models.paths import PathTable, RowError, by_link, check_times
from ..arrays import check_size
from .matching import columns_of, with_absent_delays


class Options:
    """The keywords of `read_paths`, and which of them have been asked for."""

    def __init__(self, given: dict[str, Any]) -> None:
        self._given, self._asked = given, set[str]()

    def get(self, name: str, otherwise: Any = None) -> Any:
        self._asked.add(name)
        return self._given.get(name, otherwise)

    def pick(self, name: str, count: int, what: str) -> int:
        if count > 1 and self.get(name) is None:
            raise ValueError(f"it holds {count} {what}s; choose one with {name}=0 to {count - 1}")
        if self.get(name, 0) >= count:
            raise ValueError(f"{name}={self.get(name)} is not allowed: it holds {count} {what}s, counted from 0")
        return self.get(name, 0)

    def unused(self) -> list[str]:
        return [name for name in self._given if name not in self._asked]


@dataclass
class Snapshots:
    """Arrays are (snapshots, num_rx, num_tx, paths), or have 1 for both antennas."""

    delays_s: np.ndarray
    gains: np.ndarray
    times_s: np.ndarray | None = None
    center_freq_hz: float | None = None
    carrier_in_gains: bool = False
    has_gaps: bool = False  # a path that is absent has a gain of 0, and no delay to speak of
    shuffled: bool = False  # a path need not keep its column
    dopplers_hz: np.ndarray | None = None  # in each snapshot
    last_dopplers_hz: np.ndarray | None = None
    phases_rad: np.ndarray | None = None
    lines: np.ndarray | None = None  # where each snapshot starts in a text file


def joined(parts: list[Snapshots], options: Options) -> PathTable:
    whole = parts[0] if len(parts) == 1 else _stacked(parts)
    try:
        return _table(whole, options)
    except RowError as error:
        if whole.lines is None:
            raise
        raise ValueError(f"the snapshot from line {whole.lines[error.row]}: {error.cause}") from None


def _stacked(parts: list[Snapshots]) -> Snapshots:
    def stack(name: str) -> Any:
        if any(getattr(each, name) is None for each in parts):
            return None
        arrays = [by_link(getattr(each, name)) for each in parts]
        if len({each.shape[1:3] for each in arrays}) > 1:
            raise ValueError("the snapshots differ in their numbers of antennas")
        most = max(each.shape[-1] for each in arrays)
        return np.concatenate([np.pad(each, [(0, 0)] * 3 + [(0, most - each.shape[-1])]) for each in arrays])

    if any(each.phases_rad is not None or {each.gains.ndim, each.delays_s.ndim} - {2, 4} for each in parts):
        raise ValueError("only tables of (snapshots, paths) or (snapshots, rx, tx, paths), without phases_rad, join")
    timed = all(each.times_s is not None for each in parts)
    times_s = np.concatenate([each.times_s for each in parts]) if timed else None  # type: ignore[misc]
    first = parts[0]
    return Snapshots(
        stack("delays_s"), stack("gains"), times_s, first.center_freq_hz, first.carrier_in_gains, True, True,
        stack("dopplers_hz"),
    )  # fmt: skip


def _table(given: Snapshots, options: Options) -> PathTable:
    times_s, carrier_hz = _times_s(given, options), options.get("center_freq_hz", given.center_freq_hz)
    delays_s, gains, dopplers_hz, phases_rad = given.delays_s, given.gains, given.dopplers_hz, given.phases_rad
    if given.has_gaps:
        if len(times_s) != len(gains):
            raise ValueError(f"there are {len(times_s)} times for {len(gains)} snapshots")
        check_times(times_s)
        _check_values(given)
        if given.shuffled and len(times_s) > 1:
            delays_s, gains, dopplers_hz = _followed(given, times_s, carrier_hz, options.get("max_speed_kmh"))
        delays_s = with_absent_delays(times_s, delays_s, _present(gains, delays_s))
    last_dopplers_hz = given.last_dopplers_hz if dopplers_hz is None else dopplers_hz[-1]
    table = PathTable(times_s, delays_s, gains, phases_rad, last_dopplers_hz, carrier_hz)
    if phases_rad is None and options.get("carrier_in_gains", given.carrier_in_gains):
        phases_rad = _unwrapped(table, dopplers_hz)
        return PathTable(times_s, delays_s, abs(table.gains), phases_rad, last_dopplers_hz, carrier_hz)
    return table


def _times_s(given: Snapshots, options: Options) -> np.ndarray:
    count = len(np.atleast_1d(given.delays_s))
    if (times_s := options.get("times_s")) is not None:
        return times_s
    if step_s := options.get("step_s"):
        return step_s * np.arange(count)
    if given.times_s is None and count > 1:
        raise ValueError(f"its {count} snapshots have no times; give times_s or step_s")
    return np.zeros(1) if given.times_s is None else given.times_s


def _present(gains: np.ndarray, delays_s: np.ndarray) -> np.ndarray:
    return gains != 0 if delays_s.shape == gains.shape else gains.any(axis=(1, 2), keepdims=True)


def _check_values(given: Snapshots) -> None:
    """Before paths are followed, so that a fault is told by the column that it came in."""
    delays_s = np.where(_present(given.gains, given.delays_s), given.delays_s, 0)
    PathTable(1e30 * np.arange(len(delays_s)), delays_s, given.gains)
    if given.dopplers_hz is not None and not np.isfinite(given.dopplers_hz).all():
        raise RowError(np.argwhere(~np.isfinite(given.dopplers_hz))[0, 0], "a Doppler shift is NaN or infinite")


def _followed(given: Snapshots, times_s: np.ndarray, carrier_hz: float | None, max_speed_kmh: float | None) -> Any:
    """Each link by itself, if it has delays of its own."""
    delays_s, dopplers_hz = given.delays_s, given.dopplers_hz
    powers = abs(given.gains) ** 2
    powers = powers if delays_s.shape == powers.shape else powers.sum(axis=(1, 2), keepdims=True)
    told = dopplers_hz is not None and carrier_hz and dopplers_hz.any()
    rates = np.broadcast_to(-dopplers_hz / carrier_hz, delays_s.shape) if told else None  # type: ignore[operator]
    columns = np.empty(delays_s.shape, int)
    for rx, tx in np.ndindex(delays_s.shape[1:3]):
        link = np.s_[:, rx, tx]
        columns[link] = columns_of(
            times_s, delays_s[link], powers[link], None if rates is None else rates[link], max_speed_kmh
        )
    width = max(columns.max() + 1, 1)
    check_size(16 * powers[..., 0].size * width)

    def moved(values: np.ndarray) -> np.ndarray:
        values, places = np.broadcast_arrays(values, columns)
        result = np.zeros((*values.shape[:3], width + 1), values.dtype)  # the last takes the absent ones
        np.put_along_axis(result, places, values, axis=-1)
        return result[..., :-1]

    return moved(delays_s), moved(given.gains), None if dopplers_hz is None else moved(dopplers_hz)


def _unwrapped(table: PathTable, dopplers_hz: np.ndarray | None) -> np.ndarray:
    """Of the whole turns that a phase may have made between two snapshots, the number that its motion suggests."""
    gains, delays_s = by_link(table.gains), by_link(table.delays_s)
    cycles = -(table.center_freq_hz or 0) * np.diff(delays_s, axis=0)
    if dopplers_hz is not None and not cycles.any():
        cycles = (dopplers_hz[1:] + dopplers_hz[:-1]) / 2 * np.diff(table.times_s)[:, None, None, None]
    expected = 2 * np.pi * np.pad(cycles, [(1, 0)] + [(0, 0)] * 3).cumsum(axis=0)
    rest = np.angle(gains * np.exp(-1j * expected))
    # Where a path is absent, it has the phase of the snapshot that it fades in to, or else out of.
    present = np.broadcast_to(gains != 0, rest.shape)
    rest[1:] = np.where(present[1:] | ~present[:-1], rest[1:], rest[:-1])
    rest[:-1] = np.where(present[:-1] | ~present[1:], rest[:-1], rest[1:])
    phases_rad = expected + np.unwrap(rest, axis=0)
    return phases_rad[:, 0, 0] if table.gains.ndim == table.delays_s.ndim == 2 else phases_rad
