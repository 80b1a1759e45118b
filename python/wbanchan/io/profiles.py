"""The user's tapped-delay-line profile, from a table."""

from pathlib import Path
from typing import Any

import numpy as np

from ..doubts import warn
from ..models.tdl import DOPPLER_SPECTRA, MAX_PATHS, TdlProfile
from .tables import Column, Table, read_table

_QUALIFIERS = r"((excess|relative|rel|average|avg|mean|normali[sz]ed|tap|path|time|ray)_)*"
_K = r"((rice|rician|ricean)(_k)?|k)(_?factors?)?"
_DIRECT_ONLY = 1e12  # the K of a ray that does not fade
_LOS_DOPPLER_RATIO = 0.7  # as 3GPP has it, for the tables that have such rows


def delays_s(table: Table, gaps: bool = False) -> np.ndarray:
    found = table.seconds("delays?", _QUALIFIERS + "(delays?|tau)", gaps=gaps)
    if found is None:
        raise table.missing("delay_s or delay_us or delay_ns")
    return found


def read_profile(path: str | Path) -> TdlProfile:
    """Columns: delay_ns (or _s, _ms, _us, _ps) and power_db; optionally k_factor, k_factor_db, or 3GPP's fading
    distribution with its "LOS path" rows."""
    table = read_table(path)
    if len(table.line_numbers) > 2 * MAX_PATHS:
        raise ValueError(f"{path} has {len(table.line_numbers)} rows; the limit is {MAX_PATHS} paths")
    direct = _direct_rows(table)
    after_direct = np.append(False, direct[:-1])
    delays, powers_db = delays_s(table, gaps=bool(after_direct.any())), _powers_db(table)
    delays = np.where(np.isnan(delays) & after_direct, np.roll(delays, 1), delays)  # 3GPP merges the two rows' cells
    k_factors, more = _k_factors(table), _doppler_spectrum(table)
    if direct.any():
        delays, powers_db, k_factors = _with_direct_rays(delays, powers_db, k_factors, direct)
        more["los_doppler_ratio"] = _LOS_DOPPLER_RATIO
    table.name_unused()
    try:
        return TdlProfile(delays.tolist(), powers_db.tolist(), k_factors.tolist(), **more)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _powers_db(table: Table) -> np.ndarray:
    if column := table.find("powers?_db|gain_db", _QUALIFIERS + "(power|gain|level)s?_(in_)?dbm?"):
        return table.numbers(column)
    if column := table.find(_QUALIFIERS + "(loss|attenuation)_(in_)?db"):
        return -table.numbers(column)
    if column := table.find(_QUALIFIERS + "powers?_lin(ear)?"):
        if table.numbers(column).min() <= 0:
            raise ValueError(f"{table.path}: {column.name} must be above 0")
        return 10 * np.log10(column.values)
    raise table.missing("power_db or powers_db or gain_db")


def _k_factors(table: Table) -> np.ndarray:
    if column := table.find(_K + "(_lin(ear)?)?"):
        k_factors = table.numbers(column, gaps=True)
    elif column := table.find(_K + "_(in_)?db"):
        k_factors = 10 ** (np.minimum(table.numbers(column, gaps=True), 120) / 10)
        if (column.values == 0).any():
            warn(f"{table.path}: {column.name} of 0 is K = 1; leave the cell empty for Rayleigh fading")
    else:
        return np.zeros(len(table.line_numbers))
    return np.nan_to_num(k_factors, nan=0, posinf=_DIRECT_ONLY)


def _words(table: Table, column: Column, known: dict[str, Any]) -> list[Any]:
    """What each row's word stands for; an empty cell is None."""
    for line, word in column.words.items():
        if word not in known:
            raise ValueError(f"{table.path}, line {line}: {word[:40]!r} is not one of: {', '.join(known)}")
    return [known.get(column.words.get(line, "")) for line in table.line_numbers.tolist()]


def _direct_rows(table: Table) -> np.ndarray:
    known = {"rayleigh": False, "rice": False, "rician": False, "los": True, "los path": True, "direct": True}
    for column in table.columns:
        words = set(column.words.values())
        if words & known.keys():
            column.used = True
            if words & {"rice", "rician"} and not any(name.startswith(("k", "ric")) for name in table.names):
                raise table.missing("k_factor or k_factor_db, which its Rice paths need")
            return np.array(_words(table, column, known), bool)
    return np.zeros(len(table.line_numbers), bool)


def _doppler_spectrum(table: Table) -> dict[str, Any]:
    column = table.find("(doppler_)?spectrum|doppler")
    known = {"classic": "jakes", "classical": "jakes", **{name: name for name in DOPPLER_SPECTRA}}
    spectra = {known.get(word) for word in column.words.values()} if column else set()
    if column:
        column.used = len(spectra) == 1 and None not in spectra  # one spectrum serves all paths
    return {"doppler_spectrum": spectra.pop()} if column and column.used else {}


def _with_direct_rays(
    delays: np.ndarray, powers_db: np.ndarray, k_factors: np.ndarray, direct: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A direct ray joins the fading row of the same delay as its K, or else stands alone."""
    powers_db, k_factors, kept = powers_db.copy(), np.where(direct, _DIRECT_ONLY, k_factors), np.ones(len(delays), bool)
    for row in np.flatnonzero(direct):
        for partner in np.flatnonzero((delays == delays[row]) & (k_factors == 0))[:1]:
            k_factors[partner] = 10 ** (np.clip(powers_db[row] - powers_db[partner], -120, 120) / 10)
            powers_db[partner] += 10 * np.log10(1 + k_factors[partner])
            kept[row] = False
    return delays[kept], powers_db[kept], k_factors[kept]
