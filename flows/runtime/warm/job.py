"""One handed-over command, in a process that is forked for it and ends with it."""

import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from flows.runtime.processes import kill_descendants
from flows.runtime.server import bypass_proxies
from flows.runtime.session import STOP_SECONDS, stop_on_signals
from flows.runtime.warm import door
from flows.runtime.warm.caller import STREAMS, Caller, prefect_settings
from flows.runtime.warm.hand_over import INTERRUPTED
from flows.runtime.warm_start import fork_worker_source

Command = Callable[[Sequence[str]], int]


def run_job(line: socket.socket, likeness: str, command: Command) -> None:
    try:
        door.send(line, {"likeness": likeness, "prefect": prefect_settings()})
        caller = Caller(**door.receive(line))
        caller.take_over()
        bypass_proxies()
        fork_worker_source(without=line)
        door.send(line, "ready")
        streams = socket.recv_fds(line, 1, len(STREAMS))[1]
    except OSError:
        return  # the caller does the work itself
    if not streams:
        return
    caller.take_streams(streams)
    code = INTERRUPTED
    with suppress(KeyboardInterrupt):
        stop_on_signals()
        threading.Thread(target=_stop_with_caller, args=(line,), daemon=True).start()
        code = command(caller.arguments)
    for name in (signal.SIGINT, signal.SIGTERM):
        signal.signal(name, signal.SIG_IGN)
    _let_go_of_streams()
    with suppress(OSError):
        door.send(line, code)


def _stop_with_caller(line: socket.socket) -> None:
    with suppress(OSError):
        line.recv(1)
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    time.sleep(STOP_SECONDS + 1)  # a library may keep the signal from being handled
    kill_descendants()
    os._exit(INTERRUPTED)


def _let_go_of_streams() -> None:
    """Whoever reads the command's output must not wait for this process to tidy up."""
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    nowhere = os.open(os.devnull, os.O_RDWR)
    for number in range(len(STREAMS)):
        os.dup2(nowhere, number)
