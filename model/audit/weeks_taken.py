"""The audit's own count of who is in class, between sections or away, by Monday."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from model.audit.dates import first_monday, solved_weeks, taught_weeks, teaching_week
from model.problem import Problem
from model.schedule import Start
from model.time_out import TimeOut


@dataclass(frozen=True)
class WeeksTaken:
    """By one section."""

    in_class: list[date]
    between: list[date]
    counted: list[date]  # toward the most that instructors may be in class

    @property
    def held(self) -> list[date]:
        return self.in_class + self.between


def rules_on(problem: Problem, day: date) -> TimeOut:
    for earlier in problem.earlier_time_out:
        if day < earlier.until:
            return earlier.rules
    return TimeOut(problem.weeks_out_of_class, problem.weeks_between_sections, problem.away)


def weeks_taken_by(problem: Problem, monday: date, length: int, start: Start | None) -> WeeksTaken:
    """From this Monday on. `start` says whether the section began late or runs long."""
    rules, late = problem.calendar_rules, start.weeks_late if start else 0
    overrun = max(0, late + start.weeks_longer) if start else 0
    allowed = rules_on(
        problem, teaching_week(rules, monday, length - overrun)
    ).weeks_between_sections
    used = min(overrun, allowed)
    held, taught = taught_weeks(rules, monday, length + allowed - used), max(0, length)
    at_its_start = rules_on(problem, start.monday if start else monday).weeks_between_sections
    earlier = max(0, min(late, overrun, at_its_start))
    put_back = teaching_week(rules, monday, -earlier)
    counted = taught_weeks(rules, put_back, length - max(0, used - earlier))
    return WeeksTaken(held[:taught], held[taught:], counted)


def sections_of(problem: Problem, starts: Iterable[Start]) -> Iterator[tuple[WeeksTaken, int]]:
    """Each section's weeks, and its instructors."""
    first = first_monday(problem)
    for carried in problem.carryover:
        weeks = weeks_taken_by(problem, first, carried.weeks_remaining, carried.start)
        yield weeks, carried.instructors
    for start in starts:
        weeks = weeks_taken_by(problem, start.monday, start.length_weeks, start)
        for _ in range(math.floor(start.sections)):
            yield weeks, start.team_size
        if start.sections % 1:
            yield weeks, (start.team_size + 1) // 2


def away_by_week(problem: Problem) -> Counter[date]:
    away: Counter[date] = Counter()
    for monday in solved_weeks(problem):
        for absence in rules_on(problem, monday).away:
            if absence.first <= monday <= absence.last:
                away[monday] += absence.instructors
    return away
