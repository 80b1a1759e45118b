"""The share of packets that get through."""

from collections import deque
from typing import Any

import numpy as np
import pmt

from wbanchan.settings import Number

from ._block import Block


class packet_meter(Block):
    """Counts packet tags on the sent stream and PDUs on the `received` port.

    For each packet sent it puts out the percentage received over the last `window` packets.
    """

    def __init__(self, packet_tag: str = "packet_len", window: int = 100) -> None:
        super().__init__(1, 1, output_type=np.float32)
        self._key, self._received = pmt.intern(packet_tag), 0
        self._history = deque([0], maxlen=Number(1, 10**6, whole=True)("window", window) + 1)
        self.message_port_register_in(pmt.intern("received"))
        self.set_msg_handler(pmt.intern("received"), self.handle_packet)

    def handle_packet(self, _: Any) -> None:
        self._received += 1

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        sent = sum(pmt.eq(tag.key, self._key) for tag in self.tags(0, len(inputs[0])))
        for index in range(sent):
            self._history.append(self._received)
            outputs[0][index] = min(100 * (self._received - self._history[0]) / (len(self._history) - 1), 100)
        return len(inputs[0]), sent
