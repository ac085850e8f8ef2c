"""Where OSI keeps its state."""

import os
import re
from pathlib import Path

from platformdirs import user_data_path

from warehouse.errors import OperationError


def osi_home() -> Path:
    named = os.environ.get("OSI_HOME")
    if not named:
        return user_data_path("osi", appauthor=False)
    try:
        return Path(named).expanduser().resolve()
    except RuntimeError as error:  # ~ before an unknown user, or a circle of links
        raise OperationError(f"OSI_HOME is '{named}', which leads nowhere: {error}") from None


def warehouse_path() -> Path:
    return osi_home() / "warehouse.duckdb"


def unusable_character(path: Path) -> str:
    """Names what DuckDB cannot take in this path: it misplaces the file or its log, or fails."""
    names = "".join(path.parts[1:])
    if re.search("[\ud800-\udfff]", names):
        return "a name that is not UTF-8"
    return next((f"a '{character}'" for character in "?\\" if character in names), "")


def warehouse_file() -> Path:
    """Where the warehouse really is, if it is a link. DuckDB keeps its log there too."""
    named = warehouse_path()
    path = Path(os.path.realpath(named))
    if character := unusable_character(path):
        raise OperationError(
            f"DuckDB cannot keep a warehouse at {path}, because the path has {character} in it. "
            "Rename that part, or set OSI_HOME to another folder."
        )
    if os.path.lexists(named) and not os.path.exists(named):  # noqa: PTH110 (it never raises)
        raise OperationError(
            f"The warehouse {named} is a link to {path}, which cannot be found. "
            "Put that file back, or delete the link."
        )
    return path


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
