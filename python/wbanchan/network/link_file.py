"""Link files: nodes, the links between them, and scheduled changes. Everything is checked before a socket opens."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from ..channels.awgn import Awgn
from ..channels.base import SAMPLE_INDEX, Channel
from ..channels.chain import Chain
from ..channels.kinds import KINDS
from ..channels.stages import Stage, build_chain, parse_stage
from ..seeds import SEED, child_seed, resolve_seed
from ..settings import (
    DECIBELS,
    NOT_NEGATIVE,
    POSITIVE,
    REQUIRED,
    Choice,
    Flag,
    Number,
    Setting,
    Text,
    check_all,
    refusal,
)
from .addresses import endpoint

FORMAT = 1
PATTERNS = ("srsran", "req-rep", "push-pull", "pub-sub")


def _endpoints(name: str, value: Any) -> list[str]:
    return [endpoint(name, address) for address in (value if isinstance(value, list) else [value])]


def _of_type(kind: type, description: str) -> Any:
    def check(name: str, value: Any) -> Any:
        if not isinstance(value, kind):
            raise refusal(name, value, description)
        return value

    return check


_MAPPING, _LIST = _of_type(dict, "a mapping of keys to values"), _of_type(list, "a list")

# Each key's default and check.
_TOP = {
    "format": (FORMAT, Number(1, FORMAT, whole=True)), "sample_rate": (REQUIRED, POSITIVE), "seed": (None, SEED),
    "control": (None, endpoint), "threads": (1, Number(1, 64, whole=True)),
    "nodes": (REQUIRED, _MAPPING), "links": (REQUIRED, _LIST), "schedule": (None, _LIST),
}  # fmt: skip
_NODE = {
    "tx": (None, _endpoints), "rx": (None, _endpoints), "pattern": ("srsran", Choice(PATTERNS)),
    "pass_tags": (False, Flag()), "bind_tx": (False, Flag()), "bind_rx": (True, Flag()),
    "noise_dbfs": (None, DECIBELS), "limit": (None, POSITIVE), "optional": (False, Flag()),
    "timeout_s": (1.0, POSITIVE),
}  # fmt: skip
_LINK = {"from": (REQUIRED, Text()), "to": (REQUIRED, Text()), "name": (None, Text()), "stages": (None, _LIST)}
_CHANGE = {
    "at_s": (None, NOT_NEGATIVE),
    "at_sample": (None, SAMPLE_INDEX),
    "target": (REQUIRED, Text()),
    "set": (REQUIRED, _MAPPING),
}


@dataclass(frozen=True)
class Node:
    name: str
    tx: list[str]  # where the node's samples come from, one endpoint for each antenna
    rx: list[str]
    pattern: str
    pass_tags: bool
    bind_tx: bool
    bind_rx: bool
    noise: Awgn | None
    limit: float | None
    optional: bool
    timeout_s: float


@dataclass(frozen=True)
class Link:
    name: str
    source: str
    target: str
    chain: Chain


@dataclass(frozen=True)
class Change:
    sample: int
    target: str
    settings: dict[str, Any]


@dataclass(frozen=True)
class Network:
    sample_rate: float
    seed: int
    control: str | None
    threads: int
    nodes: dict[str, Node]
    links: dict[str, Link]
    schedule: list[Change]

    def channel(self, target: Any) -> Channel:
        """A link's chain, or a node's noise."""
        channels: dict[str, Channel] = {name: link.chain for name, link in self.links.items()}
        channels |= {name: node.noise for name, node in self.nodes.items() if node.noise}
        return channels[Choice(channels)("target", target)]


class _Loader(yaml.SafeLoader):
    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        """Plain YAML would keep the last of two equal keys, and silently lose a node or a setting."""
        seen = set()
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode) and key.value != "<<"):
            if key.value in seen:
                raise ValueError(f"line {key.start_mark.line + 1}: the key {key.value!r} is given twice")
            seen.add(key.value)
        return super().construct_mapping(node, deep)


@contextlib.contextmanager
def _at(place: Any) -> Iterator[None]:
    try:
        yield
    except (ValueError, OSError) as error:
        raise ValueError(f"{place}: {error}") from None


def _read_keys(owner: str, keys: dict[str, Any], given: Any) -> dict[str, Any]:
    declared = {name: Setting(default, check, "", "") for name, (default, check) in keys.items()}
    for name in keys:
        if keys[name][0] is REQUIRED and name not in _MAPPING(owner, given):
            check_all(owner, declared, given)  # a misspelt key is the likelier cause
            raise ValueError(f"the key {name} is missing")
    return check_all(owner, declared, {name: default for name, (default, _) in keys.items()} | _MAPPING(owner, given))


def read_link_file(path: Path) -> Network:
    text = path.read_bytes()
    with _at(path):
        try:
            document = yaml.load(text, _Loader)
        except (yaml.YAMLError, RecursionError) as error:
            raise ValueError(" ".join(str(error).replace('in "<byte string>", ', "at ").split())) from None
        return build_network(document, path.parent)


def build_network(document: Any, folder: Path = Path()) -> Network:
    top = _read_keys("the link file", _TOP, document)
    top["seed"] = resolve_seed(top["seed"], "serve")
    network = _build(top, folder)
    if network.schedule:  # rehearse on a second copy
        rehearsal = _build(top, folder)
        for change in rehearsal.schedule:
            with _at(f"schedule, at sample {change.sample}"):
                rehearsal.channel(change.target).update(**change.settings)
    return network


def _build(top: dict[str, Any], folder: Path) -> Network:
    nodes: dict[str, Node] = {}
    links: dict[str, Link] = {}
    for name, given in top["nodes"].items():
        with _at(f"nodes.{name}"):
            nodes[_unused(name, nodes)] = _node(str(name).lower(), given, top["seed"])
    for number, given in enumerate(top["links"]):
        with _at(f"links[{number}]"):
            link = _link(given, nodes, top, folder)
            links[_unused(link.name, {**nodes, **links})] = link
    if not links:
        raise ValueError("links is empty")
    addresses = [address for node in nodes.values() for address in node.tx + node.rx] + [top["control"]]
    for node in nodes.values():
        for side, endpoints in (("tx", node.tx), ("rx", node.rx)):
            if repeated := [address for address in endpoints if addresses.count(address) > 1]:
                raise ValueError(f"nodes.{node.name}: {side} uses {repeated[0]}, and so does another endpoint")
    schedule = []
    for number, given in enumerate(top["schedule"] or []):
        with _at(f"schedule[{number}]"):
            schedule.append(_change(given, top["sample_rate"]))
    schedule.sort(key=lambda change: change.sample)
    return Network(top["sample_rate"], top["seed"], top["control"], top["threads"], nodes, links, schedule)


def _unused(name: Any, taken: dict[str, Any]) -> str:
    if str(name).lower() in taken:
        raise ValueError(f"the name {name!r} is taken; give this one another name")
    return str(name).lower()


def _node(name: str, given: Any, seed: int) -> Node:
    keys = _read_keys("a node", _NODE, given)
    tx, rx, noise_dbfs = keys.pop("tx") or [], keys.pop("rx") or [], keys.pop("noise_dbfs")
    if not tx and not rx:
        raise ValueError("a node needs tx, rx or both")
    if keys["pass_tags"] and keys["pattern"] == "srsran":
        raise ValueError("pass_tags does not go with the srsran pattern, whose messages are bare samples")
    noise = None if noise_dbfs is None else Awgn(noise_dbfs=noise_dbfs, seed=child_seed(seed, "node", name))
    return Node(name, tx, rx, noise=noise, **keys)


def _link(given: Any, nodes: dict[str, Node], top: dict[str, Any], folder: Path) -> Link:
    keys = _read_keys("a link", _LINK, given)
    source, target = (nodes[Choice(nodes)(end, keys[end])] for end in ("from", "to"))
    name = (keys["name"] or f"{source.name}-{target.name}").lower()
    if not source.tx or not target.rx:
        raise ValueError(f"{source.name} has no tx endpoint" if not source.tx else f"{target.name} has no rx endpoint")
    with _at("stages"):
        stages = [_stage(stage, folder) for stage in keys["stages"] or ["path-loss:none"]]
        # Unless told otherwise, the first stage that mixes antennas fits the two nodes.
        for kind, settings in stages:
            if "num_tx" in KINDS[kind].SETTINGS:
                settings |= {"num_tx": len(source.tx), "num_rx": len(target.rx)} | settings
                break
        chain = build_chain(stages, top["sample_rate"], child_seed(top["seed"], "link", name))
        if (chain.num_tx or len(source.tx), chain.num_rx or len(source.tx)) != (len(source.tx), len(target.rx)):
            raise ValueError(f"they must take {len(source.tx)} antennas to {len(target.rx)}, as the two nodes have")
    return Link(name, source.name, target.name, chain)


def _stage(given: Any, folder: Path) -> Stage:
    if isinstance(given, str):
        kind, settings = parse_stage(given)
    else:
        settings = {str(key): value for key, value in _MAPPING("a stage", given).items()}
        kind = Choice(KINDS)("kind", settings.pop("kind", None))
    return kind, {key: str(folder / str(value)) if key.endswith("_file") else value for key, value in settings.items()}


def _change(given: Any, sample_rate: float) -> Change:
    keys = _read_keys("a change", _CHANGE, given)
    if (keys["at_s"] is None) == (keys["at_sample"] is None):
        raise ValueError("give either at_s or at_sample")
    sample = (
        keys["at_sample"]
        if keys["at_s"] is None
        else SAMPLE_INDEX("at_s, in samples,", round(min(keys["at_s"] * sample_rate, 2e18)))
    )
    return Change(sample, keys["target"].lower(), {str(key): value for key, value in keys["set"].items()})
