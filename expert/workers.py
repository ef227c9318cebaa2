"""Worker processes that leave Ctrl-C to their parent and never outlive it."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

MOST_WORKERS = 61
"""The most that a process pool takes on Windows."""

START_METHOD = "spawn"
"""Forking is not safe beside the thread that draws the progress bar."""


def cores() -> int:
    """Return how many processes this one may keep busy."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_WORKERS)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Put Ctrl-C off. A worker started meanwhile inherits that, and so cannot die of it early."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def serve_parent() -> None:
    """Set up a worker; call it first in each."""
    from multiprocessing import parent_process
    from threading import Thread

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=follow, daemon=True).start()
