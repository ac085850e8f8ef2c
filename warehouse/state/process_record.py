"""Noting a process in a file under OSI_HOME, so that another can tell whether it still runs."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import psutil


def record_of(process: psutil.Process) -> dict[str, float]:
    return {"pid": process.pid, "since": process.create_time()}


def still_runs(record: Mapping[str, Any]) -> bool:
    """The start time tells it from a later process that was given the same number."""
    with suppress(psutil.Error):
        process = psutil.Process(record["pid"])
        is_same = abs(process.create_time() - record["since"]) < 1
        return bool(is_same and process.status() != psutil.STATUS_ZOMBIE)
    return False
