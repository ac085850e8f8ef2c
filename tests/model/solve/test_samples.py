"""The thesis's real data and the synthetic institute, against the reference results."""

import csv
import os
import subprocess
import sys
from dataclasses import replace
from datetime import date

import pytest

from model.calendar import CalendarRules
from tests.model.cases import (
    ROOT,
    audited,
    objectives,
    planned,
    problems_of,
    proven,
    staff,
    triples,
)
from tests.support import plan, select
from warehouse.samples.generator import write_institute

with (ROOT / "benchmarks/data/reference.csv").open(newline="") as file:
    REFERENCE = {(row["extract"], row["language"]): row for row in csv.DictReader(file)}


@pytest.mark.parametrize(("extract", "language"), REFERENCE)
def test_osi1_and_osi2_are_proven_and_match_the_reference(extract, language):
    row = REFERENCE[extract, language]
    outcome = proven(replace(problems_of(extract)[language], stages=("osi1", "osi2")))
    assert objectives(outcome) == {"osi1": int(row["osi1"]), "osi2": int(row["osi2"])}


@pytest.mark.parametrize(
    ("language", "instructors", "first_year_triples"),
    [("German", [16, 16, 12], 3), ("Spanish", [54, 54, 56], 19), ("Arabic", [148, 140, 138], 19)],
)
def test_the_thesis_data_at_default_effort(
    thesis_reports, language, instructors, first_year_triples
):
    problem, row = problems_of("thesis")[language], REFERENCE["thesis", language]
    outcome = audited(problem, thesis_reports[language].outcome)
    found = triples(problem, outcome.schedule)
    assert staff(outcome) == instructors
    assert sum(n for (_, year), n in found.items() if year == 1994) >= first_year_triples
    # The reference proved these optima, so no valid bound lies below them.
    osi3, osi4 = outcome.stages[2:]
    assert osi3.objective == int(row["osi3_best"]) <= osi3.bound
    assert 0.995 * float(row["osi4_best"]) <= osi4.objective <= float(row["osi4_best"]) + 0.01
    assert osi4.bound >= float(row["osi4_best"]) - 0.01


@pytest.mark.slow
@pytest.mark.parametrize("language", ["Chinese", "German", "Japanese"])
def test_small_languages_get_their_triples_placed_within_the_gap(language):
    row = REFERENCE["institute", language]
    osi3, osi4 = planned(problems_of("institute")[language]).stages[2:]
    assert (osi3.objective, osi3.status) == (int(row["osi3_best"]), "optimal")
    assert osi4.status in ("optimal", "within_gap")
    assert osi4.objective - 0.01 <= float(row["osi4_best"]) <= osi4.bound + 0.01


@pytest.mark.slow
def test_every_language_of_the_demo_s_institute_is_planned_and_proven(home, tmp_path):
    plan(
        write_institute(tmp_path / "x", CalendarRules().fiscal_year(date.today())), "effort: quick"
    )
    [run] = select("run_list")
    assert (run["synthetic"], run["planned_languages"], run["proven_languages"]) == (True, 23, 23)


def test_more_effort_proves_what_a_quick_look_leaves_open():
    problem = problems_of("institute")["Japanese"]
    quick = planned(replace(problem, effort="quick")).stages
    assert [stage.status for stage in quick[:2]] == ["optimal", "optimal"]
    assert (quick[3].status, quick[3].bound > quick[3].objective) == ("work_limit", True)
    best = float(REFERENCE["institute", "Japanese"]["osi4_best"])
    outcome = proven(replace(problem, effort="prove"))
    assert objectives(outcome)["osi4"] == pytest.approx(best, abs=0.01)


def test_the_same_input_gives_the_same_schedule_in_any_process(thesis_reports):
    script = (
        "from tests.model.cases import planned, problems_of;"
        "print(planned(problems_of('thesis')['Spanish']).schedule)"
    )
    here = f"{thesis_reports['Spanish'].outcome.schedule}\n"
    for seed in "12":
        env = os.environ | {"PYTHONHASHSEED": seed}
        there = subprocess.check_output(
            [sys.executable, "-c", script], cwd=ROOT, env=env, text=True
        )
        assert there == here
