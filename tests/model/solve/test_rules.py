"""One tiny case for each rule. Without the rule, each has another answer."""

from dataclasses import replace
from datetime import date

import pytest

from model.calendar import CalendarRules
from model.problem import Carryover, Offering, Pin
from model.solve.chain import solve_chain
from tests.model.cases import Y1, Y2, monday, proven, staff, start, tiny, weeks_of


def only_on(days, length, sections=1, rules=None):
    """One course on the real calendar, barred from every week but these."""
    rules = rules or CalendarRules()
    barred = tuple(day for day in rules.mondays(Y1) if day not in days)
    return tiny(Offering("A", Y1, length, sections, barred=barred), calendar_rules=rules)


def first_start(problem):
    return proven(problem).schedule.starts[0].monday


@pytest.mark.parametrize(("length", "instructors"), [(3, 2), (4, 4)])
def test_a_section_holds_its_team_for_exactly_its_length(length, instructors):
    # In a four-week year, one team can start again in the last week only after three weeks.
    assert staff(proven(tiny(Offering("A", Y1, length, 2)))) == [instructors]


def test_sections_start_in_their_own_year():
    # Five one-week sections in four weeks need two teams, though the next year is empty.
    assert staff(proven(tiny(Offering("A", Y1, 1, 5), last_year=Y2))) == [4, 0]


def test_a_section_that_runs_into_the_next_year_needs_staff_there():
    assert staff(proven(tiny(Offering("A", Y1, 5, 1), last_year=Y2))) == [2, 2]


@pytest.mark.parametrize(("weeks_remaining", "instructors"), [(3, 2), (4, 4)])
def test_carry_over_holds_its_team_until_it_ends(weeks_remaining, instructors):
    # The carried team is free for the last week only if it has three weeks left.
    problem = tiny(Offering("A", Y1, 1, 1), carryover=(Carryover(weeks_remaining, 2),))
    assert staff(proven(problem)) == [instructors]


def test_no_section_starts_from_17_november_to_31_december():
    # OSI4 wants the earliest week, and the first two on offer are in the closed season.
    days = [date(2027, 11, 22), date(2027, 12, 13), date(2028, 1, 3)]
    assert first_start(only_on(days, 60)) == days[2]
    assert first_start(only_on(days, 60, rules=CalendarRules(no_start_from=None))) == days[0]


def test_no_section_starts_in_the_break_or_a_closed_week():
    days = [date(2027, 12, 20), date(2027, 12, 27), date(2028, 1, 3), date(2028, 1, 10)]
    rules = CalendarRules(no_start_from=None, closed_weeks=(days[2],))
    assert first_start(only_on(days, 60, rules=rules)) == days[3]


@pytest.mark.parametrize(
    ("length", "status"), [(5, "planned"), (6, "no_plan"), (7, "no_plan"), (8, "planned")]
)
def test_a_section_does_not_end_in_the_two_weeks_after_the_break(length, status):
    # From 15 November, five teaching weeks come before the break.
    assert solve_chain(only_on([date(2027, 11, 15)], length)).status == status


@pytest.mark.parametrize(
    ("second", "instructors"), [(date(2028, 1, 17), 4), (date(2028, 1, 24), 2)]
)
def test_the_break_does_not_count_toward_a_length(second, instructors):
    # Eight weeks from 15 November end on 21 January, not on 7 January.
    course = only_on([date(2027, 11, 15), second], 8, sections=2).offerings[0]
    problem = tiny(replace(course, max_starts_per_week=1), calendar_rules=CalendarRules())
    assert staff(proven(problem)) == [instructors]


@pytest.mark.parametrize(
    ("most", "weeks"), [(2, {0: 2, 1: 2, 2: 1}), (3, {0: 3, 1: 2}), (6, {0: 5})]
)
def test_starts_per_week_are_limited_in_every_stage(most, weeks):
    # All five overlap whatever happens, so OSI4 starts them as early as the limit allows.
    course = Offering("A", Y1, 9, 5, max_starts_per_week=most)
    assert weeks_of(proven(tiny(course)), course) == weeks


def test_too_many_sections_for_the_open_weeks_have_no_plan():
    assert solve_chain(tiny(Offering("A", Y1, 1, 13))).status == "no_plan"


@pytest.mark.parametrize(("team", "instructors"), [(1, 2), (2, 3), (3, 5), (4, 6)])
def test_a_half_section_has_half_a_team_rounded_up(team, instructors):
    assert staff(proven(tiny(Offering("A", Y1, 4, 1.5, team)))) == [instructors]


def test_a_half_section_is_one_of_the_weeks_starts():
    course = Offering("A", Y1, 9, 3.5)
    assert weeks_of(proven(tiny(course)), course) == {0: 3, 1: 0.5}


def test_a_carried_half_section_makes_the_staff_odd():
    assert staff(proven(tiny(Offering("A", Y1, 4, 1), carryover=(Carryover(4, 1),)))) == [3]


def test_courses_with_different_teams_share_instructors():
    # Two weeks each: the team of three teaches first or second, and the two singles together.
    courses = Offering("A", Y1, 2, 1, team_size=3), Offering("B", Y1, 2, 2, team_size=1)
    assert staff(proven(tiny(*courses))) == [3]


# Left alone, both sections start by week 1 and end in the first year: staff 4 and 0.
# One team can teach them in a row, but then runs into the second year: staff 2 and 2.
TWO_WAYS = tiny(Offering("A", Y1, 3, 2), last_year=Y2, prior_staff=4)


def test_a_cap_moves_work_to_another_year():
    assert staff(proven(TWO_WAYS)) == [4, 0]
    assert staff(proven(replace(TWO_WAYS, max_staff={Y1: 3}))) == [2, 2]
    assert solve_chain(replace(TWO_WAYS, max_staff={Y1: 3, Y2: 1})).status == "no_plan"


def test_fixed_staff_is_met_exactly_even_when_odd_or_idle():
    assert staff(proven(replace(TWO_WAYS, fixed_staff={Y1: 3}))) == [3, 2]
    assert staff(proven(replace(TWO_WAYS, fixed_staff={Y2: 7}))) == [2, 7]


def test_instructors_already_hired_stay_on_the_payroll():
    assert staff(proven(replace(TWO_WAYS, hired_staff={Y1: 5}))) == [5, 0]


def test_a_pin_holds_sections_in_their_week():
    # Unpinned, one team teaches the two in turn.
    course = Offering("A", Y1, 2, 2)
    outcome = proven(tiny(course, pins=(Pin("A", monday(1), 2),)))
    assert (staff(outcome), weeks_of(outcome, course)) == ([4], {1: 2})


@pytest.mark.parametrize(("full", "weeks"), [(0, {0: 1, 3: 0.5}), (1, {0: 0.5, 3: 1})])
def test_a_pin_can_ask_for_a_full_section(full, weeks):
    # Week 3 is worth nothing to OSI4, so it gets the half section unless the pin forbids it.
    course = Offering("A", Y1, 9, 1.5)
    assert weeks_of(proven(tiny(course, pins=(Pin("A", monday(3), 1, full),))), course) == weeks


def test_a_pin_in_a_barred_week_has_no_plan():
    course = Offering("A", Y1, 1, 1, barred=(monday(1),))
    assert solve_chain(tiny(course, pins=(Pin("A", monday(1), 1),))).status == "no_plan"


def test_a_barred_week_has_no_start():
    # One team could teach the two only by starting in week 0.
    course = Offering("A", Y1, 3, 2, barred=(monday(0),))
    assert staff(proven(tiny(course))) == [4]


def test_what_has_started_counts_and_nothing_new_starts_in_the_past():
    # The first section began in week 1 and runs to the year's end, so the second needs a team.
    course = Offering("A", Y1, 3, 2)
    outcome = proven(tiny(course, as_of=monday(2), started=(start(course, 1),)))
    assert (staff(outcome), weeks_of(outcome, course)) == ([4], {1: 1, 2: 1})


def test_a_language_with_no_demand_needs_nobody():
    outcome = proven(tiny(Offering("A", Y1, 2, 0), last_year=Y2))
    assert (staff(outcome), outcome.schedule.starts) == ([0, 0], ())
