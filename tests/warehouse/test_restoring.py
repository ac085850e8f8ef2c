import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from model.faults import InputError
from tests.support import osi, select
from tests.warehouse import database_files as formats
from tests.warehouse.crashes import crash_in_osi, install_one_run, new_run, replayed
from warehouse.errors import OperationError, WarehouseBusyError
from warehouse.home import warehouse_path
from warehouse.storage.restoring import restore


@pytest.fixture
def backup(home, tmp_path):
    install_one_run()
    return Path(shutil.copy(warehouse_path(), tmp_path / "backup.duckdb"))


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.slow
def test_a_restore_can_be_undone_with_what_a_crash_had_committed(backup, home):
    crash_in_osi()
    before = backup.read_bytes()
    said = osi("restore", backup.name, cwd=backup.parent).stdout
    [kept] = home.glob("warehouse.replaced-*")
    assert "Restored 1 run from backup.duckdb. None is published." in said
    assert str(kept) in said
    assert (replayed(), new_run(), backup.read_bytes()) == (0, 2, before)
    assert restore(kept) != kept
    assert (replayed(), len(select("runs"))) == (1, 1)


def test_a_crashed_file_is_restored_with_its_log(backup, home, monkeypatch):
    crash_in_osi()
    before = contents(home)
    monkeypatch.setenv("OSI_HOME", str(home.with_name("new")))
    assert restore(home / "warehouse.duckdb") is None
    assert (replayed(), contents(home)) == (1, before)


def test_a_damaged_warehouse_is_kept_with_its_log(backup, home):
    crash_in_osi()
    formats.scrambled(warehouse_path())
    before = contents(home)
    kept = restore(backup)
    assert kept.read_bytes() == before["warehouse.duckdb"]
    assert (home / f"{kept.name}.wal").read_bytes() == before["warehouse.duckdb.wal"]
    assert (replayed(), len(select("runs"))) == (0, 1)


def test_an_older_format_is_upgraded_before_anything_is_replaced(home, tmp_path, monkeypatch):
    formats.install(1, home)
    old = warehouse_path().rename(tmp_path / "old.duckdb")
    with monkeypatch.context() as patch:
        formats.with_next_migration(patch, tmp_path, "SELECT error('broken')")
        with pytest.raises(Exception, match="broken"):
            restore(old)
        assert not warehouse_path().exists()
    formats.with_next_migration(monkeypatch, tmp_path, "CREATE TABLE later AS SELECT 1 AS x")
    restore(old)
    assert select("later") == [{"x": 1}]
    assert select("run_list", run_id=1)[0]["saved_dollars"] == 2_523_300


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (formats.from_a_newer_release, "newer release"),
        (formats.of_another_program, "not an OSI warehouse"),
        (formats.scrambled, "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-300_000]), "damaged"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: path.unlink(), "No such file"),
        (lambda path: path.unlink() or path.symlink_to(warehouse_path()), "the warehouse itself"),
    ],
)
def test_a_bad_backup_changes_nothing(backup, home, spoil, message):
    spoil(backup)
    before = contents(home)
    with pytest.raises((InputError, OperationError), match=message):
        restore(backup)
    assert contents(home) == before


def test_a_warehouse_that_is_being_written_is_not_replaced(backup, home, monkeypatch):
    monkeypatch.setenv("OSI_LOCK_WAIT_SECONDS", "0")
    hold = "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", hold, warehouse_path()], **pipes) as holder:
        holder.stdout.readline()
        with pytest.raises(WarehouseBusyError):
            restore(backup)
        holder.communicate(b"\n")
    assert not list(home.glob("*replaced*"))
