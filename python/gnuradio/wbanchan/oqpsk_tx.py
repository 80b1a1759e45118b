"""802.15.4 O-QPSK frames from PDUs."""

from typing import Any

import pmt

from wbanchan.log import log
from wbanchan.radios.oqpsk import MAX_PAYLOAD, OqpskRadio, frame_octets
from wbanchan.settings import Flag

from ._sender import Sender

_PDUS = pmt.intern("pdus")


class oqpsk_tx(Sender):
    """Sends each PDU of up to 125 octets as an IEEE 802.15.4 O-QPSK frame of unit power, with its check sequence. The
    PDU's dict, such as its tx_time, becomes tags on the frame's first sample."""

    def __init__(
        self, sample_rate: float = 4e6, gap_samples: int = 768, idle_zeros: bool = True, pdus: bool = False,
        with_check_sequence: bool = False,
    ) -> None:  # fmt: skip
        super().__init__(gap_samples, idle_zeros, pdus)
        self.radio = OqpskRadio(sample_rate)
        self._with_check_sequence = Flag()("with_check_sequence", with_check_sequence)
        if not self._idle_zeros:  # a large buffer of idle zeros would only delay the next frame
            self.make_room_for(len(self.radio.transmit(bytes(MAX_PAYLOAD))))
        self.message_port_register_in(_PDUS)
        self.set_msg_handler(_PDUS, self.handle_pdu)

    def handle_pdu(self, message: Any) -> None:
        try:
            if not (pmt.is_pair(message) and pmt.is_u8vector(pmt.cdr(message))):
                raise ValueError("a PDU must be a dict and a vector of bytes")
            octets = frame_octets(bytes(pmt.u8vector_elements(pmt.cdr(message))), self._with_check_sequence)
            self.send(pmt.car(message), lambda: self.radio.transmit(octets, with_check_sequence=True))
        except Exception as error:  # an exception would end this block's thread
            log.error("oqpsk_tx refused a PDU: %s", error)
