"""`max_let_go` and `max_weeks_between_starts`: the plan, the audit, and why there is none."""

from dataclasses import replace

import pytest

from model.audit import audit
from model.problem import Offering
from model.schedule import Schedule
from model.solve.chain import solve_chain
from model.solve.diagnosis import explain_no_plan
from tests.model.cases import Y1, Y2, Y3, monday, proven, staff, start, tiny, weeks_of

ONE_TEAM = tuple(Offering("A", year, 1, 1) for year in (Y1, Y2, Y3))


def every(weeks, year=Y1, sections=2, length=1):
    return Offering("A", year, length, sections, max_weeks_between_starts=weeks)


def has_plan(problem):
    return solve_chain(replace(problem, stages=("osi1",))).status == "planned"


@pytest.mark.parametrize("stages", [("osi1",), ("osi1", "osi2", "osi3")])
@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"prior_staff": 9, "max_let_go": 0}, [9, 9, 9]),
        ({"prior_staff": 10, "max_let_go": 3}, [7, 4, 2]),
        ({"max_let_go": 0}, [2, 2, 2]),
        ({"prior_staff": 10, "max_let_go": 2, "hired_staff": {Y1: 6}}, [6, 4, 2]),
    ],
)
def test_staff_falls_no_faster_than_max_let_go(stages, fields, expected):
    assert staff(proven(tiny(*ONE_TEAM, stages=stages, **fields))) == expected


def test_starts_cannot_huddle_at_one_end():
    # Of 8 weeks, no 3 in a row may be empty, which leaves two starts only weeks 2 and 5.
    assert weeks_of(proven(tiny(every(3), weeks=8)), every(3)) == {2: 1, 5: 1}


def test_a_year_with_no_demand_ends_the_wait():
    years = every(4, Y1, 1), every(4, Y2, 0), every(4, Y3, 1)
    assert len(proven(tiny(*years)).schedule.starts) == 2


@pytest.mark.parametrize(("year", "possible"), [(Y1 - 1, False), (Y1 - 2, True)])
def test_the_wait_runs_from_a_start_in_the_year_before(year, possible):
    course = replace(every(4), barred=(monday(0),))
    assert has_plan(tiny(course, last_starts={"A": monday(-4, year)})) == possible


def test_a_replan_is_not_blamed_for_the_past_but_must_start_at_once():
    course = every(4, sections=1)
    assert weeks_of(proven(tiny(course, weeks=8, as_of=monday(6))), course) == {6: 1}


def test_the_audit_names_the_weeks_and_the_people():
    problem = tiny(every(3), weeks=8, prior_staff=9, max_let_go=4)
    schedule = Schedule((start(every(3), 2), replace(start(every(3), 6), source="row 7")), {Y1: 2})
    let_go, wait = audit(problem, schedule)
    assert let_go.message == "FY2028 lets 7 instructors go, from 9 to 2; the limit is 4."
    assert f"no start in the 3 teaching weeks from {monday(3)} to {monday(5)}" in wait.message
    assert (let_go.rule, wait.rule, wait.source) == ("let go", "wait between starts", "row 7")


def test_too_few_sections_for_the_wait():
    explanation = explain_no_plan(tiny(every(2), weeks=11))
    assert "Raise max_weeks_between_starts to 4, which is the least that works" in explanation
    assert "confirms a plan" in explanation
    assert [has_plan(tiny(every(n), weeks=11)) for n in (3, 4)] == [False, True]


def test_a_wait_that_needs_more_staff_names_both_ways_out():
    # One team starts its second section 5 weeks after the first, at the soonest.
    def capped(weeks, cap):
        return tiny(every(weeks, length=5), weeks=8, max_staff={Y1: cap})

    explanation = explain_no_plan(capped(3, 2))
    assert "as often as max_weeks_between_starts asks. 4 is the least that works" in explanation
    assert "max_weeks_between_starts of A from 3 to 5, which is the least" in explanation
    tried = capped(3, 3), capped(3, 4), capped(4, 2), capped(5, 2)
    assert list(map(has_plan, tried)) == [False, True, False, True]


@pytest.mark.parametrize("limit", ["max_staff", "fixed_staff"])
def test_a_staff_limit_that_needs_lay_offs_names_both_ways_out(limit):
    def limited(most, cap):
        return tiny(*ONE_TEAM, prior_staff=11, max_let_go=most, **{limit: {Y2: cap}})

    explanation = explain_no_plan(limited(1, 4))
    assert "max_let_go lets only 1 of the 10 in FY2028 go. 9 is the least" in explanation
    assert "raise max_let_go from 1 to 4, which is the least that works" in explanation
    tried = limited(1, 8), limited(1, 9), limited(3, 4), limited(4, 4)
    assert list(map(has_plan, tried)) == [False, True, False, True]
