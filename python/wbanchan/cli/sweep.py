"""wbanchan sweep"""

import importlib
import os
import sys
from pathlib import Path
from typing import Any

import click

from .options import PATH, channel_option, echo_table, is_default, seed_option


@click.command("sweep")
@click.option(
    "--link", default="qpsk", help="qpsk, ofdm, oqpsk, or MODULE:FUNCTION for (value, seed) -> (errors, total)."
)
@channel_option(required=False)
@click.option("--network", type=PATH, help="A link file, in place of --channel.")
@click.option("--from", "source", metavar="NODE", help="The network's sender.")
@click.option("--to", "target", metavar="NODE", help="The network's receiver.")
@click.option("--interferer", "interferers", multiple=True, metavar="NODE", help="A node that sends noise meanwhile.")
@click.option("--parameter", default="snr_db", help="Any setting of the stages. In a network NAME.KEY, seed or time_s.")
@click.option("--values", required=True, metavar="START:STOP:STEP or A,B,C", help="STOP is included.")
@click.option("--sample-rate", type=float, help="In Hz. By default 1e6, and 4e6 for oqpsk.")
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
    from ..channels.stages import files_read, is_wideband, parse_stage
    from ..doubts import warn
    from ..io.files import check_target

    if output.suffix.lower() != ".csv":
        raise ValueError(f"--output {output} must end in .csv")
    parsed, picture = [parse_stage(text) for text in stages], output.with_suffix(".png")
    for target in (output, picture):
        check_target(target, files_read(parsed))
    if is_default("sample_rate") and any(map(is_wideband, parsed)):
        warn("a UWB channel is nearly flat over the default 1 MHz; give --sample-rate 499.2e6 for a whole channel")
    trial = _function(link) if ":" in link else link
    result = sweep(trial, _values(values), channel=stages, checkpoint=output.with_suffix(".sweep.json"), **options)
    result.write_csv(output)
    result.write_plot(picture)
    rows = [
        (str(p.value), f"{p.rate:.3e}", "{:.2e} to {:.2e}".format(*p.interval), str(p.errors), str(p.trials))
        for p in result.points
    ]
    echo_table([(result.parameter, "Error rate", "95% interval", "Errors", "Trials"), *rows])
    if any(point.rests_on_few_trials and point.rate < 0.5 for point in result.points):
        click.echo(
            "Where few trials had errors, the interval is bounded by their number; raise --min-trials and --max-trials"
        )
    click.echo(f"Saved {output} and {picture}")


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
