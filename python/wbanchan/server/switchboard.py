"""Who hears whom in a running server, and when the network's changes are made. It touches no socket."""

import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from ..doubts import collecting
from ..log import log
from ..network.mixer import Mixer
from ..network.network import Network
from ..network.nodes import RADIO_KEYS
from .meters import WallClock
from .stations import Receiver, Transmitter

_LONGEST_RENDER_S = 0.2


class Switchboard:
    def __init__(
        self, network: Network, transmitters: Mapping[str, Transmitter], receivers: Mapping[str, Receiver],
        real_time: bool,
    ) -> None:  # fmt: skip
        self._network, self._receivers, self._made = network, receivers, set[int]()
        self._pool = ThreadPoolExecutor(network.threads - 1) if network.threads > 1 else None
        self._clock = WallClock(network.sample_rate) if real_time else None
        self._mute = tuple(network.nodes.keys() - transmitters.keys())
        self.held_back = False  # by the wall clock
        for receiver in receivers.values():
            for source in receiver.sources:
                source.receivers.append(receiver)
            if len(receiver.sources) == 1 and receiver.node.pass_tags and receiver.sources[0].node.pass_tags:
                links = (each for each in network.links.values() if each.target == receiver.node.name)
                receiver.tag_delay = (
                    network.delay_samples if network.format > 1 else min(each.delay_samples for each in links)
                )
        for number, change in enumerate(network.schedule):
            for receiver in self._concerned(change.target, change.settings):
                receiver.schedule.append((number, change))

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown()

    @property
    def position(self) -> int:
        """Of the receiver that is farthest ahead."""
        return max((each.position for each in self._receivers.values()), default=0)

    def change(self, target: Any, settings: dict[str, Any]) -> int:
        self._network.air.heard.update({name: each.position for name, each in self._receivers.items()})
        sample = self._network.change(target, settings)
        for receiver in self._receivers.values():
            receiver.pace.restart()
        return sample

    def render(self, due: list[tuple[Receiver, int]]) -> None:
        """The next samples of receivers that have some available. Those that stand at one sample share the work."""
        batches: dict[tuple[int, int], tuple[list[Receiver], list[str]]] = {}
        self.held_back = False
        for receiver, _ in due:
            while receiver.schedule and receiver.schedule[0][1].sample <= receiver.position:
                self._make(*receiver.schedule.popleft())
        for receiver, available in due:
            count, absent = receiver.next_stretch(available)
            if self._clock and not (count := self._clock.allows(receiver.position, count)):
                self.held_back = True
                continue
            for source in receiver.sources:
                source.go_on_air(self._network.air, receiver.position + count)
            together, all_absent = batches.setdefault((receiver.position, count), ([], [*self._mute]))
            together.append(receiver)
            all_absent += absent
        air, threads = self._network.air, self._network.threads
        jobs = [
            (air.mixer(tuple([each.node.name for each in share])), share, count, absent)
            for (_, count), (together, absent) in batches.items()
            for share in ([together] if threads == 1 else filter(None, (together[k::threads] for k in range(threads))))
        ]
        running = [self._pool.submit(self._hear, *job) for job in jobs[1:]] if self._pool else []
        for job in jobs[: len(jobs) - len(running)]:
            self._hear(*job)
        for each in running:
            each.result()
        air.release_links()

    def _hear(self, mixer: Mixer, receivers: list[Receiver], count: int, absent: list[str]) -> None:
        air, position, pace = self._network.air, receivers[0].position, receivers[0].pace
        parts, done, deadline = [], 0, time.monotonic() + _LONGEST_RENDER_S
        while done < count and (not done or time.monotonic() < deadline):
            size = pace.begin(count - done)
            parts.append(air.hear(mixer, position + done, size, absent))
            pace.end(size)
            done += size
        for receiver, y in zip(receivers, parts[0] if len(parts) == 1 else map(np.hstack, zip(*parts))):
            receiver.take(y)

    def _concerned(self, target: str, settings: Mapping[str, Any]) -> list[Receiver]:
        """The receivers that must not pass a change before it has been made."""
        links, names = self._network.links, list(self._receivers)
        if link := links.get(target):
            names = [link.target] if self._network.format == 1 else [link.target, link.source]
        elif self._network.format == 1 or settings.keys() <= {
            key for key in RADIO_KEYS if key.startswith(("noise", "rx"))
        }:
            names = [target]
        return [self._receivers[name] for name in dict.fromkeys(names) if name in self._receivers]

    def _make(self, number: int, change: Any) -> None:
        if number not in self._made:
            self._made.add(number)
            try:
                with collecting():  # the rehearsal gave them
                    self.change(change.target, change.settings)
            except ValueError as error:  # it passed the rehearsal, but a live change has since got in its way
                log.warning("the change to %s at sample %d was refused: %s", change.target, change.sample, error)
