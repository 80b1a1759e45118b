"""The track of a path loss: a law, read along a route, plus shadowing."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..dsp.track import FOREVER, Event, Window, clipped, flat_window, grid

LOSS_TAG = "path_loss_db"

_DISTANCE_STEP = 0.005  # of the distance, between knots: straight lines then err by less than 0.002 dB


@dataclass(frozen=True, eq=False)
class Route:
    """Distance over time, in straight legs. It holds before the first point and after the last."""

    samples: np.ndarray
    distances_m: np.ndarray
    travelled_before_m: float = 0.0

    def distance_m(self, samples: np.ndarray | int) -> np.ndarray:
        if isinstance(samples, int) and samples >= self.samples[-1]:
            return self.distances_m[-1]
        return np.interp(samples, self.samples, self.distances_m)

    def travelled_m(self, samples: np.ndarray | int) -> np.ndarray:
        legs_m = np.zeros(len(self.samples))
        legs_m[1:] = abs(self.distances_m[1:] - self.distances_m[:-1])
        return self.travelled_before_m + np.interp(samples, self.samples, legs_m.cumsum())

    def leg(self, n: int) -> tuple[int, int, float, float]:
        """The start and the stop of the leg that holds sample n, its metres a sample, and its least distance."""
        after = int(self.samples.searchsorted(n, "right"))
        start = int(self.samples[after - 1]) if after else 0
        stop = int(self.samples[after]) if after < len(self.samples) else FOREVER
        first_m, last_m = self.distances_m.take((after - 1, after), mode="clip").tolist()
        return start, stop, abs(last_m - first_m) / (stop - start), min(first_m, last_m)


@dataclass(eq=False, repr=False)
class LossTrack:
    """`loss_db` takes samples and the number of their block, as shadowing may step from one block to the next.
    `shadowing_spacing` takes the metres a sample of a leg, and gives the most samples between knots."""

    route: Route
    loss_db: Callable[[np.ndarray, int], np.ndarray]
    gain_db: Callable[[np.ndarray, int], np.ndarray]
    shadowing_spacing: Callable[[float], float]
    block_len: int
    tag_interval: int

    def window(self, n: int, ahead: int = 0) -> Window:
        start, stop, speed, nearest_m = self.route.leg(n)
        spacing = min(self.shadowing_spacing(speed), _DISTANCE_STEP * nearest_m / speed if speed else np.inf)
        block = n // self.block_len
        start, stop = max(start, block * self.block_len), min(stop, (block + 1) * self.block_len)
        if spacing == np.inf:
            knots = np.array([start, stop])
            read = tagged = knots[:1]
        else:
            step = int(min(max(spacing, 1), self.tag_interval))
            knots = read = clipped(grid(n, ahead, step), start, stop)
            regular = range(max(int(knots[0]), start + 1), int(knots[-1]) + 1)
            first = [start] if start == knots[0] else []
            tagged = np.array([*first, *regular[-regular.start % self.tag_interval :: self.tag_interval]], np.int64)
        losses_db = self.loss_db(tagged, block) if len(tagged) else ()
        events = tuple(Event(int(at), LOSS_TAG, float(loss_db)) for at, loss_db in zip(tagged, losses_db))
        return flat_window(knots, 10 ** (self.gain_db(read, block) / 20), events)


def fixed_loss(distance_m: float, loss_db: float) -> LossTrack:
    def steady(level_db: float) -> Callable[[np.ndarray, int], np.ndarray]:
        return lambda samples, _: np.full(len(samples), level_db)

    route = Route(np.zeros(1, np.int64), np.array([distance_m]))
    return LossTrack(route, steady(loss_db), steady(-loss_db), lambda _: np.inf, FOREVER, FOREVER)
