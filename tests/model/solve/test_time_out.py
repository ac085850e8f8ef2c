"""Time out of class and the limit on hiring, on cases whose optimum can be seen."""

from dataclasses import replace

import pytest

from model.audit import audit_teams
from model.desk.edits import Edit
from model.desk.effect import effect_of
from model.desk.repair import repair_problem
from model.desk.weeks import options
from model.problem import Carryover, Offering, Pin
from model.schedule import Schedule
from model.solve.chain import solve_chain
from model.solve.diagnosis import explain_no_plan
from model.teams import timetable
from model.time_out import Absence
from tests.model.cases import (
    Y1,
    Y2,
    desk_of,
    monday,
    problems_of,
    proven,
    staff,
    start,
    tiny,
    weeks_of,
)

TWICE = Offering("A", Y1, length_weeks=3, sections=2)
LENT = Absence(monday(2), monday(3), 3, "lent out")


def six_weeks(*offerings, **rules):
    return tiny(*(offerings or [TWICE]), weeks=6, goal="lasting", **rules)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("weeks_out", "between", "totals"),
    [(4, 0, [45, 174, 433]), (0, 1, [45, 170, 432]), (0, 2, [46, 178, 438])],
)
def test_the_thesis_has_the_totals_of_a_separate_model(weeks_out, between, totals):
    rules = {
        "weeks_out_of_class": weeks_out,
        "weeks_between_sections": between,
        "stages": ("osi1",),
    }
    problems = (problems_of("thesis")[name] for name in ("German", "Spanish", "Arabic"))
    assert [sum(staff(proven(replace(problem, **rules)))) for problem in problems] == totals


@pytest.mark.parametrize(("weeks_out", "needed"), [(0, 2), (0.1, 3), (2, 3), (2.1, 4)])
def test_weeks_out_of_class_are_staffed_one_person_at_a_time(weeks_out, needed):
    """The pins put all 12 instructor-weeks in the year: three people can teach them in 4 weeks."""
    pins = Pin("A", monday(0), 1), Pin("A", monday(3), 1)
    assert staff(proven(six_weeks(pins=pins, weeks_out_of_class=weeks_out))) == [needed]


def test_a_pair_has_the_weeks_between_and_carry_over_has_them_too():
    """The carry-over's team is free in week 2, and again in week 5 after a two-week section."""
    course = Offering("A", Y1, 2, 2, back_to_back=True)
    rules = {"carryover": (Carryover(1, 2),), "stages": ("osi1", "pairs")}
    problem = tiny(course, weeks=6, weeks_between_sections=1, **rules)
    outcome = proven(problem)
    assert (weeks_of(outcome, course), staff(outcome)) == ({2: 1, 5: 1}, [2])
    assert [s.paired for s in outcome.schedule.starts] == [1, 0]
    held = timetable(problem, outcome.schedule).out_of_class
    assert [(out.kind, out.monday) for out in held[:2]] == [
        ("held", monday(1)),
        ("held", monday(4)),
    ]


def test_those_who_are_away_have_posts_that_teach_nothing_meanwhile():
    """Sections cannot avoid both weeks, so three away and a team make five."""
    problem = six_weeks(away=(LENT,), pins=(Pin("A", monday(0), 1),))
    schedule = proven(problem).schedule
    teams = timetable(problem, schedule)
    [away] = teams.out_of_class
    assert (schedule.staff, away.posts, away.reason) == ({Y1: 5}, (3, 4, 5), "lent out")
    for wrong in (replace(away, posts=(1, 4, 5)), replace(away, length_weeks=1)):
        assert audit_teams(problem, schedule, teams.sections, [wrong])


def test_the_audit_faults_a_team_that_is_not_kept_free():
    schedule = Schedule((start(TWICE, 0), start(TWICE, 3)), {Y1: 4})
    sections = timetable(six_weeks(), schedule).sections
    [finding, _] = audit_teams(six_weeks(weeks_between_sections=1), schedule, sections)
    assert finding.message == "Instructor 1 has two sections at once."


def test_teams_take_turns_where_there_are_weeks_out_of_class():
    schedule = Schedule((start(TWICE, 0), start(TWICE, 3)), {Y1: 4})
    sections = timetable(six_weeks(weeks_out_of_class=3), schedule).sections
    assert [section.posts for section in sections] == [(1, 2), (3, 4)]


def test_a_limit_on_hiring_hires_early():
    """The second year needs six, and may gain two."""
    problem = tiny(Offering("A", Y2, 4, 3), prior_staff=2, max_hires=2)
    problem = replace(problem, pins=(Pin("A", monday(0, Y2), 3),))
    assert staff(proven(problem)) == [4, 6]


def test_nobody_is_hired_into_a_year_that_is_over():
    dated = {"as_of": monday(0, Y2), "hired_staff": {Y1: 2, Y2: 2}, "prior_staff": 8}
    problem = tiny(
        Offering("A", Y2, 4, 3), pins=(Pin("A", monday(0, Y2), 3),), max_hires=2, **dated
    )
    assert "Raise max_hires to 4, which is the least that works." in explain_no_plan(problem)


@pytest.mark.parametrize(
    ("rules", "sentences"),
    [
        (
            {"weeks_between_sections": 3, "max_staff": {Y1: 2}},
            [
                "too few to teach the required sections with 3 weeks between sections. 4 is the",
                "lower weeks_between_sections from 3 to 2, which is the highest whole number",
            ],
        ),
        (
            {"weeks_out_of_class": 2.5, "fixed_staff": {Y1: 2}},
            ["with 2.5 weeks out of class. 3 is the least", "weeks_out_of_class from 2.5 to 2,"],
        ),
        (
            {"away": (LENT,), "max_staff": {Y1: 2}},
            ["but 3 instructors are away", f"number away from {monday(2)} by 3, to 0"],
        ),
        (
            {"weeks_between_sections": 3, "max_hires": 1, "prior_staff": 2},
            [
                "limited to 1 a year, from FY2027's 2 instructors, which leaves too few",
                "Raise max_hires to 2, which is the least that works. A solve with that change",
                "lower weeks_between_sections from 3 to 2",
            ],
        ),
        (
            {"weeks_between_sections": 3, "max_hires": 0, "prior_staff": 2, "max_staff": {Y1: 3}},
            ["capped at 3", "Raise max_hires to 2", "A solve with those changes confirms a plan"],
        ),
    ],
)
def test_a_missing_plan_names_the_rule_and_the_least_change(rules, sentences):
    why = explain_no_plan(six_weeks(**rules))
    assert [sentence for sentence in sentences if sentence not in why] == []


@pytest.mark.parametrize(
    ("rules", "costs"),
    [
        ({}, [2, 2, 0, 0]),
        ({"weeks_between_sections": 1}, [2, 2, 2, 0]),
        ({"weeks_out_of_class": 1}, [2, 2, 1, 0]),  # 12 instructor-weeks are too many for two
        ({"away": (Absence(monday(4), monday(4), 1),)}, [2, 2, 1, 1]),
    ],
)
def test_the_desk_prices_each_week_under_the_rules(rules, costs):
    desk = desk_of(six_weeks(**rules), [start(TWICE, 0), start(TWICE, 5)])
    weeks = options(effect_of(desk, []), "A", Y1, 1, monday(5))
    assert [o.instructor_years for o in weeks if monday(1) <= o.monday <= monday(4)] == costs


def test_on_the_desk_a_limit_on_hiring_costs_an_earlier_year_or_bars_the_week():
    later = replace(TWICE, fiscal_year=Y2)
    starts = start(later, 0), start(later, 3)
    together = Edit("Testish", "A", 1, monday(3, Y2), monday(0, Y2))
    loose = desk_of(six_weeks(later, prior_staff=2, max_hires=1), starts, {Y1: 1, Y2: 2})
    effect = effect_of(loose, [together])
    assert (effect.schedule.staff, effect.broken) == ({Y1: 3, Y2: 4}, ())

    frozen = desk_of(six_weeks(later, prior_staff=2, max_hires=0), starts, {Y1: 2, Y2: 2})
    [broken] = effect_of(frozen, [together]).broken
    assert broken.reason.why.startswith("FY2028 would need 4 instructors, as FY2029 would need 4")
    overlapping = effect_of(
        frozen, [replace(together, from_date=monday(0, Y2), to_date=monday(1, Y2))]
    )
    assert staff(solve_chain(repair_problem(overlapping))) == [2, 2]
