"""Random numbers for kernels, which would take longer to accept a NumPy generator than to draw a UWB realisation.

`state` is an array of one uint64, which each draw moves on.
"""

import math
from typing import Any

import numpy as np
from numba import int64, uint64

from .jit import helper

GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@helper
def scramble(counter: Any) -> Any:
    """The output function of SplitMix64 (Steele, Lea and Flood, 2014), whose counter steps by GOLDEN."""
    counter = (counter ^ (counter >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    counter = (counter ^ (counter >> uint64(27))) * uint64(0x94D049BB133111EB)
    return counter ^ (counter >> uint64(31))


@helper
def uniform(state: Any) -> float:
    """Strictly between 0 and 1."""
    state[0] += GOLDEN
    return (int64(scramble(state[0]) >> uint64(12)) + 0.5) * 2.0**-52


@helper
def exponential(state: Any, rate: float) -> float:
    return -math.log(uniform(state)) / rate


@helper
def normal(state: Any) -> float:
    return math.sqrt(exponential(state, 0.5)) * math.cos(math.pi * uniform(state))


@helper
def poisson(state: Any, mean: float) -> int:
    count, time = 0, exponential(state, 1.0)
    while time < mean:
        count, time = count + 1, time + exponential(state, 1.0)
    return count


@helper
def gamma(state: Any, shape: float) -> float:
    """Marsaglia and Tsang's method (ACM TOMS 26, 2000). A shape below 1 is drawn one higher, and scaled down."""
    centre = shape + (shape < 1) - 1 / 3
    while True:
        z, chance = normal(state), uniform(state)
        cube = (1 + z / math.sqrt(9 * centre)) ** 3
        if cube > 0 and (
            chance < 1 - 0.0331 * z**4 or math.log(chance) < z**2 / 2 + centre * (1 - cube + math.log(cube))
        ):
            return centre * cube * (uniform(state) ** (1 / shape) if shape < 1 else 1)
