"""wbanchan budget"""

import click

from .options import echo_table


@click.command("budget")
@click.argument("scenario")
@click.argument("settings", nargs=-1, metavar="[KEY=VALUE]...")
@click.option("--distance", "--distance-m", "distance_m", type=float, help="In metres.")
@click.option(
    "--sample-rate", type=float, help="In Hz: the band that the noise fills.  [default: 1e6; for UWB 499.2e6]"
)
@click.option("--tx-power-dbm", type=float, default=0.0)
@click.option("--threshold-db", type=float, default=10.0, help="The SNR below which the link is out.")
def command(
    scenario: str,
    settings: tuple[str, ...],
    distance_m: float | None,
    sample_rate: float | None,
    tx_power_dbm: float,
    threshold_db: float,
) -> None:
    """Print a scenario's loss, received power, noise, SNR and outage.

    KEY is any setting of the scenario, such as noise_figure_db.
    """
    from ..analysis.outage import scenario_outage
    from ..channels.stage_text import parse_settings
    from ..channels.stages import build, is_wideband
    from ..doubts import warn
    from ..settings import DECIBELS

    flags = {
        "name": scenario,
        "sample_rate": sample_rate,
        "distance_m": distance_m,
        "tx_power_dbm": tx_power_dbm,
        "seed": 0,
    }
    given = {**flags, **parse_settings(settings)}
    if is_wideband(("scenario", given)):
        if given["sample_rate"] is None:
            warn("the noise is counted over 499.2 MHz, the band of an HRP UWB channel; --sample-rate sets another")
        given["sample_rate"] = given["sample_rate"] or 499.2e6
    link = build("scenario", **{**given, "sample_rate": 1e6 if given["sample_rate"] is None else given["sample_rate"]})
    budget, loss = link.budget, link.stages[0]  # type: ignore[attr-defined]
    shadowed, faded = scenario_outage(link, DECIBELS("--threshold-db", threshold_db))  # type: ignore[arg-type]
    thermal = f"{budget.sample_rate:g} Hz, {budget.temperature_k:g} K, noise figure {budget.noise_figure_db:g} dB"
    echo_table(
        [
            ("Transmit power", f"{budget.tx_power_dbm:8.2f} dBm", f"{budget.input_dbfs:.2f} dBFS"),
            ("Median loss", f"{budget.loss_db:8.2f} dB", f"{loss.model}, shadowing {loss.shadowing_sigma_db:.3g} dB"),
            ("Antennas", f"{budget.antenna_gain_db:8.2f} dB", ""),
            ("Mean fading gain", f"{budget.fading_gain_db:8.2f} dB", ""),
            ("Received power", f"{budget.rx_power_dbm:8.2f} dBm", f"{budget.rx_power_dbfs:.2f} dBFS"),
            (
                "Noise",
                f"{budget.noise_dbm:8.2f} dBm",
                thermal if budget.fixed_noise_dbfs is None else "the model's own",
            ),
            ("SNR", f"{budget.snr_db:8.2f} dB", ""),
            (
                "Outage",
                f"{100 * faded:8.2f} %",
                f"SNR below {threshold_db:g} dB; {100 * shadowed:.2f} % from shadowing alone",
            ),
        ]
    )
