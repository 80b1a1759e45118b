"""Link files: nodes, the links between them, and scheduled changes. Everything is checked before a socket opens."""

import functools
from collections import ChainMap, Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..channels.awgn import NOISE_DBFS, Awgn
from ..channels.base import Channel
from ..channels.chain import Chain
from ..channels.kinds import KINDS
from ..channels.stages import MAX_STAGES, Stage, build_chain, has_antennas, parse_stage
from ..doubts import collecting, warn
from ..io.yaml_file import read_yaml
from ..seeds import SEED, child_seed, resolve_seed
from ..settings import ANTENNAS, POSITIVE, REQUIRED, SAMPLE_RATE, Choice, Flag, Number, Setting, Text
from .addresses import endpoint
from .keys import LIST, MAPPING, Keys, at
from .schedule import Change, read_schedule, rehearse

FORMAT = 1
PATTERNS = ("srsran", "req-rep", "push-pull", "pub-sub")
MAX_NODES, MAX_LINKS = 256, 16384


def _endpoints(name: str, value: Any) -> list[str]:
    addresses = value if isinstance(value, list) else [value]
    ANTENNAS(f"the number of {name} addresses", len(addresses) or 1)
    return [endpoint(name, address) for address in addresses]


_TOP = Keys("the link file", {
    "format": (FORMAT, Number(1, FORMAT, whole=True)), "sample_rate": (REQUIRED, SAMPLE_RATE), "seed": (None, SEED),
    "control": (None, endpoint), "threads": (1, Number(1, 64, whole=True)),
    "nodes": (REQUIRED, MAPPING), "links": (REQUIRED, LIST), "schedule": (None, LIST),
})  # fmt: skip
_NODE = Keys("a node", {
    "tx": (None, _endpoints), "rx": (None, _endpoints), "pattern": ("srsran", Choice(PATTERNS)),
    "pass_tags": (False, Flag()), "bind_tx": (False, Flag()), "bind_rx": (True, Flag()),
    "noise_dbfs": (None, NOISE_DBFS), "limit": (None, POSITIVE), "optional": (False, Flag()),
    "timeout_s": (1.0, POSITIVE),
})  # fmt: skip
_LINK = Keys(
    "a link", {"from": (REQUIRED, Text()), "to": (REQUIRED, Text()), "name": (None, Text()), "stages": (None, LIST)}
)

_FILE = Setting(None, Text(), "", "")

# Keys of a node that have an effect only beside another.
_NEEDS = {"noise_dbfs": "rx", "limit": "rx", "bind_rx": "rx", "bind_tx": "tx", "timeout_s": "optional"}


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
        return self._channels[Choice(self._channels)("target", target)]

    @functools.cached_property
    def _channels(self) -> dict[str, Channel]:
        chains: dict[str, Channel] = {name: link.chain for name, link in self.links.items()}
        return chains | {name: node.noise for name, node in self.nodes.items() if node.noise}


def read_link_file(path: Path) -> Network:
    path.stat()  # so that a missing file is reported as the system words it
    with at(path):
        return build_network(read_yaml(path), path.parent)


def build_network(document: Any, folder: Path = Path()) -> Network:
    top = _TOP.read(document)
    for key, most in (("nodes", MAX_NODES), ("links", MAX_LINKS)):
        if len(top[key]) > most:
            raise ValueError(f"there are {len(top[key])} {key}; the limit is {most}")
    top["seed"] = resolve_seed(top["seed"], "serve")
    network = _build(top, folder, read_schedule(top["schedule"] or [], top["sample_rate"]))
    if network.schedule:
        with collecting():  # the first copy gave them
            second = _build(top, folder, [])
        rehearse(network.schedule, second.channel)
    return network


def _build(top: dict[str, Any], folder: Path, schedule: list[Change]) -> Network:
    nodes: dict[str, Node] = {}
    links: dict[str, Link] = {}
    for name, given in top["nodes"].items():
        with at(f"nodes.{name}"):
            nodes[_unused(name, nodes)] = _node(str(name).lower(), given, top["seed"])
    for number, given in enumerate(top["links"]):
        with at(f"links[{number}]"):
            link = _link(given, nodes, top, folder)
            links[_unused(link.name, ChainMap[str, Any](nodes, links))] = link
    if not links:
        raise ValueError("links is empty")
    uses = Counter([*(address for node in nodes.values() for address in node.tx + node.rx), top["control"]])
    for node in nodes.values():
        for side, endpoints in (("tx", node.tx), ("rx", node.rx)):
            if repeated := [address for address in endpoints if uses[address] > 1]:
                raise ValueError(f"nodes.{node.name}: {side} uses {repeated[0]}, and so does another endpoint")
    return Network(top["sample_rate"], top["seed"], top["control"], top["threads"], nodes, links, schedule)


def _unused(name: Any, taken: Mapping[str, Any]) -> str:
    if str(name).lower() in taken:
        raise ValueError(f"the name {name!r} is taken; give this one another name")
    return str(name).lower()


def _node(name: str, given: Any, seed: int) -> Node:
    keys = _NODE.read(given)
    for key, needed in _NEEDS.items():
        if given.get(key) is not None and not keys[needed]:
            warn(f"{key} has no effect without {needed}", key)
    tx, rx, noise_dbfs = keys.pop("tx") or [], keys.pop("rx") or [], keys.pop("noise_dbfs")
    if not tx and not rx:
        raise ValueError("a node needs tx, rx or both")
    if keys["pass_tags"] and keys["pattern"] == "srsran":
        raise ValueError("pass_tags does not go with the srsran pattern, whose messages are bare samples")
    noise = None if noise_dbfs is None else Awgn(noise_dbfs=noise_dbfs, seed=child_seed(seed, "node", name))
    return Node(name, tx, rx, noise=noise, **keys)


def _link(given: Any, nodes: dict[str, Node], top: dict[str, Any], folder: Path) -> Link:
    keys = _LINK.read(given)
    source, target = (nodes[Choice(nodes)(end, keys[end])] for end in ("from", "to"))
    name = (keys["name"] or f"{source.name}-{target.name}").lower()
    if not source.tx or not target.rx:
        raise ValueError(f"{source.name} has no tx endpoint" if not source.tx else f"{target.name} has no rx endpoint")
    with at("stages"):
        stages = [_stage(stage, folder) for stage in (keys["stages"] or ["path-loss:none"])[: MAX_STAGES + 1]]
        # Unless told otherwise, the first stage that mixes antennas fits the two nodes; a scenario comes last.
        for _, settings in sorted(filter(has_antennas, stages), key=lambda stage: stage[0] == "scenario")[:1]:
            settings |= {"num_tx": len(source.tx), "num_rx": len(target.rx)} | settings
        chain = build_chain(stages, top["sample_rate"], child_seed(top["seed"], "link", name))
        if (chain.num_tx or len(source.tx), chain.num_rx or len(source.tx)) != (len(source.tx), len(target.rx)):
            raise ValueError(f"they must take {len(source.tx)} antennas to {len(target.rx)}, as the two nodes have")
    return Link(name, source.name, target.name, chain)


def _stage(given: Any, folder: Path) -> Stage:
    if isinstance(given, str):
        kind, settings = parse_stage(given)
    else:
        settings = {str(key): value for key, value in MAPPING("a stage", given).items()}
        kind = Choice(KINDS)("kind", settings.pop("kind", None))
    files = {key: name for key in settings if key.endswith("_file") and (name := _FILE.checked(key, settings[key]))}
    return kind, settings | {key: str(folder / name) for key, name in files.items()}
