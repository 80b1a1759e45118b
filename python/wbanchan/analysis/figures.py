"""One look for every figure. No window or display is needed."""

from pathlib import Path
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from ..io.files import replacing

THEORY = {"color": "tab:orange", "linestyle": "--", "label": "theory"}


def new_figure(panels: int) -> tuple[Figure, list[Any]]:
    columns = 1 if panels == 1 else 2 if panels in (2, 4) else 3
    rows = -(-panels // columns)
    figure = Figure((6.4, 4.4) if panels == 1 else (5.2 * columns, 3.6 * rows), dpi=100, layout="constrained")
    return figure, [figure.add_subplot(rows, columns, place + 1) for place in range(panels)]


def finish(figure: Figure) -> Figure:
    for axes in figure.axes:
        if axes.get_legend_handles_labels()[0]:
            axes.grid(alpha=0.3)
            axes.legend(fontsize="small")
    return figure


def check_suffix(path: Path) -> None:
    if (path.suffix[1:].lower() or "png") not in FigureCanvasBase.get_supported_filetypes():
        raise ValueError(f"{path} must end in .png, .pdf, .svg or another type that Matplotlib writes")


def save_figure(figure: Figure, path: Path) -> None:
    with replacing(path) as temporary:
        finish(figure).savefig(temporary, format=path.suffix[1:] or "png")
