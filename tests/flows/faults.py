"""Ways to get in a command's way, and to see that the warehouse is whole afterwards."""

import os
import resource
import subprocess
import sys
from contextlib import contextmanager

import psutil

from tests.support import osi, plan, read_until, select, start_osi, starts, wait_for
from warehouse.home import log_file, warehouse_path
from warehouse.storage.rows import RESULT_TABLES

# A language that must keep six instructors, and needs two.
LAX, LAX_STAFF = [("Lax", "Basic", 4, 1994, 1)], [("Lax", 1993, 6)]
LAX_SETTINGS = "languages: {Lax: {max_let_go: 0}}"


def everything():
    return {table: select(table) for table in ("runs", "languages", "extracts", *RESULT_TABLES)}


@contextmanager
def held_by_another_program():
    hold = (
        "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print('held', flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", hold, warehouse_path()], **pipes) as holder:
        read_until(holder, "held")
        yield holder
        holder.communicate("\n")


def with_sabotage(tmp_path, code):
    """An environment in which every Python process first runs `code`."""
    (tmp_path / "sitecustomize.py").write_text(code)
    path = os.pathsep.join(filter(None, (str(tmp_path), os.environ.get("PYTHONPATH"))))
    return {**os.environ, "PYTHONPATH": path}


def step_the_clock(monkeypatch, seconds):
    """Linux keeps the time of its boot as the clock less its uptime, so a step moves both."""
    boot_time = psutil._pslinux.boot_time
    monkeypatch.setattr(psutil._pslinux, "boot_time", lambda: boot_time() + seconds)


def room_for(size):
    """The kernel refuses writes past a size limit as it does past the end of a disk."""
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


# These hold both for a command that does its own work and for one that is handed over.


def check_two_flows_a_publish_and_a_reader_at_once(small):
    first = plan(small)
    flows = [
        start_osi("plan", small, env={**os.environ, "OSI_WORKERS": count}) for count in ("1", "2")
    ]
    read_until(flows[0], "[2/2]")
    everyone = [*flows, start_osi("publish", first)]

    def all_ended():
        assert {run["planned_languages"] for run in select("run_list")} == {2}
        return all(process.poll() is not None for process in everyone)

    wait_for(all_ended)
    assert [process.returncode for process in everyone] == [0, 0, 0]
    assert [run["state"] for run in select("run_list")] == ["published", "draft", "draft"]
    for language in ("Dutch", "Greek"):  # and the number of workers makes no difference
        assert starts(1, language) == starts(2, language) == starts(3, language)


def check_a_plan_is_refused_by_a_held_warehouse(small):
    impatient = {**os.environ, "OSI_LOCK_WAIT_SECONDS": "1"}
    with held_by_another_program() as holder:
        message = osi("plan", small, expect=1, env=impatient).stderr
    assert "held open by" in message
    assert f"PID {holder.pid}" in message


def check_a_plan_is_refused_by_a_full_disk(small):
    log_file("osi").parent.mkdir(exist_ok=True)
    with log_file("osi").open("a") as log:  # a log that takes no more must not fail the solve
        log.write(" " * 8000)
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    assert "no room" in osi("plan", small, expect=1, env=buffered, **room_for(8000)).stderr
