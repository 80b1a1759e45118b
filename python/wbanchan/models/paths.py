"""A table of paths whose delays and gains move."""

import reprlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..settings import ANTENNAS, CARRIER, check_fields
from .tdl import MAX_PATHS


class RowError(ValueError):
    """A fault in one snapshot. A reader can say where that stands in its file."""

    def __init__(self, row: int, cause: str) -> None:
        super().__init__(row, cause)
        self.row, self.cause = int(row), cause

    def __str__(self) -> str:
        return f"row {self.row} (counted from 0): {self.cause}"


@dataclass(frozen=True, eq=False, repr=False)
class PathTable:
    """y(t) = sum over paths of gain(t) exp(-j 2 pi fc delay(t)) x(t - delay(t)), with straight lines between snapshots.

    `delays_s` and `gains` are (snapshots, paths) or (snapshots, num_rx, num_tx, paths). A path is absent where its
    gain is 0. `phases_rad`, unwrapped and of either shape, takes the place of -2 pi fc delay. `dopplers_hz`, shaped as
    one snapshot, keeps the paths turning after the last. `center_freq_hz` is the carrier that the table was made for.
    """

    times_s: Any
    delays_s: Any
    gains: Any
    phases_rad: Any = None
    dopplers_hz: Any = None
    center_freq_hz: float | None = None

    def __post_init__(self) -> None:
        check_fields(self, center_freq_hz=CARRIER)
        for name in ("times_s", "delays_s", "gains", "phases_rad", "dopplers_hz"):
            if getattr(self, name) is not None or name in ("times_s", "delays_s", "gains"):
                object.__setattr__(self, name, _numbers(name, getattr(self, name)))
        self._check_shapes()
        check_times(self.times_s)
        for name in ("delays_s", "gains", "phases_rad"):
            if (values := getattr(self, name)) is not None:
                _refuse_any(~np.isfinite(values), f"{name} of path {{}} is NaN or infinite")
        if self.dopplers_hz is not None and not np.isfinite(self.dopplers_hz).all():
            raise ValueError("dopplers_hz holds NaN or an infinity")
        _refuse_any(self.delays_s < 0, "delays_s of path {} is negative")
        _refuse_any(abs(self.gains) > 1e15, "gains of path {} is above 1e15")
        _refuse_any(self.delay_rates() > 1, "delays_s of path {} changes faster than light from the row before")

    @property
    def shape(self) -> tuple[int, ...]:
        """(snapshots, num_rx, num_tx, paths)"""
        given = (self.delays_s, self.gains, self.phases_rad)
        shapes = [by_link(each).shape for each in given if each is not None]
        return np.broadcast_shapes(*shapes, () if self.dopplers_hz is None else self.dopplers_hz.shape)

    def delay_rates(self) -> np.ndarray:
        """How fast each delay moves on the way to each row, as a share of the speed of light; 0 for an absent path."""
        present = by_link(self.gains).any(axis=(1, 2))
        steps_s = abs(np.diff(by_link(self.delays_s), axis=0)).max(axis=(1, 2))
        with np.errstate(over="ignore"):
            rates = np.where(present[1:] | present[:-1], steps_s, 0) / np.diff(self.times_s)[:, None]
        return np.pad(rates, [(1, 0), (0, 0)])

    def __repr__(self) -> str:
        return "PathTable({} snapshots, {} by {} antennas, {} paths)".format(*self.shape)

    def _check_shapes(self) -> None:
        if self.times_s.ndim != 1:
            raise ValueError(f"times_s has the shape {self.times_s.shape}; it must be a list, with a time a snapshot")
        arrays = {name: getattr(self, name) for name in ("delays_s", "gains", "phases_rad")}
        arrays = {name: values for name, values in arrays.items() if values is not None}
        for name, values in arrays.items():
            if values.ndim not in (2, 4) or len(values) != len(self.times_s):
                raise ValueError(
                    f"{name} has the shape {values.shape}; it must be (snapshots, paths) or (snapshots, num_rx, "
                    f"num_tx, paths), with a row for each of the {len(self.times_s)} in times_s"
                )
        shapes = {name: values.shape for name, values in arrays.items()}
        shapes |= {} if self.dopplers_hz is None else {"dopplers_hz": self.dopplers_hz.shape}
        try:
            _, num_rx, num_tx, paths = self.shape
            agree = {shape[-1:] for shape in shapes.values()} == {(paths,)} and len(shapes.get("dopplers_hz", ())) < 4
        except ValueError:
            agree = False
        if not agree:
            raise ValueError("the shapes disagree: " + ", ".join(f"{name} is {each}" for name, each in shapes.items()))
        ANTENNAS("num_rx", num_rx), ANTENNAS("num_tx", num_tx)
        if paths > MAX_PATHS:
            raise ValueError(f"the table has {paths} paths; the limit is {MAX_PATHS}")


def by_link(values: np.ndarray) -> np.ndarray:
    """With axes for the antennas."""
    return values if values.ndim == 4 else values[:, None, None]


def check_times(times_s: np.ndarray) -> None:
    _refuse_any(~np.isfinite(times_s), "times_s is NaN or infinite")
    _refuse_any(np.diff(times_s, prepend=-np.inf) <= 0, "times_s does not rise")


def _numbers(name: str, values: Any) -> np.ndarray:
    try:
        given = np.asarray(values)
        if given.size and values is not None and (name == "gains" or given.dtype.kind != "c"):
            array = given.astype(complex if name == "gains" else float)
            array.flags.writeable = False
            return array
    except (TypeError, ValueError, OverflowError):
        lengths = [len(row) if hasattr(row, "__len__") else 1 for row in values] if isinstance(values, list) else []
        for row in (row for row, length in enumerate(lengths) if length != lengths[0]):
            raise RowError(row, f"{name} has {lengths[row]} values, but {lengths[0]} in the first row") from None
    raise ValueError(f"{name}={reprlib.repr(values)} is not allowed: it must be an array of numbers")


def _refuse_any(faults: np.ndarray, cause: str) -> None:
    if faults.any():
        place = np.unravel_index(faults.argmax(), faults.shape)
        raise RowError(place[0], cause.format(place[-1]))  # type: ignore[arg-type]
