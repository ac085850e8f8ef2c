"""Instructors in class, week by week."""

from collections import Counter
from collections.abc import Iterable

from model.problem import Problem
from model.schedule import Start

WEEKS_IN_A_YEAR = 50  # the rate at which instructor-weeks count as instructor-years


def weekly_load(problem: Problem, starts: Iterable[Start]) -> Counter[int]:
    """By teaching week, carry-over included, until the last section ends."""
    held = [(0, section.weeks_remaining, section.instructors) for section in problem.carryover]
    held += [(problem.calendar.week(s.monday), s.length_weeks, s.instructors) for s in starts]
    load: Counter[int] = Counter()
    for first, length, instructors in held:
        for week in range(first, first + length):
            load[week] += instructors
    return load


def peak_by_year(problem: Problem, starts: Iterable[Start]) -> dict[int, int]:
    load = weekly_load(problem, starts)
    return {
        year: max((load[week] for week in problem.calendar.weeks(year)), default=0)
        for year in problem.years
    }


def work_left(problem: Problem, starts: Iterable[Start]) -> int:
    """Instructor-weeks still to teach after the last year that is solved."""
    end = problem.calendar.weeks(problem.years[-1]).stop
    return sum(n for week, n in weekly_load(problem, starts).items() if week >= end)
