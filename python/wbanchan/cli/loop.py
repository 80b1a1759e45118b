"""wbanchan loop"""

import click

from .options import channel_option, echo_table

_EXAMPLES_CHANNEL, _RATES = "tdl:eva,doppler_hz=70", (10e6, 30.72e6)
_KEEPS_UP = 0.98  # of the rate: a trial ends with some samples on their way
_SPARE = 2  # UHD needs a core too, and a real run is longer than a trial


@click.command("loop")
@channel_option(required=False)
@click.option(
    "--sample-rate", "rates", type=float, multiple=True, help="In Hz; repeat it. By default 10e6 and 30.72e6."
)
@click.option("--seconds", type=click.FloatRange(0.1, 600), default=5.0, help="Of each trial.")
@click.option("--packet", type=click.IntRange(16, 2**16), default=1024, help="Samples in one of the radio's packets.")
def command(stages: tuple[str, ...], rates: tuple[float, ...], seconds: float, packet: int) -> None:
    """Find what rate and delay_s a USRP loop can hold on this host, with your channel (by default EVA at 70 Hz).

    Paced stand-ins take the radio's place, so no device is opened and the transport's own delay is not counted.
    """
    from gnuradio.wbanchan._loop_trial import LATE_SHARE, run_trial

    from ..channels.stages import build_chain, parse_stage
    from ..settings import SAMPLE_RATE

    parsed = [parse_stage(text) for text in stages or [_EXAMPLES_CHANNEL]]
    own_rates = [given["sample_rate"] for _, given in parsed if "sample_rate" in given]
    checked = [SAMPLE_RATE("sample_rate", rate) for rate in rates or own_rates[:1] or _RATES]
    for rate in checked:
        build_chain(parsed, rate, seed=1)  # any refusal comes before the first trial
        if packet > rate * seconds / 10:
            raise ValueError(f"at {rate:g} Hz a trial has under 10 packets; give more --seconds or a shorter --packet")
    rows, advice = [["Rate (MS/s)", "Most (MS/s)", "Least delay (ms)", "Through blocks.copy (ms)", "Packets"]], []
    for rate in checked:
        most_hz = run_trial(parsed, rate, min(seconds, 1), packet, paced=False).rate_hz
        ours, bare = (run_trial(parsed, rate, seconds, packet, copy) for copy in (False, True))
        delays_ms = [
            f"{1e3 * trial.least_delay_s:.2f}" if trial.rate_hz >= _KEEPS_UP * rate - packet / seconds else "behind"
            for trial in (ours, bare)
        ]
        rows.append([f"{rate / 1e6:g}", f"{most_hz / 1e6:.3g}", *delays_ms, str(len(ours.needed_s))])
        if delays_ms[0] == "behind":
            advice.append(f"{rate / 1e6:g} MS/s cannot be held; try at most {most_hz / _SPARE / 1e6:.2g} MS/s.")
        else:
            advice.append(
                f"{rate / 1e6:g} MS/s is held{', with little to spare for UHD' if most_hz < _SPARE * rate else ''}. "
                f"Start from delay_s={_SPARE * ours.least_delay_s:.2g}, and add the transport both ways."
            )
    echo_table(rows)
    click.echo(f"The least delay is late for under {LATE_SHARE:.1%} of the packets; the advice doubles it.")
    click.echo("\n".join(advice))
