"""What the reference radios' blocks share."""

import copy
from typing import Any

import numpy as np
import pmt

from wbanchan.log import log
from wbanchan.settings import Flag, Number

from ._block import Block, LastingBlock
from ._tags import as_pmt

PDUS, BURSTS = pmt.intern("pdus"), pmt.intern("bursts")

_TIMES = ("sample_index", "delay_samples")


class Sender(Block):
    """Puts out a subclass's bursts, each tagged `packet_len` and then a gap. It may fill its pauses with zeros."""

    def __init__(self, gap_samples: int, idle_zeros: bool, pdus: bool) -> None:
        self._as_pdus = Flag()("pdus", pdus)
        super().__init__(0, 0 if self._as_pdus else 1)
        self._gap, self._idle_zeros = (
            Number(0, 2**40, whole=True)("gap_samples", gap_samples),
            Flag()("idle_zeros", idle_zeros),
        )
        self._burst, self._zeros_owed = np.zeros(0, np.complex64), 0
        self.set_blkd_input_timer_value(1)
        self.message_port_register_out(BURSTS)

    def next_burst(self) -> np.ndarray | None:
        raise NotImplementedError

    def publish(self, facts: Any, burst: np.ndarray) -> None:
        self.message_port_pub(BURSTS, pmt.cons(facts, pmt.init_c32vector(len(burst), burst.tolist())))

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        out = outputs[0]
        if not len(self._burst) and not self._zeros_owed and (burst := self.next_burst()) is not None:
            self._burst, self._zeros_owed = burst, self._gap
            self.add_item_tag(0, self.nitems_written(0), pmt.intern("packet_len"), pmt.from_long(len(burst)))
        if count := min(len(self._burst), len(out)):
            out[:count], self._burst = self._burst[:count], self._burst[count:]
        elif count := min(self._zeros_owed or self._idle_zeros * len(out), len(out)):
            out[:count], self._zeros_owed = 0, max(self._zeros_owed - count, 0)
        return 0, count


class Listener(LastingBlock):
    """Feeds a radio from a stream, or from PDUs that each hold a burst, and publishes what it finds."""

    def __init__(self, radio: Any, pdus: bool) -> None:
        super().__init__(0 if Flag()("pdus", pdus) else 1, 0)
        self.radio = radio
        self.message_port_register_in(BURSTS)
        self.message_port_register_out(PDUS)
        self.set_msg_handler(BURSTS, self.handle_burst)

    def message_for(self, found: Any) -> tuple[dict[str, Any], Any]:
        """Its facts, and its vector."""
        raise NotImplementedError

    def finish(self) -> None:
        self.radio.reset()

    def handle_burst(self, message: Any) -> None:
        """The PDU's sample_index and delay_samples place what is found on the channel's clock."""
        try:
            facts, radio = pmt.car(message), copy.copy(self.radio)
            start, delay = (pmt.to_python(pmt.dict_ref(facts, pmt.intern(key), pmt.from_long(0))) for key in _TIMES)
            radio.reset()
            self._tell(radio.receive(np.array(pmt.c32vector_elements(pmt.cdr(message)), np.complex64)), start - delay)
        except Exception as error:  # an exception would end this block's thread
            log.error("%s refused a PDU, which must be a dict and complex64 samples: %s", type(self).__name__, error)

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        self._tell(self.radio.receive(inputs[0]), 0)
        return len(inputs[0]), 0

    def _tell(self, all_found: list[Any], start: int) -> None:
        for found in all_found:
            facts, vector = self.message_for(found._replace(sample_index=start + found.sample_index))
            self.message_port_pub(PDUS, pmt.cons(as_pmt(facts), vector))
