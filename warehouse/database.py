"""Short-lived connections to the warehouse, at today's format.

DuckDB lets one process write or several read, so a connection lasts for one piece of work and
waits its turn.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from warehouse.errors import OperationError, WarehouseBusyError, newer_release
from warehouse.home import osi_home, warehouse_file
from warehouse.ownership import OWNER_MAY_WRITE, fit_in, make_folder, put_in_place
from warehouse.storage.connection import (
    CONFIG,
    SQL,
    connect,
    copy,
    plain_errors,
    scratch_beside,
    seconds_to_wait,
)
from warehouse.storage.connection import Database as Database
from warehouse.storage.connection import Row as Row
from warehouse.storage.connection import Typed as Typed
from warehouse.storage.crash_log import noted_transaction, set_aside_foreign_log

MIGRATIONS = sorted((SQL / "migrations").glob("*.sql"))
# In one process, a reading and a writing connection cannot be open together.
_ONE_AT_A_TIME = threading.RLock()


def now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


@contextmanager
def in_memory() -> Iterator[Database]:
    """An empty warehouse that lasts for the block."""
    with duckdb.connect(config=CONFIG) as connection:
        migrate(Database(connection), 0)
        yield Database(connection)


@contextmanager
def own_turn() -> Iterator[Path]:
    """The warehouse's file, which no other thread uses during the block."""
    path = warehouse_file()
    with _ONE_AT_A_TIME, plain_errors(path):
        yield path


@contextmanager
def reading() -> Iterator[Database]:
    """Where there is no warehouse yet, it reads as an empty one and nothing is created."""
    with own_turn() as path:
        if not path.exists():
            with in_memory() as db:
                yield db
            return
        set_aside_foreign_log(path)
        with connect(path, read_only=True) as db:
            if _format_version(db, path) == len(MIGRATIONS):
                yield db
                return
        with writing():
            pass  # The upgrade is committed first, since a backup cannot be made inside it.
        with connect(path, read_only=True) as db:
            yield db


@contextmanager
def writing(wait: bool = True) -> Iterator[Database]:
    """One transaction: all of it is stored, or none."""
    with own_turn() as path, ExitStack() as held:
        if not path.exists():
            _create(path)
        # A lock file of another user's must not stop the work. A restore still sees this writer.
        with suppress(PermissionError):
            held.enter_context(kept_in_place(path, wait))
        set_aside_foreign_log(path, wait)
        with connect(path, read_only=True, wait=wait) as db:
            version = _format_version(db, path)
            if version < len(MIGRATIONS):
                as_it_was = osi_home() / f"warehouse.format-{version}.duckdb"
                copy(db, as_it_was)
                fit_in(as_it_was, path)
        with noted_transaction(path, wait) as db:
            migrate(db, _format_version(db, path))
            yield db


def back_up(target: Path) -> None:
    """Copies the warehouse while holding it against writers."""
    with own_turn() as path, plain_errors(target):
        if not path.exists():
            raise OperationError(f"There is no warehouse at {path} to back up.")
        if target.exists():
            raise OperationError(f"{target} already exists. Name a new file.")
        set_aside_foreign_log(target)
    with reading() as db, plain_errors(target):
        copy(db, target)
        fit_in(target, path)


@contextmanager
def kept_in_place(path: Path, wait: bool = True) -> Iterator[None]:
    """Keeps OSI's other writers out, even while the warehouse's file is closed."""
    lock = FileLock(path.with_suffix(".lock"))
    try:
        held = lock.acquire(timeout=seconds_to_wait(wait))
    except Timeout:
        raise WarehouseBusyError(
            f"The warehouse {path} is held open by another OSI command, or that command is "
            "waiting for it too. Close any other program that has it open, and try again."
        ) from None
    with held:
        fit_in(Path(lock.lock_file), path, at_least=OWNER_MAY_WRITE)
        yield


def _create(path: Path) -> None:
    """Built aside and moved into place, so that a kill never leaves half a warehouse."""
    make_folder(path.parent)
    with scratch_beside(path) as scratch, kept_in_place(path):
        if not path.exists():
            set_aside_foreign_log(path)
            with connect(scratch, read_only=False) as db:
                migrate(db, 0)
                db.connection.checkpoint()
            put_in_place(scratch, path)


def migrate(db: Database, version: int) -> None:
    for number, migration in enumerate(MIGRATIONS[version:], start=version + 1):
        db.connection.execute(migration.read_text(encoding="utf-8"))
        db.insert("format_versions", [{"version": number, "applied_at": now()}])
    if version < len(MIGRATIONS):
        # The views are stored in the warehouse, so a change to them needs a new migration.
        for views in sorted((SQL / "views").glob("*.sql")):
            db.connection.execute(views.read_text(encoding="utf-8"))


def _format_version(db: Database, path: Path) -> int:
    try:
        version = db.highest("format_versions", "version")
    except duckdb.CatalogException:
        raise OperationError(
            f"{path} is not an OSI warehouse, and has been left as it is. "
            "Move it away, or set OSI_HOME to another folder."
        ) from None
    if version > len(MIGRATIONS):
        raise newer_release(path)
    return version
