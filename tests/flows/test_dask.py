import pytest

from flows.runtime.processes import running
from flows.runtime.server import free_port
from tests.support import osi, plan, select, starts


@pytest.fixture
def cluster(server, tmp_path, monkeypatch):
    """A scheduler on loopback. It gives a function that starts a worker with no warehouse."""
    port = free_port()
    monkeypatch.setenv("OSI_DASK_ADDRESS", f"tcp://127.0.0.1:{port}")
    quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def worker(threads):
        arguments = ["worker", f"tcp://127.0.0.1:{port}", "--nthreads", str(threads), "--no-nanny"]
        elsewhere = {"OSI_HOME": str(tmp_path / "worker-home")}
        return running("dask", arguments + quiet, tmp_path / "worker.log", elsewhere)

    with running("dask", ["scheduler", "--port", str(port), *quiet], tmp_path / "scheduler.log"):
        yield worker


def test_a_dask_cluster_gives_the_same_plan(cluster, small, tmp_path):
    (small / "settings.yaml").write_text("unmet_demand: least\nmax_total_instructors: {1994: 4}")
    local = plan(small)
    with cluster(threads=1):
        osi("plan", small)
    log = (tmp_path / "worker.log").read_text()
    assert "Task run 'Dutch' - Finished" in log
    assert "share-ceiling" in log
    assert [row["sections"] for row in select("unmet")] == [1, 1]
    assert not (tmp_path / "worker-home").exists()
    totals = [run["model_instructor_years"] for run in select("run_list")]
    assert totals[0] == totals[1]
    assert starts(local, "Dutch") == starts(local + 1, "Dutch")


def test_workers_with_several_threads_are_refused(cluster, small):
    with cluster(threads=2):
        assert "--nthreads 1" in osi("plan", small, expect=1).stderr
