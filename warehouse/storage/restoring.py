"""Putting a backup in the warehouse's place, and keeping the warehouse that was there."""

import shutil
from contextlib import ExitStack
from pathlib import Path

import duckdb

from model.faults import Place, refusal
from warehouse import database
from warehouse.errors import is_damage, newer_release
from warehouse.storage import crash_log
from warehouse.storage.connection import connect, copy, scratch_beside, unless_broken

_REMEDY = "Name a file that `osi backup` wrote."


def restore(backup: Path) -> Path | None:
    """Returns the new name of the replaced warehouse, if there was one."""
    with database.own_turn() as path:
        _require_readable(backup)
        if path.exists() and backup.samefile(path):
            raise refusal("This is the warehouse itself.", _REMEDY, Place(str(backup)))
        with scratch_beside(path) as ready:
            _prepare(backup, ready)
            with database.placing_lock(path):
                return _swap(ready, path)


def _require_readable(backup: Path) -> None:
    try:
        backup.open("rb").close()
    except OSError as error:
        message = f"This cannot be read: {error.strerror}."
        raise refusal(message, _REMEDY, Place(str(backup))) from None


def _prepare(backup: Path, ready: Path) -> None:
    """Copying row by row finds damage anywhere in the file, before anything is replaced."""
    received, place = ready.with_name("received.duckdb"), Place(str(backup))
    crash_log.copy_with_own_log(backup.resolve(), received)
    try:
        with connect(received, read_only=True) as db:
            version = db.highest("format_versions", "version")
            if version > len(database.MIGRATIONS):
                raise newer_release(backup)
            copy(db, ready)
    except duckdb.CatalogException:
        raise refusal("This is not an OSI warehouse.", _REMEDY, place) from None
    except duckdb.Error as error:
        if "newer version of DuckDB" in str(error):
            raise newer_release(backup) from error
        if is_damage(error):
            raise refusal("This is damaged, or is not a warehouse.", _REMEDY, place) from error
        raise
    with crash_log.noted_transaction(ready, wait=False) as db:
        database.migrate(db, version)
    with connect(ready, read_only=False) as db:
        db.connection.checkpoint()  # closing alone would hide a full disk, and leave a log


def _swap(ready: Path, path: Path) -> Path | None:
    crash_log.set_aside_foreign_log(path)
    if not path.exists():
        ready.replace(path)
        return None
    if crash_log.log_of(path).exists():
        with unless_broken(), connect(path, read_only=False) as db:
            db.connection.checkpoint()
    kept = crash_log.unused_name(path, "replaced")
    shutil.copymode(path, ready)
    with ExitStack() as against_writers:
        with unless_broken():
            against_writers.enter_context(connect(path, read_only=True))
        try:
            kept.hardlink_to(path)  # so that there is a warehouse at every moment
        except OSError:
            path.rename(kept)
        if crash_log.log_of(path).exists():
            crash_log.log_of(path).rename(crash_log.log_of(kept))
        crash_log.note_of(path).unlink(missing_ok=True)
        ready.replace(path)
    return kept
