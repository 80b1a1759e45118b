"""Write the GRC block files, docs/blocks.md and docs/models.md from the declarations in the code.

Run it with .venv/bin/python after changing a setting or a model. A test fails while the files are stale.
"""

import inspect
from dataclasses import dataclass, field, replace
from pathlib import Path

import yaml

from gnuradio import wbanchan
from gnuradio.wbanchan._channel_block import BLOCK_SETTINGS
from wbanchan.channels.kinds import KINDS
from wbanchan.channels.stages import FILE_SETTINGS
from wbanchan.models.catalogue import catalogue
from wbanchan.settings import ANTENNAS, POSITIVE, REQUIRED, Choice, Flag, Number, Setting, Text

ROOT = Path(__file__).resolve().parents[1]
NOTICE = "Written by scripts/generate.py; change the code, not this file."

# What GRC starts with, where Python has no default or the value is one of several alternatives.
STARTS = {
    "sample_rate": "samp_rate", "seed": "-1", "distance_m": "0.3", "waypoints": "[[0, 0.2], [5, 1.0]]",
    "speed_kmh": "30", "snr_db": "20", "ebn0_db": "10", "hrp_channel": "5", "delay_spread_s": "100e-9",
    "delays_s": "[0, 2.5e-6]", "powers_db": "[0, -3]",
}  # fmt: skip
SHOWN_ON_THE_BLOCK = {
    "name", "profile", "model", "doppler_hz", "speed_kmh", "distance_m", "position", "action", "noise_dbfs", "snr_db",
    "ebn0_db", "block_len", "shadowing", "tx_power_dbm", "address", "pattern", "delay_s", "ceiling",
}  # fmt: skip


@dataclass
class Block:
    name: str
    label: str
    settings: dict[str, Setting]
    inputs: list[dict]
    outputs: list[dict]
    ports: str
    exclusive: tuple[tuple[str, ...], ...] = ()
    asserts: list[str] = field(default_factory=list)

    @property
    def purpose(self) -> str:
        return "\n\n".join(
            " ".join(part.split()) for part in inspect.getdoc(getattr(wbanchan, self.name)).split("\n\n")
        )


def stream(count: str = "", **more) -> dict:
    return {"domain": "stream", "dtype": "complex", **({"multiplicity": f"${{ {count} }}"} if count else {}), **more}


def message(name: str) -> dict:
    return {"domain": "message", "id": name, "optional": True}


def channel_block(name: str, label: str) -> Block:
    block = getattr(wbanchan, name)
    kind = KINDS[block.KIND]
    settings = {**kind.SETTINGS, **FILE_SETTINGS.get(block.KIND, {}), **BLOCK_SETTINGS}
    settings.pop("trace", None)  # a Python object; GRC takes trace_file
    counts = ("num_tx", "num_rx") if "num_tx" in settings else ("", "")
    if name in ("awgn", "path_loss"):
        counts = ("num_antennas", "num_antennas")
    else:
        del settings["num_antennas"]
    outputs, ports = (
        [stream(counts[1])],
        "One complex input and output for each antenna. `cmd` takes a PMT dict of live settings.",
    )
    if block.GAIN_OUTPUT:
        outputs.append(stream(label="gain", optional=True))
        ports += " The optional `gain` output is the gain that was applied."
    if name == "awgn":
        del settings["publish_rate_hz"]
    else:
        outputs.append(message("channel"))
        ports += " `channel` publishes the true impulse response."
    asserts = ["abs(doppler_hz) <= sample_rate / 10"] if name in ("tdl_fading", "uwb_channel") else []
    return Block(name, label, settings, [stream(counts[0]), message("cmd")], outputs, ports, kind.EXCLUSIVE, asserts)


def plain_block(name: str, label: str, inputs: list, outputs: list, ports: str, **rows: tuple) -> Block:
    """The defaults come from the constructor."""
    parameters = inspect.signature(getattr(wbanchan, name)).parameters
    defaults = {key: REQUIRED if each.default is each.empty else each.default for key, each in parameters.items()}
    return Block(
        name, label, {key: Setting(default, *rows[key]) for key, default in defaults.items()}, inputs, outputs, ports
    )


def all_blocks() -> list[Block]:
    count, antennas = Number(1, whole=True), (ANTENNAS, "Antennas", "An input and an output each.")
    tap = {
        "address": (Text(), "Address", "tcp://HOST:PORT, ipc://PATH, or a port on loopback."),
        "pass_tags": (Flag(), "Pass tags", "A header with the sample index and the tags. Both ends must agree."),
        "bind": (Flag(), "Bind", "Otherwise connect. One end binds."),
        "key": (Text(), "Key", "The topic, for pub and sub."),
        "queue_messages": (count, "Queue (messages)", "ZeroMQ's high-water mark."),
    }
    each_antenna = (
        [stream("num_antennas")],
        [stream("num_antennas")],
        "One complex input and output for each antenna.",
    )
    # fmt: off
    return [
        channel_block("tdl_fading", "TDL Fading"), channel_block("uwb_channel", "UWB Channel"),
        channel_block("body_fading", "Body Fading"), channel_block("fritchman", "Fritchman Channel"),
        channel_block("path_loss", "Path Loss"), channel_block("awgn", "AWGN"),
        channel_block("scenario", "IEEE Scenario"),
        plain_block("zmq_tap_out", "ZMQ Tap Out", [stream()], [stream(optional=True)], "A complex input, and its copy.",
                    pattern=(Choice(("pub", "push")), "Pattern", "The socket's type."), **tap),
        plain_block("zmq_tap_in", "ZMQ Tap In", [], [stream()], "One complex output.",
                    pattern=(Choice(("sub", "pull")), "Pattern", "The socket's type."), **tap,
                    fill_gaps=(Flag(), "Fill gaps with zeros", "So that time stays right."),
                    max_gap=(Number(0, whole=True), "Longest gap (samples)", "A longer jump counts as a restart.")),
        plain_block("loop_timer", "USRP Loop Timer", *each_antenna, num_antennas=antennas,
                    sample_rate=(POSITIVE, "Sample rate (Hz)", "The radio's actual rate."),
                    delay_s=(POSITIVE, "Loop delay (s)", "From receiving a sample to sending it.")),
        plain_block("limiter", "Limiter", *each_antenna, num_antennas=antennas,
                    ceiling=(POSITIVE, "Ceiling", "The largest I or Q.")),
        plain_block("response_to_powers", "True Channel to Powers", [message("channel")], [message("powers")],
                    "Messages in and out.", length=(count, "Taps", "How many to show."),
                    floor_db=(Number(), "Floor (dB)", "The level of an empty tap.")),
        plain_block("tag_to_level", "Tag to Level", [stream()], [stream(dtype="float")],
                    "A tagged stream in; its level out.", key=(Text(), "Tag key", "Of tags whose value is a number.")),
        plain_block("packet_meter", "Packet Meter", [stream(label="sent"), message("received")],
                    [stream(dtype="float")], "The sent stream and the received PDUs in; a percentage out.",
                    packet_tag=(Text(), "Packet tag", "The key that marks a packet's start."),
                    window=(count, "Window (packets)", "How many to average over.")),
    ]
    # fmt: on


def parameter(block: Block, name: str, declared: Setting) -> dict:
    group = next((group for group in block.exclusive if name in group), None)
    conditions = [f"{group[0]}_as == {name!r}"] if group else []
    conditions += [f"{other}.lower() in {tuple(names)!r}" for other, names in declared.when.items()]
    if (block.name, name) == ("tdl_fading", "center_freq_hz"):
        declared, conditions = replace(declared, default=2.4e9, rare=False), ["doppler_hz_as == 'speed_kmh'"]
    default, check = declared.default, declared.check
    if default is None or default is REQUIRED:
        default = STARTS.get(name)
    entry = {"id": name, "label": declared.label, **({"category": "More"} if declared.rare else {})}
    if isinstance(check, Choice):  # as a string with options, so that a variable can stand in for the menu
        options = [*([""] if default is None else []), *check.names]
        entry |= {
            "dtype": "string",
            "default": default or "",
            "options": options,
            "option_labels": [o or "(default)" for o in options],
        }
    elif isinstance(check, Text):
        entry |= {"dtype": "file_open" if name.endswith("_file") else "string", "default": default or ""}
    elif isinstance(check, Flag) and default is not None:
        entry |= {
            "dtype": "bool",
            "default": str(default),
            "options": ["False", "True"],
            "option_labels": ["No", "Yes"],
        }
    elif isinstance(check, Number) and default is not None:
        entry |= {
            "dtype": "int" if check.whole else "real",
            "default": f"{default:g}" if type(default) is float else str(default),
        }
    else:
        entry |= {"dtype": "raw", "default": str(default)}
    shown = (
        "none" if name in SHOWN_ON_THE_BLOCK and not declared.rare and entry["default"] not in ("", "None") else "part"
    )
    return entry | {"hide": f"${{ {shown!r} if {' and '.join(conditions)} else 'all' }}" if conditions else shown}


def block_yaml(block: Block) -> str:
    parameters, arguments, asserts = [], [], list(block.asserts)
    for name, declared in block.settings.items():
        group = next((group for group in block.exclusive if name in group), None)
        if group and name == group[0]:
            labels = [block.settings[each].label for each in group]
            parameters.append(
                {
                    "id": f"{name}_as",
                    "label": "Given as",
                    "dtype": "enum",
                    "default": name,
                    "options": list(group),
                    "option_labels": labels,
                    "hide": "part",
                }
            )
        parameters.append(entry := parameter(block, name, declared))
        argument = f"    {name}=${{{name}}},"
        arguments += [f"% if str({group[0]}_as) == {name!r}:", argument, "% endif"] if group else [argument]
        if isinstance(check := declared.check, Number) and entry["dtype"] != "raw":
            if check.low > -float("inf"):
                asserts.append(f"{name} {'>' if check.above_low else '>='} {check.low:.10g}")
            if check.high < 2**40:
                asserts.append(f"{name} <= {check.high:.10g}")
    # Hidden values still pass, so that a menu can change live. `from_grc` keeps them from raising warnings.
    maker = f"wbanchan.{block.name}" + (".from_grc" if hasattr(getattr(wbanchan, block.name), "from_grc") else "")
    meanings = "\n".join(f"{declared.label}, {name}: {declared.help}" for name, declared in block.settings.items())
    description = {
        "id": f"wbanchan_{block.name}",
        "label": block.label,
        "category": "[WBAN Channels]",
        "flags": ["python"],
        "parameters": parameters,
        "inputs": block.inputs,
        "outputs": block.outputs,
        "asserts": [f"${{ {rule} }}" for rule in asserts],
        "templates": {
            "imports": "from gnuradio import wbanchan",
            "make": "\n".join([f"{maker}(", *arguments, ")"]),
            "callbacks": [f"set_{name}(${{{name}}})" for name, declared in block.settings.items() if declared.live],
        },
        "documentation": f"{block.purpose}\n\n{block.ports}\n\n{meanings}",
        "file_format": 1,
    }
    kept = {key: value for key, value in description.items() if value}
    return f"# {NOTICE}\n" + yaml.dump(kept, Dumper=BlockDumper, sort_keys=False, width=120, default_flow_style=None)


class BlockDumper(yaml.SafeDumper):
    def ignore_aliases(self, data) -> bool:
        return True

    def represent_scalar(self, tag, value, style=None):
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)


def table(rows: list[tuple[str, ...]]) -> str:
    lines = [rows[0], ["---"] * len(rows[0]), *([f"`{row[0]}`", *row[1:]] for row in rows[1:])]
    return "\n".join(f"| {' | '.join(cells)} |".replace("*", r"\*") for cells in lines)


def generated_files() -> dict[Path, str]:
    blocks = all_blocks()
    reference = [
        f"<!-- {NOTICE} -->\n# Block reference",
        "The blocks are in `gnuradio.wbanchan`, and under [WBAN Channels] in GRC. A channel block takes the "
        "keywords of its\n"
        "class, which are also the keys of `--channel`. A live setting has a `set_` method and works on the `cmd` "
        "port.",
    ]
    for block in blocks:
        rows = [
            ("Setting", "Default", "Live", "Meaning"),
            *((name, *each.summary()) for name, each in block.settings.items()),
        ]
        kind = getattr(getattr(wbanchan, block.name), "KIND", None)
        names = [f"Class `wbanchan.{KINDS[kind].__name__}`, stage `{kind}`."] if kind else []
        reference += [f"## {block.name}", *names, block.purpose.replace("*", r"\*"), block.ports, table(rows)]
    models = [
        f"<!-- {NOTICE} -->\n# Models",
        "*Published* numbers are the source's own, *derived* ones were computed here from published ones, and "
        "*assumed*\n"
        "ones are in no source. `wbanchan list` prints the same tables.",
        *(f"## {kind}\n\n{table(rows)}" for kind, rows in catalogue().items()),
    ]
    return {
        **{ROOT / "grc" / f"wbanchan_{block.name}.block.yml": block_yaml(block) for block in blocks},
        ROOT / "docs" / "blocks.md": "\n\n".join(reference) + "\n",
        ROOT / "docs" / "models.md": "\n\n".join(models) + "\n",
    }


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
