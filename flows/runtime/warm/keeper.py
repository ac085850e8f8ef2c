"""Keeps a standby going for as long as a service runs, and replaces one that ends."""

import select
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from filelock import FileLock, Timeout

from flows.runtime.server import serve_record
from flows.runtime.warm import door
from warehouse.home import log_file

PAUSE_SECONDS = 30  # after a start that failed; commands meanwhile do their own work
STOP_SECONDS = 5


class _Keeper(threading.Thread):
    def __init__(self, service: door.Service, module: str, environment: dict[str, str]) -> None:
        super().__init__(daemon=True)
        self.service, self.module, self.environment = service, module, environment
        self.stopping = threading.Event()
        self.opened = threading.Event()  # or it is known that the door stays shut for now
        self.settled = threading.Event()  # a standby is ready, or has failed to start

    def run(self) -> None:
        while not self.stopping.is_set():
            pause = 1
            try:
                if self._is_needed():
                    self._keep()
                    pause = PAUSE_SECONDS if self._is_needed() else pause
            except Timeout:
                pass  # another dashboard keeps one
            except OSError as error:
                pause = PAUSE_SECONDS
                with suppress(OSError), log_file("osi").open("a", encoding="utf-8") as log:
                    print(f"There is no standby: {error}", file=log)
            self.opened.set()
            self.settled.set()
            self.stopping.wait(pause)

    def _is_needed(self) -> bool:
        """One is enough for a warehouse, so a dashboard gives way while `osi serve` runs."""
        return not self.stopping.is_set() and (self.service == "serve" or not serve_record())

    def _keep(self) -> None:
        """The door stays open from one standby to the next, so that commands wait at it."""
        door.make_folder()
        lock = FileLock(door.folder() / f"{self.service}.lock", blocking=False)
        with lock, door.listening(self.service) as listener:
            self.opened.set()
            while self._is_needed() and self._one_standby(listener):
                pass

    def _one_standby(self, listener: socket.socket) -> bool:
        """Whether it got as far as taking work."""
        log = log_file("osi")
        log.parent.mkdir(exist_ok=True)
        ours, theirs = socket.socketpair()
        with ours:
            with theirs, log.open("ab") as output:
                sockets = (listener.fileno(), theirs.fileno())
                process = subprocess.Popen(
                    [sys.executable, "-Pu", "-m", self.module, self.service, *map(str, sockets)],
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    cwd=log.parent,
                    env=self.environment,
                    pass_fds=sockets,
                    start_new_session=True,
                )
            if started := self._hear(ours):
                self.settled.set()
                self._hear(ours)
        if self.stopping.is_set():
            with suppress(subprocess.TimeoutExpired):
                process.wait(STOP_SECONDS if self.service == "serve" else 1)
        else:
            threading.Thread(target=process.wait, daemon=True).start()
        return started

    def _hear(self, standby: socket.socket) -> bool:
        """True when it says that it is ready. False when it hangs up, or is not needed."""
        while self._is_needed():
            if select.select([standby], [], [], 0.2)[0]:
                return bool(standby.recv(1))
        return False


@contextmanager
def kept_warm(
    service: door.Service, module: str, environment: dict[str, str]
) -> Iterator[threading.Event]:
    """Runs `python -m module` as the standby. The event is set once its first start is over."""
    keeper = _Keeper(service, module, environment)
    if not door.SUPPORTED:
        keeper.settled.set()
        yield keeper.settled
        return
    keeper.start()
    try:
        keeper.opened.wait()
        yield keeper.settled
    finally:
        keeper.stopping.set()
        keeper.join()
