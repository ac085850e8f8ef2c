"""Faults on real processes. Each ends with the warehouse whole."""

import ctypes
import os
import signal

import psutil
import pytest

from flows.runtime.server import free_port
from tests.flows.faults import (
    LAX,
    LAX_SETTINGS,
    LAX_STAFF,
    check_a_plan_is_refused_by_a_full_disk,
    check_a_plan_is_refused_by_a_held_warehouse,
    check_two_flows_a_publish_and_a_reader_at_once,
    everything,
    room_for,
    with_sabotage,
)
from tests.support import (
    INSTITUTE,
    osi,
    plan,
    processes_using,
    read_until,
    select,
    start_osi,
    starts,
    wait_for,
    write_extract,
)
from warehouse.store import pending_files


def workers(flow):
    """They are forked from one of the flow's children."""
    return [w for child in psutil.Process(flow.pid).children() for w in child.children()]


@pytest.fixture
def start_long_solve(tmp_path):
    """Proving every stage of the largest synthetic languages takes minutes."""
    (tmp_path / "prove.yaml").write_text("effort: prove")

    def start():
        flow = start_osi("plan", INSTITUTE, "--scenario", tmp_path / "prove.yaml")
        read_until(flow, "Solving 23")
        wait_for(lambda: any(worker.cpu_times().user > 1 for worker in workers(flow)))
        return flow

    return start


def test_killed_while_solving(tidy_home, small, start_long_solve, copy_prefect_database):
    copy_prefect_database(tidy_home)
    plan(small)
    before = everything()
    start_long_solve().kill()
    wait_for(lambda: not processes_using(tidy_home), 15)  # the workers and its own server too
    assert everything() == before
    assert "Stored as run 2" in osi("plan", small).stderr


def test_killed_while_storing(server, small, tmp_path):
    plan(small)
    before = everything()
    die_part_way = """
import os
from warehouse.database import Database
insert = Database.insert
def insert_and_die(db, table, rows):
    insert(db, table, rows)
    if table == "starts":
        os.kill(os.getpid(), 9)
Database.insert = insert_and_die
"""
    osi("plan", small, env=with_sabotage(tmp_path, die_part_way), expect=-signal.SIGKILL)
    assert everything() == before
    assert "There is no run '2'" in osi("publish", "2", expect=2).stderr
    assert plan(small) == 2


def test_a_killed_worker_costs_only_the_unfinished_languages(server, tmp_path):
    (tmp_path / "staff.yaml").write_text("stages: [osi1, osi2]")
    flow = start_osi("plan", INSTITUTE, "--scenario", tmp_path / "staff.yaml")
    output = read_until(flow, "[2/23]")
    workers(flow)[0].kill()
    output += flow.communicate(timeout=300)[0]
    assert flow.returncode == 0, output
    assert "A worker died" in output
    finished = [line.split()[1] for line in output.splitlines() if line.startswith("[")]
    assert len(finished) == len(set(finished)) == select("run_list")[0]["proven_languages"] == 23


def test_languages_that_crash_or_fail_their_audit_take_no_other_with_them(server, tmp_path):
    rows = [(name, "Basic", 4, 1994, n) for name, n in (("Crash", 3), ("Wrong", 2), ("Fine", 1))]
    extract = write_extract(tmp_path / "x", [*rows, *LAX], LAX_SETTINGS, staff=LAX_STAFF)
    sabotage = """
import dataclasses, os, sys
if "worker_source" in " ".join(sys.orig_argv):
    from model.solve import planner
    solve = planner.solve_chain
    def solve_badly(problem, known):
        if problem.language == "Crash":
            os.kill(os.getpid(), 9)
        outcome = solve(problem, known)
        if problem.language == "Wrong":
            outcome.schedule.staff[1994] = 0
        return outcome
    planner.solve_chain = solve_badly
    plan = planner.plan_language
    def plan_by_other_rules(job):
        problem = dataclasses.replace(job.problem, max_let_go=None)
        return plan(dataclasses.replace(job, problem=problem))
    planner.plan_language = plan_by_other_rules
"""
    osi("plan", extract, env=with_sabotage(tmp_path, sabotage), expect=3)
    why = {row["language"]: row["explanation"] for row in select("languages")}
    assert "worker process died" in why["Crash"]
    assert "failed its audit" in why["Wrong"]
    assert "sent back failed its audit: FY1994 lets 4 instructors go" in why["Lax"]
    assert {row["language"] for row in select("starts")} == {"Fine"}


def test_a_worker_that_dies_while_it_writes_its_log_does_not_keep_the_command_from_ending(
    server, small, tmp_path
):
    sabotage = f"""
import os, sys
if "worker_source" in " ".join(sys.orig_argv):
    from model.solve import planner
    solve = planner.solve_chain
    def die_once(problem, known):
        if os.path.exists({str(tmp_path / "died")!r}):
            return solve(problem, known)
        open({str(tmp_path / "died")!r}, "w").close()
        from prefect.logging import handlers
        queue = handlers._api_log_sink.args[0]
        queue._wlock.acquire()
        os.kill(os.getpid(), 9)
    planner.solve_chain = die_once
"""
    assert "A worker died" in osi("plan", small, env=with_sabotage(tmp_path, sabotage)).stderr
    assert select("run_list")[0]["planned_languages"] == select("run_list")[0]["languages"]


def test_a_worker_that_dies_twice_in_sharing_a_ceiling_leaves_a_run_that_says_so(
    server, small, tmp_path
):
    sabotage = """
import os, sys
if "worker_source" in " ".join(sys.orig_argv):
    from model.solve.cutting import sharing
    sharing.share_out = lambda *_: os.kill(os.getpid(), 9)
"""
    (small / "settings.yaml").write_text("max_total_instructors: {1994: 4}")
    done = osi("plan", small, env=with_sabotage(tmp_path, sabotage), expect=3)
    assert "A worker died" in done.stderr
    assert "No language has a plan. The ceiling was not shared out." in done.stdout


@pytest.mark.parametrize(
    "stop",
    [lambda pid: os.killpg(pid, signal.SIGINT), lambda pid: os.kill(pid, signal.SIGTERM)],
    ids=["ctrl-c", "sigterm"],
)
def test_an_interrupt_ends_everything(server, tidy_home, start_long_solve, stop):
    flow = start_long_solve()
    stop(flow.pid)
    output = flow.communicate(timeout=15)[0]
    assert flow.returncode == 130, output
    assert "Traceback" not in output
    wait_for(lambda: not processes_using(tidy_home), 5)
    assert select("runs") == []


def test_two_flows_a_publish_and_a_reader_at_once(server, small):
    check_two_flows_a_publish_and_a_reader_at_once(small)


def test_a_warehouse_held_open_loses_no_result(server, small):
    plan(small)
    check_a_plan_is_refused_by_a_held_warehouse(small)
    assert "osi recover" in osi("runs").stdout
    [file] = pending_files()
    content = file.read_bytes()
    assert "Stored as run 2" in osi("recover").stdout
    file.write_bytes(content)  # as if it had been killed before it deleted the file
    assert "Stored as run 2" in osi("recover", file).stdout
    assert starts(2, "Dutch") == starts(1, "Dutch")
    assert (len(select("runs")), pending_files()) == (2, [])


def test_a_full_disk(server, small, tmp_path):
    plan(small)
    osi("export", "1", "--out", tmp_path / "out")
    before, exported = everything(), (tmp_path / "out" / "schedule.csv").read_bytes()

    assert "no room" in osi("publish", "1", expect=1, **room_for(10)).stderr
    assert (
        "no room" in osi("export", "1", "--out", tmp_path / "out", expect=1, **room_for(10)).stderr
    )
    check_a_plan_is_refused_by_a_full_disk(small)
    assert (everything(), select("publications")) == (before, [])
    assert (tmp_path / "out" / "schedule.csv").read_bytes() == exported
    assert plan(small) == 2


@pytest.mark.slow
def test_a_read_only_folder(home, small):
    def obey_permissions():
        if os.geteuid() == 0:
            drop_from_bounding_set, override_permissions = 24, 1
            assert ctypes.CDLL(None).prctl(drop_from_bounding_set, override_permissions) == 0

    plan(small)
    before = everything()
    home.chmod(0o555)
    try:
        for command in (["plan", small], ["publish", "1"], ["export", "1", "--out", home / "out"]):
            assert "read-only" in osi(*command, expect=1, preexec_fn=obey_permissions).stderr
        assert "draft" in osi("runs", preexec_fn=obey_permissions).stdout
    finally:
        home.chmod(0o755)
    assert everything() == before


@pytest.mark.slow
def test_an_unreachable_prefect_server(small, monkeypatch, tmp_path):
    url = f"http://127.0.0.1:{free_port()}/api"
    monkeypatch.setenv("PREFECT_API_URL", url)
    monkeypatch.setenv("PREFECT_HOME", str(tmp_path / "prefect"))
    assert f"{url} does not answer" in osi("plan", small, expect=1).stderr
    assert select("runs") == []
