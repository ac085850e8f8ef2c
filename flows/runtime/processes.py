"""Child processes that never outlive the one that started them."""

import os
import runpy
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil


def _kill(processes: Sequence[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def kill_descendants() -> None:
    _kill(psutil.Process().children(recursive=True))


def exit_with(parent_pid: int) -> None:
    """Ends this process and its children when the parent has gone, even by SIGKILL."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(parent_pid)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.25)
        kill_descendants()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def running(
    module: str,
    arguments: Sequence[str],
    log: Path,
    environment: Mapping[str, str] | None = None,
    grace_seconds: float = 0,
) -> Iterator[subprocess.Popen[bytes]]:
    """Runs `python -m module` for the length of the block, then ends it and its children."""
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("ab") as output:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(os.getpid()), module, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            cwd=log.parent,
            env={**os.environ, **(environment or {})},
            start_new_session=True,  # Ctrl-C reaches only the parent, which stops things in order
        )
    try:
        yield process
    finally:
        family = []
        with suppress(psutil.NoSuchProcess):
            family = psutil.Process(process.pid).children(recursive=True)
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(grace_seconds)
        process.kill()
        _kill(family)
        process.wait()


if __name__ == "__main__":
    _, parent, *sys.argv = sys.argv
    exit_with(int(parent))
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
