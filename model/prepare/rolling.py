"""What a published plan hands on to a re-plan whose years may start later."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from model.books import AnyBook, Book, Corrections
from model.extract import CarryoverRow, Extract
from model.faults import Fault, InputError, refusal
from model.load import instructor_weeks, still_taught
from model.names import counted, find_name, name_key
from model.prepare.carryover import carried_by, named_like, with_weeks_between
from model.prepare.published import PublishedPlan
from model.problem import Carryover, Problem
from model.variants import as_taught

YEARS_KEPT = 3  # the starts of so many years before a run's first can still be corrected


def has_skipped_a_year(problem: Problem, plan: PublishedPlan) -> bool:
    return problem.first_year > plan.problem.last_year + 1


def require_a_known_past(problem: Problem, extract: Extract, plan: PublishedPlan) -> None:
    """Refuses where classes were taught in weeks for which nothing was published."""
    language, old, faults = problem.language, plan.problem, []
    in_demand = {offering.fiscal_year for offering in problem.offerings if offering.sections}
    if has_skipped_a_year(problem, plan) and in_demand and not _rows(extract, language):
        faults.append(
            Fault(
                f"The master schedule ends with FY{old.last_year} and the extract begins with "
                f"FY{problem.first_year}, so nothing says what {language} carries over from "
                f"FY{problem.first_year - 1}.",
                "Add its carryover rows, or one row of 0 sections if it has none.",
            )
        )
    recorded = (row for row in extract.actual_starts if row.language == language)
    told = {problem.year_of(item.monday) for item in recorded}
    told |= {problem.year_of(start.monday) for start in plan.schedule.starts}
    was_in_demand = {o.fiscal_year for o in as_taught(old).offerings if o.sections}
    for year in sorted(in_demand - told):
        has_begun = problem.why_settled(problem.calendar_rules.first_monday(year))
        is_unplanned = year > old.last_year or year in was_in_demand
        if has_begun and is_unplanned and year in problem.horizon:
            faults.append(
                Fault(
                    f"The master schedule has no starts for {language} in FY{year}, so nothing "
                    f"says which of them started before {problem.as_of}.",
                    "Add what really started as actual_starts. Where nothing has started, write "
                    "one actual_starts row of 0 sections.",
                )
            )
    if faults:
        raise InputError(faults)


def rolled_forward(
    problem: Problem, extract: Extract, plan: PublishedPlan, book: Book, warnings: list[str]
) -> Problem:
    """Carry-over and prior staff from the institute's book, unless the extract gives its own."""
    old, prior = plan.problem, problem.prior_staff
    if prior is None and problem.first_year > old.first_year:
        prior = plan.schedule.staff.get(problem.first_year - 1)
    elif prior is None:
        prior = old.prior_staff
    known = book.carried_into(problem)
    taught = _carryover(problem, extract, plan, still_taught(known), warnings)
    return replace(
        problem,
        carryover=with_weeks_between(taught, known, problem),
        prior_staff=prior,
        last_starts=_last_starts(problem, book),
    )


def _carryover(
    problem: Problem,
    extract: Extract,
    plan: PublishedPlan,
    known: tuple[Carryover, ...],
    warnings: list[str],
) -> tuple[Carryover, ...]:
    old, rows = plan.problem, _rows(extract, problem.language)
    rolled, skipped = problem.first_year > old.first_year, has_skipped_a_year(problem, plan)
    if not skipped:  # a bare row of 0 sections only says that the language was thought of
        rows = [row for row in rows if row.monday or (row.sections and row.weeks_remaining)]
    if not rows:
        return known
    given = named_like(carried_by(_with_known_teams(rows, known), problem, old), known)
    old_rows = _rows(plan.extract, problem.language)
    if _facts(_rows(extract, problem.language)) == _facts(old_rows):
        if not rolled:
            return known
        if given and given != known:
            raise refusal(
                f"The years now start with FY{problem.first_year}, but {problem.language}'s "
                f"carry-over is still that of FY{old.first_year}.",
                "Bring its rows up to date, or remove them and OSI works them out from the "
                "master schedule.",
                rows[0].place,
            )
    if skipped:
        return given
    named = {(row.course, row.monday) for row in rows}
    was_the_whole_list = not rolled and len(carried_by(old_rows, old)) >= len(known)
    if not was_the_whole_list and named <= {c.start.slot for c in known if c.start}:
        others = (c for c in known if not (c.start and c.start.slot in named))
        return tuple(sorted((*others, *given)))
    if dropped := list((Counter(known) - Counter(given)).elements()):
        warnings.append(_on_replacing(problem, known, given, dropped))
    return given


def _with_known_teams(
    rows: Iterable[CarryoverRow], known: Iterable[Carryover]
) -> Iterator[CarryoverRow]:
    teams: dict[object, int] = {c.start.slot: c.start.team_size for c in known if c.start}
    for row in rows:
        yield replace(row, team_size=row.team_size or teams.get((row.course, row.monday)))


def _on_replacing(
    problem: Problem,
    known: tuple[Carryover, ...],
    given: tuple[Carryover, ...],
    dropped: list[Carryover],
) -> str:
    names = Counter(
        f"{c.course} from {c.start.monday}" if c.start else f"with {c.weeks_remaining} weeks left"
        for c in dropped
    )
    listed = ", ".join(f"{counted(count, 'section')} ({name})" for name, count in names.items())
    return (
        f"The extract's carryover rows replace all that the master schedule carries into "
        f"FY{problem.first_year}: {instructor_weeks(known):,} instructor-weeks become "
        f"{instructor_weeks(given):,}. They drop or change {listed}. Check that it is not last "
        "year's list. To correct one class alone, give its course and start_date in the row."
    )


def _rows(extract: Extract, language: str) -> list[CarryoverRow]:
    return [row for row in extract.carryover if name_key(row.language) == name_key(language)]


def _facts(rows: Iterable[CarryoverRow]) -> Counter[object]:
    return Counter((row.sections, row.weeks_remaining, row.monday, row.team_size) for row in rows)


def _last_starts(problem: Problem, book: Book) -> dict[str, date]:
    """Each course's last start, if it was in the year before. An empty year ends a wait."""
    courses = {offering.course for offering in problem.offerings}
    earlier = [*book.problem.last_starts.items(), *(s.slot for s in sorted(book.starts))]
    return {
        known: monday
        for course, monday in earlier
        if problem.year_of(monday) == problem.first_year - 1
        and (known := find_name(course, courses))
    }


def shelved(
    shelf: Sequence[AnyBook], corrections: Corrections, new: Problem
) -> tuple[tuple[AnyBook, ...], dict[int, int]]:
    """The books of the years before the problem's, and each closed year that corrections change.

    `shelf` has one plan's books, with that of the master schedule last.
    """
    first_open_year, earlier = max(new.first_year, new.year_of(new.as_of or date.min)), []
    # A row that only confirms this book may put right what another master schedule recorded.
    spoken_of = {new.year_of(monday) for _, monday in corrections}
    corrected: dict[int, int] = {}
    next_years = [*(book.problem.first_year for book in shelf[1:]), new.first_year]
    for book, until in zip(shelf, next_years, strict=False):
        real = book.corrected(corrections)
        before, after = book.needs(), real.needs()
        for year in book.problem.horizon:
            if year < first_open_year and (after[year] != before[year] or year in spoken_of):
                corrected[year] = after[year]
        if book.problem.first_year < until and until > new.first_year - YEARS_KEPT:
            earlier.append(real.until(until))
    return tuple(earlier), corrected
