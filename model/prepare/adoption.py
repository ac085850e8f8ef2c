"""A first plan made in mid-year: the office's own schedule stands in for a published one."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from model.extract import Extract
from model.faults import Fault
from model.prepare.build import starts_from_rows
from model.prepare.published import PublishedPlan
from model.problem import Problem
from model.schedule import Schedule, Start
from model.staffing import staffed
from model.variants import need_alone


def office_schedule(problem: Problem, extract: Extract, facts_before: date) -> Schedule:
    """The manual schedule with one start for each course and week, and the staff that it needs."""
    own = (row for row in extract.manual_schedule if row.language == problem.language)
    rows = [row for row in own if problem.year_of(row.monday) in problem.horizon]
    joined: dict[tuple[str, date], Start] = {}
    for start in starts_from_rows(rows, problem, facts_before):
        earlier = joined.get((start.course, start.monday))
        sections = start.sections + (earlier.sections if earlier else 0)
        joined[start.course, start.monday] = replace(start, sections=float(sections), source="")
    return staffed(need_alone(problem), joined.values())


def office_plan(
    problem: Problem, extract: Extract, as_of: date
) -> tuple[PublishedPlan, Extract, list[str]]:
    """The office's schedule as a published plan, the facts to lay over it, and what was assumed."""
    schedule = office_schedule(problem, extract, as_of)
    payroll = extract.payroll(problem.language)
    years = {problem.year_of(start.monday) for start in schedule.starts}
    staff = {y: payroll.get(y, needed if y in years else 0) for y, needed in schedule.staff.items()}
    notes = [
        f"The staff table has no row for FY{year}, so the {staff[year]} instructors that the "
        "manual schedule needs are taken to be on the payroll."
        for year in sorted(years)
        if year <= problem.year_of(as_of) and year not in payroll
    ]
    # In a year with no schedule, a row of 0 sections only says that nothing has started.
    facts = tuple(
        row for row in extract.actual_starts if row.sections or problem.year_of(row.monday) in years
    )
    plan = PublishedPlan(problem, replace(schedule, staff=staff), extract, None)
    return plan, replace(extract, actual_starts=facts), notes


def unknown_pasts(problems: Iterable[Problem], extract: Extract, as_of: date) -> Iterator[Fault]:
    """Languages that may have started sections, with no row to say whether they have."""
    silent: dict[int, list[str]] = {}
    for problem in problems:
        rows = (*extract.manual_schedule, *extract.actual_starts)
        told = {problem.year_of(row.monday) for row in rows if row.language == problem.language}
        for year in sorted({o.fiscal_year for o in problem.offerings if o.sections} - told):
            if problem.calendar_rules.first_monday(year) < as_of:
                silent.setdefault(year, []).append(problem.language)
    for year, languages in sorted(silent.items()):
        yield Fault(
            f"Nothing says which of FY{year}'s sections started before {as_of} in "
            f"{', '.join(languages)}.",
            "Add your own schedule as manual_schedule, or what really started as actual_starts. "
            "Where nothing has started, write one actual_starts row of 0 sections.",
        )
