"""One reader for tables as people save them: any delimiter or encoding, decimal commas, titles and blank rows."""

import codecs
import csv
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--"}
_NUMBER = re.compile(r"[+-]?(inf|(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?)", re.ASCII)
_COMMENT = re.compile(r"\s*(%|#(?!n/a|name\?|[a-z]+(/0)?!))", re.IGNORECASE)  # a spreadsheet's #DIV/0! is none
_UNIT_NAMES = str.maketrans({"\N{MICRO SIGN}": "u", "\N{GREEK SMALL LETTER MU}": "u"})
_LOOK_ALIKES = str.maketrans({"\N{MINUS SIGN}": "-", "\N{NO-BREAK SPACE}": " ", "\N{ZERO WIDTH NO-BREAK SPACE}": ""})


def plain_name(text: str) -> str:
    """`Delay (ns)` becomes `delay_ns`."""
    return re.sub(r"[\W_]+", "_", text.translate(_UNIT_NAMES).lower()).strip("_")


@dataclass(frozen=True)
class Table:
    path: Path
    above: list[list[str]]  # the title and header rows, as plain names
    rows: list[list[str]]
    line_numbers: list[int]

    @property
    def width(self) -> int:
        return len(self.rows[0])

    @property
    def names(self) -> list[str]:
        """The header: the last row above the data that names every column. Empty if there is none."""
        return next((row for row in reversed(self.above) if len(row) == self.width and all(row[1:])), [])

    def find(self, *names: str) -> int | None:
        """The column with one of these names."""
        for row in reversed(self.above):
            found = [column for column, name in enumerate(row[: self.width]) if name in names]
            if len(found) > 1:
                raise ValueError(f"{self.path}: more than one column is called {' or '.join(names)}")
            if found:
                return found[0]
        return None

    def require(self, *names: str) -> int:
        column = self.find(*names)
        if column is None:
            has = f"its columns are {', '.join(self.names)}" if self.names else "it has no header row"
            raise ValueError(f"{self.path}: no column is called {' or '.join(names)}; {has}")
        return column

    def numbers(self, column: int, gaps: bool = False) -> np.ndarray:
        """With `gaps`, empty cells become NaN. Without, every cell must hold a finite number."""
        values = np.empty(len(self.rows))
        for index, row in enumerate(self.rows):
            cell = row[column]
            readable = _NUMBER.fullmatch(cell)
            values[index] = float(cell.replace(",", ".")) if readable else np.nan
            if not np.isfinite(values[index]) and not (gaps and (readable or cell in _MISSING)):
                found = f"{cell[:40]!r} is not a finite number" if cell else "the cell is empty"
                raise ValueError(f"{self.path}, line {self.line_numbers[index]}, column {column + 1}: {found}")
        if any("," in row[column] for row in self.rows) and any(
            "." in cell and _NUMBER.fullmatch(cell) for row in self.rows for cell in row
        ):
            raise ValueError(
                f"{self.path}, column {column + 1}: decimal points and commas are mixed; remove thousands marks"
            )
        return values


def read_table(path: str | Path) -> Table:
    path = Path(path)
    lines = [
        (number, line)
        for number, line in enumerate(re.split(r"\r\n|\r|\n", _read_text(path).translate(_LOOK_ALIKES)), 1)
        if line.strip(" \t,;") and not line.lower().startswith("sep=")
    ]
    if not lines:
        raise ValueError(f"{path} is empty")
    delimiter = _delimiter([line for _, line in lines])
    rows: list[list[str]] = []
    header: list[str] = []
    above, line_numbers = [], []
    for number, line in lines:
        comment = _COMMENT.match(line)
        cells = _split(line.lstrip("#% ") if comment else line, delimiter, f"{path}, line {number}")
        # Under a full header, a row with any number in it is data, however spoiled.
        under_header = len(header) == len(cells) > 1 and any(map(_NUMBER.fullmatch, cells))
        if not comment and (rows or under_header or _is_data(cells)):
            rows.append(cells)
            line_numbers.append(number)
        elif not rows:
            above.append([plain_name(cell) for cell in cells])
            header = cells if all(cells) and not comment else header
    if not rows:
        raise ValueError(f"{path} holds no rows of numbers")
    _check_rows(path, rows, line_numbers, bool(header))
    used = [c for c in range(len(rows[0])) if any(c < len(row) and row[c] for row in (*above[-1:], *rows))]
    if not header and not any(len(row) == len(rows[0]) for row in above):  # columns go by number, so none may move
        used = list(range(max(used, default=0) + 1))
    above = [[row[c] for c in used if c < len(row)] for row in above]
    return Table(path, above, [[row[c] for c in used] for row in rows], line_numbers)


def _check_rows(path: Path, rows: list[list[str]], line_numbers: list[int], has_header: bool) -> None:
    for row, number in zip(rows, line_numbers):
        if len(row) != len(rows[0]):
            raise ValueError(f"{path}, line {number}: {len(row)} cells, but the first numbers have {len(rows[0])}")
    for first, last in zip(rows[0], rows[-1]):
        if not has_header and first not in _MISSING and not _NUMBER.fullmatch(first) and _NUMBER.fullmatch(last):
            raise ValueError(f"{path}, line {line_numbers[0]} mixes names and numbers; start a header with #")


def _read_text(path: Path) -> str:
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a spreadsheet or an archive; save it as CSV")
    marked = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if marked else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError(f"{path} is not text in UTF-8, Windows-1252, or UTF-16 with a byte-order mark")
    return text


def _delimiter(lines: list[str]) -> str:
    """Judged on the last lines, which are data. A space stands for any run of white space."""
    last = [re.sub(r'"[^"]*"', "0", line) for line in lines if not _COMMENT.match(line)][-20:]
    numeric = [
        line for line in last if re.search(r"\d", line) and len(re.findall(r"[^\W\d_]", line)) < len(line) / 3
    ] or last
    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in numeric) > len(numeric):
            return delimiter
    # One column with decimal commas looks like two of whole numbers. A lone name above it tells them apart.
    first = next((index for index, line in enumerate(lines) if _NUMBER.fullmatch(line.strip().lower())), 0)
    lone_name = (
        first
        and re.fullmatch(r"[^,]*(gain|loss|db)[^,]*", lines[first - 1].lower())
        and len(lines[first - 1].split()) < 4
    )
    if lone_name and all(_NUMBER.fullmatch(line.strip().lower()) for line in numeric):
        return ";"
    return (
        "," if any("," in line for line in numeric) else " " if any(len(line.split()) > 1 for line in numeric) else ","
    )


def _split(line: str, delimiter: str, place: str) -> list[str]:
    try:
        cells = (
            line.split()
            if delimiter == " "
            else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        )
    except csv.Error as error:
        raise ValueError(f"{place}: {error}") from None
    return [cell.strip().lower() for cell in cells]


def _is_data(cells: list[str]) -> bool:
    """Mostly numbers, or nothing but gaps."""
    filled = [cell for cell in cells if cell not in _MISSING]
    return 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in filled) >= len(filled)
