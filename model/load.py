"""Instructors in class, week by week."""

from collections import Counter
from collections.abc import Iterable

from model.problem import Problem
from model.schedule import Start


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
