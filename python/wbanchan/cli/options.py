"""What several subcommands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path)

seed_option = click.option(
    "--seed", type=click.IntRange(0), help="Repeats the run. By default a fresh one is drawn and shown."
)


def channel_option(required: bool = True) -> Any:
    text = "A stage, such as tdl:profile=eva,doppler_hz=70. Repeat it for a chain. `wbanchan list KIND` shows the keys."
    return click.option(
        "--channel", "stages", multiple=True, required=required, metavar="KIND:KEY=VALUE,...", help=text
    )


def chain_from(
    stages: Sequence[str], sample_rate: float | None, seed: int | None, default_rates: dict[str, float]
) -> Any:
    """The rate comes from the flag, else from a stage, else from `default_rates` by the first stage that is in it."""
    from ..channels.stages import build_chain, parse_stage
    from ..settings import POSITIVE

    parsed = [parse_stage(text) for text in stages]
    rates = [
        sample_rate,
        *(given.get("sample_rate") for _, given in parsed),
        *(default_rates.get(kind) for kind, _ in parsed),
    ]
    rate = next((rate for rate in rates if rate is not None), default_rates.get(""))
    if rate is None:
        raise ValueError("the sample rate is not known; give --sample-rate")
    return build_chain(parsed, POSITIVE("sample_rate", rate), seed), float(rate)


def echo_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    for row in rows:
        click.echo("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
