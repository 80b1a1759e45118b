"""The clock of a node in a network, and the tracks of the node's two sides.

At the network's time t, the node's samples are numbered m = t + lead(t) - slipped(t). The transmitter puts sample m on
the air at time t, and the receiver gives what is on the air at time t the number m. Each side must be the exact inverse
of the other, through every slip and every change of rate. Any difference between them adds to each measured range.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..dsp.moving import MovingWindow
from ..dsp.track import FOREVER, Event
from .crystal import MAX_ERROR, CrystalTrack, Sweep, burst_end

_INVERSE_STEPS = 6  # each shrinks the error a thousandfold or more, from at most 2^27 samples


class Span(NamedTuple):
    """The clock from one change of its rate to the next. `track` counts its lead and its slips afresh."""

    track: CrystalTrack
    slipped_before: float

    @property
    def start(self) -> int:
        return self.track.lead.start


@dataclass(frozen=True)
class NodeClock:
    """A crystal's lead over the network's time, in samples. It slips when it is `room` samples off."""

    room: int
    spans: tuple[Span, ...]

    @classmethod
    def starting(cls, room: int, rate: float, drift: float) -> "NodeClock":
        """Return a clock that is right at time 0. It gains `rate` samples a sample, and that grows by `drift`."""
        return cls(room, (_span(room, Sweep(0, 0.0, rate, drift), 0.0),))

    def changed(self, time: int, rate: float | None, drift: float) -> "NodeClock":
        """Return a clock that runs on from this one at `time`. With no `rate`, it keeps the one that it has reached."""
        lead = self.spans[self.span_number(time)].track.lead
        if rate is None:
            rate = float(lead.rate_at(time))
        slipped = self.slipped(time)
        offset = self.spans[self.span_number(time)].slipped_before + float(lead.at(time)) - slipped
        earlier = [span for span in self.spans if span.start < time]
        return NodeClock(self.room, (*earlier, _span(self.room, Sweep(time, offset, rate, drift), slipped)))

    def since(self, time: int) -> "NodeClock":
        """Return the clock without the spans that ended before `time`."""
        return NodeClock(self.room, self.spans[self.span_number(time) :])

    def span_number(self, time: int) -> int:
        """Return the number of the span in force. The first one also stands for all earlier times."""
        return max(bisect_right(self.spans, time, key=lambda span: span.start) - 1, 0)

    def span_end(self, number: int) -> int:
        return self.spans[number + 1].start if number + 1 < len(self.spans) else FOREVER

    def slipped(self, time: int) -> float:
        """Return the samples of lead that have been given back up to `time`."""
        span = self.spans[self.span_number(time)]
        return span.slipped_before + float(span.track.slipped(time))

    def slips(self, start: int, stop: int) -> list[Event]:
        """Return the slips at the times from `start` to just before `stop`."""
        events = []
        for number in range(self.span_number(start - 1), self.span_number(stop - 1) + 1):
            span = self.spans[number]
            # A slip at the very time of a change belongs to the span before it.
            first = max(start, span.start + 1) if number else start
            events += span.track.slips(first, min(stop, self.span_end(number) + 1))
        return events


def _span(room: int, lead: Sweep, slipped_before: float) -> Span:
    lead = lead._replace(limit=max(MAX_ERROR, abs(lead.rate)))
    return Span(CrystalTrack(lead, Sweep(), 0.0, room), slipped_before)


class _InverseSweep(Sweep):
    """A receiver's lead. Its clock is read at the time that it hears, which depends on the lead itself."""

    def at(self, samples: Any) -> Any:
        lead = super().at(samples)
        for _ in range(_INVERSE_STEPS):
            lead = super().at(samples + lead)
        return lead


class _Piece(NamedTuple):
    track: CrystalTrack
    next_change: int  # the output sample from which the clock has another rate


@dataclass(eq=False)
class NodeTrack:
    """One side of a node. Without a clock error, its output sample `origin` would belong to the network's time 0.

    Between slips and changes of rate, it is a plain `CrystalTrack`, which is called a piece here.
    """

    clock: NodeClock
    receives: bool
    origin: int
    turn: Sweep
    carrier: float
    held_slip: float | None = None  # for a burst: the samples that the clock has slipped, and no more do
    longest: float = 0

    def __post_init__(self) -> None:
        self.longest = self.longest or 2 * self.room / (1 - MAX_ERROR) + 1

    @property
    def room(self) -> int:
        return self.clock.room

    def with_turn(self, turn: Sweep) -> "NodeTrack":
        return replace(self, turn=turn)

    def slipped(self, n: int) -> float:
        """Return the samples that this side has repeated up to output sample n, less those that it has left out."""
        return self._sign * self._clock_slipped(n)

    def delay(self, n: int) -> float:
        return float(self._piece(n).track.delay(n))

    def cycles(self, samples: np.ndarray) -> np.ndarray:
        cycles = np.zeros(samples.shape)
        for piece, start, stop in self._pieces(int(samples.min()), int(samples.max()) + 1):
            within = (start <= samples) & (samples < stop)
            cycles[within] = piece.cycles(samples[within])
        return cycles

    def rates(self, n: int) -> tuple[float, float]:
        carrier_rate, lead_rate = self._piece(n).track.rates(n)
        if not self.receives:
            return carrier_rate, lead_rate
        own_rate = lead_rate / (1 - lead_rate)  # for each of the node's own samples, and not the network's
        return carrier_rate + self.carrier * (own_rate - lead_rate), own_rate

    def window(self, n: int, ahead: int = 0) -> MovingWindow:
        piece, change = self._piece(n)
        window = piece.window(n, ahead)
        return window._replace(stop=self._next_slip(n, min(window.stop, change)))

    def slips(self, start: int, stop: int) -> list[Event]:
        origin = self._slip_origin
        slips = self.clock.slips(start - origin, stop - origin)
        return [Event(time + origin, key, self._sign * samples) for time, key, samples in slips]

    def for_burst(self, start: int, stop: int) -> tuple["NodeTrack", int]:
        """Return the track as it stands when a burst begins to come out, and the samples by which that is put off."""
        slipped = self._clock_slipped(start + self.room)
        pieces = replace(self, held_slip=slipped)._pieces(start, burst_end(start, stop, self.room))
        delays = np.concatenate([piece.extreme_delays(first, last) for piece, first, last in pieces])
        put_off = math.ceil(max(-delays.min(), 0))
        return replace(self, held_slip=slipped + self._sign * put_off, longest=delays.max() + put_off + 2), put_off

    @property
    def _sign(self) -> int:
        """A fast clock makes a transmitter's signal early, and a receiver's late."""
        return -1 if self.receives else 1

    @property
    def _slip_origin(self) -> int:
        """The output sample at which this side follows a slip at time 0.

        A receiver follows a slip as soon as it could have heard that time, so that its delay never falls below 0.
        """
        return self.origin - self.room if self.receives else self.origin

    def _clock_slipped(self, n: int) -> float:
        return self.clock.slipped(n - self._slip_origin) if self.held_slip is None else self.held_slip

    def _next_slip(self, n: int, stop: int) -> int:
        """Return the first sample after n that has slipped against it, or else `stop`."""
        if self.held_slip is not None:
            return stop
        time, origin = n - self._slip_origin, self._slip_origin
        number = self.clock.span_number(time)
        return self.clock.spans[number].track.next_slip(time, min(stop - origin, self.clock.span_end(number))) + origin

    def _first_sample(self, span: Span, slipped: float) -> int:
        """Return the first output sample that belongs to a span."""
        if not self.receives:
            return self.origin + span.start
        return self.origin + span.start + math.ceil(span.slipped_before + span.track.lead.value - slipped)

    def _piece(self, n: int) -> _Piece:
        """Return the piece that holds at output sample n."""
        slipped, spans = self._clock_slipped(n), self.clock.spans
        number = max(bisect_right(spans, n, key=lambda span: self._first_sample(span, slipped)) - 1, 0)
        span, sign = spans[number], self._sign
        own = span.track.lead
        lead = (_InverseSweep if self.receives else Sweep)(
            start=self.origin + own.start,
            value=sign * (span.slipped_before - slipped + own.value),
            rate=sign * own.rate,
            drift=sign * own.drift,
            limit=own.limit,
        )
        # The slipped samples have been taken out of the lead, but the carrier has turned through them.
        turn = self.turn._replace(value=self.turn.value + (sign * self.carrier * slipped) % 1)
        change = self._first_sample(spans[number + 1], slipped) if number + 1 < len(spans) else FOREVER
        return _Piece(CrystalTrack(lead, turn, self.carrier, self.room, held=0.0), change)

    def _pieces(self, start: int, stop: int) -> Iterator[tuple[CrystalTrack, int, int]]:
        """Yield each piece between two output samples, with its first sample and the one after its last."""
        while start < stop:
            piece, change = self._piece(start)
            end = self._next_slip(start, min(stop, change))
            yield piece, start, end
            start = end
