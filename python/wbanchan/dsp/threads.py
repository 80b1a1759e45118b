"""One pool of threads for all channels, so that a channel holds none and can be copied to another process."""

import functools
import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

MAX_THREADS = 16

Result = TypeVar("Result")


@functools.cache
def _pool(process: int) -> ThreadPoolExecutor:
    """By process, as a forked one inherits the pool but not its threads."""
    return ThreadPoolExecutor(4 * MAX_THREADS, "wbanchan")


def in_background(job: Callable[[], Result]) -> Future[Result]:
    return _pool(os.getpid()).submit(job)


def at_once(jobs: Sequence[Callable[[], Result]]) -> list[Result]:
    """The last job runs on this thread."""
    others = [in_background(job) for job in jobs[:-1]]
    try:
        last = jobs[-1]()
        return [*(job.result() for job in others), last]
    except BaseException:
        wait(others)  # they write to the caller's arrays
        raise
