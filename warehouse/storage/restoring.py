"""Putting a backup in the warehouse's place, and keeping the warehouse that was there."""

import logging
from contextlib import suppress
from pathlib import Path

import duckdb

from model.faults import Place, refusal
from warehouse import database
from warehouse.errors import is_damage, newer_release
from warehouse.ownership import fit_in, make_folder
from warehouse.storage import crash_log, lost_calendars
from warehouse.storage.connection import connect, copy, scratch_beside, unless_broken

_REMEDY = "Name a file that `osi backup` wrote."


def restore(backup: Path) -> Path | None:
    """Returns the new name of the replaced warehouse, if there was one."""
    with database.own_turn() as path:
        _require_readable(backup)
        if path.exists() and backup.samefile(path):
            raise refusal("This is the warehouse itself.", _REMEDY, Place(str(backup)))
        make_folder(path.parent)
        with scratch_beside(path) as ready:
            _prepare(backup, ready)
            with database.kept_in_place(path):
                _fold_in_log(path)
                _overrule_calendars(ready, path)
                fit_in(ready, path)
                if path.exists():
                    return _swap(ready, path)
                ready.replace(path)
                return None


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


def _fold_in_log(path: Path) -> None:
    crash_log.set_aside_foreign_log(path)
    if crash_log.log_of(path).exists():
        with unless_broken(), connect(path, read_only=False) as db:
            db.connection.checkpoint()


def _overrule_calendars(ready: Path, path: Path) -> None:
    lost = _handed_out(path, ready.with_name("upgraded.duckdb")) if path.exists() else None
    if path.exists() and lost is None:
        logging.getLogger(__name__).warning(
            "Warning: The warehouse that is replaced cannot be read, so OSI cannot cancel calendar "
            "events that were added since the backup. Departments must delete those themselves."
        )
    with connect(ready, read_only=False) as db:
        lost_calendars.overrule(db, lost)
        db.connection.checkpoint()  # closing alone would hide a full disk, and leave a log


def _handed_out(path: Path, scratch: Path) -> lost_calendars.HandedOut | None:
    """None if the file is damaged, foreign or newer. It waits out any writer."""
    rows_are_missing = suppress(LookupError, ValueError)  # which may be the reason for restoring
    with rows_are_missing, unless_broken(), connect(path, read_only=True) as db:
        version = db.highest("format_versions", "version")
        if version == len(database.MIGRATIONS):
            return lost_calendars.handed_out(db)
        if version < len(database.MIGRATIONS):
            copy(db, scratch)
            with connect(scratch, read_only=False) as upgraded:
                database.migrate(upgraded, version)
                return lost_calendars.handed_out(upgraded)
    return None


def _swap(ready: Path, path: Path) -> Path:
    """Both files are closed, since Windows replaces no file that is open."""
    kept = crash_log.unused_name(path, "replaced")
    try:
        kept.hardlink_to(path)  # so that there is a warehouse at every moment
    except OSError:
        path.rename(kept)
    try:
        _move_log(path, kept)
        ready.replace(path)
        # A SQL client knows nothing of OSI's lock, and may have come in just before that.
        with unless_broken(), connect(kept, read_only=True, wait=False):
            pass
    except (OSError, duckdb.Error):
        _put_back(kept, path)
        raise
    crash_log.note_of(path).unlink(missing_ok=True)
    if path.stat().st_uid != kept.stat().st_uid:
        logging.getLogger(__name__).warning(
            "Warning: The warehouse now belongs to you, since only root may give a file away. "
            "See that the user who runs OSI may still write %s.",
            path,
        )
    return kept


def _put_back(kept: Path, path: Path) -> None:
    if path.exists() and path.samefile(kept):
        kept.unlink()
    else:
        kept.replace(path)
    _move_log(kept, path)


def _move_log(source: Path, target: Path) -> None:
    if crash_log.log_of(source).exists():
        crash_log.log_of(source).rename(crash_log.log_of(target))
