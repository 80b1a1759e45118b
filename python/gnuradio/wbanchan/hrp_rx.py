"""Times of arrival from HRP UWB preambles."""

from typing import Any

import pmt

from wbanchan.radios.hrp import Detection, HrpRadio

from ._listener import Listener


class hrp_rx(Listener):
    """Finds IEEE 802.15.4 HRP UWB preambles, and gives a PDU of each one's channel response. Its marker_s is the first
    path's time of the marker, from the stream's start; it also has offset_hz, first_path_index and peak_to_noise_db."""

    def __init__(
        self, sample_rate: float = 998.4e6, code: int = 9, sync_symbols: int = 64, sfd: int = 0,
        hrp_channel: int | None = None, pdus: bool = False,
    ) -> None:  # fmt: skip
        super().__init__(HrpRadio(sample_rate, code, sync_symbols, sfd, hrp_channel), pdus)

    def message_for(self, found: Detection) -> tuple[dict[str, Any], Any]:
        facts = found._asdict() | {"marker_s": found.sample_index / self.radio.sample_rate}
        return facts, pmt.init_c32vector(len(found.response), facts.pop("response").tolist())
