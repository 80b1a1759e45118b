"""A whole network as one channel."""

import os
from bisect import bisect_right
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..channels.base import SAMPLE_INDEX, Channel
from ..doubts import collecting, warn
from ..dsp.track import Event
from ..io.yaml_file import read_yaml
from ..seeds import SEED
from ..settings import REQUIRED, Choice, Text, UnknownSettingError, refusal, setting, suggestion
from . import truth
from .air import Air
from .bank import Medium
from .changes import Draft, live_keys, targets
from .keys import at
from .link_file import read_plan
from .links import Link
from .nodes import Node
from .schedule import Change, rehearse

_PIECE = 2**16


class _FileOrDict(Text):
    def __str__(self) -> str:
        return "the path of a link file, or a dict of the same"

    def __call__(self, name: str, value: Any) -> Any:
        if not isinstance(value, str | os.PathLike | dict):
            raise refusal(name, value, str(self))
        return value


class Network(Channel):
    """Nodes and the channels between them, from a link file. Its rows are the nodes' antennas, in the file's order.

    Say where the nodes are, and each pair gets its scenario, loss, fading, time of flight and Doppler. A live setting
    is a name and a key, as in update(**{"gateway.position_m": [2, 3, 2]}).
    """

    KIND = "network"

    # fmt: off
    link_file: Any = setting(
        REQUIRED, _FileOrDict(), "Link file", "YAML, or a dict. In GRC, none is examples/ward.yml.", headline=True)
    seed: int = setting(None, SEED, "Seed", "In place of the file's. None or -1 leaves it to the file.", start=-1)
    # fmt: on

    def __init__(self, link_file: Any = REQUIRED, *, seed: int | None = None, **private: Any) -> None:
        """For a sweep, `folder` is where a dict's files are, and `wanted` the only pairs to derive."""
        folder, wanted = private.pop("folder", Path()), private.pop("wanted", None)
        link_file, seed = (
            self.SETTINGS[name].checked(name, each) for name, each in (("link_file", link_file), ("seed", seed))
        )
        seed = None if seed == -1 else seed
        if isinstance(link_file, dict):
            self._read(link_file, folder, seed, wanted, link_file, private)
            return
        Path(link_file).stat()  # so that a missing file is reported as the system words it
        with at(link_file):
            self._read(read_yaml(Path(link_file)), Path(link_file).parent, seed, wanted, link_file, private)

    def _read(self, document: Any, folder: Path, seed: int | None, wanted: Any, link_file: Any, more: Any) -> None:
        self._plan = read_plan(document, folder, seed, wanted)
        super().__init__(link_file=link_file, seed=self._plan.band.seed, **more)
        if wanted is not None:
            self.schedule: list[Change] = [each for each in self.schedule if each.target in targets(self.air.medium)]
        elif self.schedule:
            rehearse(self.schedule, self.copy().change)

    def _configure(self, previous: Any) -> None:
        plan = self._plan
        self.sample_rate, self.center_freq_hz = plan.band.sample_rate, plan.band.center_freq_hz
        self.format, self.control, self.threads = (plan.top[key] for key in ("format", "control", "threads"))
        link_delay = max((link.delay_samples for link in plan.links.values()), default=0)
        self.air = Air(Medium(plan.world, plan.nodes, plan.links, link_delay if self.format > 1 else None), plan.band)
        self.delay_samples = link_delay + 2 * self.air.end_delay
        # All clocks agree at the first sample, however long the emulator takes to pass it on. Else ranges would err.
        for node in plan.nodes.values():
            for crystal in node.crystals:
                crystal.count_from(self.air.end_delay if crystal.side == "tx" else self.delay_samples)
        self.schedule, self._made = plan.schedule, 0  # of the scheduled changes
        self._future: Network | None = None

    @property
    def nodes(self) -> Mapping[str, Node]:
        """By name. A node's `inputs` and `outputs` are its rows."""
        return self.air.medium.nodes

    @property
    def links(self) -> Mapping[str, Link]:
        return self.air.medium.links

    @property
    def num_tx(self) -> int:
        return next(reversed(self._plan.nodes.values())).inputs.stop

    @property
    def num_rx(self) -> int:
        return next(reversed(self._plan.nodes.values())).outputs.stop

    @property
    def duration_s(self) -> float:
        """To the end of the last route or scheduled change."""
        last = max([self.air.medium.world.pace[0][-2], *(change.sample for change in self.schedule)])
        return float(last) / self.sample_rate

    @property
    def files(self) -> list[Path]:
        """Those that it was read from."""
        return self._plan.files + ([] if isinstance(self.link_file, dict) else [Path(self.link_file)])

    @property
    def description(self) -> dict[str, Any]:
        """For a recording's metadata."""
        name = {} if isinstance(self.link_file, dict) else {"link_file": Path(self.link_file).name}
        return {"kind": self.KIND, **name, "seed": self.seed, "nodes": list(self.nodes)}

    def positions_m(self, n: int | None = None) -> dict[str, np.ndarray]:
        """Of the nodes that have a place, at sample n (by default the next)."""
        n = self._index if n is None else SAMPLE_INDEX("n", n)
        return truth.positions_m(self.as_at(n).air.medium, n)

    def report(self, n: int | None = None) -> list[truth.LinkState]:
        """Each link at sample n: its scenario, distance, loss, gain, SNR and SINR, and what is assumed."""
        n = self._index if n is None else SAMPLE_INDEX("n", n)
        return truth.link_states(self.as_at(n).air.medium, np.array([n]))[0]

    def write_log(self, path: str | Path, duration_s: float, step_s: float = 0.01) -> None:
        """A CSV of positions, gains and SINR, from the next sample on. The stream's clock stays where it is."""
        truth.write_log(Path(path), self.history(duration_s, step_s), self.sample_rate)

    def history(self, duration_s: float, step_s: float) -> Any:
        """Each medium of that time, as the schedule changes it, with the samples at which to read it."""
        samples, ahead = truth.log_samples(self._index, duration_s, step_s, self.sample_rate), self.copy()
        while len(samples):
            ahead.seek(int(samples[0]))
            count = int(samples[:256].searchsorted(ahead._next_change))
            yield ahead.air.medium, samples[:count]
            samples = samples[count:]

    def setting_names(self) -> list[str]:
        return [f"{target}.{key}" for target in targets(self.air.medium) for key in live_keys(self.air.medium, target)]

    def change(self, target: Any, settings: Mapping[str, Any]) -> int:
        """A live change to one node, body, vehicle or link. Returns the sample from which it holds."""
        draft = Draft(self.air, self._plan)
        sample = draft.change(Choice(targets(self.air.medium))("target", target), dict(settings))
        self.adopt(self._with(draft))
        return sample

    def drafted(self, /, **changes: Any) -> "Network":
        known, shares = targets(self.air.medium), dict[str, dict[str, Any]]()
        for key, value in changes.items():
            cuts = [cut for cut, letter in enumerate(key) if letter == "." and key[:cut].lower() in known]
            if not cuts:
                hint = suggestion(key.partition(".")[0], list(known)[:200])
                raise UnknownSettingError(f"{key[:100]!r} must be a name, a dot and a key, as hub.position_m: {hint}")
            shares.setdefault(key[: cuts[-1]].lower(), {})[key[cuts[-1] + 1 :]] = value
        draft = Draft(self.air, self._plan)
        for target, settings in shares.items():
            with at(target):
                draft.change(target, settings)
        return self._with(draft)

    def _with(self, draft: Draft) -> "Network":
        network = self._copy()
        network.air, network._stage_drafts, network._future = self.air.changed(draft.medium), draft.stages, None
        network._note_change()
        return network

    def adopt(self, draft: Channel) -> None:
        super().adopt(draft)
        self.air.settle()

    def copy(self) -> "Network":
        copy = super()._twin()
        copy.air, copy._future = self.air.copy(), None
        return copy

    def as_at(self, n: int) -> "Network":
        """This network, or a copy on which the changes that are scheduled up to sample n have been made."""
        if n < self._next_change:
            return self
        future = self._future
        if future is None or future._made > bisect_right(self.schedule, n, key=lambda change: change.sample):
            future = self._future = self.copy()
        future._follow_schedule(n)
        return future

    def process_burst(self, x: Any, start: int) -> np.ndarray:
        twin = self._burst_twin
        if isinstance(twin, Network) and twin._made > self._made and start < twin._changed_at + 1:
            self._burst_twin = None  # it has made a change that this burst comes before
        return super().process_burst(x, start)

    def seek(self, n: int) -> None:
        self._follow_schedule(SAMPLE_INDEX("n", n))
        super().seek(n)

    def __repr__(self) -> str:
        return f"Network({len(self.nodes)} nodes, {len(self.links)} links, seed={self.seed})"

    @property
    def _next_change(self) -> int:
        return self.schedule[self._made].sample if self._made < len(self.schedule) else 2**62

    def _follow_schedule(self, n: int) -> None:
        """Make the changes up to sample n, each at its own time."""
        while self._next_change <= n:
            change, self._made = self.schedule[self._made], self._made + 1
            if change.sample > self._index:
                super().seek(change.sample)
            try:
                with collecting():  # the rehearsal gave them
                    self.change(change.target, change.settings)
            except ValueError as error:  # it passed the rehearsal, but a live change has since got in its way
                warn(f"the change to {change.target} at sample {change.sample} was refused: {error}")

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        first, start = self._index, 0
        while start < x.shape[1]:
            self._index = first + start
            self._follow_schedule(self._index)
            stop = min(start + _PIECE, x.shape[1], self._next_change - first)
            piece = out if stop - start == x.shape[1] else np.empty((len(out), stop - start), np.complex64)
            self.air.pass_through(first + start, x[:, start:stop], piece)
            out[:, start:stop] = piece
            start = stop
        self._index = first
        return self.air.take_events()

    def _response(self, n: int) -> np.ndarray:
        return truth.response(self.as_at(n).air, n)

    def _reach(self, start: int, stop: int) -> int:
        return self.air.reach_of_burst(start, stop)

    def _memory(self) -> int:
        return self.air.history

    def _twin(self) -> "Network":
        return self.copy()

    def _forget(self) -> None:
        self.air.forget(self._index)
