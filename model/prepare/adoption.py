"""A first plan made in mid-year: the office's own schedule stands in for a published one."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta

from model.books import Books, ManualBook, Terms, terms_on
from model.extract import Extract
from model.faults import Fault
from model.prepare.build import starts_from_rows
from model.prepare.published import PublishedPlan
from model.prepare.written import last_manual_schedule
from model.problem import Offering, Problem
from model.schedule import Schedule, by_slot
from model.staffing import staffed
from model.variants import need_alone


def office_schedule(problem: Problem, extract: Extract, facts_before: date) -> Schedule:
    """The manual schedule with one start for each course and week, and the staff that it needs."""
    own = (row for row in extract.manual_schedule if row.language == problem.language)
    rows = [row for row in own if problem.year_of(row.monday) in problem.horizon]
    joined = by_slot(starts_from_rows(rows, problem, facts_before)).values()
    starts = (replace(start, sections=float(start.sections), source="") for start in joined)
    return staffed(need_alone(problem), starts)


def office_plan(
    problem: Problem, own_terms: tuple[Terms, ...], extract: Extract, as_of: date
) -> tuple[PublishedPlan, list[str]]:
    """The office's schedule as a published plan, and what was assumed.

    It was taught on the extract's own terms, whatever a scenario changes from the date on.
    """
    problem = replace(problem, offerings=tuple(_on(own_terms, o) for o in problem.offerings))
    as_it_was = problem.with_time_out(problem.time_out_on(as_of - timedelta(days=1)), ())
    schedule = office_schedule(replace(as_it_was, max_let_go=None), extract, as_of)
    payroll = extract.payroll(problem.language)
    years = {problem.year_of(start.monday) for start in schedule.starts}
    staff = {y: payroll.get(y, needed if y in years else 0) for y, needed in schedule.staff.items()}
    notes = [
        f"The staff table has no row for FY{year}, so the {staff[year]} instructors that the "
        "manual schedule needs are taken to be on the payroll."
        for year in sorted(years)
        if year <= problem.year_of(as_of) and year not in payroll
    ]
    hired = {year: n for year, n in staff.items() if year <= problem.year_of(as_of)}
    kept_on = dict.fromkeys(hired, 0)
    manual = ManualBook(need_alone(problem), schedule.starts, adopted_with=hired, kept_on=kept_on)
    plan = PublishedPlan(
        problem=problem,
        schedule=replace(schedule, staff=staff),
        extract=extract,
        manual_left_out=None,
        last_manual_schedule=last_manual_schedule(problem, extract, None),
        books=Books(own_terms, manual=manual),
    )
    return plan, notes


def _on(terms: tuple[Terms, ...], offering: Offering) -> Offering:
    if own := terms_on(terms, offering.course, offering.fiscal_year, date.min):
        return replace(offering, length_weeks=own.length_weeks, team_size=own.team_size)
    return offering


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
