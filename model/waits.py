"""The runs of weeks in which a course must start, to keep to its longest wait."""

from collections.abc import Iterator
from itertools import groupby

from model.calendar import calendar_from
from model.problem import Problem


def longest_waits(problem: Problem) -> dict[str, int]:
    """The limit of each course that has one."""
    limits: dict[str, int] = {}
    for offering in problem.offerings:
        if most := offering.max_weeks_between_starts:
            limits[offering.course] = min(most, limits.get(offering.course, most))
    return limits


def runs_that_need_a_start(problem: Problem, course: str, most: int) -> Iterator[range]:
    """Runs of `most` teaching weeks that no section under way has started in."""
    calendar = problem.calendar
    offerings = [o for o in problem.offerings if o.course == course and o.sections]
    started = {calendar.week(start.monday) for start in problem.started if start.course == course}
    earliest = 0
    if problem.as_of:
        open_weeks = (
            w for o in offerings if any(problem.to_start(o)) for w in problem.start_weeks(o)
        )
        earliest = min(open_weeks, default=calendar.weeks(problem.years[-1]).stop)
    in_demand = {offering.fiscal_year for offering in offerings}
    # Students who are turned away are still waiting.
    in_demand |= {waiting.fiscal_year for waiting in problem.waiting if waiting.course == course}
    for has_sections, stretch in groupby(problem.years, key=in_demand.__contains__):
        if not has_sections:
            continue
        years = list(stretch)
        first = calendar.weeks(years[0]).start
        if years[0] == problem.first_year:
            first -= _weeks_waited(problem, course)
        for last in range(max(earliest, first + most - 1), calendar.weeks(years[-1]).stop):
            run = range(last - most + 1, last + 1)
            if started.isdisjoint(run):
                yield run


def _weeks_waited(problem: Problem, course: str) -> int:
    """Teaching weeks without a start just before the horizon. A year with none ends the wait."""
    last, year_before = problem.last_starts.get(course), problem.first_year - 1
    if last is None or problem.year_of(last) != year_before:
        return 0
    calendar = calendar_from(problem.calendar_rules, year_before)
    return sum(calendar.monday(week) > last for week in calendar.weeks(year_before))
