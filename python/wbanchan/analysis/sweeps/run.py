"""Error rate against a parameter, on local processes or a Dask cluster."""

import contextlib
import functools
import json
import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any

import numpy as np

from ...channels.stages import parse_stage
from ...seeds import child_seed, resolve_seed
from ...settings import POSITIVE, Choice, Number
from .links import LINKS, LinkTrial
from .results import Point, SweepResult, load_progress, save_progress

Trial = Callable[[Any, int], tuple[int, int]]
Submit = Callable[[Any, list[int]], Any]

_COUNT = Number(1, whole=True)
_worker_trial: Trial


def sweep(
    trial: Trial | str, values: Iterable[Any], *, parameter: str = "snr_db", channel: Iterable[str] | str = (),
    sample_rate: float = 1e6, target_errors: int = 100, min_trials: int = 30, max_trials: int = 1000,
    seed: int | None = None, workers: int | None = None, dask: str | None = None,
    checkpoint: str | Path | None = None, progress: bool = True,
) -> SweepResult:  # fmt: skip
    """Run trials at each value until there are `target_errors` and `min_trials`, or `max_trials`.

    `trial` is a function (value, seed) -> (errors, total), or "qpsk" or "ofdm". Those two go through `channel`, stages
    as the command line writes them, with `parameter` set to the value. Trial k at a value always has the same seed, and
    trials count in order, so the result does not depend on the workers. With `checkpoint`, a second call resumes.
    """
    values = list(dict.fromkeys(value.item() if isinstance(value, np.generic) else value for value in values))
    if not values or not all(isinstance(value, int | float | str) and value == value for value in values):
        raise ValueError("values must be one or more numbers or names")
    target_errors, min_trials = _COUNT("target_errors", target_errors), _COUNT("min_trials", min_trials)
    max_trials = _COUNT("max_trials", max_trials)
    stages = [parse_stage(text) for text in ([channel] if isinstance(channel, str) else channel)]
    if isinstance(trial, str):
        trial = LinkTrial(Choice(LINKS)("trial", trial), stages, POSITIVE("sample_rate", sample_rate), parameter)
        for value in values:
            trial.chain(value, 0)
    elif stages:
        raise ValueError("channel is for the built-in links; a trial function builds its own")
    name = trial.link if isinstance(trial, LinkTrial) else getattr(trial, "__qualname__", type(trial).__name__)
    identity = json.loads(
        json.dumps({"trial": name, "parameter": parameter, "channel": stages, "sample_rate": sample_rate})
    )

    path = Path(checkpoint) if checkpoint else None
    saved: list[Point] = []
    if path and path.exists():
        seed, saved = load_progress(path, identity, seed)
    seed = resolve_seed(seed, "sweep")
    known = {value: Point(value) for value in values} | {point.value: point for point in saved}
    points = [known[value] for value in values]

    def finished(point: Point) -> bool:
        return point.trials >= max_trials or (point.errors >= target_errors and point.trials >= min_trials)

    save = functools.partial(save_progress, path, identity, seed, list(known.values())) if path else lambda: None
    save()
    workers = _COUNT("workers", os.cpu_count() if workers is None else workers)
    try:
        with _workers(trial, workers, dask) as (submit, slots):
            _run(points, seed, finished, max_trials, submit, slots, save, progress)
    except BrokenProcessPool:
        raise ValueError("a worker process died; with a checkpoint, run the sweep again to resume") from None
    finally:
        save()
    return SweepResult(parameter, seed, points)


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


def _batch(trial: Trial | None, value: Any, seeds: list[int]) -> list[tuple[int, int]]:
    results = []
    for seed in seeds:
        counts = (trial or _worker_trial)(value, seed)
        if np.shape(counts) != (2,) or not 0 <= counts[0] <= counts[1] or any(count != int(count) for count in counts):
            raise ValueError(f"a trial must return two counts, (errors, total); it returned {counts!r}")
        results.append((int(counts[0]), int(counts[1])))
    return results


def _adopt_trial(trial: Trial) -> None:
    global _worker_trial
    _worker_trial = trial
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent saves and stops us
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextlib.contextmanager
def _workers(trial: Trial, count: int, dask: str | None) -> Iterator[tuple[Submit, int]]:
    """A way to submit a batch, and how many batches to keep under way."""
    if dask:
        try:
            from distributed import Client
        except ImportError:
            raise ValueError("a cluster needs Dask: pip install 'gr-wbanchan[dask]'") from None
        with Client(dask, timeout=10, set_as_default=False) as client:
            yield (
                functools.partial(client.submit, _batch, trial, pure=False),
                4 * max(sum(client.nthreads().values()), 1),
            )
    elif count == 1:

        def run_here(value: Any, seeds: list[int]) -> Future:
            done: Future = Future()
            done.set_result(_batch(trial, value, seeds))
            return done

        yield run_here, 1
    else:  # forked workers inherit the trial, so it can be a lambda or live in a notebook
        pool = ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _adopt_trial, (trial,))
        try:
            yield (lambda value, seeds: pool.submit(_batch, None, value, seeds)), 4 * count
        finally:
            pool.shutdown(cancel_futures=True)
