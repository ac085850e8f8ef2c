"""Running flows from the command: a server, progress on the terminal, and no library noise."""

import gc
import importlib
import io
import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, suppress
from types import FrameType

from flows.runtime.processes import kill_descendants
from flows.runtime.progress import PROGRESS
from flows.runtime.server import any_server, unreachable
from flows.runtime.warm_start import warm_workers
from warehouse.database import writing
from warehouse.errors import WarehouseBusyError, system_error
from warehouse.home import log_file
from warehouse.reports.plain_text import plain

STOP_SECONDS = 4
_interrupted = threading.Event()


class _PlainText(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return plain(record.getMessage())


def stop_on_signals(seconds: float = STOP_SECONDS) -> None:
    """Ctrl-C and SIGTERM unwind in order, and whatever has not stopped in time is killed."""

    def give_up() -> None:
        kill_descendants()
        os._exit(130)

    def stop(_signal: int, _frame: FrameType | None) -> None:
        if not _interrupted.is_set():
            _interrupted.set()
            timer = threading.Timer(seconds, give_up)
            timer.daemon = True
            timer.start()
            raise KeyboardInterrupt

    for name in (signal.SIGINT, signal.SIGTERM):
        signal.signal(name, stop)


@contextmanager
def _library_output_in_log() -> Iterator[None]:
    """Workers inherit the redirected descriptor, so their output goes to the log as well."""
    log = log_file("osi")
    log.parent.mkdir(parents=True, exist_ok=True)
    terminal = sys.stderr
    with (
        log.open("a", encoding="utf-8") as file,
        os.fdopen(os.dup(2), "w", encoding=terminal.encoding, errors="replace") as kept,
        # A buffer would keep what a full disk refused, and fail whoever flushes it next.
        redirect_stderr(
            io.TextIOWrapper(
                io.FileIO(2, "w", closefd=False), "utf-8", "backslashreplace", write_through=True
            )
        ),
    ):
        os.dup2(file.fileno(), 2)
        handler = logging.StreamHandler(kept)
        handler.setFormatter(_PlainText())
        PROGRESS.addHandler(handler)
        try:
            yield
        finally:
            PROGRESS.removeHandler(handler)
            os.dup2(kept.fileno(), 2)


@contextmanager
def flow_session() -> Iterator[None]:
    """Import the flows inside it: Prefect reads its server's address as it is imported."""
    # A warehouse that cannot take the result should say so before the solve. A busy one may be
    # free by then.
    with suppress(WarehouseBusyError), writing(wait=False):
        pass
    stop_on_signals()
    try:
        with _library_output_in_log(), ExitStack() as stack:

            def load_flows() -> None:
                if not os.environ.get("OSI_DASK_ADDRESS"):
                    stack.enter_context(warm_workers())
                _import_without_collecting("flows.planning")

            with any_server(meanwhile=load_flows):
                try:
                    yield
                finally:
                    _flush_prefect()
    except OSError as error:
        raise system_error(error) from error
    except Exception as error:
        # A signal that lands inside a library can come back as that library's own error.
        if _interrupted.is_set() or "TerminationSignal" in str(error):
            raise KeyboardInterrupt from error
        if any(type(e).__module__.startswith("httpx") for e in (error, error.__cause__)):
            raise unreachable(error.__cause__ or error) from error
        raise


def _import_without_collecting(module: str) -> None:
    """Modules last as long as the process, so searching them for garbage only costs time."""
    gc.disable()
    importlib.import_module(module)
    gc.freeze()
    gc.enable()


def _flush_prefect() -> None:
    """Task states and logs travel in the background, and must arrive before the server stops."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    for worker in (EventsWorker, APILogWorker):
        worker.drain_all(timeout=2)
