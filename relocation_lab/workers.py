"""Local processes for experiments, which end at once and cleanly on Ctrl-C."""

import multiprocessing
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager


@contextmanager
def local_workers() -> Iterator[Executor]:
    """Workers that ignore Ctrl-C. Whatever they still do when the block ends is abandoned."""
    others = set(multiprocessing.active_children())
    # A forked copy of a process that has used HiGHS's threads can hang.
    spawn, ignore = multiprocessing.get_context("spawn"), (signal.SIGINT, signal.SIG_IGN)
    pool = ProcessPoolExecutor(None, spawn, signal.signal, ignore)
    try:
        yield pool
    finally:
        # Cancelling futures while a pool breaks hangs Python 3.11 at exit, so none is cancelled.
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown()


@contextmanager
def ctrl_c_held_back() -> Iterator[None]:
    """Processes that start within this block do not hear Ctrl-C, even while they load."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
