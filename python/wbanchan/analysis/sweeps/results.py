"""What a sweep has counted: error rates with their intervals, as CSV, as a plot, and saved for resuming."""

import csv
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...doubts import warn
from ...io.cells import as_text
from ...io.files import check_target, read_limited, replacing
from ...log import printable

FORMAT = 2
CONFIDENCE = 0.95

_ENOUGH_BURSTS = 10
_CORRECTED = re.compile("body|scenario|path-loss|fritchman|cm7")  # what gave other counts when format 1 was written
_REVISION = 1  # of what the built-in links count. A state that names none is of revision 0
_CORRECTED_IN_REVISION_1 = re.compile(
    "oscillator|paths|tdld|precoder|normalize_outputs|ppm|route|bodies|position_m|flight_time|keep_filter_delay"
)
_COUNTS = ("trials", "errors", "total", "errors_squared", "errors_by_total", "total_squared")


@dataclass
class Point:
    """Sums over the trials at one value. The squares say how much the trials differ from each other."""

    value: Any
    trials: int = 0
    errors: int = 0
    total: int = 0
    errors_squared: int = 0
    errors_by_total: int = 0
    total_squared: int = 0
    independent: bool = False  # every bit or packet is known to fail by itself, as in noise alone

    def add(self, errors: int, total: int) -> None:
        self.trials, self.errors, self.total = self.trials + 1, self.errors + errors, self.total + total
        self.errors_squared += errors * errors
        self.errors_by_total += errors * total
        self.total_squared += total * total

    @property
    def rate(self) -> float:
        return self.errors / self.total if self.total else float("nan")

    @property
    def rests_on_few_trials(self) -> bool:
        """The errors, if any, fell in so few trials that nothing is known of the worst ones."""
        rarer = self.errors if 2 * self.errors <= self.total else self.total - self.errors
        squares = self.errors_squared + (0 if rarer == self.errors else self.total_squared - 2 * self.errors_by_total)
        return not self.independent and rarer**2 < max(_ENOUGH_BURSTS * squares, 1)

    @property
    def interval(self) -> tuple[float, float]:
        """Clopper-Pearson on an effective count (Korn and Graubard, 1998).

        Fading puts errors in bursts, so a million bits can say no more than a few dozen trials do. Until errors are
        spread over about ten trials, the interval also allows for a kind of trial that has not come up yet.
        """
        from scipy import stats

        rate, count, tail = self.rate, float(self.total), (1 - CONFIDENCE) / 2
        scatter = self.errors_squared - 2 * rate * self.errors_by_total + rate**2 * self.total_squared
        if 0 < rate < 1 and self.trials > 1 and scatter > 0:
            variance = scatter * self.trials / (self.trials - 1) / self.total**2
            few_trials = (stats.norm.ppf(tail) / stats.t.ppf(tail, self.trials - 1)) ** 2
            count = min(count, rate * (1 - rate) / variance * few_trials)
        errors = rate * count
        low = stats.beta.ppf(tail, errors, count - errors + 1) if rate > 0 else 0.0
        high = stats.beta.ppf(1 - tail, errors + 1, count - errors) if rate < 1 else 1.0
        if self.rests_on_few_trials and self.trials:
            unseen = 1 - tail ** (1 / self.trials)  # the share of trials that may differ from all those so far
            low, high = min(low, rate * (1 - unseen)), max(high, rate + unseen * (1 - rate))
        return float(low), float(high)


@dataclass
class SweepResult:
    parameter: str
    seed: int
    points: list[Point]
    inputs: list[Path] = field(default_factory=list, compare=False)  # the files that the channel read

    def write_csv(self, path: str | Path) -> None:
        check_target(Path(path), self.inputs)
        with replacing(Path(path)) as temporary, temporary.open("w", newline="", encoding="utf-8") as file:
            table = csv.writer(file)
            table.writerow([as_text(self.parameter), "error_rate", "ci_low", "ci_high", "errors", "total", "trials"])
            table.writerows([as_text(p.value), p.rate, *p.interval, p.errors, p.total, p.trials] for p in self.points)

    def write_plot(self, path: str | Path) -> None:
        from ..figures import new_figure, save_figure

        figure, (axes,) = new_figure(1)
        numeric = not any(isinstance(point.value, str) for point in self.points)
        places = np.array([point.value for point in self.points]) if numeric else np.arange(len(self.points))
        rates, (lows, highs) = np.array([p.rate for p in self.points]), np.array([p.interval for p in self.points]).T
        seen = rates > 0
        bars = [(rates - lows)[seen], (highs - rates)[seen]]
        axes.errorbar(
            places[seen], rates[seen], bars, fmt="o-" if numeric else "o", capsize=3, label="measured, 95% interval"
        )
        if not seen.all():
            axes.plot(places[~seen], highs[~seen], "v", label="no errors: upper limit")
        if not numeric:
            axes.set_xticks(places, [printable(point.value) for point in self.points], parse_math=False)
        axes.set_xlabel(printable(self.parameter), parse_math=False)
        axes.set(ylabel="Error rate", yscale="log")
        save_figure(figure, Path(path))


class Progress(NamedTuple):
    """What a sweep has counted so far, and the revision of the built-in links that began the count."""

    seed: int
    points: list[Point]
    revision: int = _REVISION


def save_progress(path: Path, identity: dict[str, Any], progress: Progress) -> None:
    seed, points, revision = progress
    with replacing(path) as temporary:
        counted = [{name: getattr(point, name) for name in ("value", *_COUNTS)} for point in points]
        state = {"format": FORMAT, "revision": revision, "sweep": identity, "seed": seed, "points": counted}
        temporary.write_text(json.dumps(state, indent=1))


def load_progress(path: Path, identity: dict[str, Any], seed: int | None) -> Progress:
    try:
        state = json.loads(read_limited(path, 2**26))
        if state["format"] > FORMAT:
            raise ValueError(f"it has format {state['format']}, and this release reads up to {FORMAT}")
        points = [Point(**fields) for fields in state["points"]]
        revision = state.get("revision", 0)
        counts = [state["seed"], revision, *(getattr(point, name) for point in points for name in _COUNTS)]
        if not all(type(count) is int and count >= 0 for count in counts) or any(p.errors > p.total for p in points):
            raise ValueError("its counts are damaged")
        saved = {**identity, **state["sweep"]} if state["format"] == 1 else state["sweep"]
        differing = [key for key in identity if saved[key] != identity[key] and key != "trial_code"]
        if differing or seed not in (None, -1, state["seed"]):
            raise ValueError(f"it is of a sweep with another {' and '.join(differing) or 'seed'}")
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        cause = error if isinstance(error, ValueError) else "it is no saved sweep"
        raise ValueError(f"cannot resume from {path}: {cause}; move it away, or choose another name") from None
    if saved["trial_code"] != identity["trial_code"]:
        warn(
            f"the trial's code has changed since {path} was saved, but its counts are kept; move it away to start anew"
        )
    if state["format"] == 1 and (identity["channel_file"] or _CORRECTED.search(json.dumps(identity["channel"]))):
        warn(
            f"{path} is of format 1, whose channel may have differed from today's. Its counts are kept; move it away "
            "to start anew"
        )
    elif revision < 1 and _CORRECTED_IN_REVISION_1.search(json.dumps(identity["channel"])):
        warn(
            f"{path} holds counts from a release whose results for this channel may have been wrong. They are kept; "
            "move it away to start anew"
        )
    return Progress(state["seed"], points, revision)
