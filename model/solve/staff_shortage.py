"""Where hiring or time out of class leaves too few instructors: why, and what would do."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from model.load import Load
from model.names import counted, listed
from model.prepare.earlier_time_out import from_the_date_on
from model.problem import Problem
from model.solve.least_change import any_plan, least_that_works, verdict
from model.solve.search.budget import Clock, budget_for
from model.time_out import Absence
from model.waits import longest_waits


def allow_more_hires(problem: Problem, said: list[str]) -> Problem:
    """Raises the limit on hiring, if there is no plan within it."""
    most, clock = problem.max_hires, budget_for(problem, exact=True).clock
    if most is None or not any_plan(problem, clock).impossible:
        return problem
    least = least_that_works(
        lambda n: replace(problem, max_hires=n), most, most_staff_needed(problem), clock
    )
    if least is None:
        return problem
    prior, year = problem.prior_staff, problem.first_year - 1
    since = "" if prior is None else f", from FY{year}'s {prior} instructors"
    why = too_few_to_teach(problem, *problem.years)
    if problem.fixed_staff or problem.max_staff:
        why += ", within the other limits on the staff"
    said.append(
        f"Hiring is limited to {most} a year{since}, which leaves {why}. "
        f"Raise max_hires to {least[0]}, which {verdict(least[1])}."
    )
    return replace(problem, max_hires=least[0])


def too_few_to_teach(problem: Problem, *years: int) -> str:
    spaced = " as often as max_weeks_between_starts asks" if longest_waits(problem) else ""
    return f"too few to teach the required sections{spaced}{time_out_clause(problem, *years)}"


def time_out_clause(problem: Problem, *years: int) -> str:
    """A clause on the rules that keep instructors out of class in these years, if any do."""
    rules, away = [], Load(problem, ()).away
    if weeks_out := max(map(problem.weeks_out_in, years)):
        rules.append(f"{counted(weeks_out, 'week')} out of class")
    if problem.weeks_between_sections:
        rules.append(f"{counted(problem.weeks_between_sections, 'week')} between sections")
    if most := max((away[w] for year in years for w in problem.weeks_to_staff(year)), default=0):
        rules.append(f"{most} away")
    return f" with {listed(rules)}" if rules else ""


def most_staff_needed(problem: Problem) -> int:
    """More than the rules or the sections can call for in any year."""
    taught = sum(o.sections * o.team_size + 1 for o in problem.offerings)
    taught += sum(section.instructors for section in problem.carryover)
    taught += sum(start.instructors for start in problem.started)
    taught += max(Load(problem, ()).away.values(), default=0)
    for_time_out = (
        taught * len(problem.calendar.weeks(year)) / most
        for year in problem.years
        if (most := problem.most_weeks_in_class(year))
    )
    given = *problem.fixed_staff.values(), *problem.hired_staff.values()
    return math.ceil(max(problem.prior_staff or 0, taught, *for_time_out, *given))


def less_time_out(problem: Problem, clock: Clock) -> Iterator[str]:
    def with_rules(**rules: Any) -> Problem:
        changed = replace(problem, **rules)
        return from_the_date_on(changed, problem, problem.as_of) if problem.as_of else changed

    def lowered(key: str, now: float) -> Iterator[str]:
        steps = math.ceil(now)  # it tries whole weeks
        if fewer := least_that_works(lambda n: with_rules(**{key: steps - n}), 0, steps, clock):
            most = "is the highest whole number that works" if fewer[1] else "works"
            yield (
                f"Or keep the staff limits and lower {key} from {now:g} to {steps - fewer[0]}, "
                f"which {most}."
            )

    yield from lowered("weeks_out_of_class", problem.weeks_out_of_class)
    yield from lowered("weeks_between_sections", problem.weeks_between_sections)

    def brought_back(absence: Absence) -> Iterator[str]:
        def with_back(count: int) -> Problem:
            fewer = replace(absence, instructors=absence.instructors - count)
            away = (fewer if other is absence else other for other in problem.away)
            return with_rules(away=tuple(other for other in away if other.instructors))

        if back := least_that_works(with_back, 0, absence.instructors, clock):
            yield (
                f"Or keep the staff limits and lower the number away from {absence.first} by "
                f"{back[0]}, to {absence.instructors - back[0]}, which {verdict(back[1])}."
            )

    for absence in problem.away:
        yield from brought_back(absence)
