"""wbanchan sweep"""

import importlib
import os
import sys
from pathlib import Path
from typing import Any

import click

from .options import PATH, channel_option, echo_table, seed_option


@click.command("sweep")
@click.option(
    "--link", default="qpsk", help="qpsk, ofdm, or MODULE:FUNCTION for your own (value, seed) -> (errors, total)."
)
@channel_option(required=False)
@click.option("--parameter", default="snr_db", help="Any setting of the stages.")
@click.option("--values", required=True, metavar="START:STOP:STEP or A,B,C", help="STOP is included.")
@click.option("--sample-rate", type=float, default=1e6, help="In Hz.")
@click.option("--target-errors", type=int, default=100)
@click.option("--min-trials", type=int, default=30)
@click.option("--max-trials", type=int, default=1000)
@click.option("--workers", type=int, help="Local processes; by default one for each core.")
@click.option("--dask", metavar="ADDRESS", help="A Dask scheduler, in place of local processes.")
@click.option(
    "--output", "-o", type=PATH, default="sweep.csv", help="The plot and the state to resume from go beside it."
)
@seed_option
def command(link: str, stages: tuple[str, ...], values: str, output: Path, **options: Any) -> None:
    """Measure error rate against a parameter. Run it again to resume or to extend it."""
    from ..analysis.sweeps.run import sweep

    if output.suffix.lower() != ".csv":
        raise ValueError(f"--output {output} must end in .csv")
    trial = _function(link) if ":" in link else link
    result = sweep(trial, _values(values), channel=stages, checkpoint=output.with_suffix(".sweep.json"), **options)
    result.write_csv(output)
    result.write_plot(output.with_suffix(".png"))
    rows = [
        (str(p.value), f"{p.rate:.3e}", "{:.2e} to {:.2e}".format(*p.interval), str(p.errors), str(p.trials))
        for p in result.points
    ]
    echo_table([(result.parameter, "Error rate", "95% interval", "Errors", "Trials"), *rows])
    click.echo(f"Saved {output} and {output.with_suffix('.png')}")


def _function(name: str) -> Any:
    module, _, function = name.partition(":")
    sys.path.insert(0, os.getcwd())
    try:
        return getattr(importlib.import_module(module), function)
    except (ImportError, AttributeError) as error:
        raise ValueError(f"--link {name}: {error}") from None


def _values(text: str) -> list[Any]:
    from ..settings import Number

    if text.count(":") == 2:
        start, stop, step = (Number()("--values", part) for part in text.split(":"))
        if not step or not 0 <= (stop - start) / step < 10_000:
            raise ValueError(f"--values {text} must lead from START to STOP in fewer than 10000 steps")
        return [float(f"{start + k * step:.12g}") for k in range(int((stop - start) / step + 1e-9) + 1)]
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        return [part.strip() for part in text.split(",")]
