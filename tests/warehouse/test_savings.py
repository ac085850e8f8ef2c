"""The kinds of saving, on schedules small enough to work out by hand."""

from datetime import date

import pytest

from model.settings import ASSUMED_TURNOVER_PRICE
from tests.support import plan, replan, result, select, what_if, write_extract
from tests.warehouse.database_files import install
from warehouse.database import reading
from warehouse.office.publishing import publish
from warehouse.reports.results import results_of
from warehouse.reports.wording import verdict

pytestmark = pytest.mark.slow

DUTCH = [("Dutch", "Basic", 40, 1994, 2)]
TOGETHER = [("Dutch", "Basic", "1993-10-04", 2)]  # 4 instructors, and nothing left over
APART = "languages: {Dutch: {courses: {Basic: {pinned: {1993-10-04: 1, 1994-07-25: 1}}}}}"


def said(run):
    with reading() as db:
        return verdict(results_of(db, run))


@pytest.fixture
def borrowed(in_memory, tmp_path):
    """The second section has 30 of its weeks still to run: 60 instructor-weeks, or 1.2 years."""
    tables = {"manual_schedule": TOGETHER, "staff": [("Dutch", 1993, 3)]}
    return plan(write_extract(tmp_path / "x", DUTCH, "instructor_year_cost: 1000", **tables), APART)


def test_lasting_savings_pay_for_the_work_left_over(borrowed):
    row = result(borrowed, "Dutch")
    assert (row["saved_instructor_years"], row["model_carried_out_weeks"]) == (2, 60)
    assert (row["lasting_saved_instructor_years"], row["lasting_saved_dollars"]) == pytest.approx(
        (0.8, 800)
    )
    assert row["estimated_saved_dollars"] == row["saved_dollars"] == 2000
    assert row["estimated_lasting_saved_dollars"] == row["lasting_saved_dollars"]
    assert said(borrowed)[0] == "Lasting savings: 0.8 instructor-years, $800, in the one language."
    assert (
        sum("borrows about 1 instructor-year" in s and "goal: lasting" in s for s in said(borrowed))
        == 1
    )


def test_hiring_and_letting_go_are_priced_beside_the_savings(borrowed):
    row = result(borrowed, "Dutch")
    assumed = 1000 * ASSUMED_TURNOVER_PRICE
    assert (row["model_turnover_dollars"], row["manual_turnover_dollars"]) == (assumed, assumed)
    priced = what_if("{hiring_cost: 7, letting_go_cost: 11}")
    row = result(priced, "Dutch")
    assert (
        row["model_turnover_dollars"],
        row["manual_turnover_dollars"],
        row["saved_dollars"],
    ) == (11, 7, 2000)
    assert ["assumes" in " ".join(said(run)) for run in (borrowed, priced)] == [True, False]


def test_a_what_if_on_demand_gets_an_estimate_and_a_later_one_keeps_it(borrowed):
    more = what_if("demand: [{sections: 3}]")
    for run in (more, what_if("instructor_year_cost: 1000", more)):
        row = result(run, "Dutch")
        assert (row["saved_dollars"], row["manual_adjusted"]) == (None, True)
        # The manual plan's third section starts when its first two end, and needs nobody new.
        assert (
            row["estimated_manual_instructor_years"],
            row["estimated_manual_carried_out_weeks"],
        ) == (4, 60)
        assert row["estimated_saved_instructor_years"] == 4 - row["model_instructor_years"]
        assert [(a["change"], a["to_date"]) for a in select("adjustments", run_id=run)] == [
            ("added", date(1994, 7, 25))
        ]
        assert said(run)[0].startswith("Estimated lasting savings")
    for run in select("run_list"):
        [lead] = select("savings_by_kind", run_id=run["run_id"], leads=True)
        assert (run["leading_kind"], run["leading_dollars"]) == (
            lead["kind"],
            lead["leading_dollars"],
        )


def test_a_total_has_no_lasting_figure_and_keeps_one_from_the_runs_total(home, tmp_path):
    tables = {"manual_schedule": TOGETHER, "manual_totals": [("Greek", 5, "")]}
    run = plan(write_extract(tmp_path / "x", [*DUTCH, ("Greek", "Basic", 4, 1994, 1)], **tables))
    assert result(run, "Greek")["lasting_saved_dollars"] is None
    assert select("run_totals", run_id=run)[0]["lasting_saved_dollars"] is None
    kinds = [(row["kind"], row["languages"]) for row in select("savings_by_kind", run_id=run)]
    assert kinds == [("lasting", ["Dutch"]), ("saved", ["Dutch", "Greek"])]


def test_the_thesis_says_what_it_borrows(thesis):
    text = " ".join(said(thesis))
    assert "6,682 instructor-weeks by the model, which inherited 4,940" in text
    assert "borrows about 35 instructor-years" in text


def test_each_courses_longest_wait(borrowed):
    waits = select("course_waits", run_id=borrowed)
    assert [(w["plan"], w["longest_between_starts"], w["longest_wait_weeks"]) for w in waits] == [
        ("model", 40, 40),
        ("manual", None, 50),
    ]


def test_a_format_1_run_shows_its_lasting_savings_and_hands_on_its_manual_schedule(home, tmp_path):
    install(1, home)
    row = result(3, "Dutch")
    left = row["model_carried_out_weeks"] - row["manual_carried_out_weeks"]
    assert (
        row["left_out"]
        or row["lasting_saved_instructor_years"] == row["saved_instructor_years"] - left / 50
    )
    publish("4", "test")
    run = replan(write_extract(tmp_path / "x", [("Dutch", "Basic", 20, 1994, 8)]), date(1994, 4, 1))
    assert result(run, "Dutch")["estimated_saved_dollars"] is not None
