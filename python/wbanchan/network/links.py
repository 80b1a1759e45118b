"""A network's links: those that its file lists, and one for every other pair that has a default or a place."""

import functools
import math
from collections import ChainMap, Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from ..channels.base import Channel
from ..channels.body import BodyFading
from ..channels.chain import Chain
from ..channels.kinds import KINDS
from ..channels.path_loss import PathLoss
from ..channels.stages import MAX_STAGES, Stage, build_chain, files_read, has_antennas, parse_stage
from ..channels.tdl import TdlChannel
from ..channels.uwb import UwbChannel
from ..doubts import collecting, warn
from ..dsp.delay import FILTER_DELAY
from ..models.places import End
from ..seeds import child_seed
from ..settings import REQUIRED, Choice, Flag, Setting, Text
from .derived import Derived, derive
from .keys import LIST, MAPPING, Keys, at, unused
from .motion import LEAST_DISTANCE_M, World, distance_m
from .nodes import Band, Node

MAX_LINKS = 16384

_LINK = Keys("a link", {
    "from": (REQUIRED, Text()), "to": (REQUIRED, Text()), "name": (None, Text()), "stages": (None, LIST),
    "reciprocal": (None, Flag()),
})  # fmt: skip
_FILE = Setting(None, Text(), "", "")
_LONGEST_MIXED, _CLOSEST_KNOTS = 4096, 32  # beyond these a stage's own filter has quicker ways


@dataclass(frozen=True, eq=False)
class Link:
    name: str
    source: str
    target: str
    parts: tuple[Channel, ...] = ()  # the user's chain, or the stages of a derived link's fading
    derived: Derived | None = None
    transposed: bool = False  # it shares its parts with the link the other way, as whose they were made
    placed: bool = False  # it has a time of flight
    loss_db: float | None = None  # from the user's matrix
    follows: tuple[int, ...] = ()  # the stages that are told the distance
    spreads: bool = False  # where no stage mixes antennas, each still reaches all
    tapped: bool = True  # the mixer reads its stages' taps. Otherwise its chain filters by itself

    @property
    def chain(self) -> Any:
        return None if self.derived or not self.parts else self.parts[0]

    @functools.cached_property
    def stages(self) -> list[Any]:
        return [stage for part in self.parts for stage in leaves(part)]

    @property
    def delay_samples(self) -> int:
        turning = bool(self.derived and self.derived.rays_by_direction)
        return sum(part.delay_samples for part in self.parts) + FILTER_DELAY * (self.placed + turning)


def leaves(channel: Channel) -> list[Channel]:
    return [leaf for stage in channel.stages for leaf in leaves(stage)] if isinstance(channel, Chain) else [channel]


def _has_taps(stage: Any) -> bool:
    """Whether it is a smooth, short filter, and nothing else."""
    if isinstance(stage, PathLoss):
        return stage.shadowing in ("off", "once") and not stage.flight_time
    if isinstance(stage, UwbChannel) and (stage.block_len or stage.redraw_tag):
        return False
    if isinstance(stage, BodyFading) and (
        stage.model not in ("nicta", "4g5", "hbc") or stage.noise or stage.phase_rate_hz
    ):
        return False
    smooth = isinstance(stage, TdlChannel | UwbChannel | BodyFading) and not 0 < stage.knots()[0] < _CLOSEST_KNOTS
    return smooth and stage.longest_tap < _LONGEST_MIXED


def distance_settings(world: World, first: int, second: int, now: int = 0) -> dict[str, Any]:
    waypoints = world.waypoints(first, second, now)
    return {"waypoints": waypoints} if np.ptp(waypoints[:, 1]) > 1e-9 else {"distance_m": waypoints[0, 1]}


def warn_of_one_point(world: World, nodes: Mapping[str, Node], links: Iterable[Link], n: int) -> None:
    """Warn of the first link whose loss follows from the distance, if its ends are at one point at sample n."""
    by_distance = [link for link in links if link.derived or link.follows]
    if not by_distance:
        return
    ends = np.array([[nodes[link.source].number, nodes[link.target].number] for link in by_distance])
    positions_m = world.poses(np.array([n])).positions_m[0]
    together = np.flatnonzero(distance_m(positions_m[ends[:, 0]], positions_m[ends[:, 1]], 0) < LEAST_DISTANCE_M)
    if together.size:
        link = by_distance[together[0]]
        warn(
            f"{link.source} and {link.target} are at one point, where no law of loss holds. Their loss is taken at "
            f"{100 * LEAST_DISTANCE_M:g} cm, where it may even be a gain; move them apart"
        )


@dataclass
class Linker:
    top: dict[str, Any]
    band: Band
    nodes: dict[str, Node]
    ends: list[End]
    world: World
    losses_db: np.ndarray
    folder: Path
    files: set[Path] = field(default_factory=set)  # that its stages have read

    def links(self, wanted: Any = None) -> dict[str, Link]:
        """`wanted` is a set of pairs of names, outside which none is derived."""
        links: dict[str, Link] = {}
        taken, apart = ChainMap[str, Any](self.nodes, self.world.movers, links), set()  # type: ignore[arg-type]
        for number, given in enumerate(self.top["links"] or []):
            with at(f"links[{number}]"):
                keys = _LINK.read(given)
                source, target = (self.nodes[Choice(self.nodes)(end, keys[end])] for end in ("from", "to"))
                if keys["reciprocal"] is False and keys["stages"] is None:
                    apart.add(frozenset((source, target)))
                    continue
                for link in self._listed(keys, source, target):
                    links[unused(link.name, taken)] = link
        listed = {(link.source, link.target) for link in links.values()}
        only_listed = self.top["format"] == 1 or self.top["only_listed"]
        if self.top["only_listed"] and (
            apart or any(self.top[key] for key in ("default_link", "losses_db", "losses_file"))
        ):
            warn("only the listed links are made, so default_link, losses and links with no stages do nothing", "links")
        pairs = [] if only_listed else list(self._open_pairs(listed, wanted))
        if (count := len(links) + sum(map(len, pairs))) > MAX_LINKS:
            raise ValueError(
                f"there would be {count} links; the limit is {MAX_LINKS}, or 128 nodes that all hear each other"
            )
        with collecting() as doubts:
            for ways in pairs:
                together = self.top["reciprocal"] and frozenset(ways[0]) not in apart
                with at(" and ".join(node.name for node in ways[0])):
                    for link in self._unlisted(ways, together):
                        name = link.name if link.name not in taken else f"{link.source}>{link.target}"
                        links[unused(name, taken)] = replace(link, name=name)
        for doubt in {doubt.message.partition(": ")[2]: doubt for doubt in reversed(doubts)}.values():
            warn(*doubt)  # for the first pair that it concerns
        return links if self.top["format"] > 1 else _mixed_only_in_company(links)

    def _placed(self, source: Node, target: Node) -> bool:
        return source is not target and None not in (self.world.spots[source.number], self.world.spots[target.number])

    def _open_pairs(self, listed: set[tuple[str, str]], wanted: Any) -> Iterator[list[tuple[Node, Node]]]:
        for pair in combinations(self.nodes.values(), 2):
            first, second = sorted(pair, key=lambda node: node.name)  # so that the file's order changes no draw
            known = self.top["default_link"] is not None or self._placed(first, second)
            ways = [
                (source, target)
                for source, target in ((first, second), (second, first))
                if source.sends and target.receives and (source.name, target.name) not in listed
                and (known or self._loss_db(source, target) is not None)
                and (wanted is None or (source.name, target.name) in wanted)
            ]  # fmt: skip
            if ways:
                yield ways

    def _loss_db(self, source: Node, target: Node) -> float | None:
        there, back = self.losses_db[source.number, target.number], self.losses_db[target.number, source.number]
        return next((float(loss_db) for loss_db in (there, back) if not math.isnan(loss_db)), None)

    def _listed(self, keys: dict[str, Any], source: Node, target: Node) -> list[Link]:
        for sender, receiver in [(source, target), (target, source)][: 1 + bool(keys["reciprocal"])]:
            if not sender.sends or not receiver.receives:
                raise ValueError(
                    f"{receiver.name} has no rx endpoint" if sender.sends else f"{sender.name} has no tx endpoint"
                )
        name = (keys["name"] or f"{source.name}-{target.name}").lower()
        seed, stages = child_seed(self.band.seed, "link", name), keys["stages"] or ["path-loss:none"]
        with at("stages"):
            link = replace(self._of_stages(stages, source, target, seed, spreads=False), name=name)
            return [link, self._reversed(link, stages, seed)] if keys["reciprocal"] else [link]

    def _unlisted(self, ways: list[tuple[Node, Node]], together: bool) -> list[Link]:
        first, second = sorted(ways[0], key=lambda node: node.name)
        if not together or any(node.num_tx != node.num_rx for node in ways[0]):
            made = [
                self._one_way(*way, child_seed(self.band.seed, "way", *(node.name for node in way))) for way in ways
            ]
        else:
            seed = child_seed(self.band.seed, "pair", first.name, second.name)
            link = self._one_way(first, second, seed)
            made = [link if way[0] is first else self._reversed(link, self.top["default_link"], seed) for way in ways]
        return [replace(link, loss_db=self._loss_db(*way)) for link, way in zip(made, ways)]

    def _one_way(self, source: Node, target: Node, seed: int) -> Link:
        link = Link(
            f"{source.name}-{target.name}", source.name, target.name, placed=self._placed(source, target), spreads=True
        )
        if self.top["default_link"] is not None:
            with at("default_link"):
                return self._of_stages(
                    self.top["default_link"] or ["path-loss:none"], source, target, seed, spreads=True
                )
        if self._loss_db(source, target) is not None:
            return link
        ends = self.ends[source.number], self.ends[target.number]
        action = self.world.movers[ends[0].body].action if ends[0].body else "still"
        derived, stages = derive((source, target), ends, action, self.band, seed)
        return replace(link, derived=derived, parts=tuple(stages))

    def _reversed(self, link: Link, stages: list[Any], seed: int) -> Link:
        source, target = self.nodes[link.target], self.nodes[link.source]
        if (source.num_tx, target.num_rx) != (source.num_rx, target.num_tx):
            raise ValueError("a reciprocal link needs as many antennas that send as that receive, at each end")
        if link.tapped:
            name = f"{source.name}-{target.name}"
            return replace(link, name=name, source=source.name, target=target.name, transposed=True)
        with collecting():  # the first direction gave them
            back = self._of_stages(stages, source, target, seed, link.spreads)
        for stage in (stage for stage in back.stages if (stage.num_tx or 1) * (stage.num_rx or 1) > 1):
            if not isinstance(stage, UwbChannel):
                raise ValueError(
                    f"this {stage.KIND} stage cannot be transposed for the way back; give reciprocal: false"
                )
            stage.transpose()
        return replace(back, transposed=True)

    def _of_stages(self, given: list[Any], source: Node, target: Node, seed: int, spreads: bool) -> Link:
        stages, placed = [_stage(stage, self.folder) for stage in given[: MAX_STAGES + 1]], self._placed(source, target)
        self.files.update(files_read(stages))
        antennas = {"num_tx": source.num_tx, "num_rx": target.num_rx}
        # Unless told otherwise, the first stage that mixes antennas fits the two nodes; a scenario comes last.
        for _, settings in sorted(filter(has_antennas, stages), key=lambda stage: stage[0] == "scenario")[:1]:
            settings |= antennas | settings
        follows = tuple(
            number for number, (kind, settings) in enumerate(stages)
            if placed and kind in ("path-loss", "scenario") and not {"distance_m", "waypoints"} & settings.keys()
        )  # fmt: skip
        distance = distance_settings(self.world, source.number, target.number) if follows else {}
        filled = [
            (kind, self._filled(kind, settings) | (distance if number in follows else {}) | settings)
            for number, (kind, settings) in enumerate(stages)
        ]
        with collecting() as doubts:
            chain = build_chain(filled, self.band.sample_rate, seed)
        for doubt in doubts:  # what was filled in here need not have an effect
            if doubt.idle_setting is None or any(doubt.idle_setting in settings for _, settings in stages):
                warn(*doubt)
        if self.top["format"] > 1 and chain.num_tx is None:
            spreads |= source.num_tx != target.num_rx
        elif (chain.num_tx or source.num_tx, chain.num_rx or source.num_tx) != (source.num_tx, target.num_rx):
            raise ValueError(f"they must take {source.num_tx} antennas to {target.num_rx}, as the two nodes have")
        spreads &= chain.num_tx is None
        link = Link(
            f"{source.name}-{target.name}",
            source.name,
            target.name,
            (chain,),
            None,
            False,
            placed,
            None,
            follows,
            spreads,
        )
        if placed and any(getattr(stage, "flight_time", False) for stage in link.stages):
            raise ValueError("flight_time would count twice, as nodes with places get their time of flight")
        if chain.trigger_tag:
            warn(f"the tag {chain.trigger_tag} has no effect, as a network's links see no tags")
        mixing = sum((stage.num_tx or 1) * (stage.num_rx or 1) > 1 for stage in link.stages)
        return replace(link, tapped=all(map(_has_taps, link.stages)) and mixing <= 1)

    def _filled(self, kind: str, settings: Mapping[str, Any]) -> dict[str, Any]:
        filled: dict[str, Any] = {"noise": False} if kind == "scenario" and self.top["format"] > 1 else {}
        if self.band.center_freq_hz and "center_freq_hz" in KINDS[kind].SETTINGS and "hrp_channel" not in settings:
            filled["center_freq_hz"] = self.band.center_freq_hz
        return filled


def _mixed_only_in_company(links: dict[str, Link]) -> dict[str, Link]:
    """In format 1 only a lone tapped delay line comes out of the mixer as it would out of its own filter. That pays
    only if it shares an end with another."""
    lone = [link for link in links.values() if link.tapped and [stage.KIND for stage in link.stages] == ["tdl"]]
    sources, targets = Counter(link.source for link in lone), Counter(link.target for link in lone)
    mixed = {link.name for link in lone if sources[link.source] > 1 or targets[link.target] > 1}
    return {name: replace(link, tapped=name in mixed) for name, link in links.items()}


def _stage(given: Any, folder: Path) -> Stage:
    if isinstance(given, str):
        kind, settings = parse_stage(given)
    else:
        settings = {str(key): value for key, value in MAPPING("a stage", given).items()}
        kind = Choice(KINDS)("kind", settings.pop("kind", None))
    files = {key: name for key in settings if key.endswith("_file") and (name := _FILE.checked(key, settings[key]))}
    return kind, settings | {key: str(folder / name) for key, name in files.items()}
