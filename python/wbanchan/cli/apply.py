"""wbanchan apply"""

from pathlib import Path

import click

from .options import PATH, channel_option, rate_from, seed_option

_RAW = click.Choice(["cf32", "cs16", "cs8", "cu8"], case_sensitive=False)


@click.command("apply")
@click.argument("source", type=PATH)
@click.argument("target", type=PATH)
@channel_option()
@click.option("--sample-rate", type=float, help="In Hz, if SOURCE does not give it.")
@click.option("--format", "raw_format", type=_RAW, help="Of a raw SOURCE, if its suffix does not say.")
@click.option("--output-format", type=_RAW, help="By default a raw TARGET's suffix, or else cf32.")
@click.option("--num-channels", type=click.IntRange(1, 16), help="Interleaved in a raw SOURCE.")
@click.option("--variable", help="The array of samples, in a MAT or NPZ file that holds several.")
@seed_option
def command(
    source: Path, target: Path, stages: tuple[str, ...], sample_rate: float | None, raw_format: str | None,
    output_format: str | None, num_channels: int | None, variable: str | None, seed: int | None,
) -> None:  # fmt: skip
    """Stream a recording through a channel: SigMF, WAV, NPY, MAT, file_meta_sink or raw.

    The output has the input's length and lines up with it.
    """
    from tqdm import tqdm

    from ..channels.replay import aligned_output, chain_for
    from ..channels.stages import describe, files_read, parse_stage
    from ..io.files import check_target
    from ..io.recordings.reading import open_recording
    from ..io.recordings.writing import write_recording

    parsed = [parse_stage(text) for text in stages]
    check_target(target, files_read(parsed))
    with open_recording(source, raw_format, num_channels, variable) as recording:
        if None not in (sample_rate, recording.sample_rate) and sample_rate != recording.sample_rate:
            raise ValueError(
                f"--sample-rate is {sample_rate:g}, but the metadata of {source} says {recording.sample_rate:g}"
            )
        known_rate, noise_only = recording.sample_rate or sample_rate, all(kind == "awgn" for kind, _ in parsed)
        rate = rate_from(parsed, known_rate, {"": 1.0} if noise_only else {})
        chain, tuned = chain_for(recording, parsed, rate, seed)
        records = [{**describe(stage), "as_given": text} for stage, text in zip(chain.stages, stages)]
        with tqdm(total=recording.count, unit="S", unit_scale=True, delay=0.5) as bar:
            pieces = aligned_output(recording, chain, tuned, bar.update)
            channels = chain.num_rx or recording.format.channels
            write_recording(
                target, pieces, recording, channels, output_format, chain.sample_rate or known_rate, records
            )
    click.echo(f"Wrote {recording.count} samples to {target}")
