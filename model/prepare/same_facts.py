"""Whether a manual total stands on the same facts as the model's plan.

A manual schedule is measured on the run's own facts. A total cannot be audited, so it is left out
of savings wherever OSI can tell that it may have been worked out for others.
"""

from collections.abc import Iterator
from dataclasses import replace

from model.extract import Extract
from model.names import name_key
from model.prepare.build import carryover_of, language_problem
from model.prepare.manual import ManualSide, teaching_weeks, workload
from model.prepare.overlay import for_language
from model.prepare.published import PublishedPlan
from model.problem import Problem

_SAY_CARRYOVER = "add its carryover rows, or one row of 0 sections if it has none"
NO_CARRYOVER = f"the manual total pays for carry-over, and the extract gives none; {_SAY_CARRYOVER}"
OTHER_YEARS = "the manual total was given for other years; give it by fiscal year"
OUT_OF_DATE = (
    "the work has changed since the master schedule and the manual total has not; "
    "bring it up to date, or give a manual_schedule"
)


def is_a_total(side: ManualSide) -> bool:
    return bool(side.plan and not side.plan.schedule)


def _says_carryover(extract: Extract, problem: Problem) -> bool:
    key, opens = name_key(problem.language), problem.calendar_rules.first_monday(problem.first_year)
    return any(name_key(row.language) == key for row in extract.carryover) or any(
        name_key(r.language) == key and r.monday < opens for r in extract.manual_schedule
    )


def knows_carryover(problem: Problem, extract: Extract, master: PublishedPlan | None) -> bool:
    if problem.carryover or problem.prior_staff == 0 or _says_carryover(extract, problem):
        return True
    if master is None:
        return False
    if master.problem.first_year < problem.first_year or master.knew_carryover:
        return True
    return _says_carryover(master.extract, problem)


def on_missing_carryover(problem: Problem, extract: Extract) -> Iterator[str]:
    """For a language whose carry-over is unknown."""
    language, year = problem.language, problem.first_year - 1
    signs = (
        problem.prior_staff,
        *(
            r.instructor_years
            for r in extract.manual_totals
            if (r.language, r.fiscal_year) == (language, year)
        ),
        *(
            r.sections
            for r in extract.actual_starts
            if (r.language, problem.year_of(r.monday)) == (language, year)
        ),
    )
    if any(signs):
        yield (
            f"It was taught in FY{year}, but has no carry-over, so its staff is probably too low. "
            f"To settle it, {_SAY_CARRYOVER}."
        )


def _totals(extract: Extract, language: str) -> dict[int | None, float]:
    return {
        row.fiscal_year: row.instructor_years
        for row in extract.manual_totals
        if name_key(row.language) == name_key(language)
    }


def checked_against_master(side: ManualSide, extract: Extract, master: PublishedPlan) -> ManualSide:
    """The totals of an earlier extract could pass for this one's.

    This reason replaces any other, since the next re-plan knows of it from this one alone.
    """
    if side.plan is None or not is_a_total(side):
        return side
    problem = side.plan.problem
    now, before = _totals(extract, problem.language), _totals(master.extract, problem.language)
    if side.plan.staff_by_year:
        repeated = {year for year in problem.horizon if now[year] == before.get(year)}
        untouched = all(now.get(y, total) == total for y, total in before.items())
    elif now[None] != before.get(None):
        return side
    elif problem.horizon != master.problem.horizon or master.manual_left_out == OTHER_YEARS:
        return replace(side, left_out=OTHER_YEARS)
    else:
        repeated, untouched = set(problem.horizon), True
    still_stale = master.manual_left_out == OUT_OF_DATE and untouched and repeated
    if still_stale or repeated & _years_that_changed(problem, master):
        return replace(side, left_out=OUT_OF_DATE)
    return side


def _years_that_changed(problem: Problem, master: PublishedPlan) -> set[int]:
    """In sections, lengths, teams, teaching weeks or carry-over, as the two extracts give them."""
    key = name_key(problem.language)
    rows = [row for row in master.extract.requirements if name_key(row.language) == key]
    if not rows:
        return set(problem.horizon)
    rules = for_language(master.own_settings, master.problem.language)
    was = language_problem(rows[0].language, rows, master.extract, rules)
    changed = {year for _, year, *_ in workload(problem)[1] ^ workload(was)[1]}
    changed |= set(map(problem.year_of, {*teaching_weeks(problem)} ^ {*teaching_weeks(was)}))
    # Carry-over that was missing and is now given puts the total right; it does not outdate it.
    carried = (
        carryover_of(was, master.extract) if master.extract.carryover_rows(was.language) else ()
    )
    if was.first_year == problem.first_year and carried not in ((), problem.carryover):
        changed.add(problem.first_year)
    return changed & set(was.horizon)
