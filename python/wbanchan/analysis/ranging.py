"""The distribution of two-way ranging's error, over many draws of a UWB channel."""

import csv
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..doubts import collecting
from ..io.files import replacing
from ..models.uwb import HRP_CENTERS_HZ
from ..network.network import Network
from ..radios.hrp import HrpRadio
from ..radios.ranging import Ranging, two_way_ranging
from ..seeds import child_seed
from .figures import new_figure, save_figure

_METHODS = ("Single-sided", "Double-sided")


@dataclass(frozen=True)
class RangingTrials:
    """Two nodes that stand still. Each exchange meets a new realisation, and new noise."""

    radio: HrpRadio
    channel: dict[str, Any] | None  # the settings of a UwbChannel, or None for one path
    distance_m: float
    snr_db: float
    ppm: tuple[float, float]
    reply_s: float
    hrp_channel: int = 5

    def network(self, seed: int) -> Network:
        rate = self.radio.sample_rate
        window = (
            math.ceil(
                max(map(abs, self.ppm)) * 1e-6 * rate * (3 * self.reply_s + 5e-3 * self.radio.sync_symbols / 4096)
            )
            + 16
        )
        places = ([0, 0], [self.distance_m, 0])
        nodes = {
            name: {"position_m": place, "ppm": ppm, "noise_dbfs": -self.snr_db}
            for name, place, ppm in zip("ab", places, self.ppm)
        }
        stages = [] if self.channel is None else [{"kind": "uwb", "block_len": None, **self.channel}]
        top = {"sample_rate": rate, "center_freq_hz": HRP_CENTERS_HZ[self.hrp_channel], "window_samples": window}
        return Network({**top, "seed": seed, "nodes": nodes, "default_link": stages})

    def run(self, count: int, seed: int) -> Iterator[Ranging]:
        self.network(seed)  # for its refusals and doubts
        for number in range(count):
            with collecting():
                network = self.network(child_seed(seed, "exchange", number))
                if self.channel and self.channel.get("response_file"):
                    network.links["a-b"].stages[0].go_to(number)
                    network.air.settle()
            yield two_way_ranging(network, "a", "b", self.radio, reply_s=self.reply_s)


def errors_m(results: list[Ranging]) -> np.ndarray:
    """(methods, exchanges), with NaN for a miss."""
    return np.array([[each.single_sided_m - each.true_m, each.double_sided_m - each.true_m] for each in results]).T


def summary(results: list[Ranging]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("Error, m", "Missed", "Median", "Mean", "Deviation", "5%", "95%")]
    for method, errors in zip(_METHODS, errors_m(results)):
        made = errors[np.isfinite(errors)]
        figures = (
            (np.median(made), made.mean(), made.std(), *np.quantile(made, [0.05, 0.95]))
            if len(made)
            else [math.nan] * 5
        )
        rows.append((method, str(len(errors) - len(made)), *(f"{figure:.3f}" for figure in figures)))
    return rows


def write_csv(path: Path, results: list[Ranging]) -> None:
    with replacing(path) as temporary, temporary.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerow(
            ["exchange", "true_m", "single_sided_m", "double_sided_m", "single_sided_error_m", "double_sided_error_m"]
        )
        for number, (each, errors) in enumerate(zip(results, errors_m(results).T)):
            table.writerow([number, *("" if math.isnan(value) else f"{value:.5f}" for value in (*each[:3], *errors))])


def write_plot(path: Path, results: list[Ranging], title: str) -> None:
    figure, all_axes = new_figure(2)
    for method, errors, axes in zip(_METHODS, errors_m(results), all_axes):
        made = np.sort(errors[np.isfinite(errors)])
        axes.step(
            made, np.arange(1, len(made) + 1) / len(errors), where="post", label=f"{len(errors) - len(made)} missed"
        )
        axes.set(xlabel="Error (m)", ylabel="Share of exchanges", title=method, ylim=(0, 1))
    figure.suptitle(title, parse_math=False)
    save_figure(figure, path)
