"""Keeping samples inside a converter's range."""

from typing import Any

import numpy as np
from numba import boolean, complex64, float32, float64

from .jit import kernel, writes


@kernel(writes(complex64, 1), float32, boolean, writes(float64, 1))
def limit(samples: Any, ceiling: float, clip: bool, totals: Any) -> None:
    """Add the samples' energy to totals[0], and to totals[1] the count of those with I or Q beyond the ceiling.

    With `clip` these are shrunk in place, keeping their phase; NaN and Inf become 0.
    """
    parts = samples.view(np.float32)
    energy, suspects = float32(0), 0
    for k in range(parts.size):
        energy += parts[k] * parts[k]
        suspects += not abs(parts[k]) <= ceiling
    totals[0] += energy if energy < np.inf else 0
    for i in range(samples.size if suspects else 0):
        real, imag = abs(samples[i].real), abs(samples[i].imag)
        if not (real <= ceiling and imag <= ceiling):
            totals[1] += 1
            if clip:  # Numba's isfinite subtracts a number from itself, which reordering would fold away
                finite = real < np.inf and imag < np.inf
                samples[i] = samples[i] * (np.float64(ceiling) / max(real, imag)) if finite else 0
