"""The weeks that a section could go to, ranked; and the room for one more."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from model.desk.base import by_slot, totals
from model.desk.effect import Effect
from model.desk.rules import (
    limits_passed,
    newly_overdue,
    wait_reason,
    why_it_borrows,
    why_it_must_stay,
)
from model.load import Load, work_left
from model.problem import Reason
from model.schedule import Start


@dataclass(frozen=True)
class Option:
    monday: date
    barred_by: Reason | None
    more_staff: Mapping[int, int]  # by year of the horizon, where it differs from now
    more_work_left: int = 0  # instructor-weeks past the horizon

    @property
    def instructor_years(self) -> int:
        return sum(self.more_staff.values())

    @property
    def is_free(self) -> bool:
        """No year needs more staff."""
        return self.barred_by is None and all(more < 0 for more in self.more_staff.values())


def options(
    effect: Effect, course: str, year: int, sections: float, leaving: date | None = None
) -> Iterator[Option]:
    """Every other week of the year, for sections that leave a week or else are new."""
    base, now = effect.base, by_slot(effect.schedule.starts)
    problem, calendar, offering = base.problem, base.problem.calendar, base.offering(course, year)
    bare = replace(problem, carryover=())

    def past_the_horizon(start: Start) -> int:
        return work_left(bare, [start], after=problem.last_year)

    rest, must_stay, work_freed = dict(now), None, 0
    if leaving:
        whole = now[course, leaving]
        rest[course, leaving] = left = replace(whole, sections=whole.sections - sections)
        must_stay = why_it_must_stay(base, (course, leaving), left.sections)
        work_freed = past_the_horizon(whole) - past_the_horizon(left)
    load_of_rest = Load(problem, base.starts_with({s: rest[s].sections for s in rest}))
    staying = [start for start in rest.values() if start.sections and start.course == course]
    overdue = _overdue_wherever(effect, staying, course, year, sections)

    for monday in problem.calendar_rules.mondays(year):
        if monday == leaving:
            continue
        there = rest.get((course, monday)) or base.start(course, monday, 0)
        joined = replace(there, sections=there.sections + sections)
        had = base.starts[course, monday].sections if (course, monday) in base.starts else 0
        reason = must_stay
        if not reason and joined.sections > had:  # putting sections back is always allowed
            reason = base.dated_problem.why_no_start(offering, monday, joined.sections)
        if reason:
            yield Option(monday, reason, {})
            continue
        first = calendar.week(monday)
        load = load_of_rest.plus(first, joined.length_weeks, joined.instructors - there.instructors)
        staff, staff_now = base.staff_for(load), effect.schedule.staff
        reasons = [why for y, why in limits_passed(base, load, staff) if staff[y] > staff_now[y]]
        reasons += [wait_reason(base, run) for run in overdue if first not in run]
        more_left = past_the_horizon(joined) - past_the_horizon(there) - work_freed
        if more_left > 0 and (borrows := why_it_borrows(base, effect.after.work_left + more_left)):
            reasons.append(borrows)
        yield Option(
            monday,
            barred_by=next(iter(reasons), None),
            more_staff={y: more for y in problem.horizon if (more := staff[y] - staff_now[y])},
            more_work_left=more_left,
        )


def _overdue_wherever(
    effect: Effect, staying: list[Start], course: str, year: int, sections: float
) -> list[range]:
    """The runs that only these sections can keep from waiting too long.

    A run is one of them if it is overdue with the sections in the year's first week or its last.
    """
    base, calendar = effect.base, effect.base.problem.calendar
    already = set(newly_overdue(base, effect.schedule.starts, course))
    ends = (calendar.monday(calendar.weeks(year)[end]) for end in (0, -1))
    tries = ([*staying, base.start(course, monday, sections)] for monday in ends)
    runs = {run for starts in tries for run in newly_overdue(base, starts, course)}
    return sorted(runs - already, key=min)


def ranked(weeks: list[Option], near: date) -> list[Option]:
    """The cheapest first, and of those the nearest. Weeks that are not allowed come last."""
    return sorted(
        weeks,
        key=lambda o: (bool(o.barred_by), not o.is_free, o.instructor_years, abs(o.monday - near)),
    )


@dataclass(frozen=True)
class Room:
    """A course in one fiscal year."""

    course: str
    fiscal_year: int
    sections: float
    seats: int
    students: int | None  # unknown where demand is given in sections
    free: tuple[Option, ...]  # the weeks in which one more section needs no more staff
    cheapest: Option | None  # of all the weeks that are allowed


def room_for_more(effect: Effect) -> Iterator[Room]:
    base, problem = effect.base, effect.base.problem
    planned = totals(problem, effect.schedule.starts)

    def cost(option: Option) -> float:
        # Without the work left, a week at the very end of the plan would always look cheapest.
        return option.instructor_years + option.more_work_left / problem.weeks_in_a_year

    for course in sorted(base.courses):
        for year in problem.horizon:
            if problem.calendar_rules.mondays(year)[-1] < base.as_of:
                continue
            sections = planned.get((course, year), 0)
            allowed = [week for week in options(effect, course, year, 1) if not week.barred_by]
            yield Room(
                course=course,
                fiscal_year=year,
                sections=sections,
                seats=base.seats(course, year, sections),
                students=base.students.get((course, year)),
                free=tuple(week for week in allowed if week.is_free),
                cheapest=min(allowed, key=cost, default=None),
            )
