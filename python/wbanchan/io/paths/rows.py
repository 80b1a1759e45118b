"""Moving paths from a text table, with a row for each path in each snapshot."""

from pathlib import Path

import numpy as np

from ..arrays import check_size
from ..profiles import delays_s
from ..tables import Table, read_table
from .snapshots import Snapshots


def read_rows(path: Path) -> Snapshots:
    table = read_table(path)
    delays, gains, times_s = delays_s(table), _gains(table), table.seconds("times?|t")
    doppler = table.find("dopplers?_(shift_)?(in_)?hz")
    dopplers_hz, rx, tx = (
        None if doppler is None else table.numbers(doppler),
        _antennas(table, "rx"),
        _antennas(table, "tx"),
    )
    ids = table.find("(path|ray|tap)(_?(id|no|number|index))?")
    paths = None if ids is None else np.unique(table.numbers(ids), return_inverse=True)[1]
    table.name_unused()
    if times_s is None and any(name.startswith("time") or name == "t" for name in table.unused()):
        raise table.missing("time_s or time_ms")
    _refuse(table, delays < 0, "the delay is negative")

    # Time may start again for each path or link, but within one it must rise.
    times = np.zeros(len(delays)) if times_s is None else times_s
    series = (rx * 16 + tx) * len(times) + (0 if paths is None else paths)
    order = series.argsort(kind="stable")
    steps, falls = np.diff(times[order]), np.zeros(len(times), bool)
    falls[order[1:]] = (np.diff(series[order]) == 0) & (steps < 0 if paths is None else steps <= 0)
    _refuse(table, falls, "the time does not rise" + " for this path" * (paths is not None))
    distinct_s, first_rows, snapshots = np.unique(times, return_index=True, return_inverse=True)
    if paths is None:
        paths = _ranks((snapshots * 16 + rx) * 16 + tx)

    shape = tuple(int(each.max()) + 1 for each in (snapshots, rx, tx, paths))
    check_size(16 * np.prod(shape, dtype=float))

    def spread(values: np.ndarray) -> np.ndarray:
        result = np.zeros(shape, values.dtype)
        result[snapshots, rx, tx, paths] = values
        return result

    return Snapshots(
        spread(delays), spread(gains), None if times_s is None else distinct_s, has_gaps=True, shuffled=ids is None,
        dopplers_hz=None if dopplers_hz is None else spread(dopplers_hz), lines=table.line_numbers[first_rows],
    )  # fmt: skip


def _gains(table: Table) -> np.ndarray:
    if real := table.find("(gains?_)?(re|real)"):
        if not (imag := table.find("(gains?_)?(im|imag|imaginary)")):
            raise table.missing("gain_imag")
        return table.numbers(real) + 1j * table.numbers(imag)
    if column := table.find("(gain|power|level)s?_(in_)?db"):
        _refuse(table, table.numbers(column) > 300, "the gain is above 300 dB")
        sizes = 10 ** (column.values / 20)
    elif column := table.find("(gain|amplitude|magnitude)s?(_lin(ear)?)?"):
        sizes = table.numbers(column)
    else:
        raise table.missing("gain_db or gain, or gain_real and gain_imag")
    phase = table.find("phases?_(in_)?(deg|degrees|rad|radians)")
    radians = 0 if phase is None else table.numbers(phase) * (np.pi / 180 if "deg" in phase.name else 1)
    return sizes * np.exp(1j * radians)


def _antennas(table: Table, side: str) -> np.ndarray:
    if not (column := table.find(f"{side}(_antenna)?")):
        return np.zeros(len(table.line_numbers), int)
    numbers = table.numbers(column)
    _refuse(table, ~np.isin(numbers, np.arange(16)), f"{side} must be a whole number from 0 to 15")
    if numbers.min():
        raise ValueError(f"{table.path}: {side} starts at {numbers.min():g}, but antennas are counted from 0")
    return numbers.astype(int)


def _ranks(groups: np.ndarray) -> np.ndarray:
    """How many rows of the same group stand before each."""
    order, ranks = groups.argsort(kind="stable"), np.empty(len(groups), int)
    ranks[order] = np.arange(len(groups)) - groups[order].searchsorted(groups[order])
    return ranks


def _refuse(table: Table, faults: np.ndarray, cause: str) -> None:
    if faults.any():
        raise ValueError(f"{table.path}, line {table.line_numbers[faults.argmax()]}: {cause}")
