"""The rule on the longest wait between a course's starts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from model.audit.dates import (
    ONE_WEEK,
    first_monday,
    fiscal_year,
    solved_weeks,
    taught_weeks,
    teaching_week,
)
from model.audit.finding import Finding, sources
from model.audit.starts import grouped_by_week, offering_of, start_rules
from model.names import counted
from model.problem import Problem
from model.schedule import Start


def wait_findings(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    # A start that the office wrote in a week with no teaching begins in the next that has some.
    rules, weeks = problem.calendar_rules, solved_weeks(problem)
    by_week = grouped_by_week(
        replace(s, monday=taught_weeks(rules, s.monday, 1)[0]) for s in starts
    )
    for course in sorted({offering.course for offering in problem.offerings}):
        own = [offering for offering in problem.offerings if offering.course == course]
        most = min(filter(None, (o.max_weeks_between_starts for o in own)), default=None)
        if most is None:
            continue
        in_demand = {offering.fiscal_year for offering in own if offering.sections}
        in_demand |= {unmet.fiscal_year for unmet in problem.cut.unmet if unmet.course == course}
        still_open = (monday for monday in weeks if _can_still_start(problem, course, monday))
        held_from = next(still_open, date.max) if problem.as_of else weeks[0]
        waits: list[list[date]] = [_waited_before(problem, course)]
        for monday in weeks:
            if (course, monday) in by_week or fiscal_year(rules, monday) not in in_demand:
                waits.append([])
            else:
                waits[-1].append(monday)
        for wait in waits:
            if len(wait) >= most and wait[-1] >= held_from:
                ended = teaching_week(rules, wait[-1], 1)
                yield Finding(
                    "wait between starts",
                    f"{course} has no start in the {counted(len(wait), 'teaching week')} from "
                    f"{wait[0]} to {wait[-1]}; it must start at least every "
                    f"{counted(most, 'week')}.",
                    sources(by_week.get((course, ended), ())),
                )


def _waited_before(problem: Problem, course: str) -> list[date]:
    """The teaching weeks since the course's last start, if that was in the year before."""
    rules, last = problem.calendar_rules, problem.last_starts.get(course)
    if last is None or fiscal_year(rules, last) != problem.first_year - 1:
        return []
    first = first_monday(problem)
    return [monday for monday in taught_weeks(rules, last + ONE_WEEK, 53) if monday < first]


def _can_still_start(problem: Problem, course: str, monday: date) -> bool:
    offering = offering_of(problem, course, monday)
    if offering is None or monday < (problem.as_of or monday):
        return False
    own = (s for s in problem.started if offering_of(problem, s.course, s.monday) == offering)
    one = Start(monday, course, 1, offering.length_weeks, offering.team_size)
    return sum(s.sections for s in own) < offering.sections and not any(start_rules(problem, one))
