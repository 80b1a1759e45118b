"""wbanchan plot"""

from pathlib import Path

import click

from ..log import printable
from .options import PATH, chain_from, channel_option, is_default, seed_option


@click.command("plot")
@click.argument("link_file", type=PATH, required=False)
@channel_option(required=False)
@click.option(
    "--sample-rate", type=float, help="In Hz. By default 30.72e6 for tdl, 499.2e6 for uwb and 128e6 otherwise."
)
@click.option("--output", "-o", type=PATH, default="channel.png", help="A .png, .pdf or .svg file.")
@click.option("--seconds", type=float, help="Of a network. By default to the end of its routes, or 10.")
@click.option("--log", type=PATH, help="Also write a network's positions, gains and SINR to this CSV file.")
@click.option("--log-step", type=float, default=0.01, help="In seconds.")
@seed_option
def command(
    link_file: Path | None, stages: tuple[str, ...], sample_rate: float | None, output: Path, seconds: float | None,
    log: Path | None, log_step: float, seed: int | None,
) -> None:  # fmt: skip
    """Draw any channel beside its theory, or a link file's floor plan and gains."""
    if bool(link_file) == bool(stages) or (link_file and sample_rate):
        raise click.UsageError("give a link file, or --channel and any --sample-rate")
    if (stages and (log or seconds is not None)) or not (log or is_default("log_step")):
        raise click.UsageError("--seconds and --log go with a link file, and --log-step with --log")

    from ..analysis.figures import check_suffix, save_figure

    check_suffix(output)
    if link_file:
        from ..analysis.network_plots import plot_network
        from ..io.files import check_target
        from ..network.network import Network

        network = Network(link_file, seed=seed)
        seconds = (network.duration_s or 10.0) if seconds is None else seconds
        for target in filter(None, (output, log)):
            check_target(target, network.files)
        if log:
            network.write_log(log, seconds, log_step)
            click.echo(f"Saved {log}")
        figure, title = plot_network(network, seconds), link_file.name
    else:
        from ..analysis.plots import plot_channel

        chain, rate = chain_from(stages, sample_rate, seed, {"tdl": 30.72e6, "uwb": 499.2e6, "": 128e6}, output)
        figure, title = plot_channel(chain), f"{'  '.join(stages)}  at {rate / 1e6:g} MS/s"
    figure.suptitle(printable(title), parse_math=False)
    save_figure(figure, output)
    click.echo(f"Saved {output}")
