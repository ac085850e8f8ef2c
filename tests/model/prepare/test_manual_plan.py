from datetime import date

import pytest

from tests.support import notes, plan, result, select, what_if, write_extract
from warehouse.database import reading
from warehouse.reading.extract import read_extract
from warehouse.reports.results import results_of
from warehouse.reports.wording import horizon_sentences, verdict
from warehouse.request import plan_request
from warehouse.samples.generator import write_institute

TWO_YEARS = [("Dutch", "Basic", 20, 1994, 2), ("Dutch", "Basic", 20, 1995, 2)]
TOGETHER = [("Dutch", "Basic", "1993-10-04", 2), ("Dutch", "Basic", "1995-09-25", 2)]


@pytest.fixture
def planned(tmp_path, in_memory):
    return lambda requirements=TWO_YEARS, **tables: plan(
        write_extract(tmp_path / "x", requirements, **tables)
    )


def said(run_id):
    with reading() as db:
        return " ".join(verdict(results_of(db, run_id)))


def test_the_thesis_saves_39_instructor_years_and_invents_no_curve(thesis):
    assert "673 manual against 634 model instructor-years: 39 saved, $2,523,300" in said(thesis)
    assert select("weekly_load", plan="manual") == []
    assert {row["saved_dollars"] for row in select("savings_by_year")} == {None}


def test_a_manual_schedule_is_measured_year_by_year(planned):
    run = planned(manual_schedule=TOGETHER, staff=[("Dutch", 1993, 6)])
    first, second = select("staffing", run_id=run, plan="manual")
    assert (first["instructors"], first["fires"], first["downtime_weeks"]) == (4, 2, 4 * 30)
    assert first["utilisation"] == pytest.approx(0.4)
    assert second["carried_out_weeks"] == 4 * 19  # it starts in the year's last week
    assert [row["saved_dollars"] for row in select("savings_by_year")] == [129_400] * 2
    assert "76 by the manual plan" in said(run)
    assert select("findings") == []


def test_savings_may_be_negative(planned):
    run = planned(manual_totals=[("Dutch", 1, 1994), ("Dutch", 2, 1995)])
    assert [row["saved_instructor_years"] for row in select("savings_by_year")] == [-1, 0]
    assert "-$64,700 at $64,700 each. The model costs more" in said(run)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"manual_totals": [("Dutch", 9, 1994)]}, "the manual totals lack FY1995"),
        ({"manual_schedule": TOGETHER[:1]}, "misses or exceeds"),
        (
            {"manual_schedule": [*TOGETHER, ("Dutch", "Other", "1994-03-07", 1)]},
            "misses or exceeds",
        ),
        ({}, "no manual plan"),
    ],
)
def test_what_cannot_be_compared_is_left_out_and_named(planned, tables, reason):
    run = planned(**tables)
    assert result(run, "Dutch")["saved_dollars"] is None
    assert select("run_totals")[0]["saved_dollars"] is None
    assert reason in said(run)


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [
        "demand: [{fiscal_year: 1995, sections: 1}]",
        "team_size: 1",
        "languages: {Dutch: {courses: {Basic: {length_weeks: 10}}}}",
    ],
)
def test_less_work_is_not_counted_as_a_saving(planned, change):
    planned(manual_schedule=TOGETHER)
    dutch = result(what_if(change), "Dutch")
    assert dutch["saved_dollars"] is None
    assert "other demand" in dutch["left_out"]


def test_a_broken_rule_is_reported_and_the_plan_still_counts(planned):
    run = planned(manual_schedule=[TOGETHER[0], ("Dutch", "Basic", "1994-12-07", 2)])
    [finding] = select("findings")
    assert (finding["rule"], finding["source"]) == ("no-start season", "manual_schedule.csv, row 3")
    assert result(run, "Dutch")["saved_instructor_years"] == 4


def test_a_schedule_outranks_totals_that_disagree(planned):
    run = planned(manual_schedule=TOGETHER, manual_totals=[("Dutch", 99, "")])
    assert result(run, "Dutch")["manual_instructor_years"] == 8
    assert "totals say 99" in notes(run)


def test_early_rows_are_carry_over_unless_the_extract_has_its_own(tmp_path):
    def carried(**tables):
        early = [("Dutch", "Basic", "1993-09-06", 1.5), ("Dutch", "Basic", "1992-01-06", 3)]
        folder = write_extract(tmp_path, TWO_YEARS, manual_schedule=early, **tables)
        problem = plan_request(read_extract(folder)).jobs[0].problem
        return [(section.weeks_remaining, section.instructors) for section in problem.carryover]

    assert carried() == [(16, 1), (16, 2)]  # four of its twenty weeks fall in September
    assert carried(carryover=[("Dutch", 1, 3)]) == [(3, 2)]


@pytest.mark.parametrize(("seed", "first_year"), [(1993, 2027), (1, 2030), (2, 2035)])
def test_the_generated_institute_is_synthetic_repeatable_and_legal(tmp_path, seed, first_year):
    source, again, other = (
        read_extract(write_institute(tmp_path / name, first_year, seed + shift))
        for name, shift in (("a", 0), ("b", 0), ("c", 1))
    )
    assert source.fingerprint == again.fingerprint != other.fingerprint
    request = plan_request(source)
    assert request.settings.synthetic
    assert (len(request.jobs), source.extract.years[0]) == (23, first_year)
    assert (request.remarks, source.warnings) == ([], ())
    assert sum(job.manual.left_out is None for job in request.jobs) == 22
    assert min(row.monday for row in source.extract.manual_schedule) < date(first_year - 1, 10, 1)


def test_totals_for_one_language_do_not_hide_the_pushed_work_of_another(tmp_path, home):
    folder = write_extract(
        tmp_path / "mixed",
        [("Dutch", "Basic", 20, 1994, 1), ("Greek", "Basic", 10, 1994, 1)],
        manual_schedule=[("Dutch", "Basic", "1994-09-26", 1)],  # 19 of its weeks are left
        manual_totals=[("Greek", 4, "")],
    )
    run = plan(folder)
    with reading() as db:
        compared, whole = horizon_sentences(results_of(db, run))
    assert "in Dutch: 0 instructor-weeks by the model, 38 by the manual plan" in compared
    assert "in all 2 languages: 0 instructor-weeks by the model; unknown for" in whole
