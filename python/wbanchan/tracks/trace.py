"""The track of a measured gain."""

import numpy as np

from ..dsp.track import FOREVER, Window, flat_window
from ..models.trace import GainTrace

_KNOTS = 256


class TraceTrack:
    """Amplitudes with a knot on each, at regular steps or at the trace's own times. The first is at sample 0."""

    def __init__(self, trace: GainTrace, amplitudes: np.ndarray, sample_rate: float, loop: bool) -> None:
        self._amplitudes, self._loop, self._per_step = amplitudes, loop, trace.step_s * sample_rate
        self._places = None  # of each value in samples, and of the first one's return
        if trace.times_s is not None:
            places = (trace.times_s - trace.times_s[0]) * sample_rate
            self._places = np.append(places, places[-1] + self._per_step)

    def window(self, n: int, ahead: int = 0) -> Window:
        # The first step that falls after sample n is next to this one, unless steps are shorter than samples.
        count = min(int(ahead / max(self._per_step, 1)), _KNOTS) + 4
        if self._per_step < 1:
            knots = n + np.arange(count)
        else:
            steps = np.floor(self._steps(np.array([n, n + 1]) - 0.5)[:, None]) + np.arange(-1, count)
            knots = np.unique(np.clip(np.floor(self._samples(steps) + 0.5), -FOREVER, FOREVER).astype(np.int64))
            knots = knots[: knots.searchsorted(n, "right") + count]
        steps, blend = np.divmod(self._steps(np.maximum(knots, 0)), 1)
        places = steps.astype(np.int64) + np.arange(2)[:, None]
        before, after = self._amplitudes.take(places % len(self._amplitudes) if self._loop else places, mode="clip")
        return flat_window(knots, before + blend * (after - before))

    def _steps(self, samples: np.ndarray) -> np.ndarray:
        if self._places is None:
            return samples / self._per_step
        rounds, rest = np.divmod(samples, self._places[-1])
        step = np.minimum(self._places.searchsorted(rest, "right"), len(self._amplitudes)) - 1
        within = (rest - self._places[step]) / (self._places[step + 1] - self._places[step])
        return rounds * len(self._amplitudes) + step + within

    def _samples(self, steps: np.ndarray) -> np.ndarray:
        if self._places is None:
            return steps * self._per_step
        rounds, step = np.divmod(steps.astype(np.int64), len(self._amplitudes))
        return rounds * self._places[-1] + self._places[step]
