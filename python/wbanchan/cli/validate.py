"""wbanchan validate"""

import functools
from pathlib import Path

import click

from .options import PATH


@click.command("validate")
@click.argument("families", nargs=-1)
@click.option("--report", "--html", type=PATH, help="Also write one self-contained HTML page, with plots.")
@click.option("--seed", type=click.IntRange(0), default=1)
def command(families: tuple[str, ...], report: Path | None, seed: int) -> None:
    """Measure the models on this machine against theory and published figures.

    FAMILIES are fading, multipath, noise, uwb, body, fritchman, path-loss and stationarity; by default all. A miss
    exits with 1.
    """
    from ..analysis.validation.check import Check
    from ..analysis.validation.checks import FAMILIES
    from ..analysis.validation.report import HEADER, cells, write_report
    from ..channels.stages import build
    from ..io.files import check_target
    from ..settings import Choice

    if report:
        check_target(report)
    line = "{:62} {:>11} {:>11} {:>10}  {}".format
    results: dict[str, list[Check]] = {Choice(FAMILIES)("family", name): [] for name in families or FAMILIES}
    click.echo(line(*HEADER))
    for family, checks in results.items():
        click.secho(family, bold=True)
        for check in FAMILIES[family](functools.partial(build, seed=seed)):
            checks.append(check)
            click.secho(line(f"  {check.name}", *cells(check)[1:]), fg=None if check.passed else "red")
    if report:
        write_report(report, results, seed)
    passed = [check.passed for checks in results.values() for check in checks]
    click.echo(f"{sum(passed)} of {len(passed)} checks passed")
    if not all(passed):
        raise SystemExit(1)
