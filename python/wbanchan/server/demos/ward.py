"""Two people with O-QPSK sensors walk past each other and a gateway. The nodes take turns to send a frame."""

from collections import deque
from itertools import cycle
from typing import Any

import numpy as np

from ...network.network import Network
from ...radios.oqpsk import OqpskRadio
from .base import Show

_LAP_S, _LAPS, _COUNTED = 10, 360, 40
_RADIO = {"tx_power_dbm": -30, "noise_figure_db": 10}  # so weak that fades and turned backs cost frames


def _route(start_m: float, stop_m: float, y_m: float) -> list[list[float]]:
    return [[_LAP_S * lap, (start_m, stop_m)[lap % 2], y_m] for lap in range(_LAPS + 1)]


class Ward(Show):
    STEP_S = 0.015

    def __init__(self, seed: int | None = None) -> None:
        self._routes = {"nurse": _route(0, 11, 0), "patient": _route(11, 0, 1.5)}
        worn = {
            f"{body}.{name}": {"body": body, "place": place}
            for body in self._routes
            for name, place in (("ecg", "chest"), ("watch", "left-wrist"))
        }
        nodes = {name: keys | _RADIO for name, keys in {"gateway": {"position_m": [5.5, 4, 2]}, **worn}.items()}  # type: ignore[operator]
        bodies = {name: {"route": route} for name, route in self._routes.items()}
        super().__init__(
            Network({"sample_rate": 4e6, "center_freq_hz": 2.45e9, "bodies": bodies, "nodes": nodes}, seed=seed)
        )
        self._radio, self._senders, self._sequence = OqpskRadio(), cycle(nodes), 0
        self._outcomes = {name: deque[bool](maxlen=_COUNTED) for name in self.network.links}

    def step(self) -> None:
        network, sender = self.network, self.network.nodes[next(self._senders)]
        self._sequence += 1
        payload = self._radio.data_frame(bytes(11), self._sequence, sender.number)
        frame = np.pad(self._radio.transmit(payload), 100)
        x = np.zeros((network.num_tx, len(frame)), np.complex64)
        x[sender.inputs] = frame
        y = network.process(x)
        for link in (link for link in network.links.values() if link.source == sender.name):
            heard = self._latest[link.target] = y[network.nodes[link.target].outputs]
            self._radio.reset()
            self._outcomes[link.name].append(payload in [each.payload for each in self._radio.receive(heard)])

    def activity(self) -> dict[str, Any]:
        success = {name: 100 * sum(each) / len(each) for name, each in self._outcomes.items() if each}
        readings = [
            [f"The {body}'s ECG to the gateway", f"{success.get(f'{body}.ecg-gateway', 0):.0f}%"]
            for body in self._routes
        ]
        walk = {"label": "Walk again", "changes": [[name, {"route": route}] for name, route in self._routes.items()]}
        demo = {"title": "A ward of O-QPSK sensors", "readings": readings, "buttons": [walk]}
        return super().activity() | {"success": success, "demo": demo}
