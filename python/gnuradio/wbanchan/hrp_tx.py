"""HRP UWB preambles."""

from typing import Any

import pmt

from wbanchan.log import log
from wbanchan.radios.hrp import HrpRadio
from wbanchan.settings import Flag

from ._sender import Request, Sender

_TRIGGER = pmt.intern("trigger")


class hrp_tx(Sender):
    """Sends the SYNC and SFD of IEEE 802.15.4 HRP UWB at unit power: over and over, or once for each message on
    `trigger`. The marker is the first sample after a burst, which is `burst_len` samples after that tag."""

    def __init__(
        self, sample_rate: float = 998.4e6, code: int = 9, sync_symbols: int = 64, sfd: int = 0,
        hrp_channel: int | None = None, repeat: bool = True, gap_samples: int = 26848, idle_zeros: bool = True,
        pdus: bool = False,
    ) -> None:  # fmt: skip
        super().__init__(gap_samples, idle_zeros, pdus)
        self.radio = HrpRadio(sample_rate, code, sync_symbols, sfd, hrp_channel)
        self._preamble, self._repeat = self.radio.preamble(), Flag()("repeat", repeat)
        if self._repeat or not self._idle_zeros:
            self.make_room_for(len(self._preamble))
        self.message_port_register_in(_TRIGGER)
        self.set_msg_handler(_TRIGGER, self.handle_trigger)

    def handle_trigger(self, message: Any) -> None:
        """The facts of a dict or a PDU, such as tx_time or sample_index, go along with the burst."""
        is_pdu = pmt.is_pair(message) and pmt.is_uniform_vector(pmt.cdr(message))
        facts = pmt.car(message) if is_pdu else message
        try:
            self.send(facts if pmt.is_dict(facts) else pmt.make_dict(), lambda: self._preamble)
        except Exception as error:  # an exception would end this block's thread
            log.error("hrp_tx refused a trigger: %s", error)

    def next_request(self) -> Request | None:
        request = super().next_request()
        if request is None and self._repeat:
            return Request(lambda: self._preamble, {})
        return request
