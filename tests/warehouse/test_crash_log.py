"""A log left by a crash is replayed into its own database, and never into another."""

import shutil
import subprocess
import sys
import time

import duckdb
import pytest

from tests.support import ROOT, select
from tests.warehouse import crashes
from tests.warehouse.crashes import crash_in_osi, crash_without_a_note, new_run, replayed
from tests.warehouse.database_files import install
from warehouse.database import back_up
from warehouse.home import warehouse_path
from warehouse.office.publishing import publish

pytestmark = pytest.mark.slow

either_crash = pytest.mark.parametrize("crash", [crash_in_osi, crash_without_a_note])


@pytest.fixture(autouse=True)
def one_run(home):
    crashes.install_one_run()


def set_aside(folder):
    return [file.read_bytes() for file in folder.glob("*set-aside*")]


def test_a_killed_writers_commit_is_kept(home):
    killed = (
        "import os; from warehouse.database import writing\n"
        f"with writing() as db: db.connection.execute({crashes.PUBLISH_RUN_1!r}); "
        "db.connection.commit(); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", killed], cwd=ROOT).returncode == 9
    assert (home / "warehouse.duckdb.wal").stat().st_size
    assert (replayed(), new_run(), replayed()) == (1, 2, 1)
    assert not list(home.glob("*.wal*"))


@either_crash
def test_its_own_log_is_replayed_after_two_crashes_and_a_move(home, crash, monkeypatch):
    crash()
    crash()
    moved = shutil.copytree(home, home.with_name("moved"), copy_function=shutil.copyfile)
    time.sleep(0.02)
    (moved / "warehouse.duckdb").touch()
    monkeypatch.setenv("OSI_HOME", str(moved))
    assert (replayed(), set_aside(moved)) == (2, [])


def test_the_first_releases_first_write_to_a_backup_is_replayed(home):
    install(1, home)
    crash_without_a_note()
    assert (replayed(), set_aside(home)) == (1, [])


def test_a_new_warehouse_starts_empty(home, caplog):
    log = crash_without_a_note()
    warehouse_path().unlink()
    assert (new_run(), select("run_list")[0]["state"], set_aside(home)) == (1, "draft", [log])
    assert "was not replayed. It is kept as warehouse.duckdb.set-aside-" in caplog.text


@either_crash
def test_a_backup_copied_in_by_hand_is_as_it_was_made(home, crash):
    back_up(home / "backup")
    log = crash()
    shutil.copy2(home / "backup", warehouse_path())
    assert (replayed(), set_aside(home)) == (0, [log])


def test_an_older_warehouse_put_in_its_place(home):
    other = warehouse_path().rename(home / "other")
    new_run()
    log = crash_in_osi()
    other.replace(warehouse_path())
    assert (replayed(), set_aside(home)) == (0, [log])


def test_a_log_put_beside_a_younger_warehouse(home):
    log = crash_without_a_note()
    shutil.rmtree(home)
    new_run()
    (home / "warehouse.duckdb.wal").write_bytes(log)
    assert (replayed(), set_aside(home)) == (0, [log])


def test_an_earlier_copy_of_the_file_that_the_log_does_not_follow(home):
    publish("1", "test")
    log = crash_without_a_note()
    crashes.install_one_run()
    assert (select("publications"), set_aside(home)) == ([], [log])


def test_the_log_of_an_unrelated_database(home, tmp_path):
    with duckdb.connect(tmp_path / "theirs.duckdb") as db:
        db.execute(f"{crashes.KEEP_THE_LOG}; CREATE TABLE theirs AS SELECT 1")
    (tmp_path / "theirs.duckdb.wal").rename(home / "warehouse.duckdb.wal")
    assert (len(select("runs")), len(set_aside(home))) == (1, 1)


def test_a_backup_has_the_logs_commit_and_is_not_left_beside_an_old_log(tmp_path):
    (tmp_path / "copy.duckdb.wal").write_bytes(log := crash_in_osi())
    back_up(tmp_path / "copy.duckdb")
    with duckdb.connect(tmp_path / "copy.duckdb") as db:
        assert db.execute("SELECT count(*) FROM publications").fetchall() == [(1,)]
    assert set_aside(tmp_path) == [log]
