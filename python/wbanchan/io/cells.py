"""From a text file to cells: its encoding, its delimiter, and what counts as a number."""

import codecs
import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..log import printable
from .files import read_limited

MAX_BYTES = 2**28
MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--"}
NUMBER = re.compile(r"[+-]?(inf|(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?)", re.ASCII)
COMMENT = re.compile(r"\s*(%|#(?!n/a|name\?|[a-z]+(/0)?!))")  # a spreadsheet's #DIV/0! is none

_PIECE, _MAX_LINE = 2**17, 2**20  # characters
_UNIT_NAMES = str.maketrans({"\N{MICRO SIGN}": "u", "\N{GREEK SMALL LETTER MU}": "u"})
_LOOK_ALIKES = {"\N{MINUS SIGN}": "-", "\N{NO-BREAK SPACE}": " ", "\N{ZERO WIDTH NO-BREAK SPACE}": ""}


def plain_name(text: str) -> str:
    """`Delay (ns)` becomes `delay_ns`."""
    return re.sub(r"[\W_]+", "_", text.translate(_UNIT_NAMES).lower()).strip("_")[:100]


def read_text(path: Path) -> str:
    """With plain line ends, and nothing blank at its end."""
    data = read_limited(path, MAX_BYTES)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a spreadsheet or an archive; save it as CSV")
    marked = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if marked else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    del data
    if text.startswith("File:") and "DecaRanging" in text[:200]:  # which writes a NUL in each failed reception
        text = text.replace("\0", "")
    if "\0" in text:
        raise ValueError(f"{path} is not text in UTF-8, Windows-1252, or UTF-16 with a byte-order mark")
    for old, new in {"\r\r\n": "\n", "\r\n": "\n", "\r": "\n", **_LOOK_ALIKES}.items():
        text = text.replace(old, new)
    return text.rstrip("\n")


def pieces(path: Path, text: str, start: int = 0) -> Iterator[str]:
    """Whole lines in lower case, a few thousand at a time, so that memory follows the numbers and not the text."""
    while start < len(text):
        stop = text.find("\n", start + _PIECE)
        stop = len(text) if stop < 0 else stop
        if stop - start > _PIECE + _MAX_LINE:
            raise ValueError(f"{path} has a line of over {_MAX_LINE} characters, which is the limit")
        yield text[start:stop].lower()
        start = stop + 1


def is_blank(line: str) -> bool:
    return not line.strip(" \t,;") or line.startswith("sep=")


def find_delimiter(first_lines: list[str], last_lines: list[str]) -> str:
    """Judged on the last lines, which are data. A space stands for any run of white space."""
    last = [re.sub(r'"[^"]*"', "0", line) for line in last_lines if not is_blank(line) and not COMMENT.match(line)][
        -20:
    ]
    numeric = [line for line in last if _mostly_numbers(line)] or last
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in numeric) > len(numeric):
            return delimiter
    # One column with decimal commas looks like two of whole numbers. A lone name above it tells them apart.
    lines = [line.strip() for line in first_lines if not is_blank(line)]
    first = next((index for index, line in enumerate(lines) if NUMBER.fullmatch(line)), 0)
    name = lines[first - 1] if first else ""
    lone_name = "," not in name and re.search("gain|loss|db", name) and len(name.split()) < 4
    if lone_name and all(NUMBER.fullmatch(line.strip()) for line in numeric):
        return ";"
    if not any("," in line for line in numeric) and any(len(line.split()) > 1 for line in numeric):
        return " "
    return ","


def _mostly_numbers(line: str) -> bool:
    return any(map(NUMBER.fullmatch, re.split(r"[\s;|,]+", line)[:3])) and (
        len(re.findall(r"[^\W\d_]", re.sub(r"rayleigh|los( path)?|classic(al)?|jakes", "", line))) < len(line) / 3
    )


def split(line: str, delimiter: str) -> list[str]:
    try:
        if delimiter == " ":
            return line.replace("los path", "los").split()
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
    except csv.Error as error:
        raise ValueError(str(error)) from None


def is_data(cells: list[str]) -> bool:
    """Mostly numbers, or nothing but gaps."""
    filled = [cell for cell in cells if cell not in MISSING]
    return 2 * sum(bool(NUMBER.fullmatch(cell)) for cell in filled) >= len(filled)


def numbers_in(cells: list[str]) -> tuple[np.ndarray, set[str], set[str]]:
    """The values, with NaN for each cell that is none; the distinct cells of that kind; the decimal marks in use."""
    joined = "\n".join(cells)
    if joined.isascii() and "_" not in joined:  # Python would read 1_000, and other scripts' digits
        try:
            values = np.array(joined.replace(",", ".").split("\n") if "," in joined else cells, float)
            return values, set(), {mark for mark in ".," if mark in joined}
        except ValueError:
            pass
    distinct = set(cells)
    read = {cell: float(cell.replace(",", ".")) for cell in distinct if NUMBER.fullmatch(cell.strip())}
    joined = "".join(read)
    values = np.array([read.get(cell, np.nan) for cell in cells])
    return values, distinct - read.keys(), {mark for mark in ".," if mark in joined}


def as_text(value: Any) -> Any:
    """For a CSV that we write: a spreadsheet would run a formula, and a terminal would obey a control character."""
    if not isinstance(value, str):
        return value
    return printable(f"'{value}" if value.startswith(tuple("=+-@\t\r")) else value)
