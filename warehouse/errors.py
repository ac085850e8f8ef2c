"""Faults of the machine, as opposed to the input, told in plain words."""

import re
from pathlib import Path


class OperationError(Exception):
    """The work could not be done. The message gives the cause and the remedy."""


class WarehouseBusyError(OperationError):
    """Another program holds the warehouse."""


def is_lock_conflict(error: BaseException) -> bool:
    return "Could not set lock" in str(error) or "being used by another process" in str(error)


_NO_ROOM = "No space left|quota exceeded|File too large|not enough space"
_NO_RIGHT = "Permission denied|Read-only file system|not permitted|Access is denied"
_OTHER_CAUSES = (
    "Is a directory|Not a directory|No such file or directory|File name too long|"
    "Too many open files|Too many levels of symbolic links|Stale file handle|Out of Memory"
)


def is_damage(error: Exception) -> bool:
    """Whether DuckDB's complaint is about what a file holds, and not about the machine."""
    return not re.search(f"{_NO_ROOM}|{_NO_RIGHT}|{_OTHER_CAUSES}", str(error))


def storage_error(path: Path, error: Exception) -> OperationError:
    """Puts an OSError, or DuckDB's report of one, in plain words."""
    text = str(error)
    if is_lock_conflict(error):
        holder = re.search(r"held in (.+?\(PID \d+\))", text)
        return WarehouseBusyError(
            f"The warehouse {path} is held open by {holder[1] if holder else 'another program'}. "
            "Close it there, and try again."
        )
    if re.search(_NO_ROOM, text):
        return OperationError(f"There is no room on the disk for {path}. Free some space.")
    if re.search(_NO_RIGHT, text):
        return OperationError(
            f"OSI may not use {path}: it is read-only or belongs to someone else. "
            "Change its permissions, or choose another folder."
        )
    if isinstance(error, OSError):
        return OperationError(f"OSI cannot use {path}: {error.strerror or text}.")
    if cause := re.search(_OTHER_CAUSES, text):
        return OperationError(f"OSI cannot use {path}: {cause[0]}.")
    if "newer version of DuckDB" in text:
        return newer_release(path)
    return OperationError(
        f"The warehouse {path} is damaged, and has been left as it is. Restore a backup with "
        f"`osi restore FILE`, or move it away to start afresh. ({text.splitlines()[0]})"
    )


def system_error(error: OSError) -> OperationError:
    """For a fault that may lie anywhere. It blames only the file that the error itself names."""
    if isinstance(error.filename, str | Path):
        return storage_error(Path(error.filename), error)
    return OperationError(f"The system refused OSI something: {error.strerror or error}.")


def newer_release(path: Path) -> OperationError:
    return OperationError(
        f"{path} was written by a newer release of OSI, and has been left as it is. Upgrade OSI."
    )
