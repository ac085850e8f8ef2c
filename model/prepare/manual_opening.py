"""What the manual plan brings into a re-plan's years: its carry-over, and the staff that it has."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from model.books import ManualBook
from model.extract import Extract, StartRow
from model.load import carried_into
from model.prepare.build import starts_from_rows
from model.prepare.carryover import manual_carryover
from model.prepare.written import in_another_year
from model.problem import Carryover, Problem
from model.schedule import ManualStart
from model.staffing import taught_need
from model.variants import need_alone


def opened(
    problem: Problem,
    old: ManualBook,
    parts_on: date,
    last: tuple[ManualStart, ...],
    before: tuple[ManualStart, ...],
    extract: Extract,
) -> tuple[ManualBook, tuple[str, ...]]:
    """An empty book for the problem's years. It is never charged what OSI's plans carried over."""
    real, year = ManualBook(need_alone(problem)), problem.first_year
    agreed_until = old.agreed_until
    if year > old.problem.first_year:
        if parts_on >= real.opens:
            agreed_until = date.max
        elif old.shares_past:
            agreed_until = parts_on
    real = replace(real, agreed_until=agreed_until)
    if real.shares_past or not last:
        return real, ()
    notes: tuple[str, ...] = ()
    if before:
        carryover = old.carried_into(problem)
        prior = _staff_in(year - 1, old, extract.payroll(problem.language))
    else:
        carryover, notes = _of_a_new_schedule(problem, last, extract)
        prior = problem.prior_staff
    own = replace(real.problem, carryover=carryover, prior_staff=prior)
    return replace(real, problem=own), notes


def _of_a_new_schedule(
    problem: Problem, last: tuple[ManualStart, ...], extract: Extract
) -> tuple[tuple[Carryover, ...], tuple[str, ...]]:
    """For a manual schedule that is first given after OSI's plans have been followed."""
    year = problem.first_year
    if any(problem.year_of(start.monday) < year for start in last):
        return manual_carryover(problem, extract, facts_before=date.min), ()
    earlier = (s for back in (1, 2) for s in in_another_year(problem, last, year, year - back))
    rows = (StartRow(problem.language, s.course, s.monday, s.sections) for s in earlier)
    starts = starts_from_rows(rows, problem, facts_before=date.min)
    note = (
        f"The manual schedule has no rows before FY{year}, so its carry-over is worked out as if "
        f"the years before had FY{year}'s weeks. Add its earlier rows if they had others."
    )
    return carried_into(replace(problem, carryover=()), starts, year), (note,)


def _staff_in(year: int, book: ManualBook, payroll: Mapping[int, int]) -> int | None:
    if year < book.problem.first_year:
        return book.problem.prior_staff
    if (need := book.needs().get(year)) is None:
        return None
    hired = book.adopted_with.get(year, 0)
    return max(need, min(hired, payroll.get(year, book.problem.hired_staff.get(year, 0))))


def with_staff_kept(
    book: ManualBook, old: ManualBook, problem: Problem, kept_until: int, payroll: Mapping[int, int]
) -> ManualBook:
    """Charges the years that have begun with those who were hired, or could not be let go.

    In the years before `kept_until` the master schedule is the office's own, and so is the payroll.
    Once it follows OSI, the manual plan keeps the staff of that day, less any who have left since.
    """
    adopted_with = {
        year: min(hired, payroll.get(year, problem.hired_staff.get(year, hired)))
        for year, hired in old.adopted_with.items()
        if year in problem.horizon
    }
    kept_on, most = {}, old.problem.max_let_go
    for year, hired in problem.hired_staff.items():
        is_first = year == problem.first_year
        before = book.problem.prior_staff if is_first else _staff_in(year - 1, old, payroll)
        if year < kept_until and year not in problem.fixed_staff:
            if problem.max_hires is not None and year not in payroll:
                # The published staff may have some who are hired early, for OSI's later years.
                hired = min(hired, max(old.adopted_with.get(year, 0), old.needs().get(year, 0)))
            adopted_with[year], kept_on[year] = hired, 0
        elif year in old.kept_on:
            kept_on[year] = old.kept_on[year]
        else:  # by the limit that was in force when the year began
            kept_on[year] = 0 if most is None or before is None else max(0, before - most)
    taught = taught_need(book.problem, book.starts) if book.starts else {}
    floors = {
        year: max(kept, adopted_with.get(year, 0), taught.get(year, 0))
        for year, kept in kept_on.items()
    }
    own = replace(book.problem, hired_staff=floors)
    return replace(book, problem=own, adopted_with=adopted_with, kept_on=kept_on)
