"""Channels from text: `KIND:key=value,...`, and the keywords that name users' files."""

import dataclasses
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..io.profiles import read_profile
from ..io.responses import read_responses
from ..io.traces import TRACE_VALUES, read_trace
from ..models.fritchman import FritchmanModel
from ..models.trace import GAP_RULES
from ..seeds import child_seed
from ..settings import POSITIVE, Choice, Number, Setting, Text, check_all
from .base import Channel
from .chain import Chain
from .kinds import KINDS
from .stage_text import parse_settings, split_items

Stage = tuple[str, dict[str, Any]]


def _trace_settings(purpose: str, **options: Any) -> dict[str, Setting]:
    rows: dict[str, tuple[Any, ...]] = {
        "trace_file": (None, Text(), "Trace file", f"CSV, NPY or MAT, in dB, {purpose}."),
        "trace_column": (None, Text(), "Column", "By name, or counted from 0."),
        "trace_values": (None, Choice(TRACE_VALUES), "Values", "castalia is losses 5 ms apart."),
        "trace_step_s": (None, POSITIVE, "Step (s)", "If the file has no time_s column."),
        "trace_gaps": ("interpolate", Choice(GAP_RULES), "Fill gaps by", "floor is the trace's lowest level."),
        "trace_gap_value": (None, Number(), "Gap marker", "A value that stands for a lost packet."),
    }
    return {name: Setting(*row, **options) for name, row in rows.items()}


FILE_SETTINGS: dict[str, dict[str, Setting]] = {
    "tdl": {
        "profile_file": Setting(None, Text(), "Profile file", "CSV with delay_ns, power_db and k_factor.", rare=True)
    },
    "uwb": {"response_file": Setting(None, Text(), "Replay file", "Stored responses, in place of a model.", rare=True)},
    "body": _trace_settings("to replay", when={"model": ("trace",)}),
    "fritchman": _trace_settings("to fit the model to, with its mean power at 0 dB", rare=True),
}


def build(kind: str, /, **settings: Any) -> Channel:
    """A channel of one kind. It takes the keywords of its class, and those in FILE_SETTINGS."""
    kind = Choice(KINDS)("kind", kind)
    declared = FILE_SETTINGS.get(kind, {})
    check_all(kind, {**KINDS[kind].SETTINGS, **declared}, settings)
    files = check_all(kind, declared, {name: settings.pop(name, each.default) for name, each in declared.items()})
    if files.get("profile_file"):
        settings["profile"] = read_profile(files["profile_file"])
    if files.get("response_file"):
        settings["model"] = read_responses(files["response_file"])
        settings = {**dict(zip(("num_rx", "num_tx"), settings["model"].gains.shape[1:3])), **settings}
    if files.get("trace_file") and (kind == "fritchman" or str(settings.get("model", "trace")).lower() == "trace"):
        trace = read_trace(*files.values())
        if kind == "body":
            settings["trace"] = trace
        else:
            settings["model"] = FritchmanModel.fit(trace.gain_db, trace.step_s, settings.get("threshold_db", -10), True)
    return KINDS[kind](**settings)


def build_chain(stages: Iterable[Stage], sample_rate: float, seed: int | None = None) -> Chain:
    """With `seed`, each stage that has none gets its own from it."""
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
    main = [name for name in ("name", "profile", "model") if name in KINDS[kind].SETTINGS]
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
    if dataclasses.is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value) if field.repr}
    if isinstance(value, np.ndarray):
        return (value.astype(str) if value.dtype.kind == "c" else value).tolist()
    return value
