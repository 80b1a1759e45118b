"""The track of a path loss: a law, read along a route, plus shadowing."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..dsp.track import FOREVER, Event, Window, flat_window

LOSS_TAG = "path_loss_db"

_DISTANCE_STEP = 0.005  # of the distance, between knots: straight lines then err by less than 0.002 dB
_KNOTS = 256


@dataclass(frozen=True, eq=False)
class Route:
    """Distance over time, in straight legs. It holds before the first point and after the last."""

    samples: np.ndarray
    distances_m: np.ndarray
    travelled_before_m: float = 0.0

    def distance_m(self, samples: np.ndarray | int) -> np.ndarray:
        return np.interp(samples, self.samples, self.distances_m)

    def travelled_m(self, samples: np.ndarray | int) -> np.ndarray:
        legs_m = abs(np.diff(self.distances_m, prepend=self.distances_m[0]))
        return self.travelled_before_m + np.interp(samples, self.samples, legs_m.cumsum())

    def leg(self, n: int) -> tuple[int, int, float]:
        """The start and the stop of the leg that holds sample n, and its metres a sample."""
        after = int(self.samples.searchsorted(n, "right"))
        start = int(self.samples[after - 1]) if after else 0
        stop = int(self.samples[after]) if after < len(self.samples) else FOREVER
        return start, stop, abs(float(self.distance_m(stop) - self.distance_m(start))) / (stop - start)


@dataclass(frozen=True, eq=False)
class LossTrack:
    """`loss_db` takes samples and the number of their block, as shadowing may step from one block to the next.
    `shadowing_spacing` takes the metres a sample of a leg, and gives the most samples between knots."""

    route: Route
    loss_db: Callable[[np.ndarray, int], np.ndarray]
    gain_db: Callable[[np.ndarray, int], np.ndarray]
    shadowing_spacing: Callable[[float], float]
    block_len: int
    tag_interval: int

    def window(self, n: int, brief: bool = False) -> Window:
        start, stop, speed = self.route.leg(n)
        nearest_m = float(self.route.distance_m(np.array([start, stop])).min())
        spacing = min(self.shadowing_spacing(speed), _DISTANCE_STEP * nearest_m / speed if speed else np.inf)
        block = n // self.block_len
        start, stop = max(start, block * self.block_len), min(stop, (block + 1) * self.block_len)
        if spacing == np.inf:
            knots = np.array([start, stop])
            read = tagged = knots[:1]
        else:
            step = int(np.clip(spacing, 1, self.tag_interval))
            knots = read = np.unique(np.clip((n // step + np.arange(2 if brief else _KNOTS)) * step, start, stop))
            tagged = np.union1d(
                start,
                np.arange(-(-knots[0] // self.tag_interval), knots[-1] // self.tag_interval + 1) * self.tag_interval,
            )
        losses_db = self.loss_db(tagged, block)
        events = tuple(Event(int(at), LOSS_TAG, float(loss_db)) for at, loss_db in zip(tagged, losses_db))
        return flat_window(knots, 10 ** (self.gain_db(read, block) / 20), events)
