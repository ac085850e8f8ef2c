"""The weeks that a section could go to, ranked; and the room for one more."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from model.desk.base import by_slot, totals
from model.desk.effect import Effect
from model.desk.rules import newly_overdue, wait_reason, why_it_must_stay
from model.desk.staff import limits_passed, staff_for
from model.desk.start_rules import Reason, why_no_start
from model.load import WEEKS_IN_A_YEAR, weekly_load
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
    weeks = {y: calendar.weeks(y) for y in problem.years}
    end = weeks[problem.last_year].stop

    def past_the_horizon(start: Start) -> int:
        return start.instructors * max(0, calendar.week(start.monday) + start.length_weeks - end)

    rest, must_stay, work_freed = dict(now), None, 0
    if leaving:
        whole = now[course, leaving]
        rest[course, leaving] = left = replace(whole, sections=whole.sections - sections)
        must_stay = why_it_must_stay(base, (course, leaving), left.sections)
        work_freed = past_the_horizon(whole) - past_the_horizon(left)
    in_class = weekly_load(problem, rest.values())
    load = [in_class[week] for week in range(weeks[problem.years[-1]].stop)]
    peaks_of_rest = {y: max(load[own.start : own.stop]) for y, own in weeks.items()}
    staying = [start for start in rest.values() if start.sections and start.course == course]
    overdue = _overdue_wherever(effect, staying, course, year, sections)

    for monday in problem.calendar_rules.mondays(year):
        if monday == leaving:
            continue
        there = rest.get((course, monday)) or base.start(course, monday, 0)
        joined = replace(there, sections=there.sections + sections)
        had = base.starts[course, monday].sections if (course, monday) in base.starts else 0
        is_put_back = joined.sections <= had
        reason = None if is_put_back else why_no_start(base, offering, monday, joined.sections)
        if reason := must_stay or reason:
            yield Option(monday, reason, {})
            continue
        first, more = calendar.week(monday), joined.instructors - there.instructors
        peaks = dict(peaks_of_rest)
        for y, own in weeks.items():
            if taught := load[max(first, own.start) : min(first + joined.length_weeks, own.stop)]:
                peaks[y] = max(peaks[y], max(taught) + more)
        staff, staff_now = staff_for(base, peaks), effect.schedule.staff
        reasons = [why for y, why in limits_passed(base, peaks, staff) if staff[y] > staff_now[y]]
        reasons += [wait_reason(base, run) for run in overdue if first not in run][:1]
        yield Option(
            monday,
            next(iter(reasons), None),
            {y: staff[y] - staff_now[y] for y in problem.horizon if staff[y] != staff_now[y]},
            past_the_horizon(joined) - past_the_horizon(there) - work_freed,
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
    for course in sorted(base.courses):
        for year in problem.horizon:
            if problem.calendar_rules.mondays(year)[-1] < base.as_of:
                continue
            sections = planned.get((course, year), 0)
            allowed = [week for week in options(effect, course, year, 1) if not week.barred_by]
            yield Room(
                course,
                year,
                sections,
                base.seats(course, sections),
                base.students.get((course, year)),
                tuple(week for week in allowed if week.is_free),
                min(allowed, key=_with_work_left, default=None),
            )


def _with_work_left(option: Option) -> float:
    """Or a week at the very end of the plan would always look cheapest."""
    return option.instructor_years + option.more_work_left / WEEKS_IN_A_YEAR
