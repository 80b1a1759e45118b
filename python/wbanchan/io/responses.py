"""Impulse responses in NPZ, MAT and CSV files."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from ..models.rays import StoredResponses
from .arrays import ARRAY_SUFFIXES, read_arrays
from .files import replacing
from .profiles import delays_s, seconds_column
from .tables import read_table

FORMAT = 1

_TRUTH = ("first_path_delay_s", "rms_delay_spread_s")
_MAX_VALUES = 2**27


def write_responses(path: str | Path, responses: StoredResponses, settings: dict[str, Any] | None = None) -> None:
    """The format follows the suffix. `settings` is kept as JSON text in NPZ and MAT files."""
    path, suffix = Path(path), Path(path).suffix.lower()
    if suffix not in (".npz", ".mat", ".csv"):
        raise ValueError(f"{path} must end in .npz, .mat or .csv")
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


def read_responses(path: str | Path) -> StoredResponses:
    path = Path(path)
    fields = _from_arrays(path) if path.suffix.lower() in ARRAY_SUFFIXES else _from_table(path)
    try:
        return StoredResponses(**fields)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _check_format(path: Path, number: float) -> None:
    if not number <= FORMAT:
        raise ValueError(f"{path} has format {number:g}, but this release reads up to {FORMAT}; upgrade gr-wbanchan")


def _from_arrays(path: Path) -> dict[str, Any]:
    arrays = read_arrays(path)
    _check_format(path, np.max(arrays.get("format", FORMAT)))
    if "gains" not in arrays or "delays_s" not in arrays:
        raise ValueError(f"{path} needs the arrays gains and delays_s; it has: {', '.join(arrays) or 'none'}")
    fields = {name: arrays[name].ravel() for name in _TRUTH if name in arrays}
    gains, delays = arrays["gains"], arrays["delays_s"]
    if gains.ndim == 2 and gains.shape[1] == 1 and delays.size == gains.size:  # MATLAB's column vectors
        gains, delays = gains.T, delays.ravel()
    return {
        **fields,
        "gains": gains,
        "delays_s": delays.ravel() if delays.size == max(delays.shape, default=1) else delays,
    }


def _from_table(path: Path) -> dict[str, Any]:
    table = read_table(path)
    for title in ("_".join(row) for row in table.above):
        if found := re.match(r"wbanchan_responses_format_(\d+)", title):
            _check_format(path, int(found[1]))
    delays = delays_s(table)
    gains = table.numbers(table.require("real", "re")) + 1j * table.numbers(table.require("imag", "im"))

    # Realisations and antennas may be numbered from 0 or from 1, and may be left out.
    keys = [table.find(*names) for names in (("realisation", "realization"), ("rx",), ("tx",))]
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
    order = link.argsort(kind="stable")
    firsts = sizes.cumsum() - sizes
    rows = order[firsts[:, None] + np.minimum(np.arange(sizes.max()), sizes[:, None] - 1)]
    padded_gains = np.where(np.arange(sizes.max()) < sizes[:, None], gains[rows], 0)
    fields = {"delays_s": delays[rows].reshape(*shape, -1), "gains": padded_gains.reshape(*shape, -1)}
    for name in _TRUTH:
        if (values := seconds_column(table, name.removesuffix("_s"))) is not None:
            fields[name] = values[rows[:, 0]]
    return fields
