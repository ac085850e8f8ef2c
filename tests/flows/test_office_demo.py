"""`osi demo --office`: its story, and that it keeps to homes of its own."""

import os
import shutil
import socket
import subprocess
import sys
from datetime import date, timedelta
from select import select as readable

import pytest

from flows.runtime.server import LOOPBACK, free_port
from tests.support import osi, processes_using, read_until, select
from warehouse.database import now
from warehouse.state.demo_homes import DemoHome, demos_folder, tidy_up

# The hardest day: nothing has started yet this year, and both re-plans have the same date.
DAY, NEXT_DAY = date(2027, 10, 1), date(2027, 10, 2)
ON_THAT_DAY = f"""
import datetime, importlib, sys
from flows.commands.arguments import build_parser
args = build_parser().parse_args(["demo", "--office", *sys.argv[1:]])
module, function = args.handler
sys.exit(getattr(importlib.import_module(module), function)(args, {DAY!r}))
"""
DEMO = [sys.executable, "-P", "-c", ON_THAT_DAY]


@pytest.fixture(autouse=True)
def demos(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "user"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "user" / "data"))
    assert demos_folder().is_relative_to(tmp_path)
    demos_folder().mkdir(parents=True)
    return demos_folder()


def snapshot(folder):
    paths = [folder, *folder.rglob("*")]
    return {p: (p.stat().st_mtime_ns, p.is_file() and p.read_bytes()) for p in paths}


@pytest.mark.slow
def test_the_demo_tells_its_story_and_leaves_the_user_s_home_alone(demos, home, monkeypatch):
    (home / "inbox").mkdir(parents=True)
    for name in ("warehouse.duckdb", "answers.json", "quarterly-failure.json", "inbox/ours.csv"):
        (home / name).write_text("Reading this would fail.")
    before, own = snapshot(home), demos / str(DAY)
    with socket.create_server((LOOPBACK, 0)) as users_server:
        address = f"{LOOPBACK}:{users_server.getsockname()[1]}"
        users = {
            **os.environ,
            "PREFECT_API_URL": f"http://{address}/api",
            "PREFECT_HOME": str(home / "prefect"),
            "OSI_DASK_ADDRESS": f"tcp://{address}",
            "OSI_USER": "A visitor",
        }
        options = {"env": users, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        flags = ["--no-browser", "--port", str(free_port())]
        with subprocess.Popen([*DEMO, *flags], **options) as demo:
            try:
                shown = read_until(demo, "The dashboard is at")
                served = [p.info for p in processes_using(own) if "streamlit" in p.info["cmdline"]]
                again = subprocess.run([*DEMO, "--no-dashboard"], timeout=60, check=True, **options)
            finally:
                demo.terminate()
        assert readable([users_server], [], [], 0)[0] == []
    assert snapshot(home) == before
    assert str(own) in shown
    assert len(shown.splitlines()) < 20
    assert b"already made" in again.stdout
    [dashboard] = served
    assert dashboard["environ"]["OSI_USER"] == "A visitor"
    assert not {"PREFECT_API_URL", "OSI_DASK_ADDRESS"} & dashboard["environ"].keys()

    monkeypatch.setenv("OSI_HOME", str(own))
    assert_the_story()


def assert_the_story():
    runs = select("run_list")
    assert [(run["kind"], run["state"], run["synthetic"]) for run in runs] == [
        ("plan", "draft", False),
        ("plan", "superseded", True),
        ("replan", "published", True),
        ("what-if", "draft", True),
        ("what-if", "draft", True),
        ("replan", "draft", True),
    ]
    assert all(run["planned_languages"] == run["languages"] for run in runs)
    assert {run["created_by"] for run in runs} == {"Demo scheduler"}
    assert all(abs(now() - run["created_at"]) < timedelta(hours=1) for run in runs)
    assert select("notes", is_warning=True) == []

    _, _, master, *what_ifs, draft = runs
    saved = master["saved_instructor_years"] / master["compared_manual_instructor_years"]
    assert 0.02 < saved < 0.15
    staffing = select("staffing", run_id=master["run_id"], plan="model")
    assert any(year["fires"] for year in staffing if year["fiscal_year"] == 2029)
    assert any(year["triple_starts"] for year in staffing)
    [closed] = select("ledger_totals", state="paid")
    assert closed["fiscal_year"] == 2027
    assert closed["saved_so_far"] > 0
    for what_if in what_ifs:
        assert what_if["name"]
        assert what_if["model_instructor_years"] > master["model_instructor_years"]

    assert select("runs", run_id=draft["run_id"])[0]["token"].startswith("quarterly-")
    changes = select("change_list", run_id=draft["run_id"])
    assert {change["change"] for change in changes} == {"added", "cancelled", "moved"}
    assert len(changes) <= 15
    assert all(change["reason"] for change in changes)
    assert [entry["state"] for entry in select("office_log")] == ["waiting"]


def test_a_wrong_flag_is_refused_before_anything_is_made(demos, home):
    osi("demo", "--office", "--address", "0.0.0.0", expect=2)
    assert list(demos.iterdir()) == []
    assert not home.exists()


def made(day=DAY, finished=True):
    home = DemoHome.create(day)
    (home.folder / "warehouse.duckdb").write_text("the demo's")
    if finished:
        home.finish()
    return home.folder


def test_a_home_is_opened_again_on_its_day_and_deleted_on_a_later_one():
    folder = made()
    (folder / "logs").mkdir()
    (folder / "logs" / "dashboard.log").write_text("Somebody looked.")
    assert tidy_up(DAY, None).ready.folder == folder
    assert tidy_up(NEXT_DAY, None).ready is None
    assert not folder.exists()


def test_an_interrupted_home_is_made_again():
    folder = made(finished=False)
    assert tidy_up(DAY, None).ready is None
    assert made() == folder


@pytest.mark.parametrize(
    ("finished", "file"),
    [(True, "warehouse.duckdb"), (True, "inbox/real.csv"), (False, "jobs/real.csv")],
)
def test_a_home_with_somebody_s_work_is_kept_and_named(finished, file):
    folder = made(finished=finished)
    (folder / file).parent.mkdir(exist_ok=True)
    (folder / file).write_text("a real plan")
    for day in (DAY, NEXT_DAY):
        earlier = tidy_up(day, None)
        assert (earlier.ready, earlier.worked_in) == (None, [folder])
    assert made() != folder
    assert (folder / file).read_text() == "a real plan"


def test_a_home_that_is_being_served_is_kept():
    folder = made()
    waits = [sys.executable, "-c", "print(flush=True); input()"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(waits, env={**os.environ, "OSI_HOME": str(folder)}, **pipes) as server:
        server.stdout.readline()
        tidy_up(NEXT_DAY, None)
        server.communicate(b"\n")
    assert folder.exists()


def test_a_home_that_the_user_has_made_their_own_is_neither_opened_nor_deleted():
    folder = made()
    assert [tidy_up(day, folder).ready for day in (DAY, NEXT_DAY)] == [None, None]
    assert folder.exists()


def test_only_a_folder_that_the_demo_made_is_deleted(demos):
    copy = shutil.copytree(made(), demos / "a copy")
    (demos / "a link").symlink_to(copy)
    (demos / str(NEXT_DAY)).mkdir()
    tidy_up(NEXT_DAY, None)
    assert sorted(entry.name for entry in demos.iterdir()) == [str(NEXT_DAY), "a copy", "a link"]
    assert made(NEXT_DAY).name == f"{NEXT_DAY}-2"
