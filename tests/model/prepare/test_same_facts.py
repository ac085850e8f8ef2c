"""A manual total counts only on the facts that it was worked out for."""

import shutil
from datetime import date

import pytest

from model.faults import InputError
from tests.model.prepare.replans import JANUARY, basic
from tests.support import plan, replan, result, select
from warehouse.office.publishing import publish
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request
from warehouse.samples import THESIS

TOTAL = [("Dutch", 10, "")]


def test_the_thesis_without_its_carry_over_claims_no_savings(home, tmp_path):
    folder = shutil.copytree(THESIS, tmp_path / "thesis")
    (folder / "carryover.csv").unlink()
    run = plan(folder, "stages: [osi1]")
    assert select("run_list", run_id=run)[0]["saved_dollars"] is None
    assert "one row of 0 sections" in result(run, "German")["left_out"]
    assert [note["language"] for note in select("notes", is_warning=True)] == ["Arabic"]


@pytest.mark.parametrize(
    ("tables", "counts", "warns"),
    [
        ({"carryover": [("Greek", 1, 1)]}, False, False),
        ({"carryover": [], "staff": [("Dutch", 1993, 4)]}, False, True),
        ({"carryover": [], "staff": [("Dutch", 1993, 0)]}, True, False),
        ({"carryover": [("Dutch", 0, "")]}, True, False),
        ({"carryover": [("Dutch", 0, 0)], "staff": [("Dutch", 1993, 4)]}, True, False),
        ({"carryover": [], "manual_schedule": [("Dutch", "Basic", "1993-01-11", 1)]}, True, False),
        ({"carryover": [], "actual_starts": [("Dutch", "Basic", "1993-09-06", 1)]}, False, True),
    ],
)
def test_what_counts_as_a_word_on_carry_over(extract, tables, counts, warns):
    [job] = plan_request(read_extract(extract(basic(1, 1), manual_totals=TOTAL, **tables))).jobs
    assert (job.manual.left_out is None, bool(job.warnings)) == (counts, warns)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "carryover", "students", "counts"),
    [
        ("", 5, 19, True),  # still two sections
        ("", 5, 21, False),
        ("", 9, 20, False),
        ("team_size: 3", 5, 20, False),
        ("closed_weeks: [1994-05-02]", 5, 20, False),
        ("instructor_year_cost: 1", 5, 20, True),
    ],
)
def test_a_total_that_stayed_while_the_facts_changed(
    extract, settings, carryover, students, counts
):
    def folder(settings, weeks, students):
        tables = {"manual_totals": TOTAL, "carryover": [("Dutch", 1, weeks)]}
        return extract(basic(20, students), settings, unit="students", **tables)

    publish(str(plan(folder("stages: [osi1]", 5, 20))), "test")
    run = replan(folder(settings, carryover, students), JANUARY)
    assert (result(run, "Dutch")["saved_dollars"] is not None) == counts


def test_last_years_carry_over_is_refused_once_the_years_roll(extract):
    rows = [("Dutch", 1, 5)]
    publish(str(plan(extract(basic(1, 1), carryover=rows))), "test")
    with pytest.raises(InputError, match=r"carryover.csv, row 2.*still that of FY1994"):
        replan(extract(basic(1, 1, first_year=1995), carryover=rows), date(1994, 10, 1))


@pytest.mark.slow
def test_a_stale_total_does_not_come_back_behind_another_reason(extract):
    publish(str(plan(extract(basic(1, 1), manual_totals=TOTAL))), "test")
    more = extract(basic(1, 2), manual_totals=TOTAL)
    publish(str(replan(more, JANUARY, "demand: [{scale: 2}]")), "test")
    assert result(replan(more, date(1994, 4, 1)), "Dutch")["saved_dollars"] is None
