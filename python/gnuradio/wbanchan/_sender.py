"""The base of the reference radios' transmit blocks."""

from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pmt

from wbanchan.log import log
from wbanchan.settings import Flag, Number

from ._block import LastingBlock
from ._tags import seconds_of, time_value

_BURSTS, _PACKET_LEN, _BURST_LEN, _TX_TIME = map(pmt.intern, ("bursts", "packet_len", "burst_len", "tx_time"))
_MOST_QUEUED = 65536
_LARGEST_PACKET = 2**23  # samples. Its buffer takes 128 MiB


class Request(NamedTuple):
    """A burst that waits to be sent. Its samples are made only then, as a long queue of them would fill the memory."""

    make_samples: Callable[[], np.ndarray]
    tags: dict[str, Any]  # PMT values, for its first sample


class Sender(LastingBlock):
    """Sends a subclass's bursts, as PDUs or as a tagged stream.

    In the stream, a burst and the gap after it are one packet. Its first sample has the tags `packet_len`, `burst_len`
    (without the gap), and one for each entry of the message's dict. Idle zeros belong to no packet: tags on them would
    count as frames in a packet meter, and would redraw a channel.
    """

    def __init__(self, gap_samples: int, idle_zeros: bool, pdus: bool) -> None:
        self._as_pdus = Flag()("pdus", pdus)
        super().__init__(0, 0 if self._as_pdus else 1)
        self._gap = Number(0, 2**40, whole=True)("gap_samples", gap_samples)
        self._idle_zeros = Flag()("idle_zeros", idle_zeros)
        self._waiting: deque[Request] = deque()
        self._unsent = np.zeros(0, np.complex64)  # of the present burst
        self._zeros_owed = 0
        self._warned_of_times = False
        self.set_blkd_input_timer_value(1)
        self.message_port_register_out(_BURSTS)

    def make_room_for(self, longest_burst: int) -> None:
        """Ask for a buffer that holds two packets, because a tagged stream block takes only whole ones."""
        if (packet := longest_burst + self._gap) <= _LARGEST_PACKET and not self._as_pdus:
            self.ask_for_output_buffers(2 * packet)

    def send(self, facts: Any, make_samples: Callable[[], np.ndarray]) -> None:
        """Publish a burst with its PMT dict, or queue it for the stream. A refusal raises ValueError."""
        if self._as_pdus:
            burst = make_samples()
            self.message_port_pub(_BURSTS, pmt.cons(facts, pmt.init_c32vector(len(burst), burst.tolist())))
            return
        if len(self._waiting) >= _MOST_QUEUED:
            raise ValueError(f"{_MOST_QUEUED} frames are waiting already")
        tags = _tags_for(facts)
        if "tx_time" in tags and self._idle_zeros and not self._warned_of_times:
            self._warned_of_times = True
            log.warning("%s: idle zeros take up the time before a tx_time; set idle_zeros=False", type(self).__name__)
        self._waiting.append(Request(make_samples, tags))

    def next_request(self) -> Request | None:
        """Return the burst to send now, if there is one."""
        return self._waiting.popleft() if self._waiting else None

    def finish(self) -> None:
        """Drop the rest of a packet, so that the stream after a restart begins with a tag."""
        self._unsent, self._zeros_owed = self._unsent[:0], 0

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        out = outputs[0]
        if not len(self._unsent) and not self._zeros_owed and (request := self.next_request()):
            self._begin_packet(request)
        if len(self._unsent):
            count = min(len(self._unsent), len(out))
            out[:count], self._unsent = self._unsent[:count], self._unsent[count:]
            return 0, count
        if self._zeros_owed:
            count = min(self._zeros_owed, len(out))
            self._zeros_owed -= count
        else:
            count = len(out) if self._idle_zeros else 0
        out[:count] = 0
        return 0, count

    def _begin_packet(self, request: Request) -> None:
        self._unsent, self._zeros_owed = request.make_samples(), self._gap
        offset = self.nitems_written(0)
        self.add_item_tag(0, offset, _PACKET_LEN, pmt.from_long(len(self._unsent) + self._gap))
        self.add_item_tag(0, offset, _BURST_LEN, pmt.from_long(len(self._unsent)))
        for key, value in request.tags.items():
            self.add_item_tag(0, offset, pmt.intern(key), value)


def _tags_for(facts: Any) -> dict[str, Any]:
    """Return a tag for each entry of a PMT dict, but for lengths, which would be those of some earlier stream."""
    tags = {}
    while pmt.is_pair(facts) and pmt.is_pair(entry := pmt.car(facts)):
        key, value, facts = pmt.car(entry), pmt.cdr(entry), pmt.cdr(facts)
        if pmt.eq(key, _TX_TIME):  # a USRP Sink takes only UHD's own form
            seconds = seconds_of(value)
            if seconds is None or not 0 <= seconds < 2**63:
                raise ValueError("its tx_time must be seconds from 0 on, or a tuple of whole and fractional seconds")
            value = time_value(seconds)
        if pmt.is_symbol(key) and not (pmt.eq(key, _PACKET_LEN) or pmt.eq(key, _BURST_LEN)):
            tags[pmt.symbol_to_string(key)] = value
    return tags
