"""The track of a crystal's error: a delay that creeps through a window, and a carrier that turns."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..dsp.moving import BAND_EDGE, MovingWindow, moving_window
from ..dsp.track import Event, grid, knot_spacings

SLIP_TAG = "clock_slip"
MAX_ERROR = 1e-3

_STRETCH = 2**20  # samples with one spacing of knots
_BEND_CYCLES = 1e-5  # how far a chord may lie off a drifting phase


class Sweep(NamedTuple):
    """A quantity that runs on from `start`, at a rate that drifts until it reaches `limit` in either direction."""

    start: int = 0
    value: float = 0.0
    rate: float = 0.0
    drift: float = 0.0
    limit: float = math.inf

    def rate_at(self, samples: Any) -> Any:
        return np.minimum(np.maximum(self.rate + self.drift * (samples - self.start), -self.limit), self.limit)

    def at(self, samples: Any) -> Any:
        elapsed, rate = samples - self.start, self.rate_at(samples)
        limited = abs(rate) >= self.limit
        drifting = np.where(limited, (rate - self.rate) / self.drift, elapsed) if self.drift else 0
        return self.value + rate * elapsed - (rate - self.rate) * drifting / 2


class ClockTrack(Protocol):
    """What an oscillator asks of its track. `CrystalTrack` explains each part."""

    turn: Sweep
    longest: float

    @property
    def room(self) -> int: ...

    def with_turn(self, turn: Sweep) -> "ClockTrack": ...

    def delay(self, n: int, /) -> float: ...

    def cycles(self, samples: np.ndarray) -> np.ndarray: ...

    def rates(self, n: int) -> tuple[float, float]: ...

    def window(self, n: int, ahead: int = 0) -> MovingWindow: ...

    def slips(self, start: int, stop: int) -> list[Event]: ...

    def for_burst(self, start: int, stop: int) -> tuple["ClockTrack", int]: ...


def burst_end(start: int, stop: int, room: int) -> int:
    """Return a sample by which a burst has come out, however slow the clock is."""
    return stop + 2 * room + (stop - start) // 500


@dataclass(eq=False)
class CrystalTrack:
    """The signal is `lead` samples early, and turned by `turn` cycles, plus `carrier` cycles for each sample of lead.

    The delay stays within `room` samples of `room`: at either edge it slips back to the middle.
    """

    lead: Sweep
    turn: Sweep
    carrier: float
    room: int
    held: float | None = None  # for a burst: the samples that have slipped, and no more do
    longest: float = 0

    def __post_init__(self) -> None:
        self.longest = self.longest or 2 * self.room + 1
        self._calm = (0, 0)  # samples that are known to have no slip

    def with_turn(self, turn: Sweep) -> "CrystalTrack":
        return replace(self, turn=turn)

    def slipped(self, samples: Any) -> Any:
        """How much of the lead has been given back."""
        if self.held is not None or not self.room:
            return np.full(np.shape(samples), self.held or 0.0)
        lead = self.lead
        before = np.trunc(lead.at(np.minimum(samples, self._turns_back)) / self.room)
        return self.room * (before + np.trunc(lead.at(samples) / self.room - before))

    def delay(self, samples: Any) -> Any:
        return self.room - self.lead.at(samples) + self.slipped(samples)

    def cycles(self, samples: Any) -> Any:
        return self.turn.at(samples) + self.carrier * self.lead.at(samples)

    def rates(self, n: int) -> tuple[float, float]:
        """Return how much the phase, in cycles, and the lead grow in a sample."""
        lead_rate = float(self.lead.rate_at(n))
        return float(self.turn.rate_at(n)) + self.carrier * lead_rate, lead_rate

    def window(self, n: int, ahead: int = 0) -> MovingWindow:
        ends = np.array([0, _STRETCH]) + n // _STRETCH * _STRETCH
        bend = abs(self.turn.drift + self.carrier * self.lead.drift) + BAND_EDGE * abs(self.lead.drift)
        widest = min(
            knot_spacings(BAND_EDGE * abs(self.lead.rate_at(ends))).min(),
            (8 * _BEND_CYCLES / bend) ** 0.5 if bend else _STRETCH,
        )
        knots = grid(n, min(ahead, ends[1] - 1 - n), 1 << int(math.log2(max(widest, 1))), 1024)
        slipped, stop = self.slipped(n), self.next_slip(n, int(knots[-1]))
        knots = knots[: knots.searchsorted(stop) + 1]
        delays = (self.room - self.lead.at(knots) + slipped).reshape(-1, 1, 1, 1)
        window = moving_window(knots, delays, np.ones_like(delays), self.cycles(knots))
        return window._replace(start=n, stop=stop, lag=window.lag if self.room else 0)  # no clock, no filter delay

    def next_slip(self, n: int, stop: int) -> int:
        """The first sample after n that has slipped against it, or else `stop`."""
        slipped, low, high = self.slipped(n), n, stop
        turns_back = self._turns_back
        if n < turns_back < stop and self.slipped(int(turns_back)) != slipped:
            high = int(turns_back)
        elif self.slipped(stop) == slipped:
            return stop
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.slipped(middle) == slipped else (low, middle)
        return high

    def slips(self, start: int, stop: int) -> list[Event]:
        if self._calm[0] <= start and stop <= self._calm[1]:
            return []
        events, n = [], max(start - 1, self.lead.start * (start == self.lead.start), 0)
        while (slip := self.next_slip(n, stop + _STRETCH)) < stop:
            events.append(Event(slip, SLIP_TAG, round(self.slipped(slip) - self.slipped(n))))
            n = slip
        self._calm = n + 1, slip
        return events

    def for_burst(self, start: int, stop: int) -> tuple["CrystalTrack", int]:
        """As it stands when the burst begins to come out, and without slips. Also the samples by which the burst is
        put off, if its end would otherwise have to come out before it went in."""
        slipped = float(self.slipped(start + self.room))
        delays = replace(self, held=slipped).extreme_delays(start, burst_end(start, stop, self.room))
        put_off = math.ceil(max(-delays.min(), 0))
        return replace(self, held=slipped + put_off, longest=delays.max() + put_off + 1), put_off

    def extreme_delays(self, start: int, stop: int) -> np.ndarray:
        """Return a few delays, among them the least and the greatest between two samples with no slip between them."""
        return self.delay(np.append(np.clip(self._turns_back, start, stop), [start, stop]))

    @property
    def _turns_back(self) -> float:
        """Where a drift takes the rate through 0."""
        return self.lead.start + (max(-self.lead.rate / self.lead.drift, 0) if self.lead.drift else 0)
