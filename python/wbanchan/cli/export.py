"""wbanchan export"""

from pathlib import Path

import click

from .options import PATH, chain_from, seed_option


@click.command("export")
@click.argument("target", type=PATH)
@click.option("--channel", "stage", default="uwb:model=4a-cm1", metavar="uwb:KEY=VALUE,...")
@click.option("--sample-rate", type=float, help="In Hz.  [default: 499.2e6]")
@click.option("--count", type=click.IntRange(1, 10**6), default=100, help="Realisations.")
@seed_option
def command(target: Path, stage: str, sample_rate: float | None, count: int, seed: int | None) -> None:
    """Write UWB realisations to a .npz, .mat or .csv file.

    They are the taps that the block uses, and `uwb:response_file=TARGET` replays them.
    """
    from ..channels.stages import describe
    from ..channels.uwb import UwbChannel
    from ..io.responses import check_suffix, write_responses

    check_suffix(target)
    (channel,) = chain_from([stage], sample_rate, seed, {"": 499.2e6}, target)[0].stages
    if not isinstance(channel, UwbChannel):
        raise ValueError(f"export writes the realisations of a uwb channel, not of {channel.KIND}")
    write_responses(target, channel.stored(count), describe(channel))
    click.echo(f"Wrote {count} realisations to {target}, with seed={channel.seed}")
