"""Trying a real worker, so that a standby whose jobs could not solve takes no work."""

import multiprocessing
import os
import socket
import sys
from concurrent.futures import ProcessPoolExecutor

from flows.runtime.processes import kill_descendants
from flows.runtime.warm_start import fork_worker_source, worker_context

TRIAL_SECONDS = 30


def require_a_worker(door: socket.socket) -> None:
    """Ends the process, with the reason on its standard error, if a job would get no worker."""
    job = multiprocessing.get_context("fork").Process(target=_use_a_worker, args=(door,))
    job.start()
    job.join(TRIAL_SECONDS)
    if job.exitcode != 0:
        how = f"did not answer in {TRIAL_SECONDS} s" if job.is_alive() else "failed, as shown above"
        kill_descendants()
        sys.exit(f"There is no standby: its trial of a worker {how}. Commands do their own work.")


def _use_a_worker(door: socket.socket) -> None:
    fork_worker_source(without=door)
    with ProcessPoolExecutor(1, mp_context=worker_context()) as pool:
        pool.submit(os.getpid).result()
