"""802.15.4 O-QPSK frames from PDUs."""

from collections import deque
from typing import Any

import numpy as np
import pmt

from wbanchan.log import log
from wbanchan.radios.oqpsk import OqpskRadio

from ._radio import PDUS, Sender

_MOST_QUEUED = 65536


class oqpsk_tx(Sender):
    """Sends each PDU of up to 125 octets as an IEEE 802.15.4 O-QPSK frame of unit power, with its check sequence."""

    def __init__(
        self, sample_rate: float = 4e6, gap_samples: int = 768, idle_zeros: bool = True, pdus: bool = False
    ) -> None:
        super().__init__(gap_samples, idle_zeros, pdus)
        self.radio, self._waiting = OqpskRadio(sample_rate), deque[bytes]()
        self.message_port_register_in(PDUS)
        self.set_msg_handler(PDUS, self.handle_pdu)

    def handle_pdu(self, message: Any) -> None:
        try:
            if not (pmt.is_pair(message) and pmt.is_u8vector(pmt.cdr(message))):
                raise ValueError("a PDU must be a dict and a vector of bytes")
            if len(self._waiting) >= _MOST_QUEUED:
                raise ValueError(f"{_MOST_QUEUED} frames are waiting already")
            burst = self.radio.transmit(payload := bytes(pmt.u8vector_elements(pmt.cdr(message))))
            self.publish(pmt.car(message), burst) if self._as_pdus else self._waiting.append(payload)
        except Exception as error:  # an exception would end this block's thread
            log.error("oqpsk_tx refused a PDU: %s", error)

    def next_burst(self) -> np.ndarray | None:
        return self.radio.transmit(self._waiting.popleft()) if self._waiting else None
