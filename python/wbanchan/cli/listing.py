"""wbanchan list"""

import click

from .options import echo_table


@click.command("list")
@click.argument("kind", required=False)
def command(kind: str | None) -> None:
    """List every model, or the models and the settings of one KIND.

    Kinds: tdl, uwb, body, fritchman, path-loss, awgn, scenario, paths, oscillator, front-end.
    """
    from ..models.catalogue import catalogue

    tables = catalogue()
    if kind is None:
        for name, rows in tables.items():
            click.secho(f"{name}:", bold=True)
            echo_table(rows)
            click.echo()
        click.echo("`wbanchan list KIND` adds the settings of a kind; awgn and front-end have no models.")
        return

    from ..channels.kinds import KINDS
    from ..channels.stages import FILE_SETTINGS
    from ..settings import Choice

    kind = Choice(KINDS)("KIND", kind if kind.lower() in KINDS else kind.lower().removesuffix("s"))
    for name in (name for name in tables if name.split()[0] == kind):
        echo_table(tables[name])
        click.echo()
    declared = {**KINDS[kind].SETTINGS, **FILE_SETTINGS.get(kind, {})}
    echo_table(
        [("Setting", "Default", "Live", "Meaning"), *((name, *each.summary()) for name, each in declared.items())]
    )
