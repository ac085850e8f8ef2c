"""Flows on a real Dask cluster on loopback, whose workers come, go and differ."""

import os
from contextlib import ExitStack
from unittest.mock import patch

import pytest
from distributed import Client

from flows.runtime import warm_start
from flows.runtime.processes import running
from flows.runtime.server import free_port
from tests.flows import dask_processes
from tests.flows.faults import LAX, LAX_SETTINGS, LAX_STAFF
from tests.support import plan, select, starts, wait_for, write_extract

CEILING = "unmet_demand: least\nmax_total_instructors: {1994: 4}"
WITHOUT_THE_CHECK = "from flows.runtime import runners; del runners.code_digests"
NOT_RESTARTED = "from flows.runtime import runners; runners._AS_LOADED = 'before the upgrade'"
# Dutch is the larger, so it is solved first.
KILL_AT_GREEK = """
import os
from model.solve import chain, planner, tradeoff
def solve(problem, *known):
    if problem.language == "Greek":
        os.kill({victim}, 9)
        os.kill(os.getpid(), 9)
    return chain.solve_chain(problem, *known)
planner.solve_chain = tradeoff.solve_chain = solve
planner.as_far_as_the_staff = solve
"""
DIES_AT_GREEK = KILL_AT_GREEK.format(victim="os.getpid()")
# The command's wait is over as soon as it calls this function.
NO_WAIT_AFTER = """
from flows.runtime import cluster
usual = cluster.{function}
def impatient(*arguments):
    cluster.WORKER_WAIT_SECONDS = 0
    return usual(*arguments)
cluster.{function} = impatient
"""
NO_WAIT = NO_WAIT_AFTER.format(function="refusals")


@pytest.fixture(scope="module")
def forking(shared_server):
    """Each process is forked with its imports done, which would take it five seconds."""
    modules = [*warm_start.WORKER_MODULES, "flows.commands.solving", "flows.runtime.cluster"]
    with ExitStack() as stack:
        with (
            patch.dict(os.environ, shared_server),
            patch.object(warm_start, "WORKER_MODULES", modules),
        ):
            stack.enter_context(warm_start.warm_workers())
        yield warm_start.worker_context()


class Cluster(ExitStack):
    def __init__(self, forking, folder):
        super().__init__()
        self.forking, self.output = forking, folder / "output"
        port = free_port()
        self.address = f"tcp://127.0.0.1:{port}"
        self.scheduler = self.fork(dask_processes.scheduler, port)

    def fork(self, program, *arguments):
        process = self.forking.Process(target=program, args=arguments)
        process.start()
        self.callback(process.kill)
        return process

    def worker(self, name, prelude="", threads=1):
        return self.fork(dask_processes.worker, self.address, name, prelude, threads)

    def start(self, *arguments, prelude=""):
        environment = {**os.environ, "OSI_DASK_ADDRESS": self.address}
        words = [*map(str, arguments)]
        self.command = self.fork(dask_processes.command, words, prelude, environment, self.output)

    def printed(self, expect):
        wait_for(lambda: not self.command.is_alive())
        text = self.output.read_text()
        assert f"Exit code {expect}." in text, text
        return text


@pytest.fixture
def cluster(forking, server, tmp_path):
    with Cluster(forking, tmp_path) as cluster:
        yield cluster


def dask_worker(cluster, tmp_path, *flags, **environment):
    """As an operator starts it."""
    quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    arguments = ["worker", cluster.address, "--nthreads", "1", "--no-nanny", *quiet, *flags]
    return running("dask", arguments, tmp_path / "worker.log", environment)


def explanations():
    return {row["language"]: row["explanation"] for row in select("languages")}


def test_a_dask_cluster_gives_the_same_plan(cluster, small, tmp_path):
    (small / "settings.yaml").write_text(CEILING)
    with dask_worker(cluster, tmp_path, OSI_HOME=str(tmp_path / "worker-home")):
        local = plan(small)
        cluster.start("plan", small)
        cluster.printed(expect=0)
    log = (tmp_path / "worker.log").read_text()
    assert "Task run 'Dutch' - Finished" in log
    assert "share-ceiling" in log
    assert [row["sections"] for row in select("unmet")] == [1, 1]
    assert not (tmp_path / "worker-home").exists()
    totals = [run["model_instructor_years"] for run in select("run_list")]
    assert totals[0] == totals[1]
    assert starts(local, "Dutch") == starts(local + 1, "Dutch")


def test_each_unfit_worker_is_refused_by_name(cluster, small):
    cluster.worker("fit")
    cluster.worker("threaded", threads=2)
    cluster.worker("old", WITHOUT_THE_CHECK)
    cluster.worker("stale", NOT_RESTARTED)
    with Client(cluster.address, set_as_default=False) as client:
        client.wait_for_workers(4, timeout=120)
        at = {about["name"]: a for a, about in client.scheduler_info()["workers"].items()}
    cluster.start("plan", small)
    printed = cluster.printed(expect=1)
    assert f"threaded ({at['threaded']}) has several threads" in printed
    for name in ("old", "stale"):
        assert f"{name} ({at[name]}) does not run this release of OSI. Install" in printed
    assert at["fit"] + ")" not in printed
    assert select("runs") == []


def test_what_is_finished_is_stored_when_only_an_old_worker_follows_the_last(cluster, small):
    first = cluster.worker("first", DIES_AT_GREEK)
    cluster.start("plan", small, prelude=NO_WAIT_AFTER.format(function="WorkerRefused"))
    wait_for(lambda: not first.is_alive())
    cluster.worker("old", WITHOUT_THE_CHECK)
    printed = cluster.printed(expect=3)
    assert "No Dask worker can be reached. Unless one comes within" in printed
    assert "It gets no work." in printed
    assert {row["language"] for row in select("starts", plan="model")} == {"Dutch"}
    assert "lost its last worker" in explanations()["Greek"]
    assert "The Dask worker old" in explanations()["Greek"]


def test_a_worker_that_comes_in_time_carries_on(cluster, small):
    first = cluster.worker("first", DIES_AT_GREEK)
    cluster.start("plan", small)
    wait_for(lambda: not first.is_alive())
    cluster.worker("second")
    cluster.printed(expect=0)
    assert select("run_list")[0]["planned_languages"] == 2


def test_what_is_finished_is_stored_when_the_scheduler_is_lost(cluster, small):
    cluster.worker("only", KILL_AT_GREEK.format(victim=cluster.scheduler.pid))
    cluster.start("plan", small, prelude=NO_WAIT)
    cluster.printed(expect=3)
    assert {row["language"] for row in select("starts", plan="model")} == {"Dutch"}
    assert f"scheduler at {cluster.address} was lost" in explanations()["Greek"]


def test_the_last_worker_is_lost_in_sharing_a_ceiling_and_in_a_trade_off(cluster, small):
    plan(small)
    cluster.worker("first", DIES_AT_GREEK)
    cluster.start("tradeoff", "Greek", prelude=NO_WAIT)
    assert "lost its last worker" in cluster.printed(expect=1)
    assert select("tradeoff_points") == []

    (small / "settings.yaml").write_text(CEILING)
    cluster.worker("second", DIES_AT_GREEK)
    cluster.start("plan", small, prelude=NO_WAIT)
    assert "The ceiling was not shared out." in cluster.printed(expect=3)
    assert all(
        "lost its last worker" in row["explanation"] for row in select("languages", run_id=2)
    )


def test_a_trade_off_by_other_rules_is_not_stored(cluster, tmp_path):
    plan(write_extract(tmp_path / "x", LAX, LAX_SETTINGS, staff=LAX_STAFF))
    lax = """
from dataclasses import replace
from model.solve import tradeoff
curve = tradeoff.tradeoff_curve
tradeoff.tradeoff_curve = lambda problem, extras: curve(replace(problem, max_let_go=None), extras)
"""
    cluster.worker("lax", lax)
    cluster.start("tradeoff", "Lax", "--extra", "0")
    assert "failed its audit: FY1994 lets 4 instructors go" in cluster.printed(expect=1)
    assert select("tradeoff_points") == []
