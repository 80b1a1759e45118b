"""Error rate against a parameter, on local processes or a Dask cluster."""

import hashlib
import inspect
import json
import os
import time
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any

import numpy as np

from ...channels.stages import Stage, files_read, parse_stage
from ...io.files import check_target, digest
from ...seeds import child_seed, resolve_seed
from ...settings import SAMPLE_RATE, Choice, Number
from .links import LINKS, OQPSK_RATE, LinkTrial
from .networks import NetworkTrial
from .results import Point, Progress, SweepResult, load_progress, save_progress
from .workers import Submit, Trial, start_workers

_COUNT = Number(1, whole=True)


def sweep(
    trial: Trial | str, values: Iterable[Any], *, parameter: str = "snr_db", channel: Iterable[str] | str = (),
    sample_rate: float | None = None, target_errors: int = 100, min_trials: int = 30, max_trials: int = 1000,
    seed: int | None = None, workers: int | None = None, dask: str | None = None,
    checkpoint: str | Path | None = None, progress: bool = True, network: Any = None,
    source: str | None = None, target: str | None = None, interferers: Iterable[str] = (),
) -> SweepResult:  # fmt: skip
    """Run trials at each value until there are `target_errors` and `min_trials`, or `max_trials`.

    `trial` is a function (value, seed) -> (errors, total), or "qpsk", "ofdm" or "oqpsk". Those go through `channel`,
    stages as the command line writes them, with `parameter` set to the value, at 1 MS/s or for oqpsk 4.
    Trial k at a value always has the same seed, and
    trials count in order, so the result does not depend on the workers. With `checkpoint`, a second call resumes.

    With `network`, a link file or a dict, they go from its node `source` to `target`, and `parameter` is a live setting
    such as "wrist.tx_power_dbm", or "NAME.x", "seed" or "time_s".
    """
    values = list(dict.fromkeys(value.item() if isinstance(value, np.generic) else value for value in values))
    if not values or not all(isinstance(value, int | float | str) and value == value for value in values):
        raise ValueError("values must be one or more numbers or names")
    target_errors, min_trials = _COUNT("target_errors", target_errors), _COUNT("min_trials", min_trials)
    max_trials = _COUNT("max_trials", max_trials)
    stages = [parse_stage(text) for text in ([channel] if isinstance(channel, str) else channel)]
    if network is not None and sample_rate is not None:
        raise ValueError("sample_rate goes with channel; a network has its own")
    sample_rate = (OQPSK_RATE if trial == "oqpsk" else 1e6) if sample_rate is None else sample_rate
    way = [str(source), str(target), *interferers]
    if network is not None:
        if stages or not (isinstance(trial, str) and source and target):
            raise ValueError("a network takes a built-in link, a source and a target, and no channel")
        trial = NetworkTrial.of(Choice(LINKS)("trial", trial), network, way, parameter)
        trial.check(values)
    elif source or target or way[2:]:
        raise ValueError("source, target and interferers go with a network")
    elif isinstance(trial, str):
        trial = LinkTrial(Choice(LINKS)("trial", trial), stages, SAMPLE_RATE("sample_rate", sample_rate), parameter)
        trial.check(values)
    elif stages:
        raise ValueError("channel is for the built-in links; a trial function builds its own")
    inputs = trial.files if isinstance(trial, NetworkTrial) else files_read(stages)
    identity = _identity(trial, parameter, stages, sample_rate, inputs)

    path = Path(checkpoint) if checkpoint else None
    if path:
        check_target(path, inputs)
    saved = load_progress(path, identity, seed) if path and path.exists() else Progress(resolve_seed(seed, "sweep"), [])
    seed = saved.seed
    known = {value: Point(value) for value in values} | {point.value: point for point in saved.points}
    points = [known[value] for value in values]
    for point in points:
        point.independent = isinstance(trial, LinkTrial) and trial.errors_are_independent

    def finished(point: Point) -> bool:
        return point.trials >= max_trials or (point.errors >= target_errors and point.trials >= min_trials)

    def save() -> None:
        if path:
            save_progress(path, identity, saved._replace(points=list(known.values())))

    save()
    workers = _COUNT("workers", (os.cpu_count() or 1) if workers is None else workers)
    try:
        with start_workers(trial, workers, dask) as (submit, slots):
            _run(points, seed, finished, max_trials, submit, slots, save, progress)
    except BrokenProcessPool:
        raise ValueError("a worker process died; with a checkpoint, run the sweep again to resume") from None
    finally:
        save()
    return SweepResult(parameter, seed, points, inputs)


def _run(
    points: list[Point], seed: int, finished: Callable[[Point], bool], max_trials: int, submit: Submit, slots: int,
    save: Callable[[], None], progress: bool,
) -> None:  # fmt: skip
    from tqdm import tqdm

    asked = [point.trials for point in points]
    running: deque[tuple[Point, Any]] = deque()
    saved_at = time.monotonic()
    with tqdm(total=len(points), initial=sum(map(finished, points)), unit="point", disable=not progress) as bar:
        while not all(map(finished, points)):
            unfinished = [n for n, point in enumerate(points) if not finished(point) and asked[n] < max_trials]
            if unfinished and len(running) < slots:
                n = min(unfinished, key=asked.__getitem__)
                point, first = points[n], asked[n]
                batch = 1 + min(first // 8, 15)  # batches grow, to spread the cost of a task
                asked[n] = min(first + batch, max_trials)
                label = point.value if isinstance(point.value, str) else repr(float(point.value))
                running.append(
                    (point, submit(point.value, [child_seed(seed, label, k) for k in range(first, asked[n])]))
                )
                continue
            point, job = running.popleft()
            for counts in () if finished(point) else job.result():
                point.add(*counts)
                if finished(point):
                    bar.update()
                    break
            if time.monotonic() - saved_at > 1:
                save()
                saved_at = time.monotonic()
                bar.set_postfix(trials=sum(point.trials for point in points))


def _identity(
    trial: Trial, parameter: str, stages: list[Stage], sample_rate: float, inputs: list[Path]
) -> dict[str, Any]:
    """What a saved sweep must share with this one."""
    name = (
        trial.link
        if isinstance(trial, LinkTrial | NetworkTrial)
        else getattr(trial, "__qualname__", type(trial).__name__)
    )
    try:
        code = hashlib.sha256(inspect.getsource(trial).encode()).hexdigest()
    except (TypeError, OSError):  # an object, or a function that was typed in
        code = None
    channel = [trial.way, repr(trial.document)] if isinstance(trial, NetworkTrial) else stages
    identity = {"trial": name, "parameter": parameter, "channel": channel, "sample_rate": sample_rate}
    return json.loads(json.dumps({**identity, "channel_file": list(map(digest, inputs)), "trial_code": code}))
