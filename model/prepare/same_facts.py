"""Whether a manual total stands on the same facts as the model's plan.

A manual schedule is measured on the run's own facts. A total cannot be audited, so it is left out
of savings wherever OSI can tell that it may have been worked out for others.
"""

from collections.abc import Iterator

from model.extract import Extract
from model.left_out import SAY_CARRYOVER, LeftOut
from model.load import still_taught
from model.names import name_key
from model.prepare.build import language_problem
from model.prepare.carryover import carryover_of
from model.prepare.manual import ManualSide, teaching_weeks, workload, years_with_other_time_out
from model.prepare.overlay import for_language
from model.prepare.published import PublishedPlan
from model.problem import Problem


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
    """A warning for a language whose carry-over is unknown, if it was taught the year before."""
    language, year = problem.language, problem.first_year - 1
    totals = (r for r in extract.manual_totals if (r.language, r.fiscal_year) == (language, year))
    starts = (r for r in extract.actual_starts if r.language == language and r.sections)
    has_started = any(problem.year_of(row.monday) == year for row in starts)
    if problem.prior_staff or has_started or any(row.instructor_years for row in totals):
        yield (
            f"It was taught in FY{year}, but has no carry-over, so its staff is probably too low. "
            f"To settle it, {SAY_CARRYOVER}."
        )


def _totals(extract: Extract, language: str) -> dict[int | None, float]:
    return {
        row.fiscal_year: row.instructor_years
        for row in extract.manual_totals
        if name_key(row.language) == name_key(language)
    }


def checked_total(
    side: ManualSide, problem: Problem, extract: Extract, master: PublishedPlan | None, knows: bool
) -> ManualSide:
    """`problem` has what really started, and `knows` says whether its carry-over is known."""
    if side.plan and not side.why_left_out and workload(problem) != workload(side.plan.problem):
        side = side.left_out_as(LeftOut.OTHER_DEMAND)
    if not (knows or side.why_left_out):
        side = side.left_out_as(LeftOut.TOTAL_WITHOUT_CARRYOVER)
    return checked_against_master(side, extract, master) if master else side


def checked_against_master(side: ManualSide, extract: Extract, master: PublishedPlan) -> ManualSide:
    """Leaves out a total that seems to be left over from the master schedule's extract.

    This reason replaces any other, since the next re-plan knows of it from this one alone.
    """
    if side.plan is None or not side.is_a_total:
        return side
    problem, doubted = side.plan.problem, master.manual_left_out
    now, before = _totals(extract, problem.language), _totals(master.extract, problem.language)
    if side.plan.staff_by_year:
        repeated = {year for year in problem.horizon if now[year] == before.get(year)}
        untouched = all(now.get(y, total) == total for y, total in before.items())
    elif now[None] != before.get(None):
        return side
    elif problem.horizon != master.problem.horizon or doubted is LeftOut.TOTAL_FOR_OTHER_YEARS:
        return side.left_out_as(LeftOut.TOTAL_FOR_OTHER_YEARS)
    else:
        repeated, untouched = set(problem.horizon), True
    still_stale = doubted is LeftOut.TOTAL_OUT_OF_DATE and untouched and repeated
    if still_stale or repeated & _years_that_changed(problem, master):
        return side.left_out_as(LeftOut.TOTAL_OUT_OF_DATE)
    return side


def _years_that_changed(problem: Problem, master: PublishedPlan) -> set[int]:
    """The years whose sections, lengths, teams, weeks, time out or carry-over now differ."""
    key = name_key(problem.language)
    rows = [row for row in master.extract.requirements if name_key(row.language) == key]
    if not rows:
        return set(problem.horizon)
    rules = for_language(master.own_settings, master.problem.language)
    was = language_problem(rows[0].language, rows, master.extract, rules)
    changed = {year for _, year, *_ in workload(problem)[1] ^ workload(was)[1]}
    changed |= set(map(problem.year_of, {*teaching_weeks(problem)} ^ {*teaching_weeks(was)}))
    changed |= years_with_other_time_out(problem, was)
    # Carry-over that was missing and is now given puts the total right; it does not outdate it.
    carried = (
        carryover_of(was, master.extract) if master.extract.carryover_rows(was.language) else ()
    )
    is_other = still_taught(carried) not in ((), still_taught(problem.carryover))
    if was.first_year == problem.first_year and is_other:
        changed.add(problem.first_year)
    return changed & set(was.horizon)
