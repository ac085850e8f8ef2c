"""What was written for an earlier release, or left behind by one, goes on working."""

import gzip
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name

import pytest

from model.moved import MOVED
from model.problem import Offering, Problem
from tests.support import osi, plan, result, select, what_if
from warehouse.database import writing
from warehouse.views.history import LanguageInput

HERE = Path(__file__).parent
MODULES = {name for file in HERE.glob("modules-*.txt") for name in file.read_text().split()}
# Importing a page draws it, and these three start a program.
SCRIPTS = "dashboard.screens.", "dashboard.app", "dashboard.server", "flows.__main__"


def test_every_module_path_is_found():
    assert {"model.build", "warehouse.revising"} <= MODULES
    assert [name for name in MODULES if find_spec(name) is None] == []
    assert {old for old in MOVED if ":" not in old} <= MODULES


@pytest.mark.slow
def test_every_module_path_imports_in_a_new_process():
    names = sorted(name for name in MODULES if not name.startswith(SCRIPTS))
    script = "\n".join(f"import {name}" for name in names)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("old", [old for old in MOVED if ":" not in old and MOVED[old]])
def test_a_moved_module_gives_its_names_with_a_warning(old, recwarn):
    if not find_spec(old).has_location or find_spec(old).name != old:
        sys.modules.pop(old, None)
    module = import_module(old)
    for new in map(import_module, MOVED[old].split()):
        own = {
            name: value
            for name, value in vars(new).items()
            if getattr(value, "__module__", None) == new.__name__ and not name.startswith("_")
        }
        assert {name: getattr(module, name) for name in own} == own
    assert any(f"{old} has moved to" in str(warning.message) for warning in recwarn)


@pytest.mark.parametrize("old", [old for old in MOVED if ":" in old])
def test_a_renamed_class_or_function_answers_to_its_old_name(old):
    with pytest.warns(DeprecationWarning, match=f"{old} has moved to"):
        assert resolve_name(old) is resolve_name(MOVED[old])


def test_a_script_of_the_second_release(thesis):
    script = """
from dashboard.desk import saving
from warehouse import publishing, runs
from warehouse.database import reading
from warehouse.office import Content, enter
from warehouse.reading.report import Report
from warehouse.reports.results import results_of
from warehouse.reports.savings_wording import run_saving
publishing.publish("latest", "Kim")
enter("A dearer year", Content(settings={"instructor_year_cost": 70_000}), "Kim")
with reading() as db:
    print(run_saving(results_of(db, runs.published_id(db)).run))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "$2,523,300 in the plan's years\n", done.stderr
    assert "<string>:5: DeprecationWarning: warehouse.office has moved" in done.stderr


def test_a_script_of_the_first_release(thesis):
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


def test_a_problems_calendar_still_says_where_a_section_may_start():
    offering = Offering("Basic", 1994, length_weeks=12, sections=1)
    problem = Problem("Dutch", 1994, 1994, (offering,))
    allowed = [
        week for week in problem.calendar.weeks(1994) if problem.calendar.may_start(week, 12)
    ]
    assert allowed == problem.start_weeks(offering) == [*range(2, 7), *range(11, 50)]


def recover(home, release):
    (home / "pending").mkdir(parents=True)
    parcel = gzip.decompress((HERE / f"pending-{release}.json.gz").read_bytes())
    (home / "pending" / "osi-result-1.json").write_bytes(parcel)
    assert "Stored as run 1" in osi("recover").stdout


def test_a_result_that_the_first_release_set_aside_is_recovered(home):
    recover(home, 1)
    assert select("run_list")[0]["saved_dollars"] == 2_523_300
    assert "39 saved" in osi("show", "1").stdout


def test_a_result_of_the_second_release_keeps_its_figures_and_its_reason(home):
    """By hand Dutch takes 4 a year, where 2 would do. Greek's total is for other years."""
    recover(home, 2)
    assert result(1, "Dutch")["lasting_saved_instructor_years"] == 4
    assert result(1, "Dutch")["cost_of_a_hire"] == 64_700 / 4
    asked = what_if("instructor_year_cost: 1000")
    assert result(asked, "Greek")["left_out"] == result(1, "Greek")["left_out"]
    assert "given for other years" in result(asked, "Greek")["left_out"]


def test_every_released_sentence_has_its_code(small):
    sentences = {
        "no manual plan": "no_manual_plan",
        "the extract has no requirements for it": "no_requirements",
        "the manual plan was made for other demand than this run's": "other_demand",
        "the manual plan was made for other carry-over than this run's": "other_carryover",
        "the manual plan was made for other teaching weeks": "other_teaching_weeks",
        "the manual schedule misses or exceeds requirements": "misses_requirements",
        "the manual totals lack FY1995, FY1996": "totals_lack_years",
        "the manual total pays for carry-over, and the extract gives none; add its carryover "
        "rows, or one row of 0 sections if it has none": "total_without_carryover",
        "the manual total was given for other years; give it by fiscal year": (
            "total_for_other_years"
        ),
        "the work has changed since the master schedule and the manual total has not; bring it "
        "up to date, or give a manual_schedule": "total_out_of_date",
    }
    [row] = select("languages", run_id=plan(small), language="Dutch")
    with writing() as db:
        db.insert("languages", [row | {"run_id": 2, "manual_left_out": s} for s in sentences])
        stored = db.rows(LanguageInput, run_id=2)
    assert [(row.manual_left_out, row.why_left_out) for row in stored] == list(sentences.items())


def test_released_deployments_find_their_flows_and_parameters():
    from prefect.flows import load_flow_from_entrypoint

    deployed = {
        "flows.quarterly.quarterly_flow": ["inbox", "as_of", "max_age_days", "scenario"],
        "flows.planning.what_if_flow": ["scenario", "base"],
    }
    for entrypoint, parameters in deployed.items():
        schema = load_flow_from_entrypoint(entrypoint).parameters
        assert list(schema.properties)[: len(parameters)] == parameters
        assert set(schema.required) <= {"scenario"}
