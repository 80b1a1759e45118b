"""Link files: bodies, vehicles, nodes, links and scheduled changes. Everything is checked before a socket opens."""

from collections import ChainMap, Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..doubts import warn
from ..io.losses import read_losses
from ..models.places import PLACES, End
from ..seeds import SEED, resolve_seed
from ..settings import CARRIER, RAMP_S, REQUIRED, SAMPLE_RATE, Flag, Number, Text, refusal
from .addresses import endpoint
from .keys import LIST, MAPPING, Keys, at, unused
from .links import MAX_LINKS, Link, Linker, warn_of_one_point
from .motion import BODY_KEYS, PLACE_KEYS, VEHICLE_KEYS, Mover, Spot, World
from .nodes import FORMAT_1_KEYS, Band, Node, clock_window, make_node, node_end, node_keys, vehicle_named
from .schedule import Change, read_schedule

FORMAT = 2
MAX_NODES = 256


def _stages(name: str, value: Any) -> list[Any]:
    return [value] if isinstance(value, str | dict) else LIST(name, value)


_FORMAT_1 = {
    "format": (None, Number(1, FORMAT, whole=True)), "sample_rate": (REQUIRED, SAMPLE_RATE), "seed": (None, SEED),
    "control": (None, endpoint), "threads": (1, Number(1, 64, whole=True)),
    "nodes": (REQUIRED, MAPPING), "links": (None, LIST), "schedule": (None, LIST),
}  # fmt: skip
_TOP = Keys("the link file", _FORMAT_1 | {
    "center_freq_hz": (None, CARRIER), "bodies": (None, MAPPING), "vehicles": (None, MAPPING),
    "default_link": (None, _stages), "reciprocal": (True, Flag()), "only_listed": (False, Flag()),
    "losses_db": (None, LIST),
    "losses_file": (None, Text()), "ramp_s": (0.01, RAMP_S), "window_samples": (None, Number(1, 2**26, whole=True)),
})  # fmt: skip
_BODY, _VEHICLE = Keys("a body", BODY_KEYS | {"vehicle": (None, Text())}), Keys("a vehicle", VEHICLE_KEYS)


@dataclass(frozen=True)
class Plan:
    """All that a link file says."""

    top: dict[str, Any]
    band: Band
    nodes: dict[str, Node]
    world: World
    links: dict[str, Link]
    schedule: list[Change]
    files: list[Path]  # that it names


def read_plan(document: Any, folder: Path, seed: int | None = None, wanted: Any = None) -> Plan:
    """`seed` takes the place of the file's. `wanted` is a set of pairs of names, outside which no link is derived."""
    top = _TOP.read(document)
    for key in ("nodes", "bodies", "vehicles", "links"):
        if len(top[key] or ()) > (most := MAX_LINKS if key == "links" else MAX_NODES):
            raise ValueError(f"there are {len(top[key])} {key}; the limit is {most}")
    top["format"] = _format(document, top)
    if top["format"] == 1 and not top["links"]:
        raise ValueError("the key links is missing" if top["links"] is None else "links is empty")
    top["seed"] = resolve_seed(top["seed"] if seed is None else seed, "the network")

    vehicles = _section(top, "vehicles", _VEHICLE.read, {})
    bodies = _section(top, "bodies", lambda given: _body(given, vehicles), vehicles)
    keyed = _section(top, "nodes", lambda given: node_keys(given, top["format"] == 1), ChainMap(vehicles, bodies))
    window = top["window_samples"] or clock_window(list(keyed.values()), top["sample_rate"])
    band, nodes, ends = Band(top["sample_rate"], top["center_freq_hz"], top["seed"], window), list[Node](), []
    for name, keys in keyed.items():
        with at(f"nodes.{name}"):
            ends.append(node_end(keys, bodies, vehicles))
            nodes.append(make_node(name, keys, band, nodes))
    world = _world(band, {"vehicles": vehicles, "bodies": bodies, "nodes": keyed}, ends)
    named = {node.name: node for node in nodes}
    linker = Linker(top, band, named, ends, world, _losses_db(top, list(named), folder), folder)
    links = linker.links(wanted)
    if not links and wanted is None:
        raise ValueError("no node hears another: give the nodes places, or give default_link or links")
    warn_of_one_point(world, named, links.values(), 0)
    linked = {end for link in links.values() for end in (link.source, link.target)}
    for name in named.keys() - linked if top["format"] > 1 and wanted is None else ():
        warn(f"nodes.{name} has no link: give it a place, or give default_link or links")
    _check_endpoints(nodes, top["control"])
    files = sorted(linker.files) + ([folder / top["losses_file"]] if top["losses_file"] else [])
    return Plan(top, band, named, world, links, read_schedule(top["schedule"] or [], top["sample_rate"]), files)


def _format(document: dict[str, Any], top: dict[str, Any]) -> int:
    """A file that states none is of the first that has all its keys."""
    newer = [key for key in document if key not in _FORMAT_1]
    for name, node in top["nodes"].items():
        newer += [f"nodes.{name}.{key}" for key in (node if isinstance(node, dict) else ()) if key not in FORMAT_1_KEYS]
    newer += ["a link's reciprocal" for link in top["links"] or () if isinstance(link, dict) and "reciprocal" in link]
    if newer and top["format"] == 1:
        for name, node in top["nodes"].items():
            with at(f"nodes.{name}"):
                node_keys(node, needs_address=False)  # a slip of the pen is not a newer key
        raise ValueError(f"{str(newer[0])[:100]} needs format: 2")
    unaddressed = any(not isinstance(node, dict) or not {"tx", "rx"} & node.keys() for node in top["nodes"].values())
    return top["format"] or (2 if newer or unaddressed else 1)


def _section(top: dict[str, Any], section: str, read: Any, taken: Mapping[str, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, given in (top[section] or {}).items():
        with at(f"{section}.{name}"):
            found[unused(name, ChainMap(found, taken))] = read({} if given is None else given)  # type: ignore[arg-type]
    return found


def _body(given: Any, vehicles: Mapping[str, Any]) -> dict[str, Any]:
    keys = _BODY.read(given)
    return keys | {"vehicle": keys["vehicle"] and vehicle_named(keys["vehicle"], vehicles)}


def _world(band: Band, sections: dict[str, dict[str, Any]], ends: list[End]) -> World:
    movers, rides_in, spots = {}, {}, list[Spot | None]()
    for (name, keys), end in zip(sections["nodes"].items(), ends):
        if end.body:
            forward, left, up = PLACES[str(end.place)]
            inwards_m = keys["implant_depth_m"] * bool(end.implant) * (-1 if end.place == "back" else 1)
            spots.append(Spot(end.body, (forward - inwards_m, left, up), end.place == "back"))
        else:
            spots.append(Spot(name) if end.vehicle or any(keys[key] is not None for key in PLACE_KEYS) else None)
    own = {spot.mover for spot in spots if spot}
    for section, known in (("vehicles", VEHICLE_KEYS), ("bodies", BODY_KEYS), ("nodes", PLACE_KEYS)):
        for name, keys in sections[section].items():
            if section != "nodes" or name in own:
                with at(f"{section}.{name}"):
                    if not band.center_freq_hz:
                        raise ValueError("a place needs center_freq_hz at the top of the file, for its Doppler")
                    movers[name] = Mover.planned(
                        {key: keys[key] for key in known}, band.sample_rate, band.center_freq_hz
                    )
                if keys.get("vehicle"):
                    rides_in[name] = keys["vehicle"].strip().lower()
    return World(band.sample_rate, band.center_freq_hz or 0, movers, rides_in, spots)


def _losses_db(top: dict[str, Any], names: list[str], folder: Path) -> np.ndarray:
    if top["losses_db"] is not None and top["losses_file"]:
        raise ValueError("give losses_db or losses_file, not both")
    if top["losses_file"]:
        with at("losses_file"):
            losses_db = read_losses(folder / top["losses_file"], names)
    else:
        try:
            losses_db = np.array(top["losses_db"] or np.full((len(names), len(names)), np.nan), float)
        except (TypeError, ValueError, OverflowError):
            losses_db = np.zeros(0)
        if losses_db.shape != (len(names), len(names)):
            raise refusal("losses_db", top["losses_db"], f"{len(names)} rows of as many numbers, in the nodes' order")
    for source, target in np.argwhere((losses_db < 0) & ~np.eye(len(names), dtype=bool)):
        raise ValueError(f"the loss from {names[source]} to {names[target]} is below 0 dB; give losses, not gains")
    return losses_db


def _check_endpoints(nodes: list[Node], control: str | None) -> None:
    uses = Counter([*(address for node in nodes for address in node.tx + node.rx), control])
    for node in nodes:
        for side, endpoints in (("tx", node.tx), ("rx", node.rx)):
            if repeated := [address for address in endpoints if uses[address] > 1]:
                raise ValueError(f"nodes.{node.name}: {side} uses {repeated[0]}, and so does another endpoint")
