"""Noting a process in a file under OSI_HOME, so that another can tell whether it still runs."""

import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any
from uuid import UUID

import psutil


def record_of(process: psutil.Process) -> dict[str, float]:
    return {"pid": process.pid, "since": process.create_time(), **_start_by_no_clock(process.pid)}


def still_runs(record: Mapping[str, Any]) -> bool:
    """Its start tells it from a later process that was given the same number."""
    with suppress(psutil.Error):
        process = psutil.Process(record["pid"])
        if "boot" in record and (start := _start_by_no_clock(process.pid)):
            is_same = start.items() <= record.items()
        else:  # another system, or the record of an earlier release
            is_same = abs(process.create_time() - record["since"]) < 1
        return bool(is_same and process.status() != psutil.STATUS_ZOMBIE)
    return False


def seconds_since_start(record: Mapping[str, Any]) -> float:
    since: float = record["since"]
    if still_runs(record):
        with suppress(psutil.Error):
            since = psutil.Process(record["pid"]).create_time()  # by the clock as it is now set
    return time.time() - since


def _start_by_no_clock(pid: int) -> dict[str, int]:
    """On Linux, the time that psutil gives for a start moves whenever the clock is set."""
    with suppress(OSError):
        boot = UUID(Path("/proc/sys/kernel/random/boot_id").read_text().strip())
        after_its_name = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()
        return {"boot": boot.int, "ticks_after_boot": int(after_its_name[19])}
    return {}
