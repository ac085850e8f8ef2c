"""Telling whether a process still runs, whether it has our code, and whose fault a fault is."""

import errno
import json
import os
import shutil
import subprocess
import time

import psutil
import pytest

from dashboard.jobs import background
from flows.runtime import session
from flows.runtime.release import source_digest, source_files
from flows.runtime.server import announced, free_port, require_free, serve_record
from tests.flows.faults import step_the_clock
from tests.support import ROOT
from warehouse.errors import OperationError
from warehouse.state.process_record import record_of, seconds_since_start, still_runs


@pytest.mark.parametrize("step", [-3600, 1, 3600])
def test_a_step_of_the_clock_ends_nothing(home, monkeypatch, step):
    home.mkdir()
    watched = psutil.Process()  # as a child watches its parent
    record = json.loads(json.dumps(record_of(watched)))
    age, now = seconds_since_start(record), time.time()
    with announced(port=1):
        step_the_clock(monkeypatch, step)
        assert serve_record()
    assert still_runs(record)
    assert watched.is_running()
    monkeypatch.setattr(time, "time", lambda: now + step)
    assert seconds_since_start(record) == pytest.approx(age, abs=60)


def test_a_later_process_with_the_same_number_is_another():
    record = record_of(psutil.Process())
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as later:
        assert still_runs(record_of(psutil.Process(later.pid)))
        assert not still_runs(record | {"pid": later.pid})
    assert not still_runs(record | {"boot": 0})


def test_the_record_of_an_earlier_release_is_read():
    since = psutil.Process().create_time()
    assert still_runs({"pid": os.getpid(), "since": since})
    assert not still_runs({"pid": os.getpid(), "since": since - 60})


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        (OSError("AF_UNIX path too long"), "refused OSI something: AF_UNIX path too long"),
        (OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), "/scratch/x"), "disk for /scratch/x"),
    ],
)
def test_the_home_is_not_blamed_for_a_fault_elsewhere(home, in_memory, monkeypatch, fault, said):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(session, "stop_on_signals", lambda: None)
    monkeypatch.setattr(session, "any_server", fail)
    monkeypatch.setattr(psutil, "Popen", fail)
    with pytest.raises(OperationError, match=said), session.flow_session():
        pass
    with pytest.raises(OperationError, match=said):
        background.start("It", "page", ["runs"], {}, "Ann")


def test_a_release_is_its_code_wherever_it_lies_and_however_its_lines_end(tmp_path):
    for file in source_files():
        copy = tmp_path / file.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    shutil.copy(ROOT / "prefect.yaml", tmp_path / "flows")  # as in a wheel
    assert source_digest(tmp_path) == source_digest()
    rules = tmp_path / "model" / "audit" / "staff.py"
    rules.write_bytes(rules.read_bytes().replace(b" > ", b" < ", 1))
    assert source_digest(tmp_path) != source_digest()


def test_a_port_that_waits_for_its_server_is_not_handed_out_again():
    ports = [free_port() for _ in range(400)]
    assert len(set(ports)) == len(ports)
    require_free(ports[0], "--port")
