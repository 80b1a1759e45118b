"""PDUs through a channel, each at its own time."""

from typing import Any

import numpy as np
import pmt

from wbanchan.channels.base import SAMPLE_INDEX, Channel

from ._tags import Timeline, as_pmt, seconds_of

_INDEX, _TIME, _DELAY = map(pmt.intern, ("sample_index", "tx_time", "delay_samples"))


class Bursts:
    def __init__(self, channel: Channel, num_tx: int, follow_tx_time: bool) -> None:
        self._channel, self._num_tx, self._end = channel, num_tx, 0
        self._sample_rate = getattr(channel, "sample_rate", None) if follow_tx_time else None
        self._timeline = Timeline()

    def pass_through(self, message: Any) -> tuple[int, Any]:
        """The burst's first sample on the channel's clock, and the PDU that comes out."""
        if not (pmt.is_pair(message) and pmt.is_dict(pmt.car(message)) and pmt.is_c32vector(pmt.cdr(message))):
            raise ValueError("a PDU must be a dict and a vector of complex64 samples")
        facts, channel, x = (
            pmt.car(message),
            self._channel,
            np.array(pmt.c32vector_elements(pmt.cdr(message)), np.complex64),
        )
        if len(x) % self._num_tx:
            raise ValueError(f"its {len(x)} samples do not divide between {self._num_tx} antennas")
        start = self._start(facts)
        if start >= channel.sample_index:  # so that a live change or a redraw takes effect from here
            channel.seek(start)
        elif channel.trigger_tag:
            raise ValueError(f"it starts at sample {start}, before the last one, but each PDU draws the next channel")
        if channel.trigger_tag:
            channel.trigger(channel.trigger_tag)
        y = channel.process_burst(x.reshape(self._num_tx, -1), start)
        self._end = max(self._end, start + len(x) // self._num_tx)

        earlier_delay = pmt.to_python(pmt.dict_ref(facts, _DELAY, pmt.from_long(0)))
        told = {event.key: event.value for event in reversed(channel.events)}
        for key, value in {
            **told,
            "sample_index": start,
            "delay_samples": earlier_delay + channel.delay_samples,
        }.items():
            facts = pmt.dict_add(facts, pmt.intern(key), as_pmt(value))
        return start, pmt.cons(facts, pmt.init_c32vector(y.size, y.ravel().tolist()))

    def _start(self, facts: Any) -> int:
        """With no time, a burst follows the last one."""
        if pmt.dict_has_key(facts, _INDEX):
            return SAMPLE_INDEX("sample_index", pmt.to_python(pmt.dict_ref(facts, _INDEX, pmt.PMT_NIL)))
        if not (self._sample_rate and pmt.dict_has_key(facts, _TIME)):
            return self._end
        seconds = seconds_of(pmt.dict_ref(facts, _TIME, pmt.PMT_NIL))
        if seconds is None:
            raise ValueError("its tx_time must be seconds, or a tuple of whole and fractional seconds")
        start = self._timeline.sample_at(seconds, self._end, self._sample_rate)
        if start < 0:
            raise ValueError("its tx_time is before the first PDU's, where the channel's clock starts")
        return SAMPLE_INDEX("tx_time, in samples,", start)
