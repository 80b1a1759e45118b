"""HRP UWB preambles."""

from typing import Any

import numpy as np
import pmt

from wbanchan.radios.hrp import HrpRadio
from wbanchan.settings import Flag

from ._radio import Sender

_TRIGGER = pmt.intern("trigger")


class hrp_tx(Sender):
    """Sends the SYNC and SFD of IEEE 802.15.4 HRP UWB at unit power: over and over, or once for each message on
    `trigger`. The marker is the first sample after a burst."""

    def __init__(
        self, sample_rate: float = 998.4e6, code: int = 9, sync_symbols: int = 64, sfd: int = 0,
        hrp_channel: int | None = None, repeat: bool = True, gap_samples: int = 26848, idle_zeros: bool = True,
        pdus: bool = False,
    ) -> None:  # fmt: skip
        super().__init__(gap_samples, idle_zeros, pdus)
        self.radio = HrpRadio(sample_rate, code, sync_symbols, sfd, hrp_channel)
        self._preamble, self._repeat, self._asked = self.radio.preamble(), Flag()("repeat", repeat), 0
        self.message_port_register_in(_TRIGGER)
        self.set_msg_handler(_TRIGGER, self.handle_trigger)

    def handle_trigger(self, message: Any) -> None:
        """A dict's facts, such as sample_index, go along with a burst that is sent as a PDU."""
        if self._as_pdus:
            pdu = pmt.is_pair(message) and pmt.is_uniform_vector(pmt.cdr(message))
            facts = pmt.car(message) if pdu else message
            self.publish(facts if pmt.is_dict(facts) else pmt.make_dict(), self._preamble)
        self._asked += 1

    def next_burst(self) -> np.ndarray | None:
        due, self._asked = self._repeat or self._asked, max(self._asked - 1, 0)
        return self._preamble if due else None
