"""wbanchan ctl"""

import json

import click

from ..log import printable
from .options import echo_table

DEFAULT_CONTROL = "tcp://127.0.0.1:5599"


@click.command("ctl")
@click.argument("target", required=False)
@click.argument("settings", nargs=-1, metavar="[KEY=VALUE]...")
@click.option("--control", default=DEFAULT_CONTROL, help="The server's control socket.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole reply.")
def command(target: str | None, settings: tuple[str, ...], control: str, as_json: bool) -> None:
    """Read a running server's state, or change a link, a node, a body or a vehicle.

    For example: wbanchan ctl downlink doppler_hz=300
    """
    from ..channels.stage_text import parse_settings
    from ..network.addresses import endpoint
    from ..server.control import ask

    if target not in (None, "status") and not settings:
        raise click.UsageError(f"give the KEY=VALUE to change in {target}")
    request = (
        {"command": "set", "target": target, "settings": parse_settings(settings)}
        if settings
        else {"command": "status"}
    )
    reply = ask(endpoint("--control", control), request)
    if as_json:
        click.echo(json.dumps(reply, indent=2))
    elif settings:
        for text in reply.get("warnings", ()):
            click.echo(f"Warning: {printable(text)}", err=True)
        click.echo(f"Changed {printable(target)} from sample {reply['sample']} on")
    else:
        rows: list[tuple[str, ...]] = [
            ("Node", "Side", "Present", "Samples", "MS/s", "dBFS", "Noise, dBFS", "Clipped", "Over 1", "Bad messages")
        ]
        for name, sides in reply["nodes"].items():
            for side, state in sides.items():
                levels_dbfs = state.get("levels_dbfs", [state["level_dbfs"]])
                level = " ".join("-" if each is None else f"{each:.1f}" for each in levels_dbfs)
                counts = ["-" if state.get("noise_dbfs") is None else f"{state['noise_dbfs']:.1f}"]
                counts += [str(state.get(key, "-")) for key in ("clipped", "over_full_scale")]
                counts.append(str(sum(state.get("bad_messages", {}).values())))
                present = "yes" if state["present"] else "no"
                rows.append(
                    (name, side, present, str(state["samples"]), f"{state['rate_hz'] / 1e6:.2f}", level, *counts)
                )
        echo_table(rows)
        if "time_s" in reply:
            click.echo(f"At {reply['time_s']:.3f} s, running at {reply['real_time_ratio']:.2f} of real time")
        for wait in reply["waiting_for"]:
            click.echo(f"Waiting for {printable(wait)}")
