from datetime import date

import pytest

from model.faults import InputError
from tests.support import (
    TWO_LANGUAGES,
    notes,
    plan,
    result,
    scenario,
    select,
    starts,
    what_if,
    write_extract,
)
from warehouse.database import reading
from warehouse.follow_up import what_if_request
from warehouse.reading.extract import read_extract
from warehouse.reports.compare import compare
from warehouse.request import plan_request

STAFF_ONLY = "stages: [osi1, osi2]"


@pytest.fixture
def small(small, in_memory):
    return small


@pytest.fixture
def students(tmp_path, in_memory):
    rows = [
        ("Dutch", "Basic", 20, 1994, 100),
        ("Dutch", "Basic", 20, 1995, 23),
        ("Dutch", "Short", 4, 1994, 6),
    ]
    return write_extract(tmp_path / "students", rows, unit="students")


def demand(folder, text):
    jobs = plan_request(read_extract(folder), scenario(text)).jobs
    return {
        f"{job.problem.language} {o.course} {o.fiscal_year}": o.sections
        for job in jobs
        for o in job.problem.offerings
    }


@pytest.mark.parametrize(
    ("text", "changed"),
    [
        # 1.1 x 100 is 110.00000000000001 in floating point, which would be 12 sections.
        ("demand: [{fiscal_year: 1994, scale: 1.1}]", {"Dutch Basic 1994": 11}),
        ("demand: [{course: short, students: 31}]", {"Dutch Short 1994": 4, "Dutch Short 1995": 4}),
        (
            "demand: [{course: Basic, fiscal_year: FY1995, sections: 4},"
            " {course: Basic, scale: 2}]",
            {"Dutch Basic 1994": 20, "Dutch Basic 1995": 8},
        ),
        ("demand: [{course: Short, drop: true}]", {"Dutch Short 1994": 0}),
        (
            "demand: [{language: Thai, course: Basic, length_weeks: 9,"
            " fiscal_year: 1995, sections: 2}]",
            {"Thai Basic 1995": 2},
        ),
        ("half_sections: true", {"Dutch Basic 1995": 2.5}),  # 23 students; 6 still need a full one
        (
            "{section_size: 6, languages: {DUTCH: {courses: {short: {section_size: 2}}}}}",
            {"Dutch Basic 1994": 17, "Dutch Basic 1995": 4, "Dutch Short 1994": 3},
        ),
    ],
)
def test_demand_changes(students, text, changed):
    unchanged = {"Dutch Basic 1994": 10, "Dutch Basic 1995": 3, "Dutch Short 1994": 1}
    assert demand(students, text) == unchanged | changed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("demand: [{language: Duch, scale: 2}]", "Did you mean 'Dutch'"),
        ("demand: [{language: Dutch, course: New, sections: 2}]", "length_weeks"),
        ("demand: [{fiscal_year: 1999, scale: 2}]", "FY1999 is not in the extract"),
        ("demand: [{scale: 1000}]", "the limit is 5,000"),
        ("languages: {Duch: {team_size: 1}}", "unknown language, 'Duch'"),
        ("languages: {Dutch: {courses: {Basik: {team_size: 1}}}}", "Did you mean 'Basic'"),
        ("max_instructors: {1993: 4}", "FY1993, outside the plan"),
        ("{max_instructors: {1994: 4}, fixed_instructors: {1994: 6}}", "fixed at 6 but capped"),
        ("languages: {Dutch: {courses: {Basic: {pinned: {1990-01-08: 1}}}}}", "outside the plan"),
    ],
)
def test_a_scenario_that_misses_its_mark_is_refused(students, text, message):
    with pytest.raises(InputError, match=message):
        demand(students, text)


def test_section_size_cannot_regroup_demand_given_in_sections(small):
    with pytest.raises(InputError, match="no students to regroup"):
        demand(small, "section_size: 6")


def test_half_sections_say_when_they_change_nothing(small):
    assert "Half sections change nothing" in notes(plan(small, "half_sections: true"))


def test_a_scenario_adds_closed_weeks_and_can_lift_a_cap(tmp_path):
    own = "closed_weeks: [1994-03-07]\nlanguages: {Dutch: {max_instructors: {1994: 2}}}"
    folder = write_extract(tmp_path, [("Dutch", "Basic", 20, 1994, 4)], own)
    text = "closed_weeks: [1994-04-06]\nlanguages: {dutch: {max_instructors: {1994: null}}}"
    problem = plan_request(read_extract(folder), scenario(text)).jobs[0].problem
    assert problem.calendar_rules.closed_weeks == (date(1994, 3, 7), date(1994, 4, 4))
    assert problem.max_staff == {}


@pytest.mark.slow
def test_a_what_if_solves_only_what_it_touches_and_leaves_its_base(small):
    base = plan(small)
    before = select("starts", run_id=base), select("savings_by_language", run_id=base)
    run = what_if("demand: [{language: Greek, fiscal_year: 1995, sections: 12}]")
    assert [result(run, name)["reused_from"] for name in ("Dutch", "Greek")] == [base, None]
    assert starts(run, "Dutch") == starts(base, "Dutch")
    assert sum(s[2] for s in starts(run, "Greek")) == 14
    assert (select("starts", run_id=base), select("savings_by_language", run_id=base)) == before


def test_a_new_price_needs_no_solve(small):
    plan(small)
    assert what_if_request(scenario("instructor_year_cost: 1000")).to_solve == []
    dutch = result(what_if("instructor_year_cost: 1000"), "Dutch")
    assert dutch["saved_dollars"] == 1000 * dutch["saved_instructor_years"] > 0


@pytest.mark.slow
def test_what_ifs_stack_only_when_asked(small):
    plan(small)
    first = what_if("languages: {Dutch: {fixed_instructors: {1994: 20}}}")
    second = "languages: {Greek: {fixed_instructors: {1994: 20}}}"
    assert result(what_if(second), "Dutch")["staff"][0] < 20
    assert result(what_if(second, base=first), "Dutch")["staff"][0] == 20


def test_a_dropped_language_teaches_out_its_carry_over(tmp_path, in_memory):
    rows = [("Dutch", "Basic", 20, year, 4) for year in (1994, 1995)]
    plan(write_extract(tmp_path / "x", rows, carryover=[("Dutch", 3, 10)]))
    assert result(what_if("demand: [{language: Dutch, drop: true}]"), "Dutch")["staff"] == [6, 0]


@pytest.mark.parametrize(
    ("rules", "fewest"),
    [
        ("extra_instructor_years: 2", "extra allowed"),
        ("stages: [osi2, osi1]", "after other goals"),
        ("stages: [osi2]", "not asked for"),
    ],
)
def test_a_total_that_is_not_the_least_is_never_called_proven(thesis, rules, fewest):
    arabic = result(what_if(f"languages: {{Arabic: {{effort: quick, {rules}}}}}"), "Arabic")
    assert arabic["model_instructor_years"] > 426
    assert (arabic["fewest"], arabic["proven"]) == (fewest, False)


def test_spanish_pairs_cost_nothing_and_share_a_team(thesis):
    pairs = "courses: {Spanish 25-week: {back_to_back: true}}"
    run = what_if(f"languages: {{Spanish: {{{STAFF_ONLY}, {pairs}}}}}")
    totals = select("plan_totals", run_id=run, language="Spanish", plan="model")[0]
    assert (totals["instructor_years"], totals["pairs"]) == (164, 77)  # 155 sections
    paired = [row for row in select("teams", run_id=run, language="Spanish") if row["paired"]]
    assert len(paired) == 154
    for first, second in zip(paired[::2], paired[1::2], strict=True):
        assert first["posts"] == second["posts"]
        assert (second["start_date"] - first["end_date"]).days in (3, 10, 17)


def test_scaled_sections_cannot_be_regrouped_either(small):
    with pytest.raises(InputError, match="no students to regroup"):
        demand(small, "{section_size: 5, demand: [{scale: 1.2}]}")


def test_a_scenario_lifts_a_pin_and_leaves_sections_under_way(tmp_path):
    own = "languages: {Dutch: {courses: {Basic: {pinned: {1994-01-10: 1}}}}}"
    early = [("Dutch", "Basic", "1993-09-06", 1)]
    folder = write_extract(tmp_path, [("Dutch", "Basic", 20, 1994, 1)], own, manual_schedule=early)
    course = "{length_weeks: 2, team_size: 1, pinned: {1994-01-12: 0}}"
    text = f"languages: {{Dutch: {{courses: {{Basic: {course}}}}}}}"
    problem = plan_request(read_extract(folder), scenario(text)).jobs[0].problem
    assert problem.pins == ()
    assert [(c.weeks_remaining, c.instructors) for c in problem.carryover] == [(16, 2)]


@pytest.mark.slow
def test_an_added_language_counts_in_the_comparison(small):
    base = plan(small)
    thai = "{language: Thai, course: Basic, length_weeks: 10, sections: 1}"
    run = what_if(f"demand: [{thai}]", base)
    with reading() as db:
        there, back = compare(db, str(base), str(run)), compare(db, str(run), str(base))
    rise = {total.measure: total.after - total.before for total in there.totals}
    assert (rise["instructor-years"], rise["cost"], there.caveats) == (4, 4 * 64_700, [])
    assert [change.change for _, change in there.changes] == ["added", "added"]
    assert [change.change for _, change in back.changes] == ["cancelled", "cancelled"]


def test_a_language_that_was_not_asked_for_is_no_saving(small):
    whole, part = plan(small), plan(small, languages=["Greek"])
    with reading() as db:
        comparison = compare(db, str(whole), str(part))
    assert comparison.figures == []
    assert comparison.caveats[0].startswith("Left out (not in run 2): Dutch")


@pytest.mark.slow
@pytest.mark.parametrize("change", ["break_weeks: 0", "closed_weeks: [1994-07-04]"])
def test_other_teaching_weeks_are_not_compared_with_the_manual_plan(small, change):
    assert result(plan(small), "Dutch")["saved_dollars"] is not None
    dutch = result(what_if(change), "Dutch")
    assert dutch["saved_dollars"] is None
    assert "other teaching weeks" in dutch["left_out"]


def test_a_proof_over_the_look_ahead_is_no_proof_of_the_plan(small):
    dutch = result(plan(small, "look_ahead_years: 1"), "Dutch")
    assert (dutch["fewest"], dutch["proven"]) == ("with look-ahead", False)


def test_the_rounding_of_scaled_demand_is_shown(small):
    run = plan(small, "demand: [{language: Greek, scale: 1.1}]")
    assert notes(run).endswith("the extract's 4 sections become 6 (+50%).")
    assert len(select("notes", run_id=run)) == 1


def test_staff_rows_that_bind_nothing_are_pointed_out(tmp_path, in_memory):
    folder = write_extract(tmp_path / "e", TWO_LANGUAGES, staff=[("Dutch", 1994, 24)])
    assert "not held to the staff table's 24 in FY1994" in notes(plan(folder))
    assert notes(plan(folder, "fixed_instructors: {1994: 24}")) == ""
