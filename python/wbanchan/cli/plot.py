"""wbanchan plot"""

from pathlib import Path

import click

from .options import PATH, chain_from, channel_option, seed_option


@click.command("plot")
@channel_option()
@click.option(
    "--sample-rate", type=float, help="In Hz. By default 30.72e6 for tdl, 499.2e6 for uwb and 128e6 otherwise."
)
@click.option("--output", "-o", type=PATH, default="channel.png", help="A .png, .pdf or .svg file.")
@seed_option
def command(stages: tuple[str, ...], sample_rate: float | None, output: Path, seed: int | None) -> None:
    """Draw any channel beside its theory."""
    from ..analysis.figures import check_suffix, save_figure
    from ..analysis.plots import plot_channel

    check_suffix(output)
    chain, rate = chain_from(stages, sample_rate, seed, {"tdl": 30.72e6, "uwb": 499.2e6, "": 128e6}, output)
    figure = plot_channel(chain)
    figure.suptitle(f"{'  '.join(stages)}  at {rate / 1e6:g} MS/s", parse_math=False)
    save_figure(figure, output)
    click.echo(f"Saved {output}")
