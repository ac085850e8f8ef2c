import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
import psutil
import pytest

from model.faults import InputError
from tests.support import osi_here, select
from tests.warehouse import database_files as formats
from tests.warehouse.crashes import crash_in_osi, install_one_run, new_run, replayed
from warehouse.database import back_up, kept_in_place
from warehouse.errors import OperationError, WarehouseBusyError
from warehouse.export.folder import write_files
from warehouse.home import warehouse_path
from warehouse.office.publishing import publish
from warehouse.reading.answers import answers_file, forget
from warehouse.storage.restoring import restore


@pytest.fixture
def backup(home, tmp_path):
    install_one_run()
    return Path(shutil.copy(warehouse_path(), tmp_path / "backup.duckdb"))


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.slow
def test_a_restore_can_be_undone_with_what_a_crash_had_committed(backup, home, monkeypatch):
    crash_in_osi()
    before = backup.read_bytes()
    monkeypatch.chdir(backup.parent)
    said = osi_here("restore", backup.name).stdout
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


def test_a_warehouse_that_has_lost_rows_can_be_replaced(backup):
    publish("1", "Kim")
    with duckdb.connect(warehouse_path()) as db:
        db.execute("DELETE FROM calendar_issues")
    restore(backup)
    assert select("calendar_issues")


def sql_client():
    """Another process, which holds the warehouse until it is sent a line."""
    hold = "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    holder = subprocess.Popen([sys.executable, "-c", hold, warehouse_path()], **pipes)
    holder.stdout.readline()
    return holder


def test_a_warehouse_that_is_being_written_is_not_replaced(backup, home, monkeypatch):
    monkeypatch.setenv("OSI_LOCK_WAIT_SECONDS", "0")
    with sql_client() as holder:
        with pytest.raises(WarehouseBusyError):
            restore(backup)
        holder.communicate(b"\n")
    assert not list(home.glob("*replaced*"))


def test_the_file_is_closed_first_and_whoever_comes_in_then_keeps_it(backup, home, monkeypatch):
    monkeypatch.setenv("OSI_LOCK_WAIT_SECONDS", "0")
    before, replace, holders = warehouse_path().stat().st_ino, Path.replace, []

    def just_before(source, target):
        if target == warehouse_path() and not holders:
            assert [f for f in psutil.Process().open_files() if f.path.endswith(".duckdb")] == []
            with pytest.raises(WarehouseBusyError), ThreadPoolExecutor() as other:
                other.submit(kept_in_place(target).__enter__).result()
            holders.append(sql_client())
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", just_before)
    with pytest.raises(WarehouseBusyError):
        restore(backup)
    holders[0].communicate(b"\n")
    assert warehouse_path().stat().st_ino == before
    assert not list(home.glob("*replaced*"))


def test_a_writer_waits_while_the_warehouse_is_replaced(backup, monkeypatch):
    monkeypatch.setenv("OSI_LOCK_WAIT_SECONDS", "0")
    with kept_in_place(warehouse_path()), ThreadPoolExecutor() as other:
        assert isinstance(other.submit(publish, "1", "Kim").exception(), WarehouseBusyError)


def owners_and_modes(folder):
    stats = [file.stat() for file in folder.iterdir()]
    return {(stat.st_uid, stat.st_gid, stat.st_mode & 0o777) for stat in stats}


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root may give a file away.")
def test_root_leaves_everything_to_the_warehouse_s_owner(backup, home, tmp_path, monkeypatch):
    formats.install(2, home)
    os.chown(warehouse_path(), 1234, 5678)
    warehouse_path().chmod(0o660)
    back_up(home / "backup.duckdb")  # which upgrades it, after saving a copy
    restore(backup)
    assert (len(contents(home)), owners_and_modes(home)) == (5, {(1234, 5678, 0o660)})

    os.chown(home, 4321, 8765)
    monkeypatch.setenv("OSI_HOME", str(home / "new" / "home"))
    restore(backup)
    made = [home / "new", *(home / "new").rglob("*")]
    assert {(file.stat().st_uid, file.stat().st_gid) for file in made} == {(4321, 8765)}


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root may give a file away.")
def test_answers_and_exports_that_are_replaced_keep_their_owner_too(home):
    home.mkdir(exist_ok=True)
    for file in (answers_file(), home / "schedule.csv"):
        file.write_text("{}")
        os.chown(file, 1234, 5678)
        file.chmod(0o640)
    forget("a shape", "A question?")
    write_files({"schedule.csv": b"new"}, home)
    assert owners_and_modes(home) == {(1234, 5678, 0o640)}


@pytest.mark.slow
def test_with_no_warehouse_to_replace_it_says_what_departments_must_delete(backup, tmp_path):
    publish("1", "Kim")
    back_up(tmp_path / "published")
    assert "must delete" not in osi_here("restore", tmp_path / "published").stdout
    warehouse_path().unlink()
    assert "must delete" in osi_here("restore", tmp_path / "published").stdout
