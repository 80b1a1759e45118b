"""Mean losses between nodes: Castalia's map, or a square table."""

import re
from pathlib import Path

import numpy as np

from .cells import NUMBER, read_text
from .tables import read_table


def read_losses(path: Path, names: list[str]) -> np.ndarray:
    """In dB, from the row's node to the column's, in the order of `names`. NaN where the file has none."""
    text = read_text(path)
    if re.search(r"^\s*\d+\s*>", text, re.MULTILINE):
        return _castalia(path, text, len(names))
    table = read_table(path)
    columns, labels = table.columns, None
    if len(columns[0].words) == len(table.line_numbers):  # the rows have names
        labels, columns = list(columns[0].words.values()), columns[1:]
    elif len(columns) == len(table.line_numbers) + 1 and columns[0].counts_rows:
        columns = columns[1:]
    if len(columns) != len(table.line_numbers) or (labels is None and len(columns) != len(names)):
        raise ValueError(
            f"{path} has {len(table.line_numbers)} rows and {len(columns)} columns of losses, for {len(names)} nodes"
        )
    values = np.array([table.numbers(column, gaps=True) for column in columns]).T
    heads = [column.name for column in columns]
    named = any(head and not head.isdigit() for head in heads)
    across = _places(path, heads, names) if named else None if labels is None else _places(path, labels, names)
    down = across if labels is None else _places(path, labels, names)
    if down is None or across is None:
        return values
    losses_db = np.full((len(names), len(names)), np.nan)
    losses_db[np.ix_(down, across)] = values
    return losses_db


def _places(path: Path, labels: list[str], names: list[str]) -> list[int]:
    known = {re.sub(r"[\W_]+", "", name): number for number, name in enumerate(names)}
    places = [known.get(re.sub(r"[\W_]+", "", label), -1) for label in labels]
    for label, place in zip(labels, places):
        if place < 0 or places.count(place) > 1:
            raise ValueError(f"{path}: {label[:40]!r} is {'no node of the network' if place < 0 else 'there twice'}")
    return places


def _castalia(path: Path, text: str, count: int) -> np.ndarray:
    """Each line is a source, `>`, and `node:loss` items. Nodes are numbered from 0."""
    losses_db = np.full((count, count), np.nan)
    for number, line in enumerate(text.lower().split("\n"), 1):
        source, arrow, items = re.sub(r"\s*([>:])\s*", r"\1", line.partition("#")[0].strip()).partition(">")
        pairs = [item.partition(":")[::2] for item in re.split(r"[,;\s]+", items) if item]
        if not (source or arrow):
            continue
        nodes = [source, *(node for node, _ in pairs)]
        if not (
            arrow
            and all(re.fullmatch("[0-9]{1,9}", each) for each in nodes)
            and all(NUMBER.fullmatch(loss) for _, loss in pairs)
        ):
            raise ValueError(f"{path}, line {number}: it must be a source, > and node:loss items, as 0>1:56,2:40")
        if (highest := max(map(int, nodes))) >= count:
            raise ValueError(
                f"{path}, line {number}: there is no node {highest}; the network has {count}, counted from 0"
            )
        for node, loss in pairs:
            losses_db[int(source), int(node)] = float(loss)
    return losses_db
