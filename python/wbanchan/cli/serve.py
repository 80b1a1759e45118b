"""wbanchan serve"""

import signal
from pathlib import Path

import click

from ..log import printable
from .ctl import DEFAULT_CONTROL
from .options import PATH, channel_option, is_default, on_stop_signals, seed_option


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
@click.option("--check", is_flag=True, help="Only check the settings; open no socket.")
@click.pass_context
def command(
    context: click.Context, link_file: Path | None, tx: tuple[str, ...], rx: tuple[str, ...], stages: tuple[str, ...],
    sample_rate: float | None, pattern: str, pass_tags: bool, control: str, seed: int | None, check: bool,
) -> None:  # fmt: skip
    """Run channels between ZeroMQ peers, from a YAML link file or, for one link, from flags."""
    flags = [name for name in context.params if not is_default(name)]
    if link_file and set(flags) - {"link_file", "check"}:
        raise click.UsageError("with a link file, every setting goes in the file")
    if not link_file and not (tx and rx and sample_rate):
        raise click.UsageError("give a link file, or --tx, --rx and --sample-rate")

    from ..io.tables import listed
    from ..network.link_file import build_network, read_link_file
    from ..server.loop import Server

    wire = {"pattern": pattern, "pass_tags": pass_tags}
    one_link = {
        "sample_rate": sample_rate, "seed": seed, "control": control,
        "nodes": {"sender": {"tx": list(tx), **wire}, "receiver": {"rx": list(rx), **wire}},
        "links": [{"name": "link", "from": "sender", "to": "receiver", "stages": list(stages)}],
    }  # fmt: skip
    network = read_link_file(link_file) if link_file else build_network(one_link)
    summary = f"{printable(listed(list(network.links)))} at {network.sample_rate / 1e6:g} MS/s"
    if check:
        click.echo(f"No errors in {summary}")
        return
    with Server(network) as server:
        signal.signal(signal.SIGINT, lambda *_: server.stop())
        on_stop_signals(lambda *_: server.stop())
        click.echo(f"Serving {summary}" + (f"; control at {printable(network.control)}" if network.control else ""))
        server.run()
    click.echo("Stopped")
