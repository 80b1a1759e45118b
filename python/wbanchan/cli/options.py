"""What several subcommands share."""

import signal
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ..log import printable

PATH = click.Path(path_type=Path)

seed_option = click.option(
    "--seed", type=click.IntRange(0), help="Repeats the run. By default a fresh one is drawn and shown."
)


def channel_option(required: bool = True) -> Any:
    text = "A stage, such as tdl:profile=eva,doppler_hz=70. Repeat it for a chain. `wbanchan list KIND` shows the keys."
    return click.option(
        "--channel", "stages", multiple=True, required=required, metavar="KIND:KEY=VALUE,...", help=text
    )


def rate_from(stages: Sequence[Any], sample_rate: float | None, default_rates: dict[str, float]) -> float:
    """From the flag, else from a stage, else from `default_rates` by the first stage that is in it."""
    from ..settings import SAMPLE_RATE

    rates = [sample_rate, *(given.get("sample_rate") for _, given in stages)]
    rates += [*(default_rates.get(kind) for kind, _ in stages), default_rates.get("")]
    rate = next((rate for rate in rates if rate is not None), None)
    if rate is None:
        raise ValueError("the sample rate is not known; give --sample-rate")
    return SAMPLE_RATE("sample_rate", rate)


def chain_from(
    stages: Sequence[str], sample_rate: float | None, seed: int | None, default_rates: dict[str, float], target: Path
) -> Any:
    """The chain and its rate, for a command that writes `target`."""
    from ..channels.stages import build_chain, files_read, parse_stage
    from ..io.files import check_target

    parsed = [parse_stage(text) for text in stages]
    check_target(target, files_read(parsed))
    rate = rate_from(parsed, sample_rate, default_rates)
    return build_chain(parsed, rate, seed), rate


def named_paths(flag: str, items: Sequence[str]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for name, _, path in (item.partition("=") for item in items):
        if not path or name.lower() in found:
            raise ValueError(f"{flag} {name[:60]} " + ("is given twice" if path else "must be NODE=FILE"))
        found[name.lower()] = Path(path)
    return found


def on_stop_signals(handler: Any) -> None:
    """A hang-up too, unless `nohup` has asked to ignore it."""
    signal.signal(signal.SIGTERM, handler)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, handler)


def is_default(name: str) -> bool:
    return click.get_current_context().get_parameter_source(name) == click.core.ParameterSource.DEFAULT


def echo_table(rows: Sequence[Sequence[str]]) -> None:
    rows = [list(map(printable, row)) for row in rows]
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    for row in rows:
        click.echo("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
