"""Sine and cosine as series, good to float32: a call to the library would stop a loop from vectorising."""

import math
from typing import Any

import numpy as np
from numba import float32

from .jit import helper

_SINE = tuple(np.float32((-1) ** k / math.factorial(2 * k + 1)) for k in reversed(range(6)))
_COSINE = tuple(np.float32((-1) ** k / math.factorial(2 * k)) for k in reversed(range(7)))


@helper
def polynomial(coefficients: Any, x: Any) -> Any:
    total = coefficients[0]
    for coefficient in coefficients[1:]:
        total = total * x + coefficient
    return total


@helper
def cosine_and_sine(turn: Any) -> Any:
    """Of an angle from -2^31 to 2^31, for -pi to pi."""
    half_angle = turn * float32(math.pi / 2**32)
    square = half_angle * half_angle
    sine, cosine = half_angle * polynomial(_SINE, square), polynomial(_COSINE, square)
    return cosine * cosine - sine * sine, float32(2) * sine * cosine
