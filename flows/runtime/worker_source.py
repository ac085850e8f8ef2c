"""A process that forks a worker whenever it is asked, and the two ends of the asking.

Python's own fork server can only be a new interpreter, which would have to import everything
again. It also listens at a path in the temporary folder, which may be too long for a socket.
"""

import importlib
import multiprocessing
import os
import pickle
import signal
import socket
import traceback
from collections.abc import Iterable
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.context import SpawnContext, SpawnProcess, set_spawning_popen
from multiprocessing.reduction import ForkingPickler
from typing import ClassVar, NoReturn

_MOST_DESCRIPTORS = 64
_inherited: list[int] = []  # in a worker, the descriptors that came with it


def load_for_forking(modules: Iterable[str]) -> None:
    """Pyomo makes a lock as it loads. Unless forking is the default, a kill reports it leaked."""
    multiprocessing.set_start_method("fork", force=True)  # before Python 3.14, Linux has it so
    for module in modules:
        importlib.import_module(module)


def serve(line: socket.socket, modules: Iterable[str] = ()) -> NoReturn:
    """Forks workers until the line is hung up. The process must have no other thread."""
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the flow decides when its workers stop
        load_for_forking(modules)
        while _fork_when_asked(line):
            pass
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _fork_when_asked(line: socket.socket) -> bool:
    # Listing the workers also collects those that have ended.
    while line not in wait([line, *(w.sentinel for w in multiprocessing.active_children())]):
        pass
    descriptors = socket.recv_fds(line, 1, _MOST_DESCRIPTORS)[1]
    if descriptors:
        multiprocessing.get_context("fork").Process(target=_work, args=(line, descriptors)).start()
    for descriptor in descriptors:
        os.close(descriptor)
    return bool(descriptors)


def _work(sources_line: socket.socket, descriptors: list[int]) -> None:
    sources_line.close()
    own_line, *_inherited[:] = descriptors
    with Connection(os.dup(own_line)) as line:  # the first stays open until the process ends
        line.send(os.getpid())
        process = pickle.loads(line.recv_bytes())
    process.run()


@dataclass(frozen=True)
class _Descriptor:
    place: int

    def detach(self) -> int:
        return _inherited[self.place]


class _Forked:
    """What `multiprocessing` calls a Popen: it starts one worker, and tells when that ends."""

    DupFd = _Descriptor

    def __init__(self, source: socket.socket, process: SpawnProcess) -> None:
        self.returncode: int | None = None
        self._descriptors: list[int] = []
        set_spawning_popen(self)  # type: ignore[arg-type]
        try:
            pickled = ForkingPickler.dumps(process)  # its queues call `duplicate_for_child`
        finally:
            set_spawning_popen(None)
        self._line, theirs = multiprocessing.Pipe()
        self.sentinel = self._line.fileno()
        try:
            with theirs:
                socket.send_fds(source, [b"\n"], [theirs.fileno(), *self._descriptors])
            self.pid: int = self._line.recv()
            self._line.send_bytes(pickled)
        except (OSError, EOFError) as error:
            raise BrokenProcessPool("No worker could be forked.") from error

    def duplicate_for_child(self, descriptor: int) -> int:
        self._descriptors.append(descriptor)
        return len(self._descriptors) - 1

    def wait(self, timeout: float | None = None) -> int | None:
        if self.returncode is None and wait([self.sentinel], timeout):
            self.returncode = 0  # only the source learns the real one, and a pool needs none
        return self.returncode

    def poll(self) -> int | None:
        return self.wait(0)

    def kill(self) -> None:
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    terminate = kill

    def close(self) -> None:
        self._line.close()


class _Worker(SpawnProcess):
    @staticmethod
    def _Popen(process: SpawnProcess) -> _Forked:  # type: ignore[override]
        assert WarmContext.source
        return _Forked(WarmContext.source, process)


class WarmContext(SpawnContext):
    """A pool with this context gets its workers from this process's source."""

    Process = _Worker
    source: ClassVar[socket.socket | None] = None  # the line to it
