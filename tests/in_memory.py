"""A real warehouse that stays open in memory, for tests that play many steps in one process."""

from contextlib import contextmanager, nullcontext
from unittest.mock import patch

from warehouse import database
from warehouse.home import warehouse_path


@contextmanager
def open_warehouse():
    """Opening the file for each piece of work would take half of such a test's time."""
    with database.in_memory() as db:
        warehouse_path().parent.mkdir(parents=True, exist_ok=True)
        warehouse_path().touch()

        @contextmanager
        def transaction(*_):
            db.connection.begin()
            try:
                yield db
            except BaseException:
                db.connection.rollback()
                raise
            db.connection.commit()

        with (
            patch.object(database, "connect", lambda *_, **__: nullcontext(db)),
            patch.object(database, "noted_transaction", transaction),
        ):
            yield db
