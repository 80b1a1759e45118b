"""One measurement, beside what it should be."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

Make = Callable[..., Any]  # (kind, **settings) -> a seeded channel


class Curve(NamedTuple):
    x_label: str
    x: np.ndarray
    measured: np.ndarray
    expected: np.ndarray


@dataclass(frozen=True)
class Check:
    name: str
    expected: float
    measured: float
    tolerance: float
    curve: Curve | None = None

    @property
    def passed(self) -> bool:
        return bool(abs(self.measured - self.expected) <= self.tolerance)
