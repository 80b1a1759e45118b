"""Tables of moving paths: a plain one, or what a ray tracer or a channel generator saved."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from ...doubts import warn
from ...models.paths import PathTable
from ...settings import CARRIER, POSITIVE, Array, Flag, Number
from ..arrays import ARRAY_SUFFIXES, read_arrays
from ..tables import listed
from . import tools
from .rows import read_rows
from .snapshots import Options, Snapshots, joined

Source = str | Path | Mapping[str, Any]

_INDEX = Number(0, whole=True)
_CHECKS: dict[str, Any] = {
    "rx": _INDEX, "tx": _INDEX, "times_s": Array(), "step_s": POSITIVE, "speed_kmh": POSITIVE,
    "center_freq_hz": CARRIER, "carrier_in_gains": Flag(), "max_speed_kmh": POSITIVE,
}  # fmt: skip


def read_paths(
    source: Source | Sequence[Source],
    *,
    rx: int | None = None,
    tx: int | None = None,
    times_s: Any = None,
    step_s: float | None = None,
    speed_kmh: float | None = None,
    center_freq_hz: float | None = None,
    carrier_in_gains: bool | None = None,
    max_speed_kmh: float | None = None,
) -> PathTable:
    """A PathTable from a CSV, NPZ or MAT file, a DeepMIMO folder or a dict of arrays, or from a list of snapshots.

    Args:
        rx, tx: Which receiver (or user) and transmitter, where there are several.
        times_s, step_s, speed_kmh: The snapshots' times, if the source has none. QuaDRiGa's follow from a speed.
        center_freq_hz: The carrier, if the source has none.
        carrier_in_gains: Whether the gains hold the carrier's phase already. By default as the tool has it.
        max_speed_kmh: The fastest that a path's length changes, for following paths from snapshot to snapshot.
    """
    given = {name: value for name, value in locals().items() if name in _CHECKS and value is not None}
    options = Options({name: _CHECKS[name](name, value) for name, value in given.items()})
    sources: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    if not sources:
        raise ValueError("read_paths needs at least one file")
    label = "the arrays" if isinstance(sources[0], Mapping) else str(sources[0]) + " and the rest" * (len(sources) > 1)
    parts = [_read(each, options) for each in sources]
    try:
        table = joined(parts, options)
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from None
    if unused := options.unused():
        warn(f"{label}: {' and '.join(unused)} had no effect")
    return table


def _read(source: Source, options: Options) -> Snapshots:
    label = "the arrays" if isinstance(source, Mapping) else str(source)
    if isinstance(source, Mapping):
        arrays = {str(name).lower(): np.asarray(values) for name, values in source.items()}
    elif files := tools.deepmimo_files(Path(source), options):
        arrays = {name: each for name, path in files.items() for each in read_arrays(path).values()}
    elif Path(source).suffix.lower() in ARRAY_SUFFIXES:
        arrays = read_arrays(Path(source), kinds="biufc")
    else:
        return read_rows(Path(source))
    try:
        for needed, reader in (({"delays_s", "gains"}, _plain), *tools.READERS):
            if needed <= arrays.keys():
                return reader(arrays, options)
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from None
    raise ValueError(
        f"{label} holds {listed(list(arrays)) or 'no arrays'}; paths need times_s, delays_s and gains, or Sionna's a "
        "and tau, or DeepMIMO's power, phase and delay, or QuaDRiGa's coeff and delay"
    )


def _plain(arrays: dict[str, np.ndarray], options: Options) -> Snapshots:
    """MATLAB makes a matrix of every list, and drops a last axis of 1."""
    if unused := sorted(arrays.keys() - {each.name for each in fields(PathTable)}):
        warn(f"these arrays are not used: {listed(unused)}")
    times_s, dopplers_hz = arrays.get("times_s"), arrays.get("dopplers_hz")
    times_s = times_s if times_s is None or times_s.size != max(times_s.shape, default=1) else times_s.ravel()
    values = [arrays.get(name) for name in ("delays_s", "gains", "phases_rad")]
    values = [each[..., None] if each is not None and each.ndim in (1, 3) else each for each in values]
    delays_s, gains, phases_rad = values
    if dopplers_hz is not None and dopplers_hz.ndim == 2:
        dopplers_hz = dopplers_hz.ravel()
    carrier = tools.one_number(arrays, "center_freq_hz")
    return Snapshots(delays_s, gains, times_s, carrier, phases_rad=phases_rad, last_dopplers_hz=dopplers_hz)  # type: ignore[arg-type]
