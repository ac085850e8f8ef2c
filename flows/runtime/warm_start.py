"""Starting the source of workers: a process that has imported Prefect and Pyomo.

The imports take seconds. A command starts it early, so that it does them while the command does
its own. A job of the standby has them already, and forks it.
"""

import multiprocessing
import os
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from multiprocessing.context import BaseContext

from flows.runtime.warm import door
from flows.runtime.worker_source import WarmContext, serve

WORKER_MODULES = ["flows.planning", "model.solve.planner"]
_START_SOURCE = """
import socket, sys
_, line, modules, *sys.path = sys.argv
from flows.runtime.worker_source import serve
serve(socket.socket(fileno=int(line)), modules.split())
"""


def worker_context() -> BaseContext:
    """Without a source, or once it has died, each worker is a new interpreter."""
    source = WarmContext.source
    if source is None or wait([source], timeout=0):  # it never writes, so it has hung up
        return multiprocessing.get_context("spawn")
    return WarmContext()


@contextmanager
def warm_workers() -> Iterator[None]:
    if WarmContext.source or not door.SUPPORTED:
        yield
        return
    os.environ["PYTHONSAFEPATH"] = "1"  # a folder named `model` here is not OSI's
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    ours, theirs = socket.socketpair()
    with theirs:
        arguments = [str(theirs.fileno()), " ".join(WORKER_MODULES), *sys.path]
        process = subprocess.Popen(
            [sys.executable, "-c", _START_SOURCE, *arguments],
            stdin=subprocess.DEVNULL,
            pass_fds=[theirs.fileno()],
        )
    WarmContext.source = ours
    try:
        yield
    finally:
        WarmContext.source = None
        ours.close()
        process.kill()
        process.wait()


def fork_worker_source(without: socket.socket) -> None:
    """Call it before any thread starts: a fork would inherit the locks that the thread holds.

    The source ends when this process has.
    """
    os.environ["PYTHONSAFEPATH"] = "1"  # for the new interpreters, should it die
    ours, theirs = socket.socketpair()
    if os.fork() == 0:
        without.close()
        ours.close()
        serve(theirs)
    theirs.close()
    resource_tracker.ensure_running()  # now, or it would hold the caller's streams open
    WarmContext.source = ours
