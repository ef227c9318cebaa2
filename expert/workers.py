"""Worker processes that leave Ctrl-C to their parent and never outlive it."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Protocol, TypeVar

from knowledge.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Future

_Result = TypeVar("_Result")

MOST_WORKERS = 61
"""The most that a process pool takes on Windows."""

START_METHOD = "spawn"
"""Forking is not safe beside the thread that draws the progress bar."""


class Submit(Protocol):
    """Hands work to a pool."""

    def __call__(self, work: Callable[[], _Result]) -> "Future[_Result]":
        """Start the work, which must be picklable."""


def cores() -> int:
    """Return how many processes this one may keep busy."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_WORKERS)


@contextmanager
def process_pool(
    workers: int, cure: str, prepare: Callable[[], None] | None = None
) -> Iterator[Submit]:
    """Open a pool whose workers each run ``prepare`` first. Work not yet begun ends with the block.

    ``cure`` tells the user what to do if the system kills a worker.
    """
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context(START_METHOD), _serve_parent, (prepare,))

    def submit(work: Callable[[], _Result]) -> "Future[_Result]":
        with _interrupts_held():
            return pool.submit(work)

    try:
        yield submit
    except BrokenProcessPool as error:
        raise InputError(
            f"a worker process was stopped, perhaps for lack of memory. {cure}"
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Put Ctrl-C off. A worker started meanwhile inherits that, and so cannot die of it early."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve_parent(prepare: Callable[[], None] | None) -> None:
    from multiprocessing import parent_process
    from threading import Thread

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=follow, daemon=True).start()
    if prepare:
        prepare()
