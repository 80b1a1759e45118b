"""Where a sweep's trials run: here, in fresh local processes, or on a Dask cluster."""

import contextlib
import functools
import multiprocessing
import os
import signal
import sys
import threading
import types
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any

import cloudpickle
import numpy as np

from ...log import log

Trial = Callable[[Any, int], tuple[int, int]]
Submit = Callable[[Any, list[int]], Any]

_sent_trial: bytes


@contextlib.contextmanager
def start_workers(trial: Trial, count: int, dask: str | None) -> Iterator[tuple[Submit, int]]:
    """A way to submit a batch of seeds at a value, and how many batches to keep under way."""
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
        return
    with contextlib.ExitStack() as stack:
        pool = _processes(trial, count, stack) if count > 1 else None
        if pool is None:
            yield functools.partial(_here, trial), 1
        else:
            yield (lambda value, seeds: pool.submit(_sent_batch, value, seeds)), 4 * count


def _batch(trial: Trial, value: Any, seeds: list[int]) -> list[tuple[int, int]]:
    results = []
    for seed in seeds:
        counts = trial(value, seed)
        if np.shape(counts) != (2,) or not 0 <= counts[0] <= counts[1] or any(count != int(count) for count in counts):
            raise ValueError(f"a trial must return two counts, (errors, total); it returned {counts!r}")
        results.append((int(counts[0]), int(counts[1])))
    return results


def _here(trial: Trial, value: Any, seeds: list[int]) -> Future:
    done: Future = Future()
    done.set_result(_batch(trial, value, seeds))
    return done


def _processes(trial: Trial, count: int, stack: contextlib.ExitStack) -> ProcessPoolExecutor | None:
    """They are spawned: not every system can fork, and a fork inherits locks that no thread will release."""
    try:
        sent = cloudpickle.dumps(trial)  # by value where need be, so it can be a lambda or live in a notebook
    except Exception as error:  # whatever the trial holds may raise anything
        log.warning("the trial cannot be sent to other processes, so it runs in this one: %s", error)
        return None
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start_worker, (sent,))
    stack.callback(_stop, pool)
    with _main_module_hidden():
        probes = [pool.submit(_fault_in_loading) for _ in range(count)]  # each starts a process
    if fault := probes[0].result():
        log.warning("the trial cannot be loaded in other processes, so it runs in this one: %s", fault)
        return None
    return pool


@contextlib.contextmanager
def _main_module_hidden() -> Iterator[None]:
    """A spawned process would run the caller's script again, sweep and all."""
    main, sys.modules["__main__"] = sys.modules["__main__"], types.ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _stop(pool: ProcessPoolExecutor) -> None:
    """The batches still under way are not needed, and may be long."""
    for process in list((pool._processes or {}).values()):
        process.terminate()
    pool.shutdown(cancel_futures=True)


def _start_worker(sent: bytes) -> None:
    global _sent_trial
    _sent_trial = sent
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent saves and stops us

    def end_with_the_parent() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(1)

    threading.Thread(target=end_with_the_parent, daemon=True).start()


@functools.cache
def _loaded_trial() -> Trial:
    return cloudpickle.loads(_sent_trial)


def _fault_in_loading() -> str | None:
    try:
        _loaded_trial()
    except Exception as error:
        return repr(error)
    return None


def _sent_batch(value: Any, seeds: list[int]) -> list[tuple[int, int]]:
    return _batch(_loaded_trial(), value, seeds)
