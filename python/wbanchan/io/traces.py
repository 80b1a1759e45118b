"""Measured gain traces, from CSV, NPY and MAT."""

import re
from pathlib import Path

import numpy as np

from ..doubts import warn
from ..log import log
from ..models.trace import GainTrace
from ..settings import POSITIVE, Choice, Number, suggestion
from .arrays import ARRAY_SUFFIXES, read_arrays
from .cells import plain_name
from .tables import MAX_COLUMNS, Column, Table, listed, read_table

TRACE_VALUES = ("gain", "loss", "castalia")

_CASTALIA_STEP_S = 0.005
_TIME = r"t|time|time_?stamp|elapsed(_time)?"
_RECEIVED = re.compile(r"rssi?|rsrp|(rx|received)_(power|level)")
_NOT_THE_CHANNEL = re.compile(r"(^|_)(rx|tx|agc|lna|vga|if|rf|antenna|ant|amp|packet|frame|return)_?(gain|loss)")
_ON_THE_GRID = 0.02  # of a step: what rounding the printed times may explain


def read_trace(
    path: str | Path,
    column: str | int | None = None,
    values: str | None = None,
    step_s: float | None = None,
    gaps: str = "interpolate",
    gap_value: float | None = None,
    node: int | None = None,
) -> GainTrace:
    """Read one column in dB, by name or counted from 0.

    `values` is "gain", "loss", or "castalia" for losses 5 ms apart. It may be left out if the column's name says which,
    or for NICTA's `pl` fields, which are gains. Castalia has no column for its coordinator, so `node` k is column
    k - 1. With a time_s or time_ms column each value stands at its own time. Empty cells and rows, NaN, `gap_value`
    and missing times are gaps.
    """
    path = Path(path)
    if node is not None:
        if column is not None:
            raise ValueError("give column or node, not both")
        column, values = Number(1, whole=True)("node", node) - 1, values or "castalia"
    table = _from_arrays(path) if path.suffix.lower() in ARRAY_SUFFIXES else read_table(path)
    chosen, times_s = _choose(table, column), table.seconds(_TIME)
    values = Choice(TRACE_VALUES)("values", _values_by_name(path, chosen.name) if values is None else values)
    levels_db = table.numbers(chosen, gaps=True)
    if column is None:
        table.name_unused()
    elif clocks := [name for name in table.unused() if re.match(f"({_TIME})($|_)", name)]:
        warn(f"{path}: {listed(clocks)} is not used; a column of times is called time_s or time_ms")
    if values == "castalia" and node is None and not chosen.name:
        number = next(n for n, each in enumerate(table.columns) if each is chosen)
        log.warning("%s: column %d is Castalia's node %d", path, number, number + 1)

    levels_db = _gains_db(path, levels_db, values, gap_value)
    step_s = None if step_s is None else POSITIVE("step_s", step_s)
    if times_s is not None and len(times_s) > 1:
        levels_db, step_s, times_s = _timed(path, times_s, levels_db, step_s)
    elif step_s is None and values != "castalia":
        raise ValueError(f"{path} has no time_s column, so give the step (step_s; trace_step_s in a stage)")
    else:
        levels_db, times_s = _with_empty_rows(levels_db, table.empty_rows), None
    try:
        trace = GainTrace(levels_db, step_s or _CASTALIA_STEP_S, gaps, times_s)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if trace.gap_count:
        log.warning("%s: %d of %d steps are gaps, filled by %r", path, trace.gap_count, len(levels_db), trace.gaps)
    return trace


def _choose(table: Table, column: str | int | None) -> Column:
    names = table.names
    if column is None:
        others = [each for each in table.columns if not re.match(r"time|t_[mun]?s$", each.name)]
        levels = [
            each for each in others if re.search("gain|loss", each.name) and not _NOT_THE_CHANNEL.search(each.name)
        ]
        candidates = levels or [each for each in others if _RECEIVED.search(each.name)] or others
        if len(candidates) != 1:
            raise ValueError(
                f"{table.path} has {len(names)} columns; pick one by its number from 0, or its name: {listed(names)}"
            )
        return candidates[0]
    if names.count(plain_name(str(column)) or "?") == 1:
        return table.columns[names.index(plain_name(str(column)))]
    if str(column).isdecimal() and int(column) < len(names):
        return table.columns[int(column)]
    hint = (
        suggestion(column, list(filter(None, names))[:20]) if any(names) else f"they are numbered 0 to {len(names) - 1}"
    )
    raise ValueError(f"{table.path} has no single column {column!r}: {hint}")


def _values_by_name(path: Path, name: str) -> str:
    if re.search(r"(^|_)lin(ear)?($|_)", name):
        warn(f"{path}: {name} is read as dB, though its name says that it is linear")
    if _RECEIVED.search(name) and "loss" not in name and "gain" not in name:
        log.warning("%s: %s is taken as the gain, as it is for a sender of 0 dBm", path, name)
        return "gain"
    if "loss" in name or "gain" in name or (path.suffix.lower() == ".mat" and name.startswith("pl")):
        return "loss" if "loss" in name else "gain"
    raise ValueError(f"{path}: say whether it holds gains or losses, with values (trace_values in a stage)")


def _gains_db(path: Path, levels_db: np.ndarray, values: str, gap_value: float | None) -> np.ndarray:
    """In place, as a long trace is large. Castalia takes each cell's magnitude as the loss."""
    if gap_value is not None:
        levels_db[levels_db == gap_value] = np.nan
    if values != "gain":
        np.negative(abs(levels_db) if values == "castalia" else levels_db, out=levels_db)
    known = np.isfinite(levels_db)
    if known.any() and (least_db := levels_db.min(where=known, initial=np.inf)) > 10:
        warn(
            f"{path}: read with values={values!r}, every gain is {least_db:.3g} dB or more; is the sign the other way?"
        )
    return levels_db


def _with_empty_rows(levels_db: np.ndarray, empty_rows: np.ndarray) -> np.ndarray:
    double_spaced = len(levels_db) > 3 and np.array_equal(empty_rows[empty_rows > 0], np.arange(1, len(levels_db)))
    return levels_db if double_spaced or not len(empty_rows) else np.insert(levels_db, empty_rows, np.nan)


def _from_arrays(path: Path) -> Table:
    arrays = {plain_name(name): array.squeeze() for name, array in read_arrays(path).items() if array.size > 1}
    columns: list[Column] = []
    for name, array in arrays.items():
        if array.ndim > 2 or array.dtype.kind == "c":
            raise ValueError(f"{path}: {name} must be real levels in dB, in one or two dimensions")
        if array.ndim == 2 and array.shape[1] > MAX_COLUMNS:
            raise ValueError(f"{path}: {name} has {array.shape[1]} columns; time must run down its rows")
        rows = {name: array} if array.ndim == 1 else {f"{name}_{index}": row for index, row in enumerate(array.T)}
        columns += [Column(row.astype(float), name=label) for label, row in rows.items()]
    if not columns:
        raise ValueError(f"{path} holds no array of numbers")
    return Table(path, [], columns, np.arange(max(len(each.values) for each in columns)) + 1, np.zeros(0, int))


def _timed(
    path: Path, times_s: np.ndarray, levels_db: np.ndarray, step_s: float | None
) -> tuple[np.ndarray, float, np.ndarray | None]:
    """The levels with a gap for each missing row, the step, and the times if they lie on no grid."""
    intervals_s = np.diff(times_s)
    if times_s.shape != levels_db.shape or not (intervals_s > 0).all():
        raise ValueError(f"{path}: there must be a time for each level, and the times must rise")
    usual_s = step_s or float(np.quantile(intervals_s, 0.25))
    if (span_s := float(times_s[-1] - times_s[0])) > usual_s * (16 * len(times_s) + 2**22):
        if step_s:
            raise ValueError(f"{path}: the times do not fit steps of {usual_s:g} s")
        return levels_db, span_s / len(intervals_s), times_s
    steps = np.append(0, np.maximum(np.rint(intervals_s / usual_s), 1).cumsum()).astype(np.int64)
    grid_s = step_s or span_s / int(steps[-1])
    even = abs(times_s - times_s[0] - steps * grid_s).max() <= _ON_THE_GRID * grid_s
    if not even and not step_s:  # nothing says that a longer step is a lost row
        return levels_db, span_s / len(intervals_s), times_s
    gridded_db = np.full(steps[-1] + 1, np.nan)
    gridded_db[steps] = levels_db
    if even:
        return gridded_db, grid_s, None
    return gridded_db, span_s / int(steps[-1]), np.interp(np.arange(len(gridded_db)), steps, times_s)
