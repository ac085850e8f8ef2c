"""A real warehouse that stays open in memory, for tests that play many steps in one process."""

from contextlib import contextmanager, nullcontext
from unittest.mock import patch

from warehouse import database
from warehouse.home import warehouse_path


def _tables(connection):
    listed = connection.execute("SELECT table_name FROM duckdb_tables()").fetchall()
    return [table for (table,) in listed]


def renew(db):
    """Makes every table anew. The views, which take most of the time to build, hold no rows."""
    for table in _tables(db.connection):
        db.connection.execute(f"DROP TABLE {table}")
    for number, migration in enumerate(database.MIGRATIONS, start=1):
        db.connection.execute(migration.read_text(encoding="utf-8"))
        db.insert("format_versions", [{"version": number, "applied_at": database.now()}])


@contextmanager
def as_the_warehouse(db):
    """Opening the file for each piece of work would take half of such a test's time."""
    stand_in = warehouse_path()
    stand_in.parent.mkdir(parents=True, exist_ok=True)
    stand_in.touch()

    @contextmanager
    def transaction(*_):
        db.connection.begin()
        try:
            yield db
        except BaseException:
            db.connection.rollback()
            raise
        db.connection.commit()
        with stand_in.open("a") as file:  # the dashboard caches until the file changes
            file.write(".")

    with (
        patch.object(database, "connect", lambda *_, **__: nullcontext(db)),
        patch.object(database, "noted_transaction", transaction),
    ):
        yield db


@contextmanager
def open_warehouse():
    with database.in_memory() as db, as_the_warehouse(db):
        yield db


_STORED = {}


def stored_once(key, store):
    """Does `store` in the in-memory warehouse, or puts back the rows that it left the first time.

    The key must say all that `store` depends on. Only an empty warehouse is filled in this way.
    """
    with database.reading() as db:
        connection, is_empty = db.connection, not (db.select("runs") or db.select("office_entries"))
    if not is_empty:
        return store()
    if key not in _STORED:
        result = store()
        rows = {table: connection.table(table).to_arrow_table() for table in _tables(connection)}
        _STORED[key] = result, {table: held for table, held in rows.items() if len(held)}
        return result
    result, rows = _STORED[key]
    with database.writing() as db:
        for table, held in rows.items():
            db.connection.execute(f"DELETE FROM {table}")  # the migrations fill some
            db.connection.from_arrow(held).insert_into(table)
    return result
