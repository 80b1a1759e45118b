"""Two UWB radios range to each other across an office, each on its own crystal."""

import math
from typing import Any

import numpy as np

from ...models.source import SPEED_OF_LIGHT_M_S
from ...network.network import Network
from ...radios.hrp import HrpRadio
from ...radios.ranging import Ranging, two_way_ranging
from ..page.view import curve_of_taps
from .base import Show

_RADIO = {"tx_power_dbm": -14, "noise_figure_db": 7}
_SHOWN = np.arange(-20, 110)  # taps around the first path


class Rangers(Show):
    STEP_S = 0.1

    def __init__(self, seed: int | None = None) -> None:
        nodes = {
            "anchor": {"position_m": [0, 0, 1], "ppm": 2, **_RADIO},
            "tag": {"position_m": [8, 0, 1], "ppm": -2, **_RADIO},
        }
        top = {
            "sample_rate": 998.4e6,
            "center_freq_hz": 6489.6e6,
            "default_link": ["path-loss:4a-cm3", "uwb:4a-cm3,block_len=0"],
        }
        super().__init__(Network({**top, "nodes": nodes}, seed=seed))
        self._radio, self._found = HrpRadio(), Ranging(math.nan, math.nan, math.nan, None)

    def step(self) -> None:
        network, preamble = self.network, self._radio.preamble()[:16384]
        network.change("anchor-tag", {"redraw": True})
        start_s = self.position / network.sample_rate + 1e-4
        self._found = two_way_ranging(network, "anchor", "tag", self._radio, start_s=start_s)
        heard = network.process_burst([preamble, preamble], self.position)[:, network.delay_samples :]
        self._latest = {name: heard[node.outputs] for name, node in network.nodes.items()}

    def activity(self) -> dict[str, Any]:
        true_m, single_m, double_m, poll = self._found
        labels = ("True range", "Double-sided", "Single-sided, with 4 ppm")
        demo: dict[str, Any] = {
            "title": "UWB two-way ranging",
            "readings": [
                [label, "missed" if math.isnan(m) else f"{m:.2f} m"]
                for label, m in zip(labels, (true_m, double_m, single_m))
            ],
            "slider": {"label": "Distance", "target": "tag", "least": 3, "most": 28, "value": 8},
        }
        if poll and not math.isnan(double_m):
            places = round(poll.first_path_index) + _SHOWN
            curve = curve_of_taps(
                poll.response.take(places, mode="wrap"), places[0] - poll.first_path_index, self.network.sample_rate
            )
            marks = [{"at": true_m, "label": "true range"}, {"at": double_m, "label": "first path found"}]
            demo["estimate"] = {
                **curve,
                "x": [double_m + 1e-9 * SPEED_OF_LIGHT_M_S * ns for ns in curve["x"]],
                "marks": marks,
            }
        return super().activity() | {"demo": demo}
