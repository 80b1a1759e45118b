"""One reader for tables as people save them: any delimiter or encoding, decimal commas, titles and blank rows."""

import re
from dataclasses import dataclass, field
from operator import methodcaller
from pathlib import Path

import numpy as np

from ..doubts import warn
from .cells import COMMENT, MISSING, NUMBER, find_delimiter, is_blank, is_data, numbers_in, pieces, read_text, split
from .headers import SECONDS, choose_header, header_cells

MAX_CELLS, MAX_COLUMNS, MAX_TITLE_LINES = 2**26, 4096, 1000

_WORDS_KEPT = 2048  # in a column: as many as a profile has rows
_COUNTERS = re.compile(r"(unnamed_0|(tap|path|row|sample)?_?(no|nr|num|number|index|idx|id|n)?)")


@dataclass
class Column:
    values: np.ndarray  # NaN where a cell holds no number
    words: dict[int, str] = field(default_factory=dict)  # the first cells that are neither numbers nor gaps, by line
    decimal_marks: set[str] = field(default_factory=set)
    name: str = ""
    used: bool = False

    @property
    def counts_rows(self) -> bool:
        return self.values[0] in (0, 1) and bool((np.diff(self.values) == 1).all())


@dataclass
class Table:
    path: Path
    titles: list[str]  # the lines above the numbers
    columns: list[Column]
    line_numbers: np.ndarray
    empty_rows: np.ndarray  # for each, the number of rows before it

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def find(self, *patterns: str) -> Column | None:
        """The column whose name fits the first of these patterns that any fits. It then counts as used."""
        for pattern in patterns:
            found = [each for each in self.columns if each.name and not each.used and re.fullmatch(pattern, each.name)]
            if len(found) > 1:
                raise ValueError(
                    f"{self.path}: more than one column fits: {', '.join(each.name for each in found[:9])}"
                )
            if found:
                found[0].used = True
                return found[0]
        return None

    def missing(self, wanted: str) -> ValueError:
        has = f"its columns are {listed(self.names)}" if any(self.names) else "it has no header row"
        return ValueError(f"{self.path}: no column is called {wanted}; {has}")

    def numbers(self, column: Column, gaps: bool = False) -> np.ndarray:
        """With `gaps`, empty cells become NaN. Without, every cell must hold a finite number."""
        column.used, number = True, next(n for n, each in enumerate(self.columns, 1) if each is column)
        faults = {line: f"{word[:40]!r} is not a finite number" for line, word in column.words.items()}
        if not gaps and not (finite := np.isfinite(column.values)).all():
            faults.setdefault(int(self.line_numbers[finite.argmin()]), "the cell is empty, or not finite")
        if faults:
            raise ValueError(f"{self.path}, line {min(faults)}, column {number}: {faults[min(faults)]}")
        if "," in column.decimal_marks and any("." in each.decimal_marks for each in self.columns):
            raise ValueError(
                f"{self.path}, column {number}: decimal points and commas are mixed; remove thousands marks"
            )
        return column.values

    def seconds(self, *patterns: str, gaps: bool = False) -> np.ndarray | None:
        """The column whose name is one of these patterns and then a unit of time."""
        column = self.find(*(f"(?:{pattern})_(in_)?({'|'.join(SECONDS)})" for pattern in patterns))
        return None if column is None else self.numbers(column, gaps) * SECONDS[column.name.rpartition("_")[2]]

    def unused(self) -> list[str]:
        """The columns that were not read, but for one that only numbers the rows."""
        left = [(number, each) for number, each in enumerate(self.columns, 1) if not each.used]
        return [
            each.name or f"column {number}"
            for number, each in left
            if not (_COUNTERS.fullmatch(each.name) and (each.name or each.counts_rows))
            and (each.words or not np.isnan(each.values).all())
        ]

    def name_unused(self) -> None:
        if unused := self.unused():
            warn(f"{self.path}: these columns are not used: {listed(unused)}")


def listed(names: list[str]) -> str:
    names = list(filter(None, names))
    return ", ".join(names[:20]) + f" and {len(names) - 20} more" * (len(names) > 20)


def read_table(path: str | Path, text: str | None = None) -> Table:
    """`text` is the file's, if that has been read."""
    path = Path(path)
    text = read_text(path) if text is None else text
    first_lines = text[: 2**21].split("\n", MAX_TITLE_LINES)[:MAX_TITLE_LINES]
    lines = [line.lower() for line in first_lines]
    if all(map(is_blank, lines)) and len(lines) < MAX_TITLE_LINES:
        raise ValueError(f"{path} is empty")
    delimiter = find_delimiter(lines, text[-(2**17) :].lower().split("\n")[-200:])
    first, cells, has_header = _first_row(path, lines, delimiter)
    if len(cells) > MAX_COLUMNS:
        raise ValueError(f"{path} has {len(cells)} columns; the limit is {MAX_COLUMNS}")
    titles = [line for line in lines[:first] if not is_blank(line)]
    while len(cells) == 1 and has_header and is_blank(lines[first - 1]):  # in one column, empty rows are values
        first -= 1
    start = sum(map(len, first_lines[:first])) + first
    table = Table(path, titles, *_read_body(path, text, start, first + 1, delimiter, len(cells)))
    for column in table.columns:
        if not has_header and table.line_numbers[0] in column.words and np.isfinite(column.values[-1]):
            raise ValueError(f"{path}, line {table.line_numbers[0]} mixes names and numbers; start a header with #")
    _name_columns(
        table, choose_header([header_cells(line, delimiter, len(cells)) for line in titles], len(cells)), delimiter
    )
    return table


def _first_row(path: Path, lines: list[str], delimiter: str) -> tuple[int, list[str], bool]:
    """Its index, its cells, and whether a full header stands above it."""
    header: list[str] = []
    for index, line in enumerate(lines):
        if not is_blank(line) and not COMMENT.match(line):
            cells = _cells(path, index + 1, line, delimiter)
            # Under a full header, a row with any number in it is data, however spoiled.
            if is_data(cells) or (len(header) == len(cells) > 1 and any(map(NUMBER.fullmatch, cells))):
                return index, cells, bool(header)
            header = cells if all(cells) else header
    raise ValueError(
        f"{path} holds no rows of numbers" + f" in its first {len(lines)} lines" * (len(lines) == MAX_TITLE_LINES)
    )


def _cells(path: Path, number: int, line: str, delimiter: str) -> list[str]:
    try:
        return split(line, delimiter)
    except ValueError as error:
        raise ValueError(f"{path}, line {number}: {error}") from None


def _rows(path: Path, piece: str, number: int, delimiter: str, width: int) -> tuple[list[str], np.ndarray]:
    """All cells of some lines in one list, and each row's line number. A blank line is a row of empty cells."""
    lines = piece.split("\n")
    if not any(mark in piece for mark in ('"', "#", "%", "los path")):  # plain rows need no look one by one
        counts = map(len, map(str.split, lines)) if delimiter == " " else map(methodcaller("count", delimiter), lines)
        if set(counts) == {width - (delimiter != " ")}:
            cells = piece.split() if delimiter == " " else piece.replace("\n", delimiter).split(delimiter)
            return cells, np.arange(number, number + len(lines), dtype=np.int32)
    cells, numbers = [], []
    for place, line in enumerate(lines, number):
        if not COMMENT.match(line) and (line.strip() or width == 1):
            row = [""] * width if is_blank(line) else _cells(path, place, line, delimiter)
            if len(row) != width:
                raise ValueError(f"{path}, line {place}: {len(row)} cells, but the first numbers have {width}")
            cells += row
            numbers.append(place)
    return cells, np.array(numbers, np.int32)


def _read_body(
    path: Path, text: str, start: int, number: int, delimiter: str, width: int
) -> tuple[list[Column], np.ndarray, np.ndarray]:
    most = text.count("\n", start) + 1
    if most * width > MAX_CELLS:
        raise ValueError(f"{path} has {most} rows of {width} cells; the limit is {MAX_CELLS} cells")
    columns, line_numbers = [Column(np.empty(most)) for _ in range(width)], np.empty(most, np.int32)
    empty, count = np.ones(most, bool), 0
    for piece in pieces(path, text, start):
        cells, numbers = _rows(path, piece, number, delimiter, width)
        rows = slice(count, count + len(numbers))
        for place, column in enumerate(columns if cells else ()):
            own = cells[place::width]
            column.values[rows], others, marks = numbers_in(own)
            column.decimal_marks |= marks
            blanks = {cell for cell in others if not cell.strip()}
            empty[rows] &= [cell in blanks for cell in own] if blanks else False
            if (words := {cell for cell in others if cell.strip() not in MISSING}) and len(column.words) < _WORDS_KEPT:
                column.words |= {int(line): cell.strip() for line, cell in zip(numbers, own) if cell in words}
        line_numbers[rows], count, number = numbers, rows.stop, number + piece.count("\n") + 1
    empty_rows = np.flatnonzero(empty[:count])
    if len(empty_rows) == count:
        raise ValueError(f"{path} holds no rows of numbers")
    kept = ~empty[:count] if len(empty_rows) else slice(None)
    for column in columns:
        column.values = column.values[:count][kept]
    rows_before = empty_rows - np.arange(len(empty_rows))
    return columns, line_numbers[:count][kept], rows_before[rows_before < count - len(empty_rows)]


def _name_columns(table: Table, names: list[str], delimiter: str) -> None:
    columns = table.columns
    if names and len(names) == len(columns) - 1 and names[-1] and not np.isnan(columns[-1].values).all():
        # pandas and R print no name over the row numbers. After sorting or filtering, those need not count up.
        first = columns[0].values
        labels = bool((first % 1 == 0).all()) and len(np.unique(first)) == len(first) and table.titles[-1][0] == " "
        if columns[0].counts_rows or (delimiter == " " and labels):
            names = ["", *names]
            columns[0].used = True
            if delimiter != " ":
                warn(f"{table.path}: the header is one name short, so the first column is taken as row numbers")
    if names and delimiter == " " and len(names) != len(columns):
        raise ValueError(f"{table.path}: the header has {len(names)} names for {len(columns)} columns: {listed(names)}")
    for column, name in zip(columns, names):
        column.name = name
    holds = [bool(each.name or each.words) or not np.isnan(each.values).all() for each in columns]
    last = max((place for place, held in enumerate(holds) if held), default=0)
    # Without names, columns go by number, so only the empty ones at the end may go.
    table.columns = [each for each, held in zip(columns, holds) if held] if any(names) else columns[: last + 1]
    table.columns = table.columns or columns[:1]
