"""The carry-over that an extract gives, with its courses and starts wherever they are known."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from model.extract import CarryoverRow, Extract
from model.load import as_carryover, carried_into, weeks_between
from model.names import lookup
from model.prepare.build import starts_from_rows
from model.prepare.delays import weeks_to_use_up
from model.problem import Carryover, Problem
from model.schedule import Start, section_teams


def carryover_of(
    problem: Problem, extract: Extract, has_books: bool = False
) -> tuple[Carryover, ...]:
    """The extract's carry-over rows, or else what its manual schedule started earlier.

    Where a master schedule has the past on its books, a course that is gone needs no length.
    """
    if rows := extract.carryover_rows(problem.language):
        known = manual_carryover(problem, extract, date.min)
        return with_weeks_between(named_like(carried_by(rows, problem), known), known, problem)
    return manual_carryover(problem, extract, facts_before=date.min if has_books else date.max)


def manual_carryover(
    problem: Problem, extract: Extract, facts_before: date
) -> tuple[Carryover, ...]:
    """What the manual schedule's rows from before the first year carry into it."""
    opens = problem.calendar_rules.first_monday(problem.first_year)
    rows = [
        r for r in extract.manual_schedule if r.language == problem.language and r.monday < opens
    ]
    starts = starts_from_rows(rows, problem, facts_before)
    return carried_into(replace(problem, carryover=()), starts, problem.first_year)


def carried_by(
    rows: Iterable[CarryoverRow], problem: Problem, taught_under: Problem | None = None
) -> tuple[Carryover, ...]:
    """The rows' sections. A row that gives no team has the one that it was taught under."""
    opens = problem.calendar_rules.first_monday(problem.first_year)
    then = taught_under or problem
    teams = {offering.course: offering.team_size for offering in then.offerings}
    carried = []
    for row in rows:
        team = row.team_size or lookup(row.course or "", teams) or then.team_size
        if row.course and row.monday:
            length = weeks_between(problem, row.monday, opens) + row.weeks_remaining
            start = Start(row.monday, row.course, row.sections, length, team)
            carried += as_carryover(start, row.weeks_remaining)
        else:
            each = section_teams(row.sections, team)
            carried += [Carryover(row.weeks_remaining, n, row.course) for n in each]
    return tuple(sorted(section for section in carried if section.weeks_remaining))


def with_weeks_between(
    given: Iterable[Carryover], known: Iterable[Carryover], problem: Problem
) -> tuple[Carryover, ...]:
    """Adds what rows cannot say: which known sections run late, and whose teams are kept free."""
    if not weeks_to_use_up(problem):
        return tuple(given)
    carried, unnamed = [], list(known)
    for section in given:
        now, weeks = section.start, section.weeks_remaining
        own = [c for c in unnamed if now and c.start and c.start.slot == now.slot]
        was = min(own, key=lambda known: abs(known.weeks_remaining - weeks), default=None)
        if now and was and was.start:
            unnamed = [other for other in unnamed if other is not was]
            longer = was.start.weeks_longer + weeks - was.weeks_remaining
            now = replace(now, weeks_late=was.start.weeks_late, weeks_longer=longer)
        carried.append(replace(section, start=now))
    return tuple(sorted((*carried, *(c for c in unnamed if c.weeks_remaining <= 0))))


def named_like(carried: Iterable[Carryover], known: Iterable[Carryover]) -> tuple[Carryover, ...]:
    """A section with no start takes that of a known one with the same weeks left and team."""
    carried = list(carried)
    taken = {section.start.slot for section in carried if section.start}
    free = [other for other in known if other.start and other.start.slot not in taken]
    for position, section in enumerate(carried):
        alike = (o for o in free if o == section and section.course in (None, o.course))
        if section.start is None and (match := next(alike, None)):
            carried[position] = match
            free = [other for other in free if other is not match]
    return tuple(carried)
