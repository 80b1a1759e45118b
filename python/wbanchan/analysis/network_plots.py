"""A network's floor plan, and its links' gains against time."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..log import printable
from ..network import truth
from ..network.network import Network

_STEPS, _MOST_NAMED = 400, 12


def plot_network(network: Network, duration_s: float) -> Figure:
    samples, positions_m, gains_db = [], [], []
    for medium, some in network.history(duration_s, duration_s / _STEPS):
        samples.append(some)
        positions_m.append(medium.world.poses(some).positions_m)
        gains_db.append(truth.gains_db(medium, some))
    placed = bool(network.positions_m())
    figure = Figure((6.5 * (1 + placed), 5.2), dpi=100, layout="constrained")
    *plan, gains = figure.subplots(1, 1 + placed, squeeze=False)[0]
    if placed:
        _floor_plan(network, np.concatenate(positions_m), plan[0])
    _gains(network, np.concatenate(samples) / network.sample_rate, np.concatenate(gains_db), gains)
    return figure


def _floor_plan(network: Network, positions_m: np.ndarray, axes: Any) -> None:
    spots, together = network.air.medium.world.spots, dict[str, list[Any]]()
    for node in network.nodes.values():
        if spot := spots[node.number]:
            together.setdefault(spot.mover, []).append(node)
    for number, (mover, nodes) in enumerate(together.items()):
        ways_m = positions_m[:, [node.number for node in nodes], :2]
        axes.plot(ways_m[..., 0], ways_m[..., 1], color=f"C{number}", linewidth=0.8)
        axes.plot(*ways_m[0].T, "o", color=f"C{number}")
        worn = ", ".join(node.name for node in nodes if node.name != mover)
        label = f"{mover}: {worn}" if worn and len(network.nodes) <= _MOST_NAMED else mover
        farthest_m = ways_m[0, ways_m[0, :, 1].argmax()]
        axes.annotate(printable(label), farthest_m, (4, 6), textcoords="offset points", parse_math=False)
    axes.set(xlabel="x (m)", ylabel="y (m)", title="Floor plan, with a dot at each start")
    axes.set_aspect("equal", "datalim")
    axes.margins(0.15)
    axes.grid(alpha=0.3)


def _gains(network: Network, times_s: np.ndarray, gains_db: np.ndarray, axes: Any) -> None:
    """A reciprocal pair is drawn once."""
    ways = {(link.source, link.target) for link in network.links.values() if not link.transposed}
    links = enumerate(network.links.values())
    shown = {
        k: printable(link.name) for k, link in links if not link.transposed or (link.target, link.source) not in ways
    }
    levels_db = np.maximum(gains_db[:, list(shown)], -200)
    if len(shown) <= _MOST_NAMED:
        lines = axes.plot(times_s, levels_db, linewidth=0.8)
        for line in lines[10:]:
            line.set_linestyle("--")
        legend = axes.legend(lines, list(shown.values()), loc="center left", bbox_to_anchor=(1, 0.5), fontsize="small")
        for text in legend.get_texts():
            text.set_parse_math(False)
        axes.set(ylabel="Gain (dB)")
    else:
        image = axes.imshow(
            levels_db.T,
            aspect="auto",
            extent=(times_s[0], times_s[-1], len(shown) - 0.5, -0.5),
            interpolation="nearest",
        )
        step = -(-len(shown) // 30)
        axes.set_yticks(range(len(shown))[::step], list(shown.values())[::step], fontsize="x-small", parse_math=False)
        axes.figure.colorbar(image, label="Gain (dB)")
    axes.set(xlabel="Time (s)", title="Each link's gain")
