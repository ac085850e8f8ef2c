"""Commands handed to a running dashboard's standby, and the faults that meet them there."""

import json
import os
import shutil
import signal
import stat
import subprocess
import sys
from pathlib import Path

import httpx
import psutil
import pytest

from dashboard.jobs import background
from flows.runtime.server import announced, answers, free_port
from flows.runtime.warm.keeper import kept_warm
from tests.flows.faults import (
    check_a_plan_is_refused_by_a_full_disk,
    check_a_plan_is_refused_by_a_held_warehouse,
    check_two_flows_a_publish_and_a_reader_at_once,
    everything,
)
from tests.support import (
    INSTITUTE,
    ROOT,
    osi,
    plan,
    prefect_api,
    processes_using,
    read_until,
    running_dashboard,
    select,
    start_osi,
    starts,
    wait_for,
    write_extract,
)
from warehouse.home import log_file
from warehouse.state.events import Stored
from warehouse.store import pending_files, recover

pytestmark = pytest.mark.slow

NOT_HANDED_OVER = 77
# Every process runs this first. A command that would do its own work ends at once instead.
SITE = f"""
import os, sys
sys.modules["multiprocessing.forkserver"] = None  # its insides differ from one Python to the next
if "flows" in sys.orig_argv and "dashboard" not in sys.orig_argv:
    def refuse(event, arguments):
        if event == "import" and arguments[0] == "flows.runtime.session":
            os._exit({NOT_HANDED_OVER})
    sys.addaudithook(refuse)
if "flows.commands.standby" in sys.orig_argv:
    from warehouse.database import Database
    insert = Database.insert
    def insert_and_die(db, table, rows):
        insert(db, table, rows)
        if table == os.environ.get("DIE_AFTER"):
            os.kill(os.getpid(), 9)
    Database.insert = insert_and_die
    def refuse_a_worker(event, arguments, standby=os.getpid()):
        if event == "os.fork" and standby not in (os.getpid(), os.getppid()):
            raise OSError("This system forks no workers.")
    if os.environ.get("NO_WORKERS"):
        sys.addaudithook(refuse_a_worker)
"""


def child_of(parent, word):
    live = (child for child in parent.children() if child.status() != psutil.STATUS_ZOMBIE)
    return next((child for child in live if word in child.cmdline()), None)


def standby_of(service):
    return wait_for(lambda: child_of(service, "flows.commands.standby"))


def workers(service):
    """The standby forks a job, which forks the source of its workers."""
    return [
        w for job in standby_of(service).children() for s in job.children() for w in s.children()
    ]


@pytest.fixture(scope="module")
def running(shared_server, tmp_path_factory):
    folder = tmp_path_factory.mktemp("warm")
    (folder / "sitecustomize.py").write_text(SITE)
    for package in ("model", "warehouse", "flows", "dashboard"):  # a release that can be changed
        shutil.copytree(ROOT / package, folder / package)
    home = folder / ("too-long-for-a-socket-" * 6)
    variables = {**shared_server, "OSI_HOME": str(home), "PYTHONPATH": str(folder)}
    (temporary := folder / ("and-so-is-this-" * 8)).mkdir()
    variables["TMPDIR"] = str(temporary)
    with running_dashboard(env={**os.environ, **variables, "OSI_USER": "service"}) as service:
        yield service, home, variables
    wait_for(lambda: not processes_using(home), 15)


@pytest.fixture
def home(running, monkeypatch):
    """The dashboard's, with no warehouse. Nothing of a job may be left when the test ends."""
    service, home, variables = running
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    for file in home.glob("warehouse.*"):
        file.unlink()
    yield home
    wait_for(lambda: not standby_of(service).children(), 15)


@pytest.fixture
def service(running, home):
    return running[0]


@pytest.fixture
def long_solve(service, tmp_path):
    (tmp_path / "prove.yaml").write_text("effort: prove")
    command = start_osi("plan", INSTITUTE, "--scenario", tmp_path / "prove.yaml")
    read_until(command, "Solving 23")
    wait_for(lambda: any(worker.cpu_times().user > 0.3 for worker in workers(service)))
    yield command, standby_of(service).children(recursive=True)
    command.kill()


def have_ended(processes):
    def lives(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return wait_for(lambda: not any(map(lives, processes)), 15)


def test_a_command_keeps_its_folder_user_streams_and_exit_codes(small, tmp_path):
    mine = {"cwd": tmp_path, "umask": 0o027, "env": {**os.environ, "OSI_USER": "Zoë"}}
    done = osi("plan", "small", "--out", "out", **mine)
    assert done.stderr.splitlines()[::3] == ["Solving 2 languages.", "Stored as run 1."]
    assert done.stdout.startswith("\nRun 1 (draft): plan, extract 'small', FY1994 to FY1995\n")
    assert "To publish it: osi publish 1" in done.stdout
    assert stat.S_IMODE((tmp_path / "out" / "schedule.csv").stat().st_mode) == 0o640
    [run] = select("runs")
    assert run["created_by"] == "Zoë"
    api = prefect_api(os.environ["PREFECT_API_URL"])
    assert api.get(f"/flow_runs/{run['flow_run_id']}").json()["state_type"] == "COMPLETED"

    assert "Nothing was stored" in osi("what-if", "absent.yaml", expect=2, **mine).stderr
    (tmp_path / "é.yaml").write_text("languages: {Dutch: {max_instructors: {1994: 0}}}")
    plain = {**os.environ, "PYTHONIOENCODING": "ascii"}
    assert "?" in osi("what-if", "é.yaml", expect=3, cwd=tmp_path, env=plain).stdout
    assert select("runs")[1]["created_by"] not in ("Zoë", "service")


def test_a_page_hands_its_job_over(small):
    plan(small)
    job = background.start("It", "p", ["what-if", "s.yaml"], {"s.yaml": b"team_size: 3"}, "Ann")
    wait_for(lambda: not background.state_of(job).running)
    assert background.state_of(job).stored == Stored("run", 2)
    assert select("runs")[1]["created_by"] == "Ann"


def test_a_scenario_near_the_size_limit_is_recorded_as_written(small, tmp_path):
    plan(small)
    change = {"language": "Dutch", "scale": 1.0}
    (tmp_path / "large.yaml").write_text(json.dumps({"demand": [change] * 5_000}))
    osi("what-if", tmp_path / "large.yaml")
    api = prefect_api(os.environ["PREFECT_API_URL"])
    recorded = api.get(f"/flow_runs/{select('runs')[1]['flow_run_id']}").json()["parameters"]
    assert recorded["scenario"] == {"name": "large", "demand": [change] * 5_000}


@pytest.mark.parametrize(
    "stop",
    [lambda pid: os.killpg(pid, signal.SIGINT), lambda pid: os.kill(pid, signal.SIGTERM)],
    ids=["ctrl-c", "sigterm"],
)
def test_an_interrupt_ends_the_job(long_solve, stop):
    command, processes = long_solve
    stop(command.pid)
    output = command.communicate(timeout=15)[0]
    assert command.returncode == 130, output
    assert "Traceback" not in output
    assert have_ended(processes)
    assert select("runs") == []


def test_a_killed_command_takes_its_job_with_it(long_solve):
    command, processes = long_solve
    command.kill()
    assert have_ended(processes)
    assert select("runs") == []


def test_killed_while_storing(small):
    plan(small)
    before = everything()
    assert "died" in osi("plan", small, env={**os.environ, "DIE_AFTER": "starts"}, expect=1).stderr
    assert everything() == before
    assert "Stored as run 2" in osi("plan", small).stderr


def test_a_killed_worker_is_replaced(service, tmp_path):
    rows = [(f"L{n}", "Basic", 20, 1994, 4) for n in range(12)]
    extract = write_extract(tmp_path / "x", rows)
    command = start_osi("plan", extract, env={**os.environ, "OSI_WORKERS": "1"})
    output = read_until(command, "[1/12]")
    workers(service)[0].kill()
    output += command.communicate(timeout=300)[0]
    assert command.returncode == 0, output
    assert "A worker died" in output
    assert select("run_list")[0]["proven_languages"] == 12


def test_two_jobs_a_publish_and_a_reader_at_once(small):
    check_two_flows_a_publish_and_a_reader_at_once(small)


def test_a_warehouse_held_open_loses_no_result(small):
    plan(small)
    check_a_plan_is_refused_by_a_held_warehouse(small)
    assert [recover(file) for file in pending_files()] == ["run 2"]
    assert starts(2, "Dutch") == starts(1, "Dutch")


def test_a_full_disk(small):
    plan(small)
    before = everything()
    check_a_plan_is_refused_by_a_full_disk(small)
    assert everything() == before
    assert plan(small) == 2


def test_a_killed_standby_is_replaced(service, small):
    first = standby_of(service)
    first.kill()
    assert "Stored as run 1" in osi("plan", small).stderr
    assert standby_of(service) != first


def test_a_standby_that_gets_no_worker_takes_no_work_and_says_why(small, tmp_path, monkeypatch):
    monkeypatch.setenv("OSI_HOME", str(tmp_path / "other"))
    with kept_warm("dashboard", "flows.commands.standby", {**os.environ, "NO_WORKERS": "1"}):
        osi("plan", small, expect=NOT_HANDED_OVER)
    log = log_file("osi").read_text()
    assert "This system forks no workers." in log
    assert "There is no standby" in log


def test_a_command_that_needs_another_prefect_does_its_own_work(small):
    elsewhere = {**os.environ, "PREFECT_API_URL": f"http://127.0.0.1:{free_port()}/api"}
    osi("plan", small, env=elsewhere, expect=NOT_HANDED_OVER)


def test_only_a_folder_of_the_owner_alone_is_used(home, small):
    folder = home / "standby"
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700
    assert stat.S_IMODE((folder / "dashboard.sock").stat().st_mode) == 0o600
    folder.chmod(0o770)
    try:
        osi("plan", small, expect=NOT_HANDED_OVER)
    finally:
        folder.chmod(0o700)


def test_another_release_is_never_used(small, running):
    other = subprocess.run([sys.executable, "-m", "flows", "plan", small], cwd=ROOT)
    assert other.returncode == NOT_HANDED_OVER

    wording = Path(running[2]["PYTHONPATH"], "warehouse", "reports", "progress_lines.py")
    wording.write_text(wording.read_text().replace("Solving {counted", "Now: Solving {counted"))
    assert "Now: Solving 2" in osi("plan", small).stderr


def test_a_dashboard_gives_way_to_serve_and_then_steps_in_again(service):
    first = standby_of(service)
    with announced(port=None):
        assert have_ended([first])
    assert standby_of(service) != first


def test_a_read_only_dashboard_starts_nothing(tmp_path):
    with running_dashboard("--read-only", env={**os.environ, "OSI_HOME": str(tmp_path)}) as service:
        assert service.children(recursive=True) == [child_of(service, "streamlit")]
    assert [file.name for file in tmp_path.iterdir()] == ["logs"]


def test_a_dashboard_alone_guards_its_server_and_ends_no_command(
    small, tmp_path, monkeypatch, copy_prefect_database
):
    home = tmp_path / "alone"
    copy_prefect_database(home)
    for name in ("PREFECT_API_URL", "PREFECT_HOME"):
        monkeypatch.delenv(name)
    monkeypatch.setenv("OSI_HOME", str(home))
    with running_dashboard() as service:
        standby = standby_of(service)
        url = wait_for(lambda: child_of(standby, "uvicorn")).environ()["PREFECT_API_URL"]
        wait_for(lambda: answers(httpx.URL(url).port, "/api/health"))
        assert httpx.post(f"{url}/flow_runs/filter", trust_env=False).status_code == 401
        command = start_osi("plan", small)
        read_until(command, "Solving 2")
        job = child_of(standby, "flows.commands.standby")
        job.suspend()  # so that it is sure to outlast the dashboard
        service.terminate()
        assert have_ended([service])
        job.resume()
    output = command.communicate(timeout=120)[0]
    assert (command.returncode, "Stored as run 1" in output) == (0, True), output
    wait_for(lambda: not processes_using(home), 15)
