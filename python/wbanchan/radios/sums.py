"""The receivers' correlations, as sums of shifted copies."""

from typing import Any

import numpy as np
from numba import complex64, intp

from ..dsp.jit import subroutine
from ..dsp.packs import LANES, PACK_BYTES, filled, load, scaled, store


@subroutine
def weighted_sums(y: Any, places: Any, weights: Any, count: int) -> np.ndarray:
    """Of y from each of these places on, with real weights. 32 sums at a time stay in registers, and are the fewest."""
    sums = np.empty(count, np.complex64)
    for start in range(0, count, 4 * LANES):
        offset = 8 * min(start, count - 4 * LANES)
        a = b = c = d = filled(complex64(0))
        for k in range(len(places)):
            at, weight = intp(y.ctypes.data) + offset + 8 * places[k], weights[k]
            a, b = a + scaled(load(at), weight), b + scaled(load(at + PACK_BYTES), weight)
            c, d = c + scaled(load(at + 2 * PACK_BYTES), weight), d + scaled(load(at + 3 * PACK_BYTES), weight)
        target = intp(sums.ctypes.data) + offset
        store(target, a)
        store(target + PACK_BYTES, b)
        store(target + 2 * PACK_BYTES, c)
        store(target + 3 * PACK_BYTES, d)
    return sums
