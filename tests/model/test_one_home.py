"""A rule that is written in its one place reaches every part of OSI that needs it."""

from dataclasses import dataclass, replace
from datetime import date

import pytest

from model.desk.edits import Edit
from model.desk.effect import effect_of
from model.desk.weeks import options
from model.extract import Extract, RequirementRow, StartRow
from model.load import Load, carried_into
from model.metrics import yearly_figures
from model.prepare.adoption import office_schedule
from model.prepare.estimate import to_adjust
from model.prepare.manual import manual_side
from model.problem import Carryover, Offering, Problem, Reason
from model.schedule import ManualStart, Schedule
from model.solve.adjusting import adjusted
from model.solve.chain import solve_chain
from model.solve.following_year import following_year
from model.staffing import staffed
from model.teams import assign_teams
from tests.model.cases import Y1, desk_of, monday, short_years

COURSE = Offering("A", Y1, length_weeks=3, sections=2)
BACK_TO_BACK = COURSE.start(monday(0), 1), COURSE.start(monday(3), 1)


@dataclass(frozen=True)
class Resting(Problem):
    """A made-up rule, with a setting of its own: a team rests after each section."""

    rest: int = 0

    def weeks_held(self, first_week, length_weeks):
        return range(first_week, first_week + length_weeks + self.rest)


def problem_of(*offerings, kind=Resting, weeks=6, **rules):
    return kind("L", Y1, Y1, offerings or (COURSE,), short_years(weeks), **rules)


def extract_of(starts):
    rows = tuple(StartRow("L", "A", start.monday, start.sections) for start in starts)
    return Extract((RequirementRow("L", "A", 3, Y1, sections=2),), manual_schedule=rows)


def staff_by_every_road(problem):
    """In the manual plan, on adoption, on the desk and in the estimate."""
    extract = extract_of(BACK_TO_BACK)
    apart = desk_of(problem, [BACK_TO_BACK[0], COURSE.start(monday(5), 1)])
    week = next(
        o for o in options(effect_of(apart, []), "A", Y1, 1, monday(5)) if o.monday == monday(3)
    )
    written = tuple(ManualStart(start.monday, "A", 1) for start in BACK_TO_BACK)
    return {
        manual_side(extract, problem, problem).plan.instructor_years,
        office_schedule(problem, extract, date.max).staff[Y1],
        effect_of(apart, [Edit("L", "A", 1, monday(5), monday(3))]).schedule.staff[Y1],
        apart.schedule.staff[Y1] + week.instructor_years,
        adjusted(to_adjust(problem, written, None)).schedule.staff[Y1],
    }


@pytest.mark.parametrize(("rest", "staff"), [(0, 2), (1, 4)])
def test_a_rule_on_who_is_held_reaches_every_measure_of_staff(rest, staff):
    """One team teaches both sections back to back, unless it must rest between them."""
    problem = problem_of(rest=rest)
    assert staff_by_every_road(problem) == {staff}
    teams = assign_teams(problem, Schedule(BACK_TO_BACK, {Y1: 4}))
    assert len({post for section in teams for post in section.posts}) == staff
    [year] = yearly_figures(problem, staffed(problem, BACK_TO_BACK))  # resting is not teaching
    assert (year.peak_instructors, year.taught_weeks, year.carried_out_weeks) == (2, 12, 0)


@pytest.mark.parametrize(("rest", "staff", "next_year"), [(0, 2, 2), (2, 2, 4), (3, 4, 4)])
def test_it_reaches_the_solver_and_the_following_year(rest, staff, next_year):
    """In six weeks one team starts twice if it rests two at most, but not if it begins resting."""
    problem = problem_of(rest=rest, stages=("osi1",))
    assert solve_chain(problem).schedule.staff == {Y1: staff}
    schedule = staffed(problem, BACK_TO_BACK)
    assert carried_into(problem, BACK_TO_BACK, Y1 + 1) == ((Carryover(0, 2),) if rest else ())
    assert following_year(problem, schedule).instructors == next_year


def test_a_team_that_begins_the_year_resting_is_held_and_teaches_nothing():
    problem = problem_of(rest=1, carryover=(Carryover(0, 2),))
    [section] = assign_teams(problem, staffed(problem, BACK_TO_BACK[:1]))
    assert (section.course, section.posts) == ("A", (3, 4))


@pytest.mark.parametrize(("rest", "added"), [(0, 3), (2, 5)])
def test_it_decides_where_the_estimate_adds_a_section(rest, added):
    """The first week in which the team is free is the one that leaves least work."""
    task = to_adjust(problem_of(rest=rest), (ManualStart(monday(0), "A", 1),), None)
    assert [change.to_date for change in adjusted(task).adjustments] == [monday(added)]


def test_a_rule_on_how_much_staff_is_needed_reaches_every_measure(monkeypatch):
    peak = Load.peak
    monkeypatch.setattr(Load, "peak", lambda load, year: peak(load, year) + 1)
    assert staff_by_every_road(problem_of()) == {3}


class NotInTheFourthWeek(Problem):
    def reasons_against_start(self, offering, day, sections=1):
        yield from super().reasons_against_start(offering, day, sections)
        if day == monday(3):
            yield Reason("made up", "nothing starts in the fourth week")


def test_a_rule_on_when_to_start_reaches_the_solver_the_desk_and_the_estimate():
    problem = problem_of(kind=NotInTheFourthWeek, goal="lasting", stages=("osi1",))
    assert problem.start_weeks(COURSE) == [0, 1, 2, 4, 5]
    late = desk_of(problem, [BACK_TO_BACK[0], COURSE.start(monday(4), 1)])
    assert solve_chain(problem).schedule == late.schedule
    [broken] = effect_of(late, [Edit("L", "A", 1, monday(4), monday(3))]).broken
    assert broken.reason.why == "nothing starts in the fourth week"
    task = to_adjust(problem, (ManualStart(monday(0), "A", 1),), None)
    assert adjusted(task).schedule == late.schedule


def test_choices_bind_only_the_plan_that_made_them():
    bound = problem_of(max_staff={Y1: 0, Y1 + 1: 0}, fixed_staff={Y1: 8}, prior_staff=10)
    task = to_adjust(replace(bound, as_of=monday(5)), (ManualStart(monday(0), "A", 1),), None)
    estimate = adjusted(task)
    assert (estimate.schedule.starts, estimate.schedule.staff) == (BACK_TO_BACK, {Y1: 2})
    assert estimate.following_year.instructors == 2
