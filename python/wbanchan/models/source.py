"""Where a model's numbers come from, and the constants that models share."""

import math
from dataclasses import dataclass

SPEED_OF_LIGHT_M_S = 299_792_458.0
NEPERS_PER_DB = math.log(10) / 10  # of power

TG4A = "IEEE 802.15.4a channel model report"
TG6 = "IEEE 802.15-08-0780"
TG6MA = "IEEE 802.15.6ma draft channel model"
TG8 = "IEEE 802.15.8 channel models"


@dataclass(frozen=True)
class Source:
    """`derived` says what was computed here from published figures, and `assumed` what no source gives."""

    citation: str = "given by the user"
    derived: str = ""
    assumed: str = ""

    @property
    def provenance(self) -> str:
        parts = [f"{kind}: {text}" for kind, text in (("derived", self.derived), ("assumed", self.assumed)) if text]
        return "; ".join(parts) or "published"


def doppler_hz(speed_kmh: float, center_freq_hz: float) -> float:
    return speed_kmh / 3.6 * center_freq_hz / SPEED_OF_LIGHT_M_S
