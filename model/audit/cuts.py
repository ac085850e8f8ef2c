"""The rules on demand that is left out, and on the ceiling over all the languages."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from model.audit.dates import fiscal_year
from model.audit.finding import Finding
from model.audit.weeks_taken import sections_of
from model.names import counted
from model.problem import Problem
from model.schedule import Start


def less_what_is_left_out(problem: Problem) -> Problem:
    offerings = list(problem.offerings)
    for unmet in problem.cut.unmet:
        for at, offering in enumerate(offerings):
            if (offering.course, offering.fiscal_year) == (unmet.course, unmet.fiscal_year):
                offerings[at] = replace(offering, sections=offering.sections - unmet.sections)
    return replace(problem, offerings=tuple(offerings))


def cut_findings(problem: Problem, starts: Sequence[Start]) -> Iterator[Finding]:
    yield from _students_turned_away(problem, starts)
    if (most := problem.cut.most_work_left) is None:
        return
    rules, last = problem.calendar_rules, problem.last_year
    in_time = (start for start in starts if fiscal_year(rules, start.monday) <= last)
    left = sum(
        instructors * sum(fiscal_year(rules, monday) > last for monday in weeks.in_class)
        for weeks, instructors in sections_of(problem, in_time)
    )
    if left > most:
        yield Finding(
            "work left",
            f"{counted(left, 'instructor-week')} are left after FY{last}; the limit is {most:,}.",
        )


def _students_turned_away(problem: Problem, starts: Sequence[Start]) -> Iterator[Finding]:
    """Each figure is the students who wait, less the seats of the sections still to start."""
    coming = [start for start in starts if start.monday >= (problem.as_of or date.min)]
    for unmet in problem.cut.unmet:
        key = unmet.course, unmet.fiscal_year
        own = (
            s for s in coming if (s.course, fiscal_year(problem.calendar_rules, s.monday)) == key
        )
        sections = sum(start.sections for start in own)
        unseated = [
            max(0, waiting.students - sections * waiting.section_size)
            for waiting in problem.waiting
            if (waiting.course, waiting.fiscal_year) == key
        ]
        if not any(0 <= unmet.students - students < 1 for students in unseated):
            yield Finding(
                "students turned away",
                f"{unmet.course} is said to turn {unmet.students} away in FY{unmet.fiscal_year}, "
                "which its seats do not bear out.",
            )


def audit_ceiling(ceiling: Mapping[int, int], staffs: Iterable[Mapping[int, int]]) -> list[Finding]:
    """`staffs` has each language's staff by year."""
    in_all = dict.fromkeys(ceiling, 0)
    for staff in staffs:
        for year in ceiling:
            in_all[year] += staff[year]
    return [
        Finding(
            "ceiling", f"FY{year} has {counted(in_all[year], 'instructor')}; the ceiling is {most}."
        )
        for year, most in ceiling.items()
        if in_all[year] > most
    ]
