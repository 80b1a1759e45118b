"""The user's tapped-delay-line profile, from a table."""

from pathlib import Path

import numpy as np

from ..models.tdl import TdlProfile
from .tables import Table, read_table

_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ps": 1e-12}


def seconds_column(table: Table, name: str) -> np.ndarray | None:
    """The column called `name` and a unit of time, in seconds."""
    for unit, factor in _SECONDS.items():
        column = table.find(f"{name}_{unit}", f"{name}s_{unit}")
        if column is not None:
            return table.numbers(column) * factor
    return None


def delays_s(table: Table) -> np.ndarray:
    found = seconds_column(table, "delay")
    return table.numbers(table.require("delay_s", "delay_us", "delay_ns")) if found is None else found


def read_profile(path: str | Path) -> TdlProfile:
    """Columns: delay_ns (or _s, _ms, _us, _ps), power_db, and optionally a linear k_factor."""
    table = read_table(path)
    delays, powers_db = delays_s(table), table.numbers(table.require("power_db", "powers_db", "gain_db"))
    linear, in_db = table.find("k_factor", "k_factors", "k"), table.find("k_factor_db", "k_db")
    k_factors = np.zeros(1)
    if linear is not None:
        k_factors = table.numbers(linear, gaps=True)
    elif in_db is not None:
        k_factors = 10 ** (table.numbers(in_db, gaps=True) / 10)
    try:
        return TdlProfile(delays.tolist(), powers_db.tolist(), list(np.where(np.isnan(k_factors), 0, k_factors)))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
