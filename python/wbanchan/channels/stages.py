"""Channels from text: `KIND:key=value,...`, and the keywords that name users' files."""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..doubts import collecting, warn
from ..io.measured import PHASES
from ..io.paths import read_paths
from ..io.profiles import read_profile
from ..io.responses import read_responses
from ..io.traces import TRACE_VALUES, read_trace
from ..models.fritchman import FritchmanModel
from ..models.paths import PathTable
from ..models.scenarios import SCENARIOS, UWB_SCENARIOS
from ..models.tdl import PROFILES
from ..models.trace import GAP_RULES
from ..models.uwb import MODELS
from ..seeds import child_seed
from ..settings import POSITIVE, Choice, Number, Setting, Text, check_all, same
from ..tracks.loss import LossTrack
from .base import Channel
from .chain import Chain
from .kinds import KINDS
from .scenario import Scenario
from .stage_text import parse_settings, split_items

Stage = tuple[str, dict[str, Any]]


MAX_STAGES = 64

_INDEX = Number(0, whole=True)
_MOST_DESCRIBED = 1000  # values of a table of paths; a larger one is only named
_VALUE_WORDS = {"gain": "Gains in dB", "loss": "Losses in dB", "castalia": "Castalia: losses 5 ms apart"}
_PHASE_WORDS = {"random": "Random for each tap", "zero": "Zero for all"}
_GAP_WORDS = {"interpolate": "A straight line", "hold": "The last value", "floor": "The lowest level"}


def _trace_settings(purpose: str, **options: Any) -> dict[str, Setting]:
    """In the order of the arguments of `read_trace`."""
    # fmt: off
    return {
        "trace_file": Setting(None, Text(), "Trace file", f"CSV, NPY or MAT, in dB, {purpose}.", **options),
        "trace_column": Setting(None, Text(), "Column", "By name, or counted from 0.", **options),
        "trace_values": Setting(
            None, Choice(TRACE_VALUES), "Values", "castalia is losses 5 ms apart.", words=_VALUE_WORDS, **options),
        "trace_step_s": Setting(None, POSITIVE, "Step (s)", "If the file has no time_s column.", **options),
        "trace_gaps": Setting(
            "interpolate", Choice(GAP_RULES), "Fill gaps by", "floor is the trace's lowest level.", words=_GAP_WORDS,
            **options),
        "trace_gap_value": Setting(None, Number(), "Gap marker", "A value that stands for a lost packet.", **options),
        "trace_node": Setting(
            None, Number(1, whole=True), "Castalia node", "In place of the column: node 1 is the first.", **options),
    }
    # fmt: on


FILE_SETTINGS: dict[str, dict[str, Setting]] = {
    "tdl": {
        "profile_file": Setting(None, Text(), "Profile file", "CSV with delay_ns, power_db and k_factor.", rare=True)
    },
    "uwb": {
        "response_file": Setting(None, Text(), "Replay file", "Stored responses, in place of a model.", rare=True),
        "response_phase": Setting(
            None, Choice(PHASES), "Phase", "For a file of magnitudes alone.", rare=True, words=_PHASE_WORDS
        ),
        "response_spacing_s": Setting(None, POSITIVE, "Tap spacing (s)", "For a response in each row.", rare=True),
    },
    "paths": {
        "paths_file": Setting(None, Text(), "Paths file", "CSV, NPZ or MAT, or a DeepMIMO folder, in place of a case."),
        "paths_rx": Setting(None, _INDEX, "Receiver", "Of several in the file, or DeepMIMO's user.", rare=True),
        "paths_tx": Setting(None, _INDEX, "Transmitter", "Of several in the file.", rare=True),
        "paths_step_s": Setting(None, POSITIVE, "Step (s)", "Between snapshots that have no times.", rare=True),
        "paths_speed_kmh": Setting(None, POSITIVE, "Speed (km/h)", "Gives QuaDRiGa's snapshots times.", rare=True),
    },
    "body": _trace_settings("to replay", when={"model": ("trace",)}),
    "fritchman": _trace_settings("to fit the model to, with its mean power at 0 dB", rare=True),
}


def build(kind: str, /, **settings: Any) -> Channel:
    """A channel of one kind. It takes the keywords of its class, and those in FILE_SETTINGS."""
    kind = Choice(KINDS)("kind", kind)
    declared = FILE_SETTINGS.get(kind, {})
    with collecting():  # the class checks them again, and gives the doubts
        given = check_all(kind, {**KINDS[kind].SETTINGS, **declared}, settings)
    files = check_all(kind, declared, {name: settings.pop(name, each.default) for name, each in declared.items()})
    source = next(iter(files), "")
    if files.get(source) and (kind != "body" or given.get("model", "trace") == "trace"):
        name, read = _from_file(kind, files, given)
        if name in given and not same(given[name], KINDS[kind].SETTINGS[name].default):
            warn(f"{name} has no effect with {source}", name)
        settings[name] = read
        if kind == "uwb":
            settings = {**dict(zip(("num_rx", "num_tx"), read.gains.shape[1:3])), **settings}
        if kind == "fritchman":
            settings.pop("threshold_db", None)  # the fit has it
    else:
        why = f"with model={given.get('model')!r}" if files.get(source) else f"without {source}"
        for name in (name for name, value in files.items() if value != declared[name].default):
            warn(f"{name} has no effect {why}", name)
    return KINDS[kind](**settings)


def _from_file(kind: str, files: dict[str, Any], given: dict[str, Any]) -> tuple[str, Any]:
    """The setting that a kind's file stands for, and its value."""
    if kind == "tdl":
        return "profile", read_profile(files["profile_file"])
    if kind == "uwb":
        return "model", read_responses(*files.values())
    if kind == "paths":
        options = {name.removeprefix("paths_"): value for name, value in files.items()}
        return "paths", read_paths(options.pop("file"), **options)
    trace = read_trace(*files.values())
    if kind == "body":
        return "trace", trace
    even = trace.evenly_spaced()
    return "model", FritchmanModel.fit(even.gain_db, even.step_s, given.get("threshold_db", -10), normalize=True)


def is_wideband(stage: Stage) -> bool:
    """Whether it is for UWB, whose band is hundreds of megahertz."""
    kind, given = stage
    return kind == "uwb" or (kind == "scenario" and (_name(given) in UWB_SCENARIOS or _fading(given) in MODELS))


def has_antennas(stage: Stage) -> bool:
    """Whether it can take one number of antennas to another."""
    kind, given = stage
    return _fading(given) in {*MODELS, *PROFILES} if kind == "scenario" else "num_tx" in KINDS[kind].SETTINGS


def _name(scenario: dict[str, Any]) -> str:
    return Choice(SCENARIOS)("name", scenario.get("name", Scenario.SETTINGS["name"].default))


def _fading(scenario: dict[str, Any]) -> str | None:
    own = SCENARIOS[_name(scenario)].fading
    return Scenario.SETTINGS["fading"].checked("fading", scenario.get("fading")) or (own[-1] if own else None)


def files_read(stages: Iterable[Stage]) -> list[Path]:
    named = (value for kind, given in stages for key, value in given.items() if key.endswith("_file"))
    return [Path(value) for value in named if isinstance(value, str | Path) and Path(value).is_file()]


def build_chain(stages: Sequence[Stage], sample_rate: float, seed: int | None = None) -> Chain:
    """With `seed`, each stage that has none gets its own from it."""
    if len(stages) > MAX_STAGES:
        raise ValueError(f"there are {len(stages)} stages; the limit is {MAX_STAGES}")
    channels = []
    for number, (kind, given) in enumerate(stages):
        settings = {"seed": None if seed is None else child_seed(seed, "stage", number), **given}
        if POSITIVE("sample_rate", settings.pop("sample_rate", sample_rate)) != sample_rate:
            raise ValueError(f"{kind} has sample_rate={given['sample_rate']}, but the stream runs at {sample_rate:g}")
        if "sample_rate" in KINDS[kind].SETTINGS:
            settings["sample_rate"] = sample_rate
        channels.append(build(kind, **settings))
    return Chain(channels)


def parse_stage(text: str) -> Stage:
    """`tdl:profile=eva,doppler_hz=70`. A first item without a key is the profile, model or name: `tdl:eva`."""
    kind, _, rest = text.partition(":")
    kind, items = Choice(KINDS)("kind", kind), split_items(rest)
    main = [name for name in ("name", "profile", "model", "paths") if name in KINDS[kind].SETTINGS]
    if items and "=" not in items[0] and main:
        items[0] = f"{main[0]}={items[0]}"
    return kind, parse_settings(items)


def describe(channel: Channel) -> dict[str, Any]:
    """The kind and the settings, seed included, as JSON can hold them."""
    return {
        "kind": channel.KIND,
        **{name: _plain(value) for name, value in channel.settings.items() if value is not None},
    }


def _plain(value: Any) -> Any:
    if isinstance(value, PathTable) and math.prod(value.shape) > _MOST_DESCRIBED:
        return repr(value)
    if dataclasses.is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value) if field.repr}
    if isinstance(value, np.ndarray):
        return (value.astype(str) if value.dtype.kind == "c" else value).tolist()
    if isinstance(value, LossTrack):
        return "that of the stage before"
    return str(value) if isinstance(value, float) and math.isinf(value) else value  # JSON has no infinity
