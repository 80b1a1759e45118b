"""A network's running state: samples on their way from each node's stack, through the mixer, to the others'."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from ..channels.base import Channel
from ..dsp.costs import MIN_MEMORY
from ..dsp.delay import FILTER_DELAY
from ..dsp.tape import Tape, sounding
from ..dsp.track import Event
from .bank import Medium, tape_rows
from .mixer import Mixer
from .nodes import RECEIVING, SENDING, Band, Node

_MIXERS = 64  # sets of receivers to keep one ready for


class Air:
    """Each transmitter and each receiver has a clock of its own, as they have in the server."""

    def __init__(self, medium: Medium, band: Band) -> None:
        self.medium, self.band = medium, band
        self.end_delay = band.window and band.window + FILTER_DELAY  # a node without a crystal waits as long
        self.sent, self.heard = dict.fromkeys(medium.nodes, 0), dict.fromkeys(medium.nodes, 0)
        self.history = 0
        self._events: list[Event] = []
        self._empty()
        self.settle()

    def __getstate__(self) -> dict:
        return {**self.__dict__, "_mixers": {}}

    def settle(self) -> None:
        """Take in a change, once its stages have it."""
        self._mixers: dict[tuple[str, ...], Mixer] = {}
        self.longest_link = max(map(self.medium.reach, self.medium.links.values()), default=0)
        self.history = max(self.history, self.longest_link + MIN_MEMORY)
        self._sides = {
            name: tuple([node.stages[key] for key in side if key in node.stages] for side in (SENDING, RECEIVING))
            for name, node in self.medium.nodes.items()
        }

    def changed(self, medium: Medium) -> "Air":
        """One that takes over this one's samples."""
        air = object.__new__(Air)
        air.__dict__ = {**self.__dict__, "medium": medium}
        return air

    def copy(self) -> "Air":
        copies: dict[Channel, Channel] = {}

        def own(part: Channel) -> Channel:
            return copies.get(part) or copies.setdefault(part, part.copy())

        medium = self.medium
        nodes = {
            name: replace(node, stages={key: own(each) for key, each in node.stages.items()})
            for name, node in medium.nodes.items()
        }
        links = {
            name: replace(link, parts=tuple(map(own, link.parts))) if link.parts else link
            for name, link in medium.links.items()
        }
        air = self.changed(medium._replace(nodes=nodes, links=links))
        air.sent, air.heard, air._events = dict(self.sent), dict(self.heard), []
        air._empty()
        air.settle()
        return air

    def forget(self, n: int) -> None:
        self._empty()
        self.sent, self.heard = dict.fromkeys(self.sent, n), dict.fromkeys(self.heard, n)
        chains = [link.chain for link in self.medium.links.values() if not link.tapped]
        for stage in chains + [stage for node in self.medium.nodes.values() for stage in node.stages.values()]:
            stage.seek(n)
        for mixer in self._mixers.values():
            mixer.forget()

    def send(self, name: str, n: int, x: np.ndarray) -> None:
        """x must stay as it is until `keep`, or until every receiver has heard it."""
        self.sent[name], wait = n + x.shape[1], self.end_delay
        for stage in self._sides[name][0]:
            if stage.KIND == "path-loss" and not sounding(x):
                return
            x, wait = self._through(stage, n, x, name), wait - stage.delay_samples
        self._tapes[name].append(n + wait, x)

    def mixer(self, receivers: tuple[str, ...]) -> Mixer:
        if receivers not in self._mixers:
            self._mixers = dict([*self._mixers.items(), (receivers, Mixer(self.medium, receivers))][-_MIXERS:])
        return self._mixers[receivers]

    def hear(
        self, mixer: Mixer, n: int, count: int, absent: Collection[str], rooms: Any = (None, None)
    ) -> list[np.ndarray]:
        """For each of its receivers. Mixers that share no receiver may run on different threads."""
        mixed, heard = mixer.mix(n, count, self._tapes, absent, rooms), []
        for name, rows in mixer.rows.items():
            y, stages = mixed[rows], self._sides[name][1]
            if self.end_delay and not (stages and stages[0].delay_samples):
                waiting = self._waiting[name]
                waiting.append(n + self.end_delay, y)
                y = waiting.read(n, count).copy()
                waiting.keep(n + count)
            for stage in stages:
                y = self._through(stage, n, y, name)
            self.heard[name] = n + count
            heard.append(y)
        return heard

    def release(self, name: str, heard_to: int) -> None:
        self._tapes[name].release(heard_to - self.history)

    def release_links(self) -> None:
        for link in self._own_tapes:
            self.release(link.name, self.heard[link.target])

    def pass_through(self, n: int, x: np.ndarray, out: np.ndarray) -> None:
        nodes = self.medium.nodes
        plain = x.flags.c_contiguous and not self.end_delay and not any(sending for sending, _ in self._sides.values())
        for name, node in nodes.items():
            self.send(name, n, np.ascontiguousarray(x[node.inputs]))
        for node, y in zip(
            nodes.values(), self.hear(self.mixer(tuple(nodes)), n, x.shape[1], (), (out, x if plain else None))
        ):
            out[node.outputs] = y  # no work, if it is there already
        for tape in self._tapes.values():
            if tape.pieces:
                tape.keep(n + x.shape[1] - self.history)

    def take_events(self) -> list[Event]:
        events, self._events = self._events, []
        return events

    def reach_of_burst(self, start: int, stop: int) -> int:
        nodes, end = self.medium.nodes.values(), stop
        end += max([self.end_delay, *(_side_reach(node, "tx_oscillator", start, end) for node in nodes)])
        end += self.longest_link + max(
            (link.chain._reach(start, end) for link in self.medium.links.values() if not link.tapped), default=0
        )
        end += max(
            [self.end_delay, *(_side_reach(node, "rx_oscillator", start + self.end_delay, end) for node in nodes)]
        )
        return end - stop

    def _empty(self) -> None:
        nodes = self.medium.nodes
        self._own_tapes = [link for link in self.medium.links.values() if link.placed and not link.tapped]
        self._tapes = {name: Tape(node.num_tx) for name, node in nodes.items()}
        self._tapes |= {link.name: Tape(tape_rows(link, nodes)) for link in self._own_tapes}
        self._waiting = {name: Tape(node.num_rx) for name, node in nodes.items()}

    def _through(self, stage: Channel, n: int, x: np.ndarray, name: str) -> np.ndarray:
        stage.catch_up(n)
        y = np.atleast_2d(stage.process(x))
        if stage.delay_samples and stage._events:
            side = stage.settings["side"]
            late = self.end_delay + (self.medium.delay_samples or 0) if side == "tx" else 0
            slips = [
                Event(at + late, key, {"node": name, "side": side, "samples": value}) for at, key, value in stage.events
            ]
            self._events = self._events[-1000:] + slips
        return y


def _side_reach(node: Node, name: str, start: int, stop: int) -> int:
    return node.stages[name]._reach(start, stop) if name in node.stages else 0
