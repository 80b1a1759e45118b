"""A sweep's trials over one way through a network."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ...channels.awgn import Awgn
from ...channels.base import Channel, Offset
from ...doubts import collecting, warn
from ...dsp.track import Event
from ...io.yaml_file import read_yaml
from ...models.source import SPEED_OF_LIGHT_M_S
from ...network.keys import at
from ...network.links import Link
from ...network.network import Network
from ...network.snr import output_noise_dbfs
from ...seeds import child_seed, generator
from ...settings import NOT_NEGATIVE, Choice, Number
from .links import check_rate, run_link

_SOME_TIME_S = 10.0
_FIRST_SYMBOLS = 1024  # in samples
_SPEED_SAMPLES = 1024  # over which a node's speed is measured


class OneWay(Channel):
    """From one node to another, from sample `start` of the network on. Interferers send noise of unit power."""

    KIND = "network"
    seed: Any = None

    def __init__(self, network: Network, source: str, target: str, interferers: list[str], start: int) -> None:
        self._network, self._start, self._source, self._target = network, start, source, target
        self._inputs, self._outputs = network.nodes[source].inputs, network.nodes[target].outputs
        noises = (Awgn(noise_dbfs=0, seed=child_seed(network.seed, "interferer", name)) for name in interferers)
        self._others = [(network.nodes[name].inputs, noise) for name, noise in zip(interferers, noises)]
        self.sample_rate, self.delay_samples = network.sample_rate, network.delay_samples
        super().__init__()

    @property
    def num_tx(self) -> int:
        return self._inputs.stop - self._inputs.start

    @property
    def num_rx(self) -> int:
        return self._outputs.stop - self._outputs.start

    def offsets(self, n: int) -> list[Offset]:
        """Return those of the transmitter, the link's stages, the changing distance and the receiver."""
        heard = self._start + n
        sent = max(heard - self._network.air.end_delay, 0)
        network = self._network.as_at(heard)
        stages = [
            (network.nodes[self._source].stages.get("tx_oscillator"), sent),
            *((link.chain, sent) for link in network.links.values() if self._is_own(link)),
        ]
        offsets = [offset for stage, at_sample in stages if stage for offset in stage.offsets(at_sample)]
        if clock := self._closing_speed(network, sent) / SPEED_OF_LIGHT_M_S:
            offsets.append(Offset(clock * (network.center_freq_hz or 0) / self.sample_rate, clock))
        if receiver := network.nodes[self._target].stages.get("rx_oscillator"):
            offsets += receiver.offsets(heard)
        return offsets

    def _is_own(self, link: Link) -> bool:
        return (link.source, link.target) == (self._source, self._target)

    def _closing_speed(self, network: Network, n: int) -> float:
        """Return how fast the two nodes approach each other, in m/s, or 0 if one of them has no place."""
        distances_m = []
        for places_m in (network.positions_m(n), network.positions_m(n + _SPEED_SAMPLES)):
            if self._source not in places_m or self._target not in places_m:
                return 0.0
            distances_m.append(round(math.dist(places_m[self._source], places_m[self._target]), 9))
        return (distances_m[0] - distances_m[1]) * self.sample_rate / _SPEED_SAMPLES

    def _memory(self) -> int:
        return 2 * self.delay_samples + self._network.air.longest_link

    def _configure(self, previous: Any) -> None:
        self._forget()

    def _forget(self) -> None:
        self._running = self._network.copy()  # a seek would not undo what the schedule has done
        self._running.seek(self._start + self._index)

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        sent = np.zeros((self._network.num_tx, x.shape[1]), np.complex64)
        sent[self._inputs] = x
        for rows, noise in self._others:
            noise.catch_up(self._start + self._index)
            sent[rows] = noise.process(sent[rows])
        out[:] = np.atleast_2d(self._running.process(sent))[self._outputs]
        own_sides = [(self._source, "tx"), (self._target, "rx")]
        return [
            event._replace(sample_index=event.sample_index - self._start)
            for event in self._running.events
            if (event.value["node"], event.value["side"]) in own_sides
        ]

    def _response(self, n: int) -> np.ndarray:
        return self._network.impulse_response(self._start + n)[self._outputs, self._inputs]


def _clear_of_slips(network: Network, ends: list[str], start: int) -> int:
    """Return `start`, or the sample after a slip that would spoil a trial from its very beginning.

    This is common, because the default window makes crystals slip at round times.
    """
    nodes, stop = network.as_at(start).nodes, start + 2 * network.delay_samples + _FIRST_SYMBOLS
    slips = [slip for name in ends for crystal in nodes[name].crystals for slip in crystal.slips(start, stop)]
    return max((slip.sample_index + 1 for slip in slips), default=start)


@dataclass(frozen=True)
class NetworkTrial:
    """One run of a built-in link through a fresh network. `parameter` is a live setting, `seed` or `time_s`."""

    link: str
    document: Any
    folder: Path
    way: list[str]  # the sender, the receiver, and any interferers
    parameter: str
    files: list[Path] = field(default_factory=list)
    errors_are_independent = False

    @classmethod
    def of(cls, link: str, network: Any, way: list[str], parameter: str) -> "NetworkTrial":
        with collecting():
            whole = Network(network, seed=0)
        check_rate(link, whole.sample_rate)
        way = [
            Choice(whole.nodes)(role, name) for role, name in zip(("source", "target", *["interferer"] * len(way)), way)
        ]
        if not any((each.source, each.target) == tuple(way[:2]) for each in whole.links.values()):
            raise ValueError(f"no link leads from {way[0]} to {way[1]}")
        if way[0] in way[2:]:
            raise ValueError(f"{way[0]} cannot both send and interfere")
        document = network if isinstance(network, dict) else read_yaml(Path(network))
        folder = Path() if isinstance(network, dict) else Path(network).parent
        return cls(link, document, folder.resolve(), way, parameter, whole.files)

    def __call__(self, value: Any, seed: int) -> tuple[int, int]:
        with collecting():  # the sweep gave them when it checked its values
            channel = self.channel(value, seed)
            return run_link(self.link, channel, channel.sample_rate, seed)

    def channel(self, value: Any, seed: int) -> OneWay:
        """Over seeds, a value is one network, and its trials are at random times. Otherwise each trial is a new one."""
        source, target, *others = self.way
        own_seed = Number(0, whole=True)("seed", value) if self.parameter == "seed" else seed
        wanted = {(name, target) for name in (source, *others)}
        network, time_s = Network(self.document, seed=own_seed, folder=self.folder, wanted=wanted), 0.0
        if self.parameter == "seed":
            time_s = generator(seed, "time").uniform(0, network.duration_s or _SOME_TIME_S)
        elif self.parameter == "time_s":
            time_s = NOT_NEGATIVE("time_s", value)
        elif self.parameter[-2:] in (".x", ".y", ".z"):
            name, place = self.parameter[:-2].lower(), np.zeros(3)
            place[:] = network.air.medium.world.movers[
                Choice(network.air.medium.world.movers)("the mover", name)
            ].place.values[0]
            place["xyz".index(self.parameter[-1])] = Number()(self.parameter, value)
            network.change(name, {"position_m": place})
        else:
            network.update(**{self.parameter: value})
        start = _clear_of_slips(network, [source, target], round(time_s * network.sample_rate))
        return OneWay(network, source, target, others, start)

    def check(self, values: list[Any]) -> None:
        with collecting() as doubts:
            for value in values:
                with at(f"at {self.parameter}={value}"):
                    network = self.channel(value, 0)._network
        for message in dict.fromkeys(doubt.message.partition(": ")[2] for doubt in doubts):
            warn(message)
        if output_noise_dbfs(network.air.medium, 0)[self.way[1]] == -math.inf and len(self.way) == 2:
            warn(f"{self.way[1]} adds no noise; give it noise_dbfs or noise_figure_db")
