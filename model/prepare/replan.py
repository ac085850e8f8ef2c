"""Turning a problem into a re-plan: the past is fact, and the published plan is the start."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from model.books import Book, Books, Corrections, Terms
from model.extract import Extract
from model.load import Load
from model.names import counted
from model.prepare.actual_starts import corrections_in
from model.prepare.published import PublishedPlan
from model.prepare.rolling import YEARS_KEPT, rolled_forward, shelved
from model.prepare.seats import Seating
from model.problem import Problem
from model.schedule import Start
from model.settings import LanguageSettings, Stage


@dataclass(frozen=True)
class Replan:
    problem: Problem
    published: tuple[Start, ...]  # from the new first year on, for the change list
    books: Books
    corrections: Corrections
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def terms_so_far(
    today: tuple[Terms, ...], plan: PublishedPlan | None, problem: Problem, as_of: date
) -> tuple[Terms, ...]:
    """The plan's terms up to the date, where they differ from today's, and then today's."""
    earlier = (
        replace(terms, until=min(terms.until, as_of))
        for terms in (plan.books.terms if plan else ())
        if terms not in today
        and problem.first_year - YEARS_KEPT <= terms.fiscal_year <= problem.year_of(as_of)
    )
    return (*earlier, *today)


def replan(
    wanted: Problem, seating: Seating, extract: Extract, plan: PublishedPlan | None, as_of: date
) -> Replan:
    notice_until = as_of + timedelta(weeks=seating.rules.freeze_weeks)
    problem = replace(wanted, as_of=as_of, notice_until=notice_until)
    books = replace(plan.books if plan else Books(), terms=seating.terms, manual=None)
    master = _book_of(plan, problem)
    shelf = (*books.earlier, master)
    recorded = plan.extract.actual_starts if plan and plan.problem.as_of else ()
    notes: list[str] = []
    corrections = corrections_in(extract, problem, shelf, seating.terms, recorded, notes)
    book = master.corrected(corrections)

    within = problem.in_horizon(book.starts)
    problem = replace(
        seating.with_started(problem, (start for start in within if start.monday < as_of)),
        published=tuple(start for start in within if start.monday >= as_of),
        stages=_with_stability(problem.stages, seating.rules),
    )
    warnings: list[str] = []
    if plan:
        problem = rolled_forward(problem, extract, plan, book, warnings)
        earlier, corrected = shelved(shelf, corrections, problem)
        books = replace(books, earlier=earlier, corrected={**books.corrected, **corrected})
    else:
        problem = replace(problem, carryover=book.problem.carryover)
    problem = _with_todays_staff(problem, extract, plan, as_of)
    notes += _on_limits_that_lapse(wanted, problem)
    notes += [*_left_behind(problem, book.starts, as_of), *seating.remarks(wanted, problem)]
    compared = tuple(s for s in master.starts if problem.year_of(s.monday) >= problem.first_year)
    return Replan(problem, compared, books, corrections, tuple(notes), tuple(warnings))


def _book_of(plan: PublishedPlan | None, problem: Problem) -> Book:
    if plan is None:
        return Book(problem)
    old = plan.problem
    # The extract's own carry-over stands in only where no plan of record has said what there is.
    if old.first_year == problem.first_year and not (old.carryover or old.as_of):
        return replace(plan.book, problem=replace(old, carryover=problem.carryover))
    return plan.book


def _left_behind(problem: Problem, starts: tuple[Start, ...], as_of: date) -> Iterator[str]:
    """A note on starts still to come in a year that the plan has already rolled past."""
    early = [
        s for s in starts if s.monday >= as_of and problem.year_of(s.monday) < problem.first_year
    ]
    if early:
        yield (
            f"The master schedule has {counted(sum(s.sections for s in early), 'section')} yet to "
            f"start before FY{problem.first_year}, from {early[0].monday} on. They are taken to "
            "start as published, but this run does not list them: keep the last run's schedule."
        )


def _with_todays_staff(
    problem: Problem, extract: Extract, plan: PublishedPlan | None, as_of: date
) -> Problem:
    """The staff table says who is there. Without a row, they are those who were planned for."""
    payroll, under_way = extract.payroll(problem.language), problem.year_of(as_of)
    published = plan.schedule.staff if plan else {}
    since = problem.calendar.week((plan.problem.as_of if plan else None) or date.min)
    taught, load = range(since, problem.calendar.week(as_of)), Load(problem, problem.started)
    hired, by_leavers = {}, {}
    for year in problem.horizon:
        if year <= under_way:
            weeks = [week for week in problem.calendar.weeks(year) if week in taught]
            hired[year] = payroll.get(year, max(published.get(year, 0), load.most_held(weeks)))
            if plan and problem.weeks_to_staff(year):
                by_leavers[year] = _taught_by_leavers(load, plan, year, weeks, hired[year])
    return replace(
        problem,
        hired_staff=hired,
        taught_by_leavers={year: weeks for year, weeks in by_leavers.items() if weeks},
        max_staff={year: n for year, n in problem.max_staff.items() if year >= under_way},
        fixed_staff={year: n for year, n in problem.fixed_staff.items() if year >= under_way},
    )


def _taught_by_leavers(
    load: Load, plan: PublishedPlan, year: int, weeks_since: list[int], are_there: int
) -> int:
    """Those who have left took their share of the year's teaching so far with them."""
    planned = plan.schedule.staff.get(year, 0)
    in_class = (load.teaching[week] for week in weeks_since)
    were_there = max([plan.problem.hired_staff.get(year, planned), *in_class])
    # Those whom the plan meant to hire change nothing, whether they came or not.
    were_there = max(were_there, min(are_there, planned))
    problem, known = load.problem, plan.problem.taught_by_leavers.get(year, 0)
    if are_there == were_there:
        return known
    if not were_there:
        return 0
    gone = range(problem.calendar.weeks(year).start, problem.weeks_to_staff(year).start)
    so_far = sum(load.counted[week] for week in gone)
    return max(0, so_far - (so_far - known) * are_there // were_there)


def _on_limits_that_lapse(wanted: Problem, problem: Problem) -> Iterator[str]:
    lapsed = {*wanted.max_staff, *wanted.fixed_staff} - {*problem.max_staff, *problem.fixed_staff}
    for year in sorted(lapsed):
        yield f"FY{year} is over, so the limit on its staff no longer applies."


def _with_stability(stages: tuple[Stage, ...], rules: LanguageSettings) -> tuple[Stage, ...]:
    """Adds the stage that keeps published starts: after the staff is set, unless told where."""
    if rules.stability_first:
        ahead: tuple[Stage, ...] = ()
    elif "stability" in rules.stages:
        ahead = rules.stages[: rules.stages.index("stability")]
    else:
        set_staff = (n for n, stage in enumerate(stages, 1) if stage in ("osi1", "osi2"))
        ahead = stages[: max(set_staff, default=0)]
    first = [stage for stage in stages if stage in ahead]
    return (*first, "stability", *(stage for stage in stages if stage not in ahead))
