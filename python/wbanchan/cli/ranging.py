"""wbanchan ranging"""

from pathlib import Path

import click

from .options import PATH, echo_table, seed_option


@click.command("ranging")
@click.option(
    "--model", default="4a-cm3", metavar="NAME[,KEY=VALUE]...", help="A uwb stage's text, or none for one path."
)
@click.option("--distance", type=click.FloatRange(0, 1e4), default=10.0, help="In metres. It gives delay, and no loss.")
@click.option("--snr", type=click.FloatRange(-100, 200), default=0.0, help="In dB, over the sampled band.")
@click.option("--ppm", type=click.FloatRange(-100, 100), nargs=2, default=(0, 0), help="The two crystals' errors.")
@click.option("--reply-time", type=click.FloatRange(0, 1, min_open=True), default=1e-3, help="In seconds.")
@click.option("--count", type=click.IntRange(1, 10**7), default=1000, help="Of exchanges.")
@click.option("--sample-rate", type=float, default=998.4e6, help="In Hz.")
@click.option("--hrp-channel", type=int, default=5)
@click.option("--code", type=int, default=9)
@click.option("--sync-symbols", type=int, default=64)
@click.option("--sfd", type=int, default=0)
@click.option("--output", "-o", type=PATH, default="ranging.csv", help="The plot goes beside it.")
@seed_option
def command(
    model: str, distance: float, snr: float, ppm: tuple[float, float], reply_time: float, count: int,
    sample_rate: float, hrp_channel: int, code: int, sync_symbols: int, sfd: int, output: Path, seed: int | None,
) -> None:  # fmt: skip
    """Measure the error of UWB two-way ranging over a channel model."""
    from tqdm import tqdm

    from ..analysis import ranging
    from ..channels.stages import files_read, parse_stage
    from ..io.files import check_target
    from ..radios.hrp import HrpRadio
    from ..seeds import resolve_seed

    if output.suffix.lower() != ".csv":
        raise ValueError(f"--output {output} must end in .csv")
    stage, picture = parse_stage(f"uwb:{model}"), output.with_suffix(".png")
    for target in (output, picture):
        check_target(target, files_read([stage]))
    radio, channel = (
        HrpRadio(sample_rate, code, sync_symbols, sfd, hrp_channel),
        None if model.lower() == "none" else stage[1],
    )
    trials = ranging.RangingTrials(radio, channel, distance, snr, ppm, reply_time, hrp_channel)
    results = list(tqdm(trials.run(count, resolve_seed(seed, "ranging")), total=count, unit="exchange", delay=0.5))
    ranging.write_csv(output, results)
    ranging.write_plot(
        picture, results, f"{model} at {distance:g} m and {snr:g} dB, crystals at {ppm[0]:g} and {ppm[1]:g} ppm"
    )
    echo_table(ranging.summary(results))
    click.echo(f"Saved {output} and {picture}")
