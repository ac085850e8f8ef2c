"""Where OSI keeps its state."""

import os
import re
from pathlib import Path

from platformdirs import user_data_path

from warehouse.errors import OperationError


def osi_home() -> Path:
    named = os.environ.get("OSI_HOME")
    return Path(named).expanduser().resolve() if named else user_data_path("osi", appauthor=False)


def warehouse_path() -> Path:
    return osi_home() / "warehouse.duckdb"


def inbox_folder() -> Path:
    return osi_home() / "inbox"


def pending_folder() -> Path:
    return osi_home() / "pending"


def log_file(name: str) -> Path:
    return osi_home() / "logs" / f"{name}.log"


def number_from_environment(name: str, default: float) -> float:
    text = os.environ.get(name, "").strip()
    if text and not re.fullmatch(r"\d{1,6}(\.\d+)?", text):
        raise OperationError(f"{name} is '{text}'. Set it to a number, or unset it.")
    return float(text or default)


def worker_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, int(number_from_environment("OSI_WORKERS", cores or 1)))
