"""Measuring samples' level, and keeping it inside a converter's range.

Finite numbers are told by comparison: Numba's isfinite subtracts a number from itself, which reordering folds away.
"""

from typing import Any

import numpy as np
from numba import boolean, complex64, float32

from .jit import kernel, reads, writes


@kernel(reads(complex64, 1))
def energy(samples: Any) -> float:
    """The sum of the powers; 0 if it is not finite, so that one NaN does not spoil a running total."""
    parts, total = samples.view(np.float32), float32(0)
    for k in range(parts.size):
        total += parts[k] * parts[k]
    return total if total < np.inf else 0


@kernel(writes(complex64, 1), float32, boolean)
def limit(samples: Any, ceiling: float, clip: bool) -> int:
    """Count samples with I or Q beyond the ceiling. `clip` shrinks them, keeping the phase; NaN and Inf become 0."""
    parts, suspect, count = samples.view(np.float32), False, 0
    for k in range(parts.size):  # a quick look first, as most calls have nothing to clip
        suspect |= not abs(parts[k]) <= ceiling
    for i in range(samples.size if suspect else 0):
        real, imag = abs(samples[i].real), abs(samples[i].imag)
        if not (real <= ceiling and imag <= ceiling):
            count += 1
            if clip:
                finite = real < np.inf and imag < np.inf
                samples[i] = samples[i] * (np.float64(ceiling) / max(real, imag)) if finite else 0
    return count
