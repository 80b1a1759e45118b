"""Responses as UWB radios log them: DecaRanging's text, and tables with a response in each row."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from ..doubts import warn
from ..log import log
from ..seeds import generator
from .tables import Column, Table

PHASES = ("random", "zero")

_DW1000_SPACING_S = 1 / 998.4e6
_BEFORE_FIRST_PATH = 8  # taps that are kept for the pulse's rise. Those before hold only noise
_RESPONSE = re.compile(
    r"^RX OK(.*)\n\s*Accum Len (\d{1,5}) *((?:\n *-?\d{1,9} *, *-?\d{1,9} *(?=\n|$))*)", re.MULTILINE
)
_TAP = re.compile(r"(?:(re|real|i|im|imag|q)_?)?(?:cir|tap|h|sample|mag|abs)?_?(\d{1,5})(?:_?(re|real|i|im|imag|q))?")


def is_decaranging(text: str) -> bool:
    return "\nRX OK" in text or text.startswith("RX OK") or "DecaRanging" in text[:200]


def from_decaranging(path: Path, text: str, spacing_s: float | None) -> dict[str, Any]:
    """Each response is divided by its count of preamble symbols, so that levels compare."""
    taps, first_paths, cut_short = list[np.ndarray](), [], 0
    for found in _RESPONSE.finditer(text):
        values = np.array(found[3].replace(",", " ").split(), float).view(complex)
        first_path, symbols = (re.search(rf"\b{key}\((\d{{1,5}}(\.\d+)?)\)", found[1]) for key in ("HLP", "PSC"))
        if not first_path:
            raise ValueError(
                f"{path}, line {text.count(chr(10), 0, found.start()) + 1}: it gives no first path, HLP(...)"
            )
        if len(values) != int(found[2]) or not len(values) or (taps and len(values) != len(taps[0])):
            cut_short += 1
            continue
        taps.append(values / max(float(symbols[1]) if symbols else 1, 1))
        first_paths.append(float(first_path[1]))
    if not taps:
        raise ValueError(f"{path} holds no whole response; have DecaRanging log the channel response")
    if failed := text.count("\nAccum Len") - len(taps) - cut_short:
        log.warning("%s: %d responses are of frames that were not received, and are left out", path, failed)
    if cut_short:
        warn(f"{path}: {cut_short} of {cut_short + len(taps)} responses are damaged or cut short, and are left out")
    return _aligned(path, np.array(taps), np.array(first_paths), spacing_s or _DW1000_SPACING_S)


def tap_columns(table: Table, unnamed_too: bool) -> dict[bool, list[Column]]:
    """The columns of the taps' real parts or magnitudes, and under True of any imaginary parts."""
    if unnamed_too and not any(table.names):
        return {False: table.columns}
    found: dict[bool, dict[int, Column]] = {}
    for column in table.columns:
        if match := _TAP.fullmatch(column.name):
            found.setdefault((match[1] or match[3]) in ("im", "imag", "q"), {})[int(match[2])] = column
    if len(found.get(False, ())) < 2:
        return {}
    numbers = sorted(found[False])
    if numbers[-1] - numbers[0] + 1 != len(numbers) or sorted(found.get(True, numbers)) != numbers:
        raise ValueError(f"{table.path}: the taps' columns must be numbered without a gap, and alike for I and Q")
    return {part: [columns[number] for number in numbers] for part, columns in found.items()}


def from_rows(
    table: Table, columns: dict[bool, list[Column]], phase: str | None, spacing_s: float | None
) -> dict[str, Any]:
    path, parts = table.path, [np.array([table.numbers(each) for each in columns[part]]).T for part in sorted(columns)]
    taps = parts[0] + 1j * parts[1] if len(parts) > 1 else parts[0].astype(complex)
    if len(parts) == 1 and parts[0].min() >= 0:
        if phase is None:
            raise ValueError(
                f"{path} holds magnitudes alone. Choose a phase, random or zero (response_phase in a stage)"
            )
        taps *= np.exp(2j * np.pi * generator(0, "phases").random(taps.shape)) if phase == "random" else 1
    elif phase:
        warn(f"{path} has phases of its own, so phase={phase!r} has no effect")
    if spacing_s is None:
        if taps.shape[1] not in (992, 1016) and not columns[False][0].name.startswith("cir"):
            raise ValueError(
                f"{path} does not say how far apart its taps are; give spacing_s (response_spacing_s in a stage)"
            )
        log.warning("%s: the taps are taken as a DW1000's, 1 / 998.4 MHz apart", path)
    first = table.find("fp_?(idx|index)|first_path_(idx|index)")
    table.name_unused()
    return _aligned(path, taps, None if first is None else table.numbers(first), spacing_s or _DW1000_SPACING_S)


def _aligned(path: Path, taps: np.ndarray, first_paths: np.ndarray | None, spacing_s: float) -> dict[str, Any]:
    """Delay 0 is the tap at or before each first path. One factor gives them all unit mean energy."""
    fields: dict[str, Any] = {"delays_s": np.arange(taps.shape[1]) * spacing_s}
    if first_paths is not None:
        if len(outside := np.flatnonzero((first_paths < 0) | (first_paths >= taps.shape[1]))):
            raise ValueError(f"{path}: the first path of response {outside[0]} (counted from 0) lies outside its taps")
        steps = np.arange(-_BEFORE_FIRST_PATH, taps.shape[1] - int(first_paths.min()))
        places = first_paths.astype(int)[:, None] + steps
        taps = np.where(
            (places >= 0) & (places < taps.shape[1]), np.take_along_axis(taps, places % taps.shape[1], 1), 0
        )
        fields = {"delays_s": steps * spacing_s, "first_path_delay_s": first_paths % 1 * spacing_s}
    if not 0 < (largest := abs(taps).max()) < np.inf:
        raise ValueError(f"{path} holds only zeros")
    return fields | {"gains": taps / largest / np.sqrt(np.sum(abs(taps / largest) ** 2) / len(taps))}
