"""The base of the reference radios' receive blocks."""

import copy
from typing import Any

import numpy as np
import pmt

from wbanchan.log import log
from wbanchan.settings import Flag

from ._block import LastingBlock
from ._tags import as_pmt

_PDUS, _BURSTS, _FAILED, _FAILED_FRAMES = map(pmt.intern, ("pdus", "bursts", "failed", "failed_frames"))
_TIMES = ("sample_index", "delay_samples")


class Listener(LastingBlock):
    """Feeds a radio from a stream, or from PDUs that each hold a burst, and publishes what it finds."""

    def __init__(self, radio: Any, pdus: bool) -> None:
        super().__init__(0 if Flag()("pdus", pdus) else 1, 0)
        self.radio = radio
        self._failed_frames = 0
        self.message_port_register_in(_BURSTS)
        self.message_port_register_out(_PDUS)
        self.message_port_register_out(_FAILED)
        self.set_msg_handler(_BURSTS, self.handle_burst)

    def message_for(self, found: Any) -> tuple[dict[str, Any], Any]:
        """Return its facts, and its vector."""
        raise NotImplementedError

    def failed_frames(self) -> int:
        """Return how many frames this block has detected, but could not give. The count lasts through a stop."""
        return self._failed_frames

    def finish(self) -> None:
        counted = self.radio.failed_frames
        self._tell(self.radio.flush(), 0)
        self._count_failures(self.radio.failed_frames - counted)
        self.radio.reset()

    def handle_burst(self, message: Any) -> None:
        """The PDU's sample_index and delay_samples place what is found on the channel's clock."""
        try:
            facts, radio = pmt.car(message), copy.copy(self.radio)
            start, delay = (pmt.to_python(pmt.dict_ref(facts, pmt.intern(key), pmt.from_long(0))) for key in _TIMES)
            samples = np.array(pmt.c32vector_elements(pmt.cdr(message)), np.complex64)
            radio.reset()
            self._tell(radio.receive(samples) + radio.flush(), start - delay)
            self._count_failures(radio.failed_frames)
        except Exception as error:  # an exception would end this block's thread
            log.error("%s refused a PDU, which must be a dict and complex64 samples: %s", type(self).__name__, error)

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        counted = self.radio.failed_frames
        self._tell(self.radio.receive(inputs[0]), 0)
        self._count_failures(self.radio.failed_frames - counted)
        return len(inputs[0]), 0

    def _count_failures(self, count: int) -> None:
        if count:
            self._failed_frames += count
            self.message_port_pub(_FAILED, pmt.cons(_FAILED_FRAMES, pmt.from_long(self._failed_frames)))

    def _tell(self, all_found: list[Any], start: int) -> None:
        for found in all_found:
            facts, vector = self.message_for(found._replace(sample_index=start + found.sample_index))
            self.message_port_pub(_PDUS, pmt.cons(as_pmt(facts), vector))
