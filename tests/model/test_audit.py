"""The audit passes a valid schedule, and names each kind of broken one."""

from dataclasses import replace
from datetime import date

import pytest

from model.audit import audit, audit_teams
from model.calendar import CalendarRules
from model.problem import Carryover, Offering, Pin, Problem
from model.schedule import Schedule, Start
from model.teams import assign_teams
from tests.model.cases import Y1, Y2

OCT_4, OCT_11, FEB_7, APR_3 = (
    date(2027, 10, 4),
    date(2027, 10, 11),
    date(2028, 2, 7),
    date(2028, 4, 3),
)
COURSE = Offering("A", Y1, 8, 4.5)
PROBLEM = Problem("Testish", Y1, Y2, (COURSE,), carryover=(Carryover(2, 2),))
FIRST, SECOND, THIRD = Start(OCT_4, "A", 2.5, 8), Start(FEB_7, "A", 1, 8), Start(APR_3, "A", 1, 8)
VALID = Schedule((FIRST, replace(SECOND, paired=1), THIRD), {Y1: 7, Y2: 0})


def with_third(**changes):
    return Schedule((FIRST, SECOND, replace(THIRD, **changes)), {Y1: 20, Y2: 0})


def broken_rules(problem, schedule):
    return {finding.rule for finding in audit(problem, schedule)}


def test_a_valid_schedule_passes():
    assert audit(PROBLEM, VALID) == []
    assert audit_teams(PROBLEM, VALID, assign_teams(PROBLEM, VALID)) == []


@pytest.mark.parametrize(
    ("rules", "schedule"),
    [
        ({"teaching week"}, with_third(monday=date(2028, 4, 4))),
        ({"teaching week", "no-start season"}, with_third(monday=date(2027, 12, 27))),
        ({"no-start season"}, with_third(monday=date(2027, 11, 22))),
        ({"end after the break"}, with_third(monday=date(2027, 11, 1))),
        ({"end after the break"}, with_third(monday=date(2027, 11, 8))),
        ({"starts per week"}, with_third(monday=OCT_4)),
        ({"length and team"}, with_third(length_weeks=7)),
        ({"length and team"}, with_third(team_size=1)),
        ({"requirement missed"}, with_third(sections=0.5)),
        ({"requirement exceeded"}, with_third(sections=2)),
        ({"requirement missed", "requirement exceeded"}, with_third(course="B")),
        ({"section count", "requirement missed"}, with_third(sections=0.75)),
        ({"back-to-back pair"}, with_third(paired=1)),
        ({"staff"}, with_third(monday=date(2028, 8, 14))),  # its last week is in the next year
        ({"staff"}, replace(VALID, staff={Y1: 6, Y2: 0})),  # enough but for the carry-over
    ],
)
def test_a_broken_schedule_is_named(rules, schedule):
    assert broken_rules(PROBLEM, schedule) == rules


@pytest.mark.parametrize("monday", [date(2027, 10, 25), date(2027, 11, 15), date(2028, 8, 7)])
def test_the_weeks_beside_a_forbidden_one_pass(monday):
    assert audit(PROBLEM, with_third(monday=monday)) == []


@pytest.mark.parametrize(
    ("rule", "changes"),
    [
        ("teaching week", {"calendar_rules": CalendarRules(closed_weeks=(OCT_4,))}),
        ("barred week", {"offerings": (replace(COURSE, barred=(APR_3,)),)}),
        ("pinned start", {"pins": (Pin("A", OCT_11, 1),)}),
        ("pinned start", {"pins": (Pin("A", OCT_4, 3, full=3),)}),
        ("frozen start", {"pins": (Pin("A", FEB_7, 2, frozen=True),)}),
        ("the past", {"as_of": OCT_11}),
        ("the past", {"as_of": OCT_11, "started": (replace(FIRST, sections=2),)}),
        ("staff cap", {"max_staff": {Y1: 6}}),
        ("fixed staff", {"fixed_staff": {Y1: 8}}),
        ("fixed staff", {"fixed_staff": {Y1: 6}}),
        ("hired staff", {"hired_staff": {Y1: 8}}),
    ],
)
def test_a_limit_that_the_schedule_ignores_is_named(rule, changes):
    assert broken_rules(replace(PROBLEM, **changes), VALID) == {rule}


@pytest.mark.parametrize(
    ("message", "change"),
    [
        ("exactly the schedule's sections", lambda last: ()),
        ("exactly the schedule's sections", lambda last: (replace(last, posts=(1,)),)),
        ("exactly the schedule's sections", lambda last: (replace(last, posts=(1, 1)),)),
        ("exactly the schedule's sections", lambda last: (replace(last, length_weeks=7),)),
        ("two sections at once", lambda last: (replace(last, monday=OCT_4),)),
        ("use 9 instructors in FY2028, not 7", lambda last: (replace(last, posts=(8, 9)),)),
    ],
)
def test_broken_teams_are_named(message, change):
    *others, last = assign_teams(PROBLEM, VALID)
    findings = audit_teams(PROBLEM, VALID, (*others, *change(last)))
    assert any(message in finding.message for finding in findings)
