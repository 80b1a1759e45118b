"""A node: its keys, and the stages between its stack and the air."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..channels.awgn import NOISE_DBFS, Awgn
from ..channels.base import Channel
from ..channels.front_end import FrontEnd
from ..channels.oscillator import Oscillator
from ..channels.path_loss import PathLoss
from ..doubts import collecting, warn
from ..models.budget import LinkBudget
from ..models.places import PLACES, VEHICLE_PLACES, End
from ..seeds import child_seed
from ..settings import ANTENNAS, DECIBELS, NOT_NEGATIVE, POSITIVE, Choice, Flag, Number, Text, check_all
from .addresses import endpoint
from .crystal import NodeOscillator
from .keys import MAPPING, Keys
from .motion import PLACE_KEYS

PATTERNS = ("srsran", "req-rep", "push-pull", "pub-sub")
SENDING, RECEIVING = ("tx_front_end", "tx_oscillator", "tx_gain"), ("rx_oscillator", "noise", "rx_gain", "rx_front_end")

_LONGEST_WINDOW = 2**14


def _endpoints(name: str, value: Any) -> list[str]:
    addresses = value if isinstance(value, list) else [value]
    ANTENNAS(f"the number of {name} addresses", len(addresses) or 1)
    return [endpoint(name, address) for address in addresses]


def _settings_of(kind: type[Channel], *fixed: str) -> Any:
    declared = {name: each for name, each in kind.SETTINGS.items() if name not in ("seed", "side", *fixed)}
    return lambda name, value: check_all(name, declared, MAPPING(name, value)) and dict(value)


_WIRE = {
    "tx": (None, _endpoints), "rx": (None, _endpoints), "pattern": ("srsran", Choice(PATTERNS)),
    "pass_tags": (False, Flag()), "bind_tx": (False, Flag()), "bind_rx": (True, Flag()), "limit": (None, POSITIVE),
    "optional": (False, Flag()), "timeout_s": (1.0, POSITIVE),
}  # fmt: skip
RADIO_KEYS = {
    "noise_dbfs": (None, NOISE_DBFS), "noise_figure_db": (None, NOT_NEGATIVE), "tx_power_dbm": (0.0, DECIBELS),
    "input_dbfs": (0.0, DECIBELS), "tx_gain_db": (0.0, DECIBELS), "rx_gain_db": (0.0, DECIBELS),
    "ppm": (None, Oscillator.SETTINGS["ppm"].check), "front_end": (None, _settings_of(FrontEnd)),
    "oscillator": (None, _settings_of(Oscillator, "sample_rate", "center_freq_hz", "window_samples", "ppm")),
}  # fmt: skip
_WHERE = {
    "antennas": (None, ANTENNAS), "body": (None, Text()), "vehicle": (None, Text()), "place": (None, Text()),
    "implant": (None, Choice(("deep", "near"))), "implant_depth_m": (0.05, Number(0.05, 0.5)), **PLACE_KEYS,
}  # fmt: skip
NODE = Keys("a node", _WIRE | RADIO_KEYS | _WHERE)
FORMAT_1_KEYS = {*_WIRE, "noise_dbfs"}

# Keys that have an effect only beside another.
_NEEDS = {"limit": "rx", "bind_rx": "rx", "bind_tx": "tx", "timeout_s": "optional", "implant_depth_m": "implant"}
_OF_ONE_SIDE = {
    "rx": ("noise_dbfs", "noise_figure_db", "rx_gain_db"),
    "tx": ("tx_power_dbm", "input_dbfs", "tx_gain_db"),
}


@dataclass(frozen=True)
class Band:
    """What all nodes share."""

    sample_rate: float
    center_freq_hz: float | None
    seed: int
    window: int  # of every crystal; 0 if there is none


@dataclass(frozen=True, eq=False)
class Node:
    name: str
    number: int
    tx: list[str]  # where the node's samples come from, one endpoint for each antenna
    rx: list[str]
    pattern: str
    pass_tags: bool
    bind_tx: bool
    bind_rx: bool
    limit: float | None
    optional: bool
    timeout_s: float
    inputs: slice  # its rows among the network's
    outputs: slice
    keys: Mapping[str, Any]
    stages: Mapping[str, Channel]  # those of SENDING and RECEIVING that it has

    @property
    def num_tx(self) -> int:
        return self.inputs.stop - self.inputs.start

    @property
    def num_rx(self) -> int:
        return self.outputs.stop - self.outputs.start

    @property
    def sends(self) -> bool:
        return bool(self.tx or not self.rx)

    @property
    def receives(self) -> bool:
        return bool(self.rx or not self.tx)

    @property
    def crystals(self) -> list[NodeOscillator]:
        """The stages of its transmitter's and its receiver's clock, or none if it keeps the network's time."""
        return [stage for stage in self.stages.values() if isinstance(stage, NodeOscillator)]

    @property
    def noise(self) -> Any:
        return self.stages.get("noise")

    @property
    def noise_dbfs(self) -> float:
        """Before its gain, where 0 dBFS is 0 dBm."""
        return self.noise.level_dbfs if self.noise else -math.inf

    def changed(self, changes: dict[str, Any], band: Band, clocks: tuple[int, int]) -> tuple["Node", list[Any]]:
        """The node with these radio keys, and drafts of its stages. `clocks` are those of its two sides."""
        keys = {**self.keys, **changes}
        for name in {"oscillator", "front_end"} & changes.keys():
            keys[name] = {**(self.keys[name] or {}), **(changes[name] or {})}
        for name, rival in (("noise_dbfs", "noise_figure_db"), ("noise_figure_db", "noise_dbfs")):
            keys[rival] = None if name in changes and rival not in changes else keys[rival]
        stages, before = dict(self.stages), _stage_settings(self.keys, band)
        drafts: list[tuple[Channel, Channel]] = []
        for name, settings in _stage_settings(keys, band).items():
            if name not in stages and name.endswith("oscillator") and (band.window or "ppm" in settings):
                raise ValueError("this node started without a crystal; give it a ppm, such as 0, in the link file")
            if name not in stages:
                stages[name] = _stage(name, {}, self.name, band)
            stages[name].catch_up(clocks[name in RECEIVING])
            differing = {
                key: value for key, value in settings.items() if repr(before.get(name, {}).get(key)) != repr(value)
            }
            stage = stages[name]
            with _own_doubts_only():
                if isinstance(stage, NodeOscillator):  # its rate changes once, at a time that neither side has passed
                    drafts.append((stage, stage.drafted_from(max(clocks), differing)))
                else:
                    drafts.append((stage, stage.drafted(**differing)))
        for name in {"noise", "tx_gain", "rx_gain"} & stages.keys() - _stage_settings(keys, band).keys():
            stages[name].catch_up(clocks[name in RECEIVING])
            neutral = {"noise_dbfs": -math.inf} if name == "noise" else {"gain_db": 0}
            drafts += [(stages[name], stages[name].drafted(**neutral))] * (name in before)
        return replace(self, keys=keys, stages=stages), drafts


def node_keys(given: Any, needs_address: bool) -> dict[str, Any]:
    keys = NODE.read(given or {})
    addressed = keys["tx"] or keys["rx"]
    needs = _NEEDS | {key: side for side, names in _OF_ONE_SIDE.items() for key in names if addressed}
    for key, needed in needs.items():
        if (given or {}).get(key) is not None and not keys[needed]:
            warn(f"{key} has no effect without {needed}", key)
    if needs_address and not addressed:
        raise ValueError("a node needs tx, rx or both")
    if keys["pass_tags"] and keys["pattern"] == "srsran":
        raise ValueError("pass_tags does not go with the srsran pattern, whose messages are bare samples")
    for side in ("tx", "rx"):
        if keys["antennas"] and keys[side] and len(keys[side]) != keys["antennas"]:
            raise ValueError(f"antennas is {keys['antennas']}, but {side} has {len(keys[side])} addresses")
    return keys


def node_end(keys: dict[str, Any], bodies: Mapping[str, Any], vehicles: Mapping[str, Any]) -> End:
    if keys["body"] is not None:
        for key in (key for key in ("vehicle", *PLACE_KEYS) if keys[key] is not None):
            raise ValueError(f"give body or {key}, not both; a worn node goes where its body goes")
        body = Choice(bodies)("body", keys["body"]) if bodies else _no_such("body", keys["body"], "bodies")
        if keys["place"] is None:
            raise ValueError(f"a node on a body needs a place, one of: {', '.join(PLACES)}")
        return End(body, bodies[body]["vehicle"], Choice(PLACES)("place", keys["place"]), keys["implant"])
    for key in (key for key in ("implant", "place")[: 2 - bool(keys["vehicle"])] if keys[key] is not None):
        raise ValueError(f"{key} needs body")
    if keys["vehicle"] is None:
        return End()
    return End(
        None, vehicle_named(keys["vehicle"], vehicles), Choice(VEHICLE_PLACES)("place", keys["place"] or "cabin")
    )


def vehicle_named(name: str, vehicles: Mapping[str, Any]) -> str:
    return Choice(vehicles)("vehicle", name) if vehicles else _no_such("vehicle", name, "vehicles")


def _no_such(key: str, name: str, section: str) -> Any:
    raise ValueError(f"{key}={name[:60]!r} is not known, as the file has no {section}")


def clock_window(all_keys: list[dict[str, Any]], sample_rate: float) -> int:
    """As an oscillator's own, for the worst crystal, but never so long that it buries a burst."""
    drifting = [
        keys for keys in all_keys if keys["ppm"] is not None or (keys["oscillator"] or {}).get("drift_ppm_per_s")
    ]
    worst_ppm = max((max(abs(keys["ppm"] or 0), 10) for keys in drifting), default=0)
    return min(math.ceil(round(20e-6 * worst_ppm * sample_rate, 6)), _LONGEST_WINDOW)


def make_node(name: str, keys: dict[str, Any], band: Band, earlier: list[Node]) -> Node:
    tx, rx = keys["tx"] or [], keys["rx"] or []
    num_tx, num_rx = (len(side) or keys["antennas"] or max(len(tx), len(rx), 1) for side in (tx, rx))
    first_in, first_out = (earlier[-1].inputs.stop, earlier[-1].outputs.stop) if earlier else (0, 0)
    stages = {stage: _stage(stage, settings, name, band) for stage, settings in _stage_settings(keys, band).items()}
    rows = slice(first_in, first_in + num_tx), slice(first_out, first_out + num_rx)
    wire: dict[str, Any] = {key: keys[key] for key in _WIRE} | {"tx": tx, "rx": rx}
    return Node(name, len(earlier), inputs=rows[0], outputs=rows[1], keys=keys, stages=stages, **wire)


def _stage_settings(keys: Mapping[str, Any], band: Band) -> dict[str, dict[str, Any]]:
    """For each stage that the node needs."""
    if keys["noise_dbfs"] is not None and keys["noise_figure_db"] is not None:
        raise ValueError("give noise_dbfs or noise_figure_db, not both")
    found: dict[str, dict[str, Any]] = {}
    if keys["noise_dbfs"] is not None:
        found["noise"] = {"noise_dbfs": keys["noise_dbfs"]}
    elif keys["noise_figure_db"] is not None:
        found["noise"] = {
            "noise_dbfs": LinkBudget(band.sample_rate, 0, noise_figure_db=keys["noise_figure_db"]).noise_dbm
        }
    gains_db = {
        "tx_gain": keys["tx_power_dbm"] - keys["input_dbfs"] - keys["tx_gain_db"],
        "rx_gain": keys["rx_gain_db"],
    }
    found |= {name: {"gain_db": gain_db} for name, gain_db in gains_db.items() if gain_db}
    if crystal := {**(keys["oscillator"] or {}), **({} if keys["ppm"] is None else {"ppm": keys["ppm"]})}:
        shifts = {key: -Number()(key, crystal[key]) for key in ("offset_hz", "drift_hz_per_s") if key in crystal}
        found |= {"tx_oscillator": crystal, "rx_oscillator": crystal | shifts}
    if parts := keys["front_end"]:
        amplifier, converter = (
            ("amplifier", "saturation_dbfs", "smoothness", "saleh_coefficients"),
            ("adc_bits", "full_scale"),
        )
        found["tx_front_end"] = {key: value for key, value in parts.items() if key not in converter}
        found["rx_front_end"] = {key: value for key, value in parts.items() if key not in amplifier}
    return found


def _stage(name: str, settings: dict[str, Any], node: str, band: Band) -> Channel:
    seed, (side, _, kind) = child_seed(band.seed, "node", node), name.partition("_")
    with _own_doubts_only():
        if name == "noise":
            return Awgn(**{"noise_dbfs": -math.inf} | settings, seed=seed)
        if kind == "gain":
            return PathLoss(sample_rate=band.sample_rate, model="none", seed=seed, **settings)
        if kind == "front_end":
            return FrontEnd(side=side, **settings)
        shared = {"sample_rate": band.sample_rate, "center_freq_hz": band.center_freq_hz, "side": side}
        oscillator = NodeOscillator if band.window else Oscillator
        return oscillator(**shared, window_samples=band.window or None, seed=child_seed(seed, side), **settings)


@contextlib.contextmanager
def _own_doubts_only() -> Iterator[None]:
    """What was filled in here need not have an effect."""
    with collecting() as doubts:
        yield
    for doubt in doubts:
        if doubt.idle_setting not in ("side", "center_freq_hz"):
            warn(*doubt)
