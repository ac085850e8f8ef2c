"""The manual schedule as the office last wrote it, and its weeks in the years that it lacks."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from model.calendar import WEEK
from model.extract import Extract
from model.prepare.published import PublishedPlan, merged
from model.problem import Problem
from model.schedule import ManualStart


def last_manual_schedule(
    problem: Problem, extract: Extract, master: PublishedPlan | None
) -> tuple[ManualStart, ...]:
    """The schedule as the office last wrote it. Rows before a first plan are only carry-over."""
    rows = (row for row in extract.manual_schedule if row.language == problem.language)
    own = merged(ManualStart(row.monday, row.course, row.sections) for row in rows)
    before = master.last_manual_schedule if master else ()
    if not any(problem.year_of(start.monday) in problem.horizon for start in own):
        return (before or own) if master else ()
    # A schedule that lists none of a course's past weeks in a year leaves them as they were.
    told = {(s.course, problem.year_of(s.monday)) for s in own if problem.why_settled(s.monday)}
    kept = (
        start
        for start in before
        if problem.why_settled(start.monday)
        and (year := problem.year_of(start.monday)) in problem.horizon
        and (start.course, year) not in told
    )
    return merged((*own, *kept))


def repeated_after(problem: Problem, last: tuple[ManualStart, ...]) -> tuple[ManualStart, ...]:
    """The weeks of the schedule's last year, in each of the problem's years after it."""
    last_year = max((problem.year_of(start.monday) for start in last), default=problem.last_year)
    years = (year for year in problem.horizon if year > last_year)
    return tuple(s for year in years for s in in_another_year(problem, last, last_year, year))


def in_another_year(
    problem: Problem, starts: Iterable[ManualStart], own_year: int, year: int
) -> Iterator[ManualStart]:
    rules = problem.calendar_rules
    weeks_later = (rules.first_monday(year) - rules.first_monday(own_year)) // WEEK
    for start in starts:
        monday = start.monday + weeks_later * WEEK
        if (problem.year_of(start.monday), problem.year_of(monday)) == (own_year, year):
            yield replace(start, monday=monday)
