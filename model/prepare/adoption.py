"""A first plan made in mid-year: the office's own schedule stands in for a published one."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from model.extract import Extract
from model.faults import Fault, InputError
from model.load import peak_by_year
from model.prepare.build import length_unknown, start_from_row
from model.prepare.published import PublishedPlan
from model.problem import Problem
from model.schedule import Schedule, Start


def office_schedule(problem: Problem, extract: Extract, facts_before: date) -> Schedule:
    """The manual schedule with one start for each course and week, and its payroll."""
    shapes: dict[tuple[str, date], Start] = {}
    halves: Counter[tuple[str, date]] = Counter()
    faults: list[Fault] = []
    for row in extract.manual_schedule:
        if row.language != problem.language or problem.year_of(row.monday) not in problem.horizon:
            continue
        if start := start_from_row(row, problem):
            shapes[row.course, row.monday] = start
            halves[row.course, row.monday] += round(2 * row.sections)
        elif row.monday < facts_before:
            faults += length_unknown(row).faults
    if faults:
        raise InputError(faults)
    starts = sorted(replace(s, sections=halves[key] / 2, source="") for key, s in shapes.items())
    needed = peak_by_year(problem, starts)
    return Schedule(tuple(starts), {year: needed[year] for year in problem.horizon})


def office_plan(
    problem: Problem, extract: Extract, as_of: date
) -> tuple[PublishedPlan, Extract, list[str]]:
    """Also the extract without the rows that only say that nothing has started, and notes."""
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
