"""NICTA's Weibull power profile with shaped fade depths (IEEE 802.15-08-0780, section 9.2.C)."""

import bisect
from itertools import pairwise

import numpy as np

POWER_SCALE, POWER_SHAPE = 0.9926, 0.9832
DEPTH_SCALE_DB, DEPTH_SHAPE = 8.4, 0.77
DEEPEST_DB, HIGHEST_DB = 73, 21

CENTER_FREQ_RANGE_HZ = (400e6, 2500e6)
SPEED_RANGE_KMH = (1.5, 20)


def shaped_powers(rayleigh_powers: np.ndarray, length: int, rng: np.random.Generator) -> np.ndarray:
    """`length` powers of unit mean that start and end where the signal falls through its mean, so stretches join.

    Rayleigh fading supplies the timing, and needs to be about twice as long, since the shaping drops some of it.
    """
    powers = POWER_SCALE * rayleigh_powers ** (1 / POWER_SHAPE)
    powers = np.clip(powers, 10 ** (-DEEPEST_DB / 10), 10 ** (HIGHEST_DB / 10))
    portions = _trimmed_portions(powers / powers.mean(), rng)
    portions = [portions[i] for i in rng.permutation(len(portions))]

    # Whole portions, stretched by under 1% or so to fill the length exactly.
    count = int(np.argmin(abs(np.cumsum([len(portion) for portion in portions]) - length))) + 1
    joined = np.concatenate(portions[:count])
    fitted = joined[np.arange(length) * len(joined) // length]
    return fitted / fitted.mean()


def _trimmed_portions(powers: np.ndarray, rng: np.random.Generator) -> list[np.ndarray]:
    """Each portion is a fade and the good spell after it. Fades take turns to claim the deepest wanted depth that they
    reach, and lose their samples below it. A fade that reaches none is dropped."""
    starts = np.flatnonzero(np.diff((powers < 1).astype(np.int8)) == 1) + 1
    depths_db = DEPTH_SCALE_DB * rng.weibull(DEPTH_SHAPE, len(starts) - 1)
    floors = sorted(10 ** (-depths_db[depths_db < DEEPEST_DB] / 10))
    portions = []
    for (start, stop), lowest in zip(pairwise(starts), np.minimum.reduceat(powers, starts)):
        claimed = bisect.bisect_right(floors, lowest)
        if claimed < len(floors):
            portion = powers[start:stop]
            portion = portion[portion > floors.pop(claimed)]
            if portion[0] < 1:
                portions.append(portion)
    return portions
