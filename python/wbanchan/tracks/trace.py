"""The track of a measured gain."""

from dataclasses import dataclass

import numpy as np

from ..dsp.track import Window, flat_window


@dataclass(frozen=True, eq=False)
class TraceTrack:
    """Amplitudes at regular steps, with a knot on each."""

    amplitudes: np.ndarray
    samples_per_step: float
    loop: bool

    def window(self, n: int, brief: bool = False) -> Window:
        spacing = max(self.samples_per_step, 1.0)
        knots = np.unique(
            np.floor((n // spacing + np.arange(-1, 4 if brief else 256)) * spacing + 0.5).astype(np.int64)
        )
        steps, blend = np.divmod(np.maximum(knots, 0) / self.samples_per_step, 1)
        before, after = (self.amplitudes.take(steps.astype(np.int64) + k, mode="clip") for k in (0, 1))
        if self.loop:
            before, after = (self.amplitudes[(steps.astype(np.int64) + k) % len(self.amplitudes)] for k in (0, 1))
        return flat_window(knots, before + blend * (after - before))
