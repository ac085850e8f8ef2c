"""A process that imports Prefect and Pyomo once, from which the workers are forked.

The imports take seconds. Started early, it does them while the command does its own.
"""

import multiprocessing
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.context import BaseContext

import psutil

_started = False


def worker_context() -> BaseContext:
    return multiprocessing.get_context("forkserver" if _started else "spawn")


@contextmanager
def warm_workers() -> Iterator[None]:
    global _started
    if "forkserver" in multiprocessing.get_all_start_methods():
        from multiprocessing import forkserver

        os.environ["PYTHONSAFEPATH"] = "1"  # a folder named `model` here is not OSI's
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        forkserver.set_forkserver_preload(["flows.planning", "model.solve.planner"])
        forkserver.ensure_running()
        _started = True
    try:
        yield
    finally:
        _started = False
        for child in psutil.Process().children():
            with suppress(psutil.Error):
                if "multiprocessing.forkserver" in " ".join(child.cmdline()):
                    child.kill()
