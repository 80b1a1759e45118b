"""Which of the rows above a table's numbers names its columns."""

import re

from .cells import plain_name, split

SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ps": 1e-12}
SECONDS |= {f"{unit}ec": factor for unit, factor in SECONDS.items()}
SECONDS |= {f"{prefix}seconds": 1e-3**power for power, prefix in enumerate(("", "milli", "micro", "nano", "pico"))}

_UNITS = {*SECONDS, "db", "dbm", "dbfs", "lin", "linear", "deg", "rad", "hz", "m"}


def header_cells(line: str, delimiter: str, width: int) -> list[str]:
    """As plain names. Between spaces, a name may be several words."""
    line = line.lstrip("#% ")
    if delimiter != " ":
        return [plain_name(cell) for cell in split(line, delimiter)]
    words = line.split()
    ways = (
        words if all(word[0] in "([" for word in words) else re.sub(r"\s+(?=[(\[])", "_", line).split(),
        re.split(r"\s{2,}", line.strip()),
        re.split(r"(?<=[)\]])\s+", line.strip()),
    )
    fitting = next((way for wanted in (width, width - 1) for way in ways if len(way) == wanted), ways[0])
    return [plain_name(cell) for cell in fitting]


def choose_header(rows: list[list[str]], width: int) -> list[str]:
    """The last row with a unit in it, or else the last that names every column. A row of units joins the one above."""
    rows = [row for row in rows if any(row)]
    if len(rows) > 1 and all(cell in _UNITS or not cell for cell in rows[-1]):
        *rows, names, units = rows
        units = units + [""] * (len(names) - len(units))
        return [name if name.endswith(f"_{unit}") else f"{name}_{unit}".strip("_") for name, unit in zip(names, units)]

    def rank(row: list[str]) -> tuple[bool, bool]:
        several = sum(map(bool, row)) >= min(width, 2)
        return several and any(cell.rpartition("_")[2] in _UNITS for cell in row), len(row) == width and all(row[1:])

    best = max(reversed(rows), key=rank, default=[])
    return best if any(rank(best)) or sum(map(bool, best)) >= max(width - 1, 2) else []
