"""Whose is the `.wal` log that a crash left beside a database?

In the storage format that OSI writes, a log does not name its database, and DuckDB replays it into
any file of that name. So each write leaves a note of which database it is for, until its log is
folded in. A log that has no note is judged by what replaying it would do.
"""

import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from uuid import uuid4

from warehouse.home import unusable_character
from warehouse.storage.connection import Database, connect, scratch_elsewhere, unless_broken

_HEADER_BYTES = 4096
_Stamp = tuple[int, ...] | None


def log_of(path: Path) -> Path:
    return Path(f"{path}.wal")


def note_of(path: Path) -> Path:
    return Path(f"{path}.wal-owner")


def unused_name(path: Path, label: str) -> Path:
    moment = f"{datetime.now(UTC):%Y%m%d-%H%M%S}-{uuid4().hex[:4]}"
    return path.with_name(f"{path.stem}.{label}-{moment}{path.suffix}")


@contextmanager
def noted_transaction(path: Path, wait: bool) -> Iterator[Database]:
    """A transaction whose log, should a crash leave it, can be told from any other's."""
    looks_like_a_backup = _written_once(path)
    with connect(path, read_only=False, wait=wait) as db:
        if looks_like_a_backup or log_of(path).exists():
            db.run("checkpoint")
        before = _digest(db)
        note_of(path).write_text(before)
        db.connection.begin()
        yield db
        note_of(path).write_text(f"{before} {_digest(db)}")
        db.connection.commit()
    if not log_of(path).exists():
        with suppress(OSError):  # what is committed must not be reported as failed
            note_of(path).unlink()


def set_aside_foreign_log(path: Path, wait: bool = True) -> None:
    while log_of(path).exists():
        seen = _at_rest(path, wait)
        foreign = False
        with suppress(FileNotFoundError):  # another process dealt with it
            foreign = _is_foreign(path, seen)
        if _stamps(path) == seen:  # or else a writer came between, and the verdict is void
            if foreign:
                _set_aside(path)
            return


def copy_with_own_log(path: Path, target: Path) -> None:
    """Copies the files as they are, and changes none of them."""
    while True:
        seen = _at_rest(path, wait=True)
        shutil.copyfile(path, target)
        log_of(target).unlink(missing_ok=True)
        if log_of(path).exists() and not _is_foreign(path, seen):
            shutil.copyfile(log_of(path), log_of(target))
        if _stamps(path) == seen:
            return


def _set_aside(path: Path) -> None:
    kept = unused_name(log_of(path), "set-aside")
    with suppress(FileNotFoundError):
        log_of(path).rename(kept)
        note_of(path).unlink(missing_ok=True)
        logging.getLogger(__name__).warning(
            "Warning: %s was left by a crash of another database, and was not replayed. "
            "It is kept as %s.",
            log_of(path),
            kept.name,
        )


def _stamp(file: Path) -> _Stamp:
    with suppress(FileNotFoundError):
        stat = file.stat()
        return stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns
    return None


def _stamps(path: Path) -> tuple[_Stamp, ...]:
    return tuple(map(_stamp, (path, log_of(path), note_of(path))))


def _at_rest(path: Path, wait: bool) -> tuple[_Stamp, ...]:
    """Waits out any writer, whose log is no leftover. Reading replays a log only in memory."""
    if path.exists() and not unusable_character(path):
        with unless_broken(), connect(path, read_only=True, wait=wait):
            return _stamps(path)
    return _stamps(path)


@lru_cache(maxsize=1)
def _is_foreign(path: Path, stamps: tuple[_Stamp, ...]) -> bool:
    """The stamps only say for how long the answer holds."""
    log_written = log_of(path).stat().st_mtime_ns
    if not path.exists():
        return True
    came_later = max(path.stat().st_ctime_ns, path.stat().st_mtime_ns) > log_written
    noted = note_of(path).read_text(errors="replace").split() if note_of(path).exists() else []
    with scratch_elsewhere() as trial:
        shutil.copyfile(path, trial)
        digest, has_runs = None, False
        with unless_broken(), connect(trial, read_only=True) as alone:
            digest, has_runs = _digest(alone), alone.highest("runs", "run_id") > 0
        if digest is None:
            return False  # the file itself is at fault, and opening it will say how
        if came_later and has_runs and _written_once(trial):
            return True  # a backup was put in its place
        if noted[:1] == [digest]:
            return False
        if came_later and noted and digest not in noted:
            return True
        shutil.copyfile(log_of(path), log_of(trial))
        with unless_broken(), connect(trial, read_only=True) as replayed:
            return not replayed.run("history_holds")[0]["holds"]
        return True


def _digest(db: Database) -> str:
    return str(db.run("history_digest")[0]["digest"])


def _written_once(path: Path) -> bool:
    """The second and third headers count checkpoints, each after a checksum of eight bytes."""
    with path.open("rb") as file:
        headers = [file.read(_HEADER_BYTES) for _ in range(3)]
    return max(int.from_bytes(header[8:16], "little") for header in headers[1:]) <= 1
