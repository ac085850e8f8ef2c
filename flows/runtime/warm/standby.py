"""The process that has imported everything, and forks a job for each command.

It never runs a flow or opens the warehouse itself. So it holds no lock that a fork could inherit,
and no job leaves anything behind in it.
"""

import multiprocessing
import os
import secrets
import select
import signal
import socket
import threading
from collections.abc import Callable
from contextlib import ExitStack

from flows.runtime.processes import kill_descendants
from flows.runtime.server import free_port, own_server
from flows.runtime.warm.caller import likeness
from flows.runtime.warm.job import Command, run_job
from flows.runtime.warm.trial import require_a_worker


def stand_by(
    service: str, door: socket.socket, keeper: socket.socket, load: Callable[[], None], run: Command
) -> None:
    """Until the keeper hangs up, the release on disk changes, or its own server dies."""
    release = likeness()
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's `&` has it ignored
    serving = threading.Event()
    watch = threading.Thread(target=_abandon_start, args=(keeper, serving), daemon=True)
    watch.start()
    with ExitStack() as stack:
        server = None
        if os.environ.get("PREFECT_API_URL"):
            load()
        else:
            # Nobody else has business with this server, which may be up for months.
            password = f"osi:{secrets.token_hex()}"
            os.environ["PREFECT_SERVER_API_AUTH_STRING"] = password
            os.environ["PREFECT_API_AUTH_STRING"] = password
            server = stack.enter_context(own_server(free_port(), lasting=False, meanwhile=load))
        serving.set()
        watch.join()
        require_a_worker(door)
        keeper.sendall(b"\n")

        def job(line: socket.socket) -> None:
            os.close(door.detach())
            os.close(keeper.detach())
            run_job(line, release, run)

        while keeper not in (ready := select.select([door, keeper], [], [], 1)[0]):
            multiprocessing.active_children()  # collects those that have ended
            if (server and server.poll() is not None) or (ready and likeness() != release):
                break  # whoever waits at the door gets the next standby
            if ready:
                with door.accept()[0] as line:
                    multiprocessing.get_context("fork").Process(target=job, args=(line,)).start()
        door.close()
        keeper.shutdown(socket.SHUT_WR)
        # Closing a dashboard must not end a command in another terminal. `osi serve` takes its
        # server with it, so its jobs are stopped while they can still say so.
        if service == "serve" and keeper in ready:
            for process in multiprocessing.active_children():
                assert process.pid
                os.kill(process.pid, signal.SIGINT)
        for process in multiprocessing.active_children():
            process.join()


def _abandon_start(keeper: socket.socket, serving: threading.Event) -> None:
    while not serving.wait(0.1):
        if select.select([keeper], [], [], 0)[0]:
            kill_descendants()
            os._exit(0)
