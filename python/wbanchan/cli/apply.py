"""wbanchan apply"""

from pathlib import Path

import click

from .options import PATH, chain_from, channel_option, seed_option

_RAW = click.Choice(["cf32", "cs16", "cs8", "cu8"], case_sensitive=False)


@click.command("apply")
@click.argument("source", type=PATH)
@click.argument("target", type=PATH)
@channel_option()
@click.option("--sample-rate", type=float, help="In Hz. SigMF metadata gives it.")
@click.option("--format", "raw_format", type=_RAW, help="Of a raw SOURCE, if its suffix does not say.")
@click.option("--output-format", type=_RAW, help="By default a raw TARGET's suffix, or cf32 for SigMF.")
@click.option("--num-channels", type=click.IntRange(1, 16), help="Interleaved in a raw SOURCE.")
@seed_option
def command(
    source: Path, target: Path, stages: tuple[str, ...], sample_rate: float | None, raw_format: str | None,
    output_format: str | None, num_channels: int | None, seed: int | None,
) -> None:  # fmt: skip
    """Stream a SigMF or raw recording through a channel.

    The output has the input's length and lines up with it.
    """
    from tqdm import tqdm

    from ..channels.stages import describe, parse_stage
    from ..io.recordings import open_recording
    from ._apply import apply_chain

    with open_recording(source, raw_format, num_channels) as recording:
        if None not in (sample_rate, recording.sample_rate) and sample_rate != recording.sample_rate:
            raise ValueError(
                f"--sample-rate is {sample_rate:g}, but the metadata of {source} says {recording.sample_rate:g}"
            )
        noise_only = all(parse_stage(text)[0] == "awgn" for text in stages)
        chain, _ = chain_from(stages, recording.sample_rate or sample_rate, seed, {"": 1.0} if noise_only else {})
        records = [{**describe(stage), "as_given": text} for stage, text in zip(chain.stages, stages)]
        rate = chain.sample_rate or recording.sample_rate or sample_rate
        with tqdm(total=recording.count, unit="S", unit_scale=True, delay=0.5) as bar:
            clipped = apply_chain(recording, chain, records, target, output_format, rate, bar.update)
    if clipped:
        click.echo(f"Warning: {clipped} samples were clipped; lower the level, or write cf32", err=True)
    click.echo(f"Wrote {recording.count} samples to {target}")
