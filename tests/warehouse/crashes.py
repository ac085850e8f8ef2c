"""A small warehouse, and ways to leave a log beside it as a crash would."""

import tempfile
import time
from functools import cache
from pathlib import Path

import duckdb
import pytest

from tests.support import select, solve, write_extract
from warehouse.database import writing
from warehouse.follow_up import first_plan_request
from warehouse.home import warehouse_path
from warehouse.reading.extract import read_extract
from warehouse.storage.connection import CONFIG

PUBLISH_RUN_1 = """
    INSERT INTO publications BY NAME
    SELECT coalesce(max(publication_id), 0) + 1 AS publication_id, 1 AS run_id,
        timezone('UTC', now()) AS published_at, 'crashed' AS published_by
    FROM publications
"""
KEEP_THE_LOG = "PRAGMA disable_checkpoint_on_shutdown"


def tiny_extract(folder):
    return write_extract(folder, [("Dutch", "Basic", 4, 1994, 1)], "stages: [osi1]")


def new_run():
    """Unlike `plan`, it leaves a missing warehouse for OSI to create."""
    with tempfile.TemporaryDirectory() as folder:
        return solve(first_plan_request(read_extract(tiny_extract(Path(folder)))))


@cache
def _with_one_run():
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("OSI_HOME", folder)
        new_run()
        return warehouse_path().read_bytes()


def install_one_run():
    warehouse_path().parent.mkdir(exist_ok=True)
    warehouse_path().write_bytes(_with_one_run())


def _log():
    time.sleep(0.02)  # a file's times tick coarsely
    return Path(f"{warehouse_path()}.wal").read_bytes()


def crash_in_osi():
    with writing() as db:
        db.connection.execute(f"{KEEP_THE_LOG}; {PUBLISH_RUN_1}")
    return _log()


def crash_without_a_note():
    """As release 1 or a SQL client leaves it."""
    with duckdb.connect(warehouse_path(), config=CONFIG) as db:
        db.execute(f"{KEEP_THE_LOG}; {PUBLISH_RUN_1}")
    return _log()


def replayed():
    return len(select("publications", published_by="crashed"))
