"""The problem whose answer keeps a scheduler's edits, and moves as few other starts as it can."""

from dataclasses import replace
from datetime import date, timedelta

from model.desk.base import Base, Slot
from model.desk.edits import gains
from model.desk.effect import Effect
from model.desk.rules import overdue_runs
from model.problem import Pin, Problem
from model.schedule import Start


def repair_problem(effect: Effect) -> Problem:
    """The problem of winning back the staff that the edits cost, and no more than that.

    What may not move is given to the solver as started, in a week that is closed to the rest.
    """
    base, starts = effect.base, [replace(start, paired=0) for start in effect.schedule.starts]
    problem = base.problem_met_by(starts)
    courses = {start.course for start in starts}
    waits_too_long = {c for c in courses if overdue_runs(base, base.schedule.starts, c)}
    edited = {s for s in gains(base, starts) if problem.year_of(s[1]) in problem.horizon}
    held = {
        (start.course, start.monday)
        for start in starts
        if start.course in waits_too_long or _may_not_move(base, start)
    }
    closed: set[Slot] = edited | held
    mondays = (m for year in problem.years for m in problem.calendar_rules.mondays(year))
    past = [monday for monday in mondays if _is_too_soon(base, monday)]
    offerings = []
    for offering in problem.offerings:
        own = (monday for course, monday in closed if course == offering.course)
        offering = replace(offering, barred=(*offering.barred, *past, *own))
        if offering.course in waits_too_long:
            offering = replace(offering, max_weeks_between_starts=None)
        offerings.append(offering)
    later_stages = (stage for stage in problem.stages if stage in ("pairs", "osi3", "osi4"))
    free = {(s.course, s.monday): s for s in starts if (s.course, s.monday) not in closed}
    return replace(
        problem,
        offerings=tuple(offerings),
        started=tuple(start for start in starts if (start.course, start.monday) in closed),
        published=problem.in_horizon(free.values()),
        pins=tuple(
            Pin(pin.course, pin.monday, min(pin.count, free[pin.course, pin.monday].count))
            for pin in problem.pins
            if (pin.course, pin.monday) in free and not pin.frozen
        ),
        hired_staff={y: min(n, effect.schedule.staff[y]) for y, n in base.schedule.staff.items()},
        max_staff=_caps(base),
        fixed_staff={},
        max_let_go=None,
        max_hires=max(base.most_hired.values(), default=None),
        goal="horizon",
        extra_instructor_years=0,
        notice_until=None,
        gives_way=0,
        stages=("osi1", "stability", *later_stages),
    )


def _is_too_soon(base: Base, monday: date) -> bool:
    """The past, and the weeks of the freeze, which no start may leave or enter."""
    return base.as_of != date.min and monday < base.as_of + timedelta(weeks=base.freeze_weeks)


def _may_not_move(base: Base, start: Start) -> bool:
    """The past, the freeze, and what an office's own schedule starts against a rule."""
    if _is_too_soon(base, start.monday):
        return True
    offering = base.offering(start.course, base.problem.year_of(start.monday))
    rules = base.courses.get(start.course)
    if rules is None or (start.sections % 1 and not rules.half_sections):
        return True
    return bool(base.dated_problem.why_no_start(offering, start.monday, start.sections))


def _caps(base: Base) -> dict[int, int]:
    """A year can have only so many more than the next year's cap as may be let go."""
    caps = dict(base.most_staff)
    for year, most in sorted(base.most_let_go.items(), reverse=True):
        if year in caps and year > base.problem.first_year:
            caps[year - 1] = min(caps[year] + most, caps.get(year - 1, caps[year] + most))
    return caps
