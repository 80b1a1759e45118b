"""What a path-loss law is, and the parameters that laws take."""

import functools
import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..source import SPEED_OF_LIGHT_M_S, Source


def gaussian_shadowing(z: np.ndarray, sigma_db: float) -> np.ndarray:
    return sigma_db * z


@dataclass(frozen=True)
class Law:
    """`median` takes distances in metres, then keywords. `sigma_db` may be a function of the same keywords; None says
    that the source gives no shadowing. `shadowing` turns a standard normal value into extra loss."""

    median: Callable[..., Any]
    sigma_db: float | Callable[..., float | None] | None
    source: Source
    range_m: tuple[float, float] | None = None
    band_hz: tuple[float, float] | None = None
    needs_distance: bool = True
    shadowing: Callable[[np.ndarray, float], np.ndarray] = gaussian_shadowing
    entries: tuple[tuple[str, ...], ...] = ()  # of a measured table: position, action and any room

    @functools.cached_property
    def defaults(self) -> dict[str, Any]:
        """Each keyword and its default, which is `inspect.Parameter.empty` if it is required."""
        return {p.name: p.default for p in list(inspect.signature(self.median).parameters.values())[1:]}

    @property
    def typical_distance_m(self) -> float:
        """A round distance inside the range: what a dialog starts with."""
        low_m, high_m = self.range_m or (1.0, 10.0)
        return next((m for m in (0.3, 3.0, 10.0, 30.0, 100.0, 300.0) if low_m <= m <= high_m), (low_m + high_m) / 2)


@dataclass(frozen=True)
class LogDistance:
    """Loss that rises by 10 * exponent dB per decade of distance."""

    loss_at_ref_db: float
    exponent: float
    ref_distance_m: float = 1.0

    def __call__(self, distance_m: Any) -> Any:
        return self.loss_at_ref_db + 10 * self.exponent * np.log10(distance_m / self.ref_distance_m)


def free_space(distance_m: Any, *, center_freq_hz: float) -> Any:
    return 20 * np.log10(4 * math.pi * distance_m * center_freq_hz / SPEED_OF_LIGHT_M_S)


def log_distance(distance_m: Any, *, loss_at_ref_db: float, exponent: float, ref_distance_m: float = 1.0) -> Any:
    return LogDistance(loss_at_ref_db, exponent, ref_distance_m)(distance_m)


def look_up(table: dict[Any, Any], **choices: Any) -> Any:
    """The entry whose key is the tuple of `choices`. An error names the first choice that the table lacks."""
    keys = list(table)
    for place, (name, value) in enumerate(choices.items()):
        present = dict.fromkeys(key[place] for key in keys)
        if value not in present:
            earlier = "".join(f" with {other}={choices[other]!r}" for other in list(choices)[:place])
            raise ValueError(
                f"{name}={value!r} is not in the source's table{earlier}; it has: {', '.join(map(str, present))}"
            )
        keys = [key for key in keys if key[place] == value]
    return table[keys[0]]
