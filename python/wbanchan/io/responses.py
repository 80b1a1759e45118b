"""Impulse responses in NPZ, MAT and CSV files."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from ..doubts import warn
from ..models.rays import StoredResponses
from ..settings import POSITIVE, Choice
from . import measured
from .arrays import ARRAY_SUFFIXES, read_arrays
from .cells import plain_name, read_text
from .files import replacing
from .profiles import delays_s
from .tables import Table, listed, read_table

FORMAT = 1

_TRUTH = ("first_path_delay_s", "rms_delay_spread_s")
_MAX_VALUES = 2**25
_REALISATION = "(snapshot|measurement|frame|packet|cir|response|record|sweep|run|trial|drop)(_(no|nr|number|index|id))?"


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in (".npz", ".mat", ".csv"):
        raise ValueError(f"{path} must end in .npz, .mat or .csv")


def write_responses(path: str | Path, responses: StoredResponses, settings: dict[str, Any] | None = None) -> None:
    """The format follows the suffix. `settings` is kept as JSON text in NPZ and MAT files."""
    path, suffix = Path(path), Path(path).suffix.lower()
    check_suffix(path)
    delays, truth = responses.delays_s, {n: getattr(responses, n) for n in _TRUTH if getattr(responses, n) is not None}
    arrays = {
        "format": FORMAT,
        "gains": responses.gains,
        "delays_s": delays[0, 0, 0] if (delays == delays[0, 0, 0]).all() else delays,
        "settings": json.dumps(settings or {}),
        **truth,
    }
    with replacing(path) as temporary, temporary.open("wb") as file:
        if suffix == ".npz":
            np.savez_compressed(file, **arrays)
        elif suffix == ".mat":
            from scipy.io import savemat

            savemat(file, arrays, do_compression=True)
        else:
            used = responses.gains != 0
            used[..., 0] = True
            links = np.nonzero(used)[:3]
            columns = [*links, delays[used], responses.gains[used].real, responses.gains[used].imag]
            header = f"# wbanchan responses format {FORMAT}\n" + ",".join(
                ["realisation,rx,tx,delay_s,real,imag", *truth]
            )
            rows = np.column_stack([*columns, *(values[links] for values in truth.values())])
            np.savetxt(file, rows, "%.15g", ",", header=header, comments="")


def read_responses(path: str | Path, phase: str | None = None, spacing_s: float | None = None) -> StoredResponses:
    """Our own files, a DecaRanging log, or a table with a response in each row.

    For the last two, `spacing_s` is the time between taps, by default a DW1000's. Magnitudes alone need a `phase`:
    "random" for each tap, or "zero".
    """
    path, phase = Path(path), phase and Choice(measured.PHASES)("phase", phase)
    spacing_s = None if spacing_s is None else POSITIVE("spacing_s", spacing_s)
    unused = {"phase": phase, "spacing_s": spacing_s}
    if path.suffix.lower() in ARRAY_SUFFIXES:
        fields = _from_arrays(path)
    elif measured.is_decaranging(text := read_text(path)):
        fields = measured.from_decaranging(path, text, unused.pop("spacing_s"))  # type: ignore[arg-type]
    elif columns := measured.tap_columns(table := read_table(path, text), unnamed_too=bool(spacing_s or phase)):
        fields, unused = measured.from_rows(table, columns, phase, spacing_s), {}
    else:
        fields = _from_table(table)
    for name in (name for name, value in unused.items() if value):
        warn(f"{path}: {name} has no effect, as the file gives that itself")
    try:
        return StoredResponses(**fields)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _check_format(path: Path, number: float) -> None:
    if not number <= FORMAT:
        raise ValueError(f"{path} has format {number:g}, but this release reads up to {FORMAT}; upgrade gr-wbanchan")


def _from_arrays(path: Path) -> dict[str, Any]:
    arrays = read_arrays(path)
    _check_format(path, np.max(np.real(arrays.get("format", FORMAT)), initial=0))
    if "gains" not in arrays or "delays_s" not in arrays:
        raise ValueError(f"{path} needs the arrays gains and delays_s; it has: {listed(list(arrays)) or 'none'}")
    if unused := [name for name in arrays if name not in ("format", "gains", "delays_s", *_TRUTH)]:
        warn(f"{path}: these arrays are not used: {listed(unused)}")
    fields = {name: arrays[name].ravel() for name in _TRUTH if name in arrays}
    gains, delays = arrays["gains"], arrays["delays_s"]
    if gains.ndim == 2 and gains.shape[1] == 1 and delays.size == gains.size:  # MATLAB's column vectors
        gains, delays = gains.T, delays.ravel()
    return {
        **fields,
        "gains": gains,
        "delays_s": delays.ravel() if delays.size == max(delays.shape, default=1) else delays,
    }


def _from_table(table: Table) -> dict[str, Any]:
    path = table.path
    for title in map(plain_name, table.titles):
        if found := re.match(r"wbanchan_responses_format_(\d+)", title):
            _check_format(path, int(found[1]))
    truth = {name: table.seconds(name.removesuffix("_s")) for name in _TRUTH}
    delays, gains = delays_s(table), _gains(table)

    # Realisations and antennas may be numbered from 0 or from 1, and may be left out.
    keys = [table.find("reali[sz]ation", _REALISATION), *(table.find(f"{end}(_ant(enna)?)?") for end in ("rx", "tx"))]
    places = [
        np.unique(np.zeros(len(gains)) if key is None else table.numbers(key), return_inverse=True)[1] for key in keys
    ]
    shape = tuple(int(place.max()) + 1 for place in places)
    present, link, sizes = np.unique(
        np.ravel_multi_index(tuple(places), shape), return_inverse=True, return_counts=True
    )
    if len(present) < np.prod(shape):
        raise ValueError(f"{path}: some realisations lack an rx and tx pair that others have")
    if len(present) * sizes.max() > _MAX_VALUES:
        raise ValueError(
            f"{path} is too large: over {_MAX_VALUES} taps once all realisations are as long as the longest"
        )
    _check_repeats(table, link, delays)
    order = link.argsort(kind="stable")
    firsts = sizes.cumsum() - sizes
    rows = order[firsts[:, None] + np.minimum(np.arange(sizes.max()), sizes[:, None] - 1)]
    padded_gains = np.where(np.arange(sizes.max()) < sizes[:, None], gains[rows], 0)
    fields = {"delays_s": delays[rows].reshape(*shape, -1), "gains": padded_gains.reshape(*shape, -1)}
    return fields | {name: values[rows[:, 0]] for name, values in truth.items() if values is not None}


def _gains(table: Table) -> np.ndarray:
    real, imag = table.find("real|re", "real_part|i"), table.find("imag|im", "imaginary(_part)?|imag_part|q")
    if real and imag:
        return table.numbers(real) + 1j * table.numbers(imag)
    size, phase = table.find("(magnitude|amplitude|mag|abs)(_db)?|(power|gain)_db"), table.find("phase_(deg|rad)")
    if not (size and phase):
        raise table.missing("real and imag, or magnitude and phase_deg")
    magnitudes = 10 ** (np.minimum(table.numbers(size), 300) / 20) if size.name.endswith("db") else table.numbers(size)
    return magnitudes * np.exp(1j * table.numbers(phase) * (np.pi / 180 if phase.name.endswith("deg") else 1))


def _check_repeats(table: Table, link: np.ndarray, delays: np.ndarray) -> None:
    """Rows of one response at one delay are summed. More often, a column that we do not know tells them apart."""
    order = np.lexsort((delays, link))
    repeats = np.flatnonzero((np.diff(link[order]) == 0) & (np.diff(delays[order]) == 0))
    if len(repeats):
        said = f"{table.path}, line {table.line_numbers[order[repeats[0] + 1]]}: this response has that delay already"
        if unused := table.unused():
            raise ValueError(f"{said}. If one of {listed(unused)} tells responses apart, call it realisation")
        warn(f"{said}, and the two are summed. Number the responses in a column called realisation")
    table.name_unused()
