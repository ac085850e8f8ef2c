"""Opening any DuckDB file, running OSI's queries on it, and copying it."""

import json
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar
from uuid import uuid4

import duckdb
from tenacity import Retrying, retry_if_exception, stop_after_delay, wait_random

from model.unicode import valid_unicode
from warehouse.errors import is_lock_conflict, storage_error
from warehouse.home import number_from_environment, unusable_character
from warehouse.views.row import ViewRow

Row = dict[str, Any]
Typed = TypeVar("Typed", bound=ViewRow)

SQL = Path(__file__).parents[1] / "sql"
CONFIG: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "storage_compatibility_version": "v1.0.0",  # so that clients from DuckDB 1.1 on can read it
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


@cache
def _query(name: str) -> str:
    return (SQL / "queries" / f"{name}.sql").read_text(encoding="utf-8")


class Database:
    """Table and column names come from OSI's code. Users' text travels only as parameters."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection

    def run(self, query: str, names: dict[str, str] | None = None, **values: object) -> list[Row]:
        values = {k: valid_unicode(v) if isinstance(v, str) else v for k, v in values.items()}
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
            encoded = valid_unicode(json.dumps(rows, default=str, ensure_ascii=False), in_json=True)
            self.run("insert", {"table": table}, rows=encoded, structure=json.dumps(structure))


def seconds_to_wait(wait: bool) -> float:
    return number_from_environment("OSI_LOCK_WAIT_SECONDS", 30) if wait else 0


@contextmanager
def connect(path: Path, read_only: bool, wait: bool = True) -> Iterator[Database]:
    patiently = Retrying(
        retry=retry_if_exception(is_lock_conflict),
        stop=stop_after_delay(seconds_to_wait(wait)),
        wait=wait_random(0.01, 0.1),
        reraise=True,
    )
    with patiently(duckdb.connect, str(path), read_only=read_only, config=CONFIG) as connection:
        yield Database(connection)


@contextmanager
def unless_broken() -> Iterator[None]:
    """Leaves the block if DuckDB cannot use a file, but not if the file is only busy."""
    try:
        yield
    except duckdb.Error as error:
        if is_lock_conflict(error):
            raise


@contextmanager
def plain_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, duckdb.Error) as error:
        # A failed checksum comes as a bare Error. The other kinds are mistakes in OSI's SQL.
        if isinstance(error, _STORAGE_ERRORS) or type(error) is duckdb.Error:
            raise storage_error(path, error) from error
        raise


@contextmanager
def scratch_beside(path: Path) -> Iterator[Path]:
    folder = path.parent / f".building-{uuid4().hex}"
    folder.mkdir(parents=True)
    try:
        yield folder / "scratch.duckdb"
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def scratch_elsewhere() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="osi-") as folder:
        yield Path(folder, "scratch.duckdb")


def copy(db: Database, target: Path) -> None:
    """Copies the database by way of DuckDB, since any other opening would drop its lock."""
    with scratch_beside(target) as scratch:
        if unusable_character(scratch.resolve()):
            with scratch_elsewhere() as detour:
                copy(db, detour)
                shutil.move(detour, scratch)
        else:
            names = {
                "source": db.run("database_name")[0]["name"].replace('"', '""'),
                "target": str(scratch).replace("'", "''"),
                "alias": f"copy_{uuid4().hex}",
            }
            db.run("copy_database", names)
        scratch.replace(target)
