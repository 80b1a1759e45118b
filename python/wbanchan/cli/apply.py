"""wbanchan apply"""

import contextlib
from pathlib import Path
from typing import Any
from urllib.parse import quote

import click

from .options import PATH, channel_option, named_paths, rate_from, seed_option

_RAW = click.Choice(["cf32", "cs16", "cs8", "cu8"], case_sensitive=False)


@click.command("apply")
@click.argument("source", type=PATH)
@click.argument("target", type=PATH)
@channel_option(required=False)
@click.option("--send", "sent", multiple=True, metavar="NODE=FILE", help="With a link file: what a node sends.")
@click.option("--hear", "heard", multiple=True, metavar="NODE", help="With a link file: whom to record, if not all.")
@click.option("--sample-rate", type=float, help="In Hz, if SOURCE does not give it.")
@click.option("--format", "raw_format", type=_RAW, help="Of a raw SOURCE, if its suffix does not say.")
@click.option("--output-format", type=_RAW, help="By default a raw TARGET's suffix, or else cf32.")
@click.option("--num-channels", type=click.IntRange(1, 16), help="Interleaved in a raw SOURCE.")
@click.option("--variable", help="The array of samples, in a MAT or NPZ file that holds several.")
@seed_option
def command(
    source: Path, target: Path, stages: tuple[str, ...], sample_rate: float | None, raw_format: str | None,
    output_format: str | None, num_channels: int | None, variable: str | None, seed: int | None,
    sent: tuple[str, ...], heard: tuple[str, ...],
) -> None:  # fmt: skip
    """Stream a recording through a channel: SigMF, WAV, NPY, MAT, file_meta_sink or raw.

    The output has the input's length and lines up with it. With --send, SOURCE is a link file, and TARGET is a
    folder, or a name with {node} in it, for what each node hears.
    """
    if bool(stages) == bool(sent) or (heard and not sent) or (sent and sample_rate):
        raise click.UsageError("give --channel, or a link file and --send, whose rate is the file's")
    if sent:
        reading = (raw_format, num_channels, variable)
        _apply_network(source, target, named_paths("--send", sent), heard, reading, output_format, seed)
        return

    from tqdm import tqdm

    from ..channels.replay import aligned_output, chain_for
    from ..channels.stages import describe, files_read, parse_stage
    from ..io.files import check_target
    from ..io.recordings.reading import open_recording
    from ..io.recordings.writing import recording_writer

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
            with recording_writer(
                target, recording, channels, output_format, chain.sample_rate or known_rate, records
            ) as write:
                for piece in pieces:
                    write(piece)
    click.echo(f"Wrote {recording.count} samples to {target}")


def _apply_network(
    link_file: Path, target: Path, sent: dict[str, Path], heard: tuple[str, ...], reading: tuple[Any, ...],
    output_format: str | None, seed: int | None,
) -> None:  # fmt: skip
    from tqdm import tqdm

    from ..io.files import check_target
    from ..io.recordings.reading import open_recording
    from ..network.network import Network
    from ..network.replay import check_recordings, replay
    from ..settings import Choice

    network = Network(link_file, seed=seed)
    receivers = [name for name, node in network.nodes.items() if node.receives]
    pattern = str(target if "{node}" in target.name else target / "{node}.sigmf-meta")
    chosen = [Choice(receivers)("--hear", name) for name in heard] or receivers
    targets = {name: Path(pattern.replace("{node}", quote(name, safe=" "))) for name in chosen}  # a name is no path
    with contextlib.ExitStack() as stack:
        recordings = {
            Choice(network.nodes)("--send", name): stack.enter_context(open_recording(path, *reading))
            for name, path in sent.items()
        }
        count = check_recordings(network, recordings)
        if "{node}" not in target.name:
            target.mkdir(exist_ok=True)
        for path in targets.values():
            check_target(path, network.files)
        with tqdm(total=count, unit="S", unit_scale=True, delay=0.5) as bar:
            replay(network, recordings, targets, count, output_format, bar.update)
    click.echo(f"Wrote {count} samples to each of {len(targets)} recordings, {pattern}")
