"""A network whose clock follows the wall's, with no radios outside the program."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from ...network.network import Network
from .. import control


class Show:
    """By itself it only lets time pass. Subclasses send something in each `step`."""

    STEP_S = 0.02

    def __init__(self, network: Network) -> None:
        self.network, self._running = network, True
        self._latest: dict[str, np.ndarray] = {}
        self.on_tick: list[Callable[[], None]] = []

    @property
    def position(self) -> int:
        return self.network.sample_index

    def stop(self) -> None:
        self._running = False

    def run(self) -> None:
        started = time.monotonic()
        while self._running:
            now = time.monotonic()
            self.network.seek(max(round((now - started) * self.network.sample_rate), self.position))
            self.step()
            for job in self.on_tick:
                job()
            time.sleep(max(now + self.STEP_S - time.monotonic(), 0.001))

    def step(self) -> None:
        pass

    def latest(self, node: str) -> np.ndarray | None:
        return self._latest.get(node)

    def answer(self, request: bytes) -> bytes:
        return control.answer(request, self.activity, self.network.change)

    def activity(self) -> dict[str, Any]:
        network = self.network
        clock = {
            "sample_rate": network.sample_rate,
            "time_s": self.position / network.sample_rate,
            "real_time_ratio": 1,
        }
        return {**clock, "seed": network.seed, "waiting_for": [], "nodes": {name: {} for name in network.nodes}}
