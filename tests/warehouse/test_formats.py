"""A warehouse of any released format opens whole, and nothing else is ever written over."""

import json
import re
from datetime import date

import duckdb
import pytest

from tests.support import osi, osi_here, plan, replan, select, what_if
from tests.warehouse.crashes import install_one_run
from tests.warehouse.database_files import (
    from_a_newer_release,
    install,
    of_another_program,
    scrambled,
    with_next_migration,
)
from warehouse import database
from warehouse.errors import OperationError
from warehouse.export.folder import export_files
from warehouse.home import warehouse_path


def as_text(rows, columns):
    return sorted(json.dumps([row[column] for column in columns], default=str) for row in rows)


@pytest.mark.slow
@pytest.mark.parametrize("version", range(1, len(database.MIGRATIONS) + 1))
def test_each_format_opens_with_every_row_and_goes_on_working(home, small, version):
    install(version, home)
    with duckdb.connect(warehouse_path(), read_only=True) as old:
        names = [
            name for (name,) in old.execute("SELECT table_name FROM duckdb_tables()").fetchall()
        ]
        tables = {}
        for name in names:
            cursor = old.execute(f"FROM {name}")
            columns = [column[0] for column in cursor.description]
            tables[name] = [dict(zip(columns, row, strict=True)) for row in cursor.fetchall()]
    for name, rows in tables.items():
        assert rows, f"The checked-in warehouse has no {name}."
        assert set(as_text(rows, rows[0])) <= set(as_text(select(name), rows[0]))
        assert name == "format_versions" or len(select(name)) == len(rows)
    assert select("run_list", run_id=1)[0]["saved_dollars"] == 2_523_300
    assert all(export_files(run["run_id"]) for run in select("runs"))
    assert select("languages", run_id=what_if("name: again", base=1), reused_from=1)
    assert select("change_list", run_id=replan(small, date(1994, 4, 1)))


def test_todays_schema_is_that_of_the_last_checked_in_format(home, small, tmp_path, monkeypatch):
    """Fails when a table or view is changed without a new migration."""

    def schema():
        with duckdb.connect(warehouse_path(), read_only=True) as db:
            listing = "SELECT sql FROM duckdb_tables() UNION ALL SELECT sql FROM duckdb_views()"
            # Words are sorted because DuckDB prints an EXCLUDE list in no fixed order.
            return sorted(
                sorted(re.findall(r"\w+|\S", sql)) for (sql,) in db.execute(listing).fetchall()
            )

    plan(small)
    fresh = schema()
    install(len(database.MIGRATIONS), home)
    assert schema() == fresh


def test_a_migration_keeps_the_runs_and_a_copy_of_the_old_file(small, tmp_path, monkeypatch):
    plan(small)
    with_next_migration(monkeypatch, tmp_path, "ALTER TABLE runs ADD COLUMN later INTEGER")
    assert [run["later"] for run in select("run_list")] == [None]
    [copy] = warehouse_path().parent.glob("warehouse.format-*.duckdb")
    monkeypatch.setattr(database, "MIGRATIONS", database.MIGRATIONS[:-1])
    with pytest.raises(OperationError, match="newer release"):
        select("runs")
    copy.replace(warehouse_path())
    assert len(select("run_list")) == 1


def test_a_migration_that_fails_changes_nothing(small, tmp_path, monkeypatch):
    plan(small)
    with_next_migration(monkeypatch, tmp_path, "DROP TABLE starts; SELECT error('broken')")
    with pytest.raises(duckdb.Error, match="broken"):
        select("runs")
    monkeypatch.setattr(database, "MIGRATIONS", database.MIGRATIONS[:-1])
    assert select("starts")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (from_a_newer_release, "newer release"),
        (of_another_program, "not an OSI warehouse"),
        (scrambled, "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "damaged"),
        (lambda path: path.write_text("not a database"), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_and_left_alone(small, spoil, message):
    install_one_run()
    spoil(warehouse_path())
    before = warehouse_path().read_bytes()
    for command in (["runs"], ["plan", small]):
        assert message in osi_here(*command, expect=1).stderr
    assert warehouse_path().read_bytes() == before


@pytest.mark.slow
def test_a_backup_restores(small, tmp_path):
    plan(small)
    before = select("run_list"), select("weekly_load"), select("extract_files")
    backup = tmp_path / "it's a.duckdb"
    osi("backup", backup)
    assert "already exists" in osi("backup", backup, expect=1).stderr
    backup.replace(warehouse_path())
    assert (select("run_list"), select("weekly_load"), select("extract_files")) == before
    assert plan(small) == 2
