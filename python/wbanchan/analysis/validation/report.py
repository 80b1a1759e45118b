"""The results of the checks, as one self-contained HTML page."""

import base64
import html
import io
import platform
from pathlib import Path

import numpy as np

from ... import __version__
from ...io.files import replacing
from ..figures import THEORY, finish, new_figure
from .check import Check

HEADER = ("Check", "Expected", "Measured", "Tolerance", "Verdict")

_STYLE = """body{font-family:sans-serif;max-width:62em;margin:2em auto}table{border-collapse:collapse;width:100%}
td,th{padding:.2em .6em;border-bottom:1px solid #ccc;text-align:right;width:11%}
td:first-child,th:first-child{text-align:left;width:56%}.miss{background:#fcc}img{max-width:100%}"""


def cells(check: Check) -> tuple[str, ...]:
    return (
        check.name,
        f"{check.expected:.6g}",
        f"{check.measured:.6g}",
        f"{check.tolerance:.3g}",
        "pass" if check.passed else "MISS",
    )


def write_report(path: Path, families: dict[str, list[Check]], seed: int) -> None:
    passed = [check.passed for checks in families.values() for check in checks]
    parts = [
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>gr-wbanchan '
        f"validation</title><style>{_STYLE}</style>",
        f"<h1>{sum(passed)} of {len(passed)} checks passed</h1>",
        f"<p>gr-wbanchan {__version__}, Python {platform.python_version()}, NumPy {np.__version__}, seed {seed}</p>",
    ]
    for family, checks in families.items():
        rows = [_row("th", HEADER, True), *(_row("td", cells(check), check.passed) for check in checks)]
        parts += [f"<h2>{html.escape(family)}</h2><table>", *rows, "</table>", _picture(checks)]
    with replacing(path) as temporary:
        temporary.write_text("\n".join([*parts, "</html>\n"]), encoding="utf-8")


def _row(tag: str, texts: tuple[str, ...], passed: bool) -> str:
    return (
        ("<tr>" if passed else '<tr class="miss">')
        + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)
        + "</tr>"
    )


def _picture(checks: list[Check]) -> str:
    curves = [(check.name.split(":")[0], check.curve) for check in checks if check.curve]
    if not curves:
        return ""
    figure, all_axes = new_figure(len(curves))
    for (title, curve), axes in zip(curves, all_axes):
        axes.plot(curve.x, curve.measured, label="measured")
        axes.plot(curve.x, curve.expected, **THEORY)
        axes.set(title=title, xlabel=curve.x_label)
    png = io.BytesIO()
    finish(figure).savefig(png, format="png")
    encoded = base64.b64encode(png.getvalue()).decode()
    return f'<img alt="Measured curves beside theory" src="data:image/png;base64,{encoded}">'
