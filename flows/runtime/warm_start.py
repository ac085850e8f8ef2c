"""A process that has imported Prefect and Pyomo, from which the workers are forked.

The imports take seconds. A command starts it early, so that it does them while the command does
its own. A job of the standby has them already, and forks it.
"""

import multiprocessing
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.context import BaseContext

import psutil

WORKER_MODULES = ["flows.planning", "model.solve.planner"]
_started = False


def worker_context() -> BaseContext:
    return multiprocessing.get_context("forkserver" if _started else "spawn")


@contextmanager
def warm_workers() -> Iterator[None]:
    global _started
    if _started:
        yield
        return
    if "forkserver" in multiprocessing.get_all_start_methods():
        from multiprocessing import forkserver

        os.environ["PYTHONSAFEPATH"] = "1"  # a folder named `model` here is not OSI's
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        forkserver.set_forkserver_preload(WORKER_MODULES)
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


def fork_worker_source(without: socket.socket) -> None:
    """Call it before any thread starts: a fork would inherit the locks that the thread holds.

    Python can only start its fork server as a new interpreter, so this does by hand what
    `forkserver.ensure_running` does. The server ends when this process and its workers have.
    """
    global _started
    from multiprocessing import connection, forkserver, resource_tracker

    address = connection.arbitrary_address("AF_UNIX")  # type: ignore[attr-defined]
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen()
        alive_read, alive_write = os.pipe()
        if (pid := os.fork()) == 0:
            try:
                without.close()
                os.close(alive_write)
                forkserver.main(listener.detach(), alive_read, [])
            finally:
                os._exit(0)
    os.close(alive_read)
    resource_tracker.ensure_running()  # now, or it would hold the caller's streams open
    vars(forkserver._forkserver).update(
        _forkserver_address=address, _forkserver_alive_fd=alive_write, _forkserver_pid=pid
    )
    os.environ["PYTHONSAFEPATH"] = "1"  # should it die, Python starts another
    forkserver.set_forkserver_preload(WORKER_MODULES)
    _started = True
