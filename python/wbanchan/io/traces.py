"""Measured gain traces, from CSV, NPY and MAT."""

import logging
import re
from pathlib import Path

import numpy as np

from ..models.trace import GainTrace
from ..settings import POSITIVE, Choice, suggestion
from .arrays import ARRAY_SUFFIXES, read_arrays
from .profiles import seconds_column
from .tables import plain_name, read_table

TRACE_VALUES = ("gain", "loss", "castalia")

_log = logging.getLogger("wbanchan")
_CASTALIA_STEP_S = 0.005
_MAX_STEPS = 2**26


def read_trace(
    path: str | Path,
    column: str | int | None = None,
    values: str | None = None,
    step_s: float | None = None,
    gaps: str = "interpolate",
    gap_value: float | None = None,
) -> GainTrace:
    """Read one column in dB, by name or counted from 0.

    `values` is "gain", "loss", or "castalia" for losses 5 ms apart. It may be left out if the column's name says which,
    or for NICTA's `pl` fields, which are gains. A time_s or time_ms column gives the step, and its missing rows are
    gaps. So are empty cells, NaN and `gap_value`.
    """
    path = Path(path)
    from_arrays = path.suffix.lower() in ARRAY_SUFFIXES
    name, levels_db, times_s = (_from_arrays if from_arrays else _from_table)(path, column)
    if values is None:
        nicta = path.suffix.lower() == ".mat" and name.startswith("pl")
        values = "loss" if "loss" in name else "gain" if "gain" in name or nicta else None
    if values is None:
        raise ValueError(f"{path}: say whether it holds gains or losses, with values (trace_values in a stage)")
    values = Choice(TRACE_VALUES)("values", values)
    levels_db = np.where(levels_db == gap_value, np.nan, levels_db) * (1 if values == "gain" else -1)
    if times_s is not None and len(times_s) > 1:
        levels_db, step_s = _on_a_grid(path, times_s, levels_db, step_s)
    if step_s is None and values != "castalia":
        raise ValueError(f"{path} has no time_s column, so give the step (step_s; trace_step_s in a stage)")
    try:
        trace = GainTrace(levels_db, _CASTALIA_STEP_S if step_s is None else step_s, gaps)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if trace.gap_count:
        _log.warning("%s: %d of %d steps are gaps, filled by %r", path, trace.gap_count, len(levels_db), trace.gaps)
    return trace


def _choose(path: Path, names: list[str], column: str | int | None) -> int:
    """`names` has an empty name for each column without one."""
    if column is None:
        candidates = [index for index, name in enumerate(names) if not name.startswith("time")]
        candidates = [index for index in candidates if re.search("gain|loss", names[index])] or candidates
        if len(candidates) != 1:
            raise ValueError(
                f"{path} has {len(names)} columns; pick one by its number from 0, or its name: "
                f"{', '.join(filter(None, names))}"
            )
        return candidates[0]
    if names.count(plain_name(str(column))) == 1:
        return names.index(plain_name(str(column)))
    if str(column).isdigit() and int(column) < len(names):
        return int(column)
    hint = suggestion(column, filter(None, names)) if any(names) else f"they are numbered 0 to {len(names) - 1}"
    raise ValueError(f"{path} has no single column {column!r}: {hint}")


def _from_table(path: Path, column: str | int | None) -> tuple[str, np.ndarray, np.ndarray | None]:
    table = read_table(path)
    names = table.names or [""] * table.width
    chosen = _choose(path, names, column)
    return names[chosen], table.numbers(chosen, gaps=True), seconds_column(table, "time")


def _from_arrays(path: Path, column: str | int | None) -> tuple[str, np.ndarray, np.ndarray | None]:
    arrays = {plain_name(name): array.squeeze() for name, array in read_arrays(path).items() if array.size > 1}
    columns: list[tuple[str, np.ndarray]] = []
    for name, array in arrays.items():
        if array.ndim > 2 or array.dtype.kind == "c":
            raise ValueError(f"{path}: {name} must be real levels in dB, in one or two dimensions")
        columns += (
            [(name, array)] if array.ndim == 1 else [(f"{name}_{index}", row) for index, row in enumerate(array.T)]
        )
    if not columns:
        raise ValueError(f"{path} holds no array of numbers")
    name, levels_db = columns[_choose(path, [name for name, _ in columns], column)]
    return name, levels_db.astype(float), arrays.get("time_s")


def _on_a_grid(
    path: Path, times_s: np.ndarray, levels_db: np.ndarray, step_s: float | None
) -> tuple[np.ndarray, float]:
    intervals_s = np.diff(times_s)
    if times_s.shape != levels_db.shape or not (intervals_s > 0).all():
        raise ValueError(f"{path}: there must be a time for each level, and the times must rise")
    usual_s = np.quantile(intervals_s, 0.25) if step_s is None else POSITIVE("step_s", step_s)
    steps = np.append(0, np.rint(intervals_s / usual_s).cumsum())
    if (np.diff(steps) < 1).any() or steps[-1] > _MAX_STEPS:
        raise ValueError(f"{path}: the times do not fit steps of {usual_s:g} s")
    gridded_db = np.full(int(steps[-1]) + 1, np.nan)
    gridded_db[steps.astype(int)] = levels_db
    return gridded_db, step_s or float((times_s[-1] - times_s[0]) / steps[-1])
