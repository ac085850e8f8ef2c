"""The instructors that sections take, week by week, and what they carry into a later year."""

from collections import Counter
from collections.abc import Iterable
from copy import copy

from model import limits
from model.calendar import calendar_from
from model.problem import Carryover, Problem
from model.schedule import Start, section_teams


class Load:
    """Instructors by teaching week, carry-over included, until the last section ends."""

    def __init__(self, problem: Problem, starts: Iterable[Start]) -> None:
        self.problem = problem
        self.teaching: Counter[int] = Counter()  # in class
        self.held: Counter[int] = Counter()  # not free for another section
        for section in problem.carryover:
            self._add(0, section.weeks_remaining, section.instructors)
        for start in starts:
            self._add(problem.calendar.week(start.monday), start.length_weeks, start.instructors)

    def _add(self, first_week: int, length_weeks: int, instructors: int) -> None:
        for week in range(first_week, first_week + length_weeks):
            self.teaching[week] += instructors
        for week in self.problem.weeks_held(first_week, length_weeks):
            self.held[week] += instructors

    def plus(self, first_week: int, length_weeks: int, instructors: int) -> "Load":
        more = copy(self)
        more.teaching, more.held = self.teaching.copy(), self.held.copy()
        more._add(first_week, length_weeks, instructors)
        return more

    def peak(self, year: int) -> int:
        return max((self.held[week] for week in self.problem.calendar.weeks(year)), default=0)


def weekly_load(problem: Problem, starts: Iterable[Start]) -> Counter[int]:
    """The instructors in class in each teaching week."""
    return Load(problem, starts).teaching


def peak_by_year(problem: Problem, starts: Iterable[Start]) -> dict[int, int]:
    """Each year's busiest week, for released scripts. OSI asks `staffing.staff_needed`."""
    load = Load(problem, starts)
    return {year: load.peak(year) for year in problem.years}


def carried_into(problem: Problem, starts: Iterable[Start], year: int) -> tuple[Carryover, ...]:
    """What is left, in the year's first week, of the carry-over and of the starts before it."""
    rules = problem.calendar_rules
    opens = rules.first_monday(year)
    weeks_gone = problem.calendar.week(opens)
    left = [(old.weeks_remaining - weeks_gone, old.instructors) for old in problem.carryover]
    for start in starts:
        # A start that is twice as old as the longest course has ended, whatever was closed.
        if 0 < (opens - start.monday).days <= 14 * limits.MAX_LENGTH_WEEKS:
            calendar = calendar_from(rules, rules.fiscal_year(start.monday))
            weeks = start.length_weeks - (calendar.week(opens) - calendar.week(start.monday))
            left += [(weeks, team) for team in section_teams(start.sections, start.team_size)]
    still_held = (Carryover(weeks, team) for weeks, team in left if problem.weeks_held(0, weeks))
    return tuple(sorted(still_held))


def instructor_weeks(carryover: Iterable[Carryover]) -> int:
    """The teaching that is left in these sections."""
    return sum(max(0, section.weeks_remaining) * section.instructors for section in carryover)


def work_left(problem: Problem, starts: Iterable[Start], after: int | None = None) -> int:
    """Instructor-weeks still to teach after a year, which is the last one solved unless given."""
    return instructor_weeks(carried_into(problem, starts, (after or problem.years[-1]) + 1))
