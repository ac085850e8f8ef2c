"""Short-lived connections to the warehouse, at today's format.

DuckDB lets one process write or several read, so a connection lasts for one piece of work and
waits its turn.
"""

import json
import shutil
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any, TypeVar
from uuid import uuid4

import duckdb
from filelock import FileLock
from tenacity import Retrying, retry_if_exception, stop_after_delay, wait_random

from warehouse.errors import OperationError, is_lock_conflict, newer_release, storage_error
from warehouse.home import number_from_environment, warehouse_path
from warehouse.views.row import ViewRow

Row = dict[str, Any]
Typed = TypeVar("Typed", bound=ViewRow)

_SQL = Path(__file__).parent / "sql"
MIGRATIONS = sorted((_SQL / "migrations").glob("*.sql"))
_CONFIG: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "storage_compatibility_version": "v1.0.0",  # so that an analyst's older client can read it
    "threads": 1,
}
_STORAGE_ERRORS = (
    OSError,
    duckdb.IOException,
    duckdb.SerializationException,
    duckdb.FatalException,
    duckdb.InternalException,
    duckdb.TransactionException,
)
# In one process, a reading and a writing connection cannot be open together.
_ONE_AT_A_TIME = threading.RLock()


def now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


@cache
def _query(name: str) -> str:
    return (_SQL / "queries" / f"{name}.sql").read_text(encoding="utf-8")


class Database:
    """Table and column names come from OSI's code. Users' text travels only as parameters."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection

    def run(self, query: str, names: dict[str, str] | None = None, **values: object) -> list[Row]:
        result = self.connection.execute(_query(query).format(**names or {}), values)
        columns = [column[0] for column in result.description]
        return [dict(zip(columns, row, strict=True)) for row in result.fetchall()]

    def select(self, relation: str, **equal: object) -> list[Row]:
        conditions = " AND ".join(f"{column} = ${column}" for column in equal) or "true"
        return self.run("select", {"relation": relation, "conditions": conditions}, **equal)

    def rows(self, kind: type[Typed], /, **equal: object) -> list[Typed]:
        return [kind(**row) for row in self.select(kind.VIEW, **equal)]

    def one(self, kind: type[Typed], /, **equal: object) -> Typed:
        return self.rows(kind, **equal)[0]

    def highest(self, table: str, column: str) -> int:
        return int(self.run("highest", {"table": table, "column": column})[0]["highest"])

    def insert(self, table: str, rows: Sequence[Row]) -> None:
        if rows:
            types = {c["column_name"]: c["data_type"] for c in self.run("columns", table=table)}
            structure = [{column: types[column] for column in rows[0]}]
            encoded = json.dumps(rows, default=str)
            self.run("insert", {"table": table}, rows=encoded, structure=json.dumps(structure))


@contextmanager
def in_memory() -> Iterator[Database]:
    """An empty warehouse that lasts for the block."""
    with duckdb.connect(config=_CONFIG) as connection:
        _migrate(Database(connection), 0)
        yield Database(connection)


@contextmanager
def reading() -> Iterator[Database]:
    """Where there is no warehouse yet, it reads as an empty one and nothing is created."""
    path = warehouse_path()
    with _ONE_AT_A_TIME, _plain_errors(path):
        if not path.exists():
            with in_memory() as db:
                yield db
            return
        with _connect(path, read_only=True) as db:
            if _format_version(db, path) == len(MIGRATIONS):
                yield db
                return
        with writing() as db:
            yield db


@contextmanager
def writing(wait: bool = True) -> Iterator[Database]:
    """One transaction: all of it is stored, or none."""
    path = warehouse_path()
    with _ONE_AT_A_TIME, _plain_errors(path):
        if not path.exists():
            _create(path)
        with _connect(path, read_only=True, wait=wait) as db:
            version = _format_version(db, path)
            if version < len(MIGRATIONS):
                _copy(db, path, path.with_name(f"warehouse.format-{version}.duckdb"))
        with _connect(path, read_only=False, wait=wait) as db:
            db.connection.begin()
            _migrate(db, _format_version(db, path))
            yield db
            db.connection.commit()


def back_up(target: Path) -> None:
    """Copies the warehouse while holding it against writers."""
    path = warehouse_path()
    if not path.exists():
        raise OperationError(f"There is no warehouse at {path} to back up.")
    if target.exists():
        raise OperationError(f"{target} already exists. Name a new file.")
    with reading() as db, _plain_errors(target):
        _copy(db, path, target)


def _copy(db: Database, path: Path, target: Path) -> None:
    """By way of DuckDB: opening the file by other means would drop the lock on it."""
    with _scratch_beside(target) as scratch:
        quoted = str(scratch).replace("'", "''")
        db.connection.execute(_query("copy_database").format(target=quoted, source=path.stem))
        scratch.replace(target)


@contextmanager
def _scratch_beside(path: Path) -> Iterator[Path]:
    folder = path.parent / f".building-{uuid4().hex}"
    folder.mkdir(parents=True)
    try:
        yield folder / "scratch.duckdb"
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _create(path: Path) -> None:
    """Built aside and moved into place, so that a kill never leaves half a warehouse."""
    with _scratch_beside(path) as scratch, FileLock(path.with_suffix(".lock")):
        if not path.exists():
            with _connect(scratch, read_only=False) as db:
                _migrate(db, 0)
                db.connection.checkpoint()
            scratch.replace(path)


def _migrate(db: Database, version: int) -> None:
    for number, migration in enumerate(MIGRATIONS[version:], start=version + 1):
        db.connection.execute(migration.read_text(encoding="utf-8"))
        db.insert("format_versions", [{"version": number, "applied_at": now()}])
    if version < len(MIGRATIONS):
        db.connection.execute((_SQL / "views.sql").read_text(encoding="utf-8"))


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


@contextmanager
def _connect(path: Path, read_only: bool, wait: bool = True) -> Iterator[Database]:
    patiently = Retrying(
        retry=retry_if_exception(is_lock_conflict),
        stop=stop_after_delay(number_from_environment("OSI_LOCK_WAIT_SECONDS", 30) if wait else 0),
        wait=wait_random(0.01, 0.1),
        reraise=True,
    )
    with patiently(duckdb.connect, str(path), read_only=read_only, config=_CONFIG) as connection:
        yield Database(connection)


@contextmanager
def _plain_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, duckdb.Error) as error:
        # A failed checksum comes as a bare Error. The other kinds are mistakes in OSI's SQL.
        if isinstance(error, _STORAGE_ERRORS) or type(error) is duckdb.Error:
            raise storage_error(path, error) from error
        raise
