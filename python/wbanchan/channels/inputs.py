"""Samples as callers hand them over: their type and their shape."""

from typing import Any

import numpy as np

from ..doubts import warn
from ..settings import ANTENNAS


def as_samples(x: Any) -> np.ndarray:
    if isinstance(x, np.ndarray) and x.dtype.kind in "iu" and x.size and (x.max() > 1 or x.min() < -1):
        warn(
            f"x holds {x.dtype} values, which are taken as they are, and as real. Full scale is 1: "
            "divide a converter's samples by their range, and join I and Q into complex numbers"
        )
    return np.asarray(x, np.complex64, order="C")


def output_shape(shape: tuple[int, ...], num_tx: int | None, num_rx: int | None) -> tuple[int, ...]:
    """For an input of this shape. None stands for any number of antennas, and as many out as in."""
    rows, count = (1, *shape) if len(shape) == 1 else shape if len(shape) == 2 else (0, 0)
    advice = "; time goes along the last axis, so pass x.T" if rows > count and count <= ANTENNAS.high else ""
    if not rows or rows != (num_tx or rows):
        wanted = f"({num_tx or 'antennas'}, n)" + ("" if (num_tx or 1) > 1 else " or (n,)")
        raise ValueError(f"x has shape {shape}, but this channel takes {wanted}{advice}")
    if advice and rows > ANTENNAS.high:
        warn(f"x has shape {shape}, which is taken as {rows} antennas{advice}")
    return (count,) if (num_rx or rows) == 1 and shape != (1, count) else (num_rx or rows, count)
