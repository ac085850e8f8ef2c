"""The instructors that sections take, week by week, and what they carry into a later year."""

from collections import Counter
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from datetime import date
from itertools import groupby

from model import limits
from model.calendar import WEEK, calendar_from
from model.problem import Carryover, Problem
from model.schedule import Start
from model.time_out import Absence


class Load:
    """Instructors by teaching week, carry-over included, until the last section ends."""

    def __init__(self, problem: Problem, starts: Iterable[Start]) -> None:
        self.problem = problem
        self.teaching: Counter[int] = Counter()  # in class
        self.counted: Counter[int] = Counter()  # as in class, by the rule on weeks out of class
        self.away: Counter[int] = Counter()
        for absence, weeks in absences(problem):
            self.away.update(dict.fromkeys(weeks, absence.instructors))
        self.held = self.away.copy()  # not free for a section: in class, between two, or away
        for section in problem.carryover:
            self._add(0, section.weeks_remaining, section.instructors, section.start)
        for start in starts:
            week = problem.calendar.week(start.monday)
            self._add(week, start.length_weeks, start.instructors, start)

    def _add(
        self, first_week: int, length_weeks: int, instructors: int, start: Start | None = None
    ) -> None:
        in_class = counted = range(first_week, first_week + length_weeks)
        overrun = start.overrun if start else 0
        held = self.problem.weeks_held_after(overrun, first_week, length_weeks)
        if start and overrun:
            counted = _as_published(self.problem, start, in_class)
        for week in in_class:
            self.teaching[week] += instructors
        for week in counted:
            self.counted[week] += instructors
        for week in held:
            self.held[week] += instructors

    def plus(self, first_week: int, length_weeks: int, instructors: int) -> "Load":
        more = copy(self)
        more.teaching, more.counted = self.teaching.copy(), self.counted.copy()
        more.held = self.held.copy()
        more._add(first_week, length_weeks, instructors)
        return more

    def between_sections(self, week: int) -> int:
        return self.held[week] - self.teaching[week] - self.away[week]

    def peak(self, year: int) -> int:
        """The year's busiest week, from the problem's date on."""
        return self.most_held(self.problem.weeks_to_staff(year))

    def most_held(self, weeks: Iterable[int]) -> int:
        return max((self.held[week] for week in weeks), default=0)

    def teaching_to_share(self, year: int) -> int:
        """The year's instructor-weeks that fall to its staff. Those who have left took theirs."""
        problem = self.problem
        by_leavers = problem.taught_by_leavers.get(year, 0) if problem.as_of else 0
        return sum(self.counted[week] for week in problem.calendar.weeks(year)) - by_leavers


def _as_published(problem: Problem, start: Start, in_class: range) -> range:
    """A late section's weeks, put back as far as its weeks between make up for the delay."""
    # Its first weeks go by the rule of their own day, so that no later rule changes them.
    then = problem.time_out_on(start.monday).weeks_between_sections
    late = max(0, min(start.weeks_late, start.overrun, then))
    between = problem.time_out_in(in_class.stop - start.overrun).weeks_between_sections
    return range(in_class.start - late, in_class.stop - max(late, min(start.overrun, between)))


def absences(problem: Problem) -> Iterator[tuple[Absence, range]]:
    """Each absence with an unbroken run of the teaching weeks in which it was or is in force."""
    calendar, end = problem.calendar, problem.calendar.weeks(problem.years[-1]).stop
    for absence in sorted({absence for rules in problem.every_time_out for absence in rules.away}):
        asked = range(calendar.week(absence.first), min(end, calendar.week(absence.last + WEEK)))
        in_force = {week for week in asked if absence in problem.time_out_in(week).away}
        for holds, run in groupby(asked, in_force.__contains__):
            if holds:
                weeks = list(run)
                yield absence, range(weeks[0], weeks[-1] + 1)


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
            if _is_held_in(problem, weeks_gone, weeks, start.overrun):
                left += as_carryover(start, weeks)
    return still_held(problem, left, weeks_gone)


def weeks_between(problem: Problem, first: date, later: date) -> int:
    """The teaching weeks from one Monday up to another, which may be before the first year."""
    calendar = calendar_from(problem.calendar_rules, problem.year_of(first))
    return calendar.week(later) - calendar.week(first)


def as_carryover(start: Start, weeks_remaining: int) -> list[Carryover]:
    """Each of the start's sections, under its name."""
    each = (replace(start, sections=size, paired=0, source="") for size in start.sizes)
    return [Carryover(weeks_remaining, one.instructors, one.course, one) for one in each]


def still_held(
    problem: Problem, carried: Iterable[Carryover], week: int = 0
) -> tuple[Carryover, ...]:
    """Those whose teams are not free in the week from which their weeks remaining count."""
    held = (c for c in carried if _is_held_in(problem, week, c.weeks_remaining, c.overrun))
    return tuple(sorted(held))


def _is_held_in(problem: Problem, week: int, weeks_remaining: int, overrun: int) -> bool:
    return bool(problem.weeks_held_after(overrun, week, weeks_remaining))


def still_taught(carried: Iterable[Carryover]) -> tuple[Carryover, ...]:
    """The carry-over, without the teams that are only kept free after their section."""
    return tuple(section for section in carried if section.weeks_remaining > 0)


def instructor_weeks(carryover: Iterable[Carryover]) -> int:
    """The teaching that is left in these sections."""
    return sum(max(0, section.weeks_remaining) * section.instructors for section in carryover)


def work_left(problem: Problem, starts: Iterable[Start], after: int | None = None) -> int:
    """Instructor-weeks still to teach after a year, which is the last one solved unless given."""
    return instructor_weeks(carried_into(problem, starts, (after or problem.years[-1]) + 1))
