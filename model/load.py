"""The instructors that sections take, week by week, and what they carry into a later year."""

from collections import Counter
from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from datetime import date

from model import limits
from model.calendar import calendar_from
from model.problem import Carryover, Problem
from model.schedule import Start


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
        """The year's busiest week, from the problem's date on."""
        return self.most_held(self.problem.weeks_to_staff(year))

    def most_held(self, weeks: Iterable[int]) -> int:
        return max((self.held[week] for week in weeks), default=0)


def weekly_load(problem: Problem, starts: Iterable[Start]) -> Counter[int]:
    """The instructors in class in each teaching week."""
    return Load(problem, starts).teaching


def peak_by_year(problem: Problem, starts: Iterable[Start]) -> dict[int, int]:
    """Each year's busiest week, for released scripts. OSI asks `staffing.staff_needed`."""
    load = Load(replace(problem, as_of=None), starts)
    return {year: load.peak(year) for year in problem.years}


def carried_into(problem: Problem, starts: Iterable[Start], year: int) -> tuple[Carryover, ...]:
    """What is left, in the year's first week, of the carry-over and of the starts before it."""
    rules = problem.calendar_rules
    opens = rules.first_monday(year)
    weeks_gone = problem.calendar.week(opens)
    left = [
        replace(old, weeks_remaining=old.weeks_remaining - weeks_gone) for old in problem.carryover
    ]
    for start in starts:
        # A start that is twice as old as the longest course has ended, whatever was closed.
        if 0 < (opens - start.monday).days <= 14 * limits.MAX_LENGTH_WEEKS:
            weeks = start.length_weeks - weeks_between(problem, start.monday, opens)
            left += as_carryover(start, weeks) if problem.weeks_held(0, weeks) else []
    return still_held(problem, left)


def weeks_between(problem: Problem, first: date, later: date) -> int:
    """The teaching weeks from one Monday up to another, which may be before the first year."""
    calendar = calendar_from(problem.calendar_rules, problem.year_of(first))
    return calendar.week(later) - calendar.week(first)


def as_carryover(start: Start, weeks_remaining: int) -> list[Carryover]:
    """Each of the start's sections, under its name."""
    sizes = [1.0] * start.full + [0.5] * (start.count - start.full)
    each = (replace(start, sections=size, paired=0, source="") for size in sizes)
    return [Carryover(weeks_remaining, one.instructors, one.course, one) for one in each]


def still_held(problem: Problem, carried: Iterable[Carryover]) -> tuple[Carryover, ...]:
    return tuple(sorted(c for c in carried if problem.weeks_held(0, c.weeks_remaining)))


def instructor_weeks(carryover: Iterable[Carryover]) -> int:
    """The teaching that is left in these sections."""
    return sum(max(0, section.weeks_remaining) * section.instructors for section in carryover)


def work_left(problem: Problem, starts: Iterable[Start], after: int | None = None) -> int:
    """Instructor-weeks still to teach after a year, which is the last one solved unless given."""
    return instructor_weeks(carried_into(problem, starts, (after or problem.years[-1]) + 1))
