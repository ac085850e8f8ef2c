"""What a published plan hands on to a re-plan whose years may start later."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from model.extract import Extract
from model.faults import refusal
from model.load import carried_into
from model.names import find_name, name_key
from model.prepare.published import PublishedPlan
from model.problem import Carryover, Problem
from model.schedule import Start


def carried_forward(old: Problem, starts: Iterable[Start], new: Problem) -> tuple[Carryover, ...]:
    """What is left, in the new first week, of the old carry-over and of the starts since."""
    rules = new.calendar_rules
    first_monday = rules.first_monday(new.first_year)
    # An extract may leave out the closed weeks of years that it no longer covers.
    closed = {
        *rules.closed_weeks,
        *(m for m in old.calendar_rules.closed_weeks if m < first_monday),
    }
    old = replace(old, calendar_rules=replace(rules, closed_weeks=tuple(sorted(closed))))
    return carried_into(old, starts, new.first_year)


def rolled_forward(
    problem: Problem, extract: Extract, plan: PublishedPlan, starts: list[Start], notes: list[str]
) -> Problem:
    """Carry-over and prior staff from the published plan, unless the extract gives its own."""
    old = plan.problem
    carryover = carried_forward(old, starts, problem)
    rolled = problem.first_year > old.first_year
    own_rows = extract.carryover_rows(problem.language)
    # Early manual rows stand in only where no plan of record has said what is under way.
    if own_rows or not (rolled or old.carryover or old.as_of):
        if rolled and carryover != problem.carryover:
            if _rows(extract, problem.language) == _rows(plan.extract, problem.language):
                raise refusal(
                    f"The years now start with FY{problem.first_year}, but {problem.language}'s "
                    f"carry-over is still that of FY{old.first_year}.",
                    "Bring its rows up to date, or remove them and OSI works them out from the "
                    "master schedule.",
                    own_rows[0].place,
                )
            notes.append(
                "The extract's carry-over is used, and differs from what the published plan "
                f"carries into FY{problem.first_year}. Check that it is not last year's."
            )
        carryover = problem.carryover
    prior = problem.prior_staff
    if prior is None:
        prior = plan.schedule.staff.get(problem.first_year - 1) if rolled else old.prior_staff
    last_starts = _last_starts(problem, old, starts)
    return replace(problem, carryover=carryover, prior_staff=prior, last_starts=last_starts)


def _rows(extract: Extract, language: str) -> list[tuple[float, int]]:
    return sorted(
        (row.sections, row.weeks_remaining)
        for row in extract.carryover
        if name_key(row.language) == name_key(language)
    )


def _last_starts(problem: Problem, old: Problem, starts: list[Start]) -> dict[str, date]:
    """Each course's last start, if it was in the year before. An empty year ends a wait."""
    courses = {offering.course for offering in problem.offerings}
    earlier = [*old.last_starts.items(), *((s.course, s.monday) for s in sorted(starts))]
    return {
        known: monday
        for course, monday in earlier
        if problem.year_of(monday) == problem.first_year - 1
        and (known := find_name(course, courses))
    }
