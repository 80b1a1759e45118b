"""The stage that gives one side of a node its crystal."""

from dataclasses import replace
from typing import Any

from ..channels.base import Channel
from ..channels.oscillator import Oscillator
from ..dsp.track import FOREVER
from ..tracks.crystal import Sweep
from ..tracks.node_clock import NodeClock, NodeTrack
from ..tracks.stream import MovingStream


class NodeOscillator(Oscillator):
    """An oscillator that follows its node's clock, so that the node's two sides slip and change together.

    Each side holds its own copy of that clock. The copies agree, because both get each change for the same time.
    """

    _crystal: NodeTrack
    _change_from = 0  # the transmitter's sample from which the next change of rate holds

    def count_from(self, n: int) -> None:
        """Before the start: let output sample n belong to the network's time 0."""
        self._follow(replace(self._crystal, origin=n))

    def slipped_samples(self, n: int) -> float:
        """Return the samples that have been repeated up to output sample n, less those that were left out."""
        return self._crystal.slipped(n)

    def drafted_from(self, n: int, changes: dict[str, Any]) -> Channel:
        """Draft a change that holds from the transmitter's sample n on. The receiver hears that time later."""
        copy = self._copy()
        copy._change_from = n
        return copy.drafted(**changes)

    def seek(self, n: int) -> None:
        if n < self._changed_at:  # a seek back undoes no change
            self._follow(replace(self._crystal, clock=self._crystal.clock.since(FOREVER)))
        super().seek(n)

    def _follow(self, track: NodeTrack) -> None:
        self._crystal, self._stream = track, MovingStream([track], None)

    def _make_track(self, previous: Oscillator | None, room: int, turn: Sweep) -> NodeTrack:
        rate, drift = (self.ppm or 0) * 1e-6, self.drift_ppm_per_s * 1e-6 / self.sample_rate
        if previous is None:
            return NodeTrack(NodeClock.starting(room, rate, drift), self.side == "rx", 0, turn, self._carrier)

        # No output from now on reaches further back than the delays of the two sides.
        clock = self._crystal.clock.since(self._index - self._crystal.origin - 2 * self.delay_samples)
        if "ppm" in self._fresh or "drift_ppm_per_s" in self._fresh:
            time = max(self._change_from - self.delay_samples, self._index - self.delay_samples, 0)
            clock = clock.changed(time, rate if "ppm" in self._fresh else None, drift)
        return replace(self._crystal, clock=clock, turn=turn)
