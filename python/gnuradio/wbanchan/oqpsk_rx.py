"""PDUs from 802.15.4 O-QPSK frames."""

from pathlib import Path
from typing import Any

import pmt

from wbanchan.io import pcap
from wbanchan.radios.oqpsk import Frame, OqpskRadio
from wbanchan.settings import Flag

from ._listener import Listener


class oqpsk_rx(Listener):
    """Gives a PDU for each IEEE 802.15.4 O-QPSK frame whose check sequence is good, with its sample_index, level_dbfs
    and offset_hz. It finds time, phase and up to 110 ppm of offset by itself, at any level."""

    def __init__(
        self, sample_rate: float = 4e6, pcap_file: str = "", pdus: bool = False, with_check_sequence: bool = False
    ) -> None:
        super().__init__(OqpskRadio(sample_rate), pdus)
        self._with_check_sequence = Flag()("with_check_sequence", with_check_sequence)
        self._capture = Path(pcap_file) if pcap_file else None
        if self._capture:
            self._capture.write_bytes(pcap.HEADER)

    def message_for(self, found: Frame) -> tuple[dict[str, Any], Any]:
        if self._capture:
            with self._capture.open("ab") as file:
                file.write(pcap.record(found, self.radio.sample_rate))
        facts = found._asdict()
        del facts["payload"]
        octets = found.with_check_sequence if self._with_check_sequence else found.payload
        return facts, pmt.init_u8vector(len(octets), list(octets))
