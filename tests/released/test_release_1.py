"""What was written for the first release, or left behind by it, goes on working."""

import gzip
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

from model.moved import MOVED
from tests.support import osi, select

HERE = Path(__file__).parent
MODULES = (HERE / "modules-1.txt").read_text().split()


def test_every_module_path_is_found():
    assert [name for name in MODULES if find_spec(name) is None] == []
    assert set(MOVED) <= set(MODULES)


@pytest.mark.parametrize("old", MOVED)
def test_a_moved_module_imports_with_a_warning(old):
    sys.modules.pop(old, None)
    with pytest.warns(DeprecationWarning, match=f"{old} has moved to"):
        module = import_module(old)
    for new in map(import_module, MOVED[old].split()):
        public = [name for name in vars(new) if not name.startswith("_")]
        assert public
        assert all(getattr(module, name) is getattr(new, name) for name in public)


def test_a_script_of_that_release(thesis):
    script = """
from warehouse import results
from warehouse.database import reading
from flows.server import free_port
with reading() as db:
    stored = results.results_of(db, 1)
print(results.dollars(stored.run["saved_dollars"]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "$2,523,300\n"
    assert "<string>:2: DeprecationWarning: warehouse.results has moved" in done.stderr


def test_a_result_that_it_set_aside_is_recovered(home):
    (home / "pending").mkdir(parents=True)
    parcel = gzip.decompress((HERE / "pending-1.json.gz").read_bytes())
    (home / "pending" / "osi-result-1.json").write_bytes(parcel)
    assert "Stored as run 1" in osi("recover").stdout
    assert select("run_list")[0]["saved_dollars"] == 2_523_300
    assert "39 saved" in osi("show", "1").stdout


def test_its_deployments_find_their_flows_and_parameters():
    from prefect.flows import load_flow_from_entrypoint

    deployed = {
        "flows.quarterly.quarterly_flow": ["inbox", "as_of", "max_age_days", "scenario"],
        "flows.planning.what_if_flow": ["scenario", "base"],
    }
    for entrypoint, parameters in deployed.items():
        schema = load_flow_from_entrypoint(entrypoint).parameters
        assert list(schema.properties)[: len(parameters)] == parameters
        assert set(schema.required) <= {"scenario"}
