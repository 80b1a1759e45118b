"""wbanchan serve"""

import math
from pathlib import Path
from typing import Any

import click

from ..log import printable
from .ctl import DEFAULT_CONTROL
from .options import PATH, channel_option, echo_table, is_default, named_paths, seed_option
from .running import DEFAULT_PAGE, page_address, run_until_stopped, web_options

_WITH_A_FILE = {"link_file", "check", "seed", "real_time", "recordings", "web", "web_token"}


@click.command("serve")
@click.argument("link_file", type=PATH, required=False)
@click.option("--tx", multiple=True, metavar="ADDRESS", help="Where the sender has bound. Repeat it for each antenna.")
@click.option("--rx", multiple=True, metavar="ADDRESS", help="Where to bind for the receiver.")
@channel_option(required=False)
@click.option("--sample-rate", type=float, help="In Hz.")
@click.option("--pattern", default="srsran", help="Or req-rep, push-pull, pub-sub.")
@click.option("--pass-tags", is_flag=True, help="The peers use GNU Radio's tag headers.")
@click.option("--control", default=DEFAULT_CONTROL, help="The socket for `wbanchan ctl`, or none.")
@seed_option
@click.option("--real-time", is_flag=True, help="Run no faster than the wall clock.")
@click.option(
    "--record", "recordings", multiple=True, metavar="NODE=FILE", help="SigMF of what it receives; NODE.tx, sends."
)
@web_options("Also serve a live page, by default on loopback.")
@click.option("--check", is_flag=True, help="Only check the settings and list the links; open no socket.")
@click.pass_context
def command(
    context: click.Context, link_file: Path | None, tx: tuple[str, ...], rx: tuple[str, ...], stages: tuple[str, ...],
    sample_rate: float | None, pattern: str, pass_tags: bool, control: str, seed: int | None, real_time: bool,
    recordings: tuple[str, ...], web: str | None, web_token: str | None, check: bool,
) -> None:  # fmt: skip
    """Run channels between ZeroMQ peers, from a YAML link file or, for one link, from flags."""
    if web and not link_file and Path(web).is_file():  # it came after a bare --web
        link_file, web = Path(web), DEFAULT_PAGE
    flags = [name for name in context.params if not is_default(name)]
    if link_file and set(flags) - _WITH_A_FILE:
        raise click.UsageError("with a link file, every setting goes in the file")
    if not link_file and not (tx and rx and sample_rate):
        raise click.UsageError("give a link file, or --tx, --rx and --sample-rate")

    from ..io.tables import listed
    from ..network.network import Network
    from ..server.loop import Server

    wire = {"pattern": pattern, "pass_tags": pass_tags}
    one_link = {
        "sample_rate": sample_rate, "control": control,
        "nodes": {"sender": {"tx": list(tx), **wire}, "receiver": {"rx": list(rx), **wire}},
        "links": [{"name": "link", "from": "sender", "to": "receiver", "stages": list(stages)}],
    }  # fmt: skip
    network = Network(link_file or one_link, seed=seed)
    summary = f"{printable(listed(list(network.links)))} at {network.sample_rate / 1e6:g} MS/s"
    if check:
        _echo_links(network.report())
        click.echo(f"No errors in {summary}")
        return
    address, paths = web and page_address(web, web_token), named_paths("--record", recordings)
    if address and not paths and not any(node.tx or node.rx for node in network.nodes.values()):
        from ..server.demos.base import Show

        run_until_stopped(Show(network), address, f"No node has an address, so only time passes in {summary}")
        return
    with Server(network, real_time, paths) as server:
        run_until_stopped(
            server,
            address,
            f"Serving {summary}" + (f"; control at {printable(network.control)}" if network.control else ""),
        )


def _echo_links(states: list[Any]) -> None:
    """What is assumed goes in numbered notes, as many links share it."""
    notes: dict[str, int] = {}
    rows = [("Link", "Scenario", "Distance, m", "Loss, dB", "SNR, dB", "Assumed")]
    for each in states:
        numbers = [str(notes.setdefault(text, len(notes) + 1)) for text in each.assumed.split("; ") if text]
        snr = f"{each.median_snr_db:.1f}" if each.median_snr_db < math.inf else "no noise"
        distance = "-" if each.distance_m is None else f"{each.distance_m:.2f}"
        rows.append((each.name, each.scenario, distance, f"{each.loss_db + 0:.1f}", snr, ", ".join(numbers) or "-"))
    echo_table(rows)
    click.echo("Loss and SNR are medians at time 0, before shadowing and fading.")
    for text, number in notes.items():
        click.echo(f"{number}. Assumed: {text}.")
