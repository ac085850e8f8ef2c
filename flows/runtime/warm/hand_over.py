"""The command's side. It imports nothing dear, since not importing is the whole gain."""

import signal
import socket
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from types import FrameType
from typing import get_args

from flows.runtime.warm import door
from warehouse.errors import OperationError

# A standby that is still starting is worth the wait: the command would have the same to do.
ANSWER_SECONDS = 60
INTERRUPTED = 130


def hand_over(arguments: Sequence[str]) -> int | None:
    """The command's exit code, or None if no service took it and nothing has been done."""
    if not door.SUPPORTED or not _can_run_elsewhere(arguments):
        return None
    for service in get_args(door.Service):
        with socket.socket(socket.AF_UNIX) as line:
            try:
                taken = _offer(line, service, arguments)
            except (OSError, ValueError):
                continue
            if taken:
                return _see_through(line, service)
    return None


def _can_run_elsewhere(arguments: Sequence[str]) -> bool:
    """Only the three standard streams go along, and not a shell's `<(...)`."""
    streams = (sys.stdin, sys.stdout, sys.stderr)
    if None in streams or streams != (sys.__stdin__, sys.__stdout__, sys.__stderr__):
        return False
    return not any(own in word for word in arguments for own in ("/dev/fd/", "/proc/self/"))


def _offer(line: socket.socket, service: door.Service, arguments: Sequence[str]) -> bool:
    line.settimeout(ANSWER_SECONDS)
    door.connect(line, service)
    from flows.runtime.warm.caller import Caller, likeness, prefect_settings

    ours, wanted = likeness(), prefect_settings()
    wanted.pop("PREFECT_HOME", None)  # it goes with the server
    theirs = door.receive(line)
    if theirs["likeness"] != ours or not wanted.items() <= theirs["prefect"].items():
        return False
    door.send(line, asdict(Caller.of_this_process(arguments)))
    door.receive(line)  # it stands in our folder, with our environment
    sys.stdout.flush()
    socket.send_fds(line, [b"\n"], [0, 1, 2])
    return True


def _see_through(line: socket.socket, service: door.Service) -> int:
    interrupted = False

    def pass_on(_signal: int, _frame: FrameType | None) -> None:
        nonlocal interrupted
        if interrupted:
            raise KeyboardInterrupt
        interrupted = True
        with suppress(OSError):
            line.shutdown(socket.SHUT_WR)  # which the job also sees if this process is killed

    line.settimeout(None)
    before = {name: signal.signal(name, pass_on) for name in (signal.SIGINT, signal.SIGTERM)}
    try:
        code = int(door.receive(line))
    except OSError:
        if interrupted:
            return INTERRUPTED
        raise OperationError(
            f"The process in which `osi {service}` ran this command died, perhaps for lack of "
            "memory. A run is stored whole or not at all: `osi runs` shows which."
        ) from None
    finally:
        for name, handler in before.items():
            signal.signal(name, handler)
    if code == INTERRUPTED and not interrupted:
        raise OperationError(f"`osi {service}` was stopped while it ran this command.")
    return code
