"""The true channel, made fit for a display."""

from typing import Any

import numpy as np
import pmt

from wbanchan.log import log
from wbanchan.settings import Number

from ._block import Block


class response_to_powers(Block):
    """Turns each message of a channel's true-channel port into a PDU of `length` tap powers in dB, for a time sink."""

    def __init__(self, length: int = 64, floor_db: float = -60.0) -> None:
        super().__init__(0, 0)
        self._length, self._floor_db = Number(1, 2**20, whole=True)("length", length), Number()("floor_db", floor_db)
        self.message_port_register_in(pmt.intern("channel"))
        self.message_port_register_out(pmt.intern("powers"))
        self.set_msg_handler(pmt.intern("channel"), self.handle_response)

    def handle_response(self, message: Any) -> None:
        try:
            taps = pmt.c32vector_elements(pmt.cdr(message))[
                : min(pmt.to_python(pmt.car(message))["num_taps"], self._length)
            ]
        except (ValueError, RuntimeError, KeyError, TypeError):
            log.error("response_to_powers takes the messages of a channel block's channel port")
            return
        powers_db = np.full(self._length, self._floor_db)
        powers_db[: len(taps)] = 20 * np.log10(np.maximum(np.abs(taps), 10 ** (self._floor_db / 20)))
        self.message_port_pub(
            pmt.intern("powers"), pmt.cons(pmt.make_dict(), pmt.init_f32vector(self._length, powers_db.tolist()))
        )
