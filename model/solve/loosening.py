"""The least loosening that gives a plan: of the notice, a wait, turnover or time out of class."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from model.load import Load
from model.names import counted
from model.prepare.earlier_time_out import from_the_date_on
from model.problem import Problem
from model.solve.formulation import Formulation
from model.solve.objectives import Goal
from model.solve.search.budget import Clock, budget_for
from model.solve.solver import Search, search
from model.time_out import Absence
from model.variants import all_given_way
from model.waits import longest_waits

Loosened = Callable[[int], Problem]


def giving_way(problem: Problem) -> Problem | None:
    """The problem in which the fewest sections lose their week or their notice, if that helps."""
    if all_given_way(problem) == problem:
        return None
    clock = budget_for(problem, exact=True).clock
    # A section may lose both a frozen and a hand-placed week, and then start at short notice.
    enough = 3 * sum(sum(problem.to_start(offering)) for offering in problem.offerings)
    least = _least(lambda n: replace(problem, gives_way=n), problem.gives_way, enough, clock)
    if least is None:
        return None
    problem = replace(problem, gives_way=least[0])
    if not (problem.as_of and problem.notice_until):
        return problem
    # Those at short notice get as much of it as there is room for.
    weeks = (problem.notice_until - problem.as_of).days // 7
    lost = _least(lambda n: replace(problem, least_notice_weeks=weeks - n), -1, weeks, clock)
    return replace(problem, least_notice_weeks=weeks - lost[0]) if lost else problem


def allow_longer_waits(problem: Problem, said: list[str]) -> Problem:
    """Lengthens the wait of each course that cannot keep to it with any number of instructors."""
    clock = budget_for(problem, exact=True).clock
    for course, most in longest_waits(problem).items():
        alone = replace(
            problem,
            offerings=tuple(o for o in problem.offerings if o.course == course),
            pins=tuple(pin for pin in problem.pins if pin.course == course),
            max_staff={},
            fixed_staff={},
            max_hires=None,
        )
        if _any_plan(alone, clock).impossible and (least := _least_wait(alone, course, clock)):
            held = ", with its pinned starts," if alone.pins else ""
            said.append(
                f"{course} must start at least every {counted(most, 'teaching week')}, but its "
                f"sections{held} cannot be spread that closely over its open weeks. "
                f"Raise max_weeks_between_starts to {least[0]}, which {verdict(least[1])}."
            )
            problem = _with_wait(problem, course, least[0])
    return problem


def allow_more_hires(problem: Problem, said: list[str]) -> Problem:
    """Raises the limit on hiring, if there is no plan within it."""
    most, clock = problem.max_hires, budget_for(problem, exact=True).clock
    if most is None or not _any_plan(problem, clock).impossible:
        return problem
    least = _least(lambda n: replace(problem, max_hires=n), most, _most_staff(problem), clock)
    if least is None:
        return problem
    prior, year = problem.prior_staff, problem.first_year - 1
    since = "" if prior is None else f", from {prior} in FY{year}"
    why = too_few_to_teach(problem, *problem.years)
    if problem.fixed_staff or problem.max_staff:
        why += ", within the other limits on it"
    said.append(
        f"The staff may gain at most {most} a year{since}, which is {why}. "
        f"Raise max_hires to {least[0]}, which {verdict(least[1])}."
    )
    return replace(problem, max_hires=least[0])


def too_few_to_teach(problem: Problem, *years: int) -> str:
    spaced = " as often as max_weeks_between_starts asks" if longest_waits(problem) else ""
    return f"too few to teach the required sections{spaced}{with_time_out(problem, *years)}"


def with_time_out(problem: Problem, *years: int) -> str:
    """A clause on the rules that keep instructors out of class in these years, if any do."""
    rules, away = [], Load(problem, ()).away
    if weeks_out := max(map(problem.weeks_out_in, years)):
        rules.append(f"{counted(weeks_out, 'week')} out of class")
    if problem.weeks_between_sections:
        rules.append(f"{counted(problem.weeks_between_sections, 'week')} between sections")
    if most := max((away[w] for year in years for w in problem.weeks_to_staff(year)), default=0):
        rules.append(f"{most} away")
    return f" with {' and '.join(rules)}" if rules else ""


def _most_staff(problem: Problem) -> int:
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


def _less_time_out(problem: Problem, clock: Clock) -> Iterator[str]:
    def with_rules(**rules: Any) -> Problem:
        changed = replace(problem, **rules)
        return from_the_date_on(changed, problem, problem.as_of) if problem.as_of else changed

    def lowered(key: str, now: float) -> Iterator[str]:
        steps = math.ceil(now)  # it tries whole weeks
        if fewer := _least(lambda n: with_rules(**{key: steps - n}), 0, steps, clock):
            most = "is the most whole weeks that work" if fewer[1] else "works, though more might"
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

        if back := _least(with_back, 0, absence.instructors, clock):
            yield (
                f"Or keep the staff limits and bring back {back[0]} of the {absence.instructors} "
                f"who are away from {absence.first}, which {verdict(back[1])}."
            )

    for absence in problem.away:
        yield from brought_back(absence)


def other_ways(problem: Problem) -> Iterator[str]:
    """Each single loosening that gives a plan within the staff limits as they are."""
    clock = budget_for(problem, exact=True).clock
    if (most := problem.max_let_go) is not None:
        enough = _most_staff(problem)
        if least := _least(lambda n: replace(problem, max_let_go=n), most, enough, clock):
            yield (
                f"Or keep the staff limits and raise max_let_go from {most} to {least[0]}, "
                f"which {verdict(least[1])}."
            )
    yield from _less_time_out(problem, clock)
    for course, wait in longest_waits(problem).items():
        if least := _least_wait(problem, course, clock):
            yield (
                f"Or keep the staff limits and raise max_weeks_between_starts of {course} from "
                f"{wait} to {least[0]}, which {verdict(least[1])}."
            )


def verdict(proven: bool) -> str:
    return "is the least that works" if proven else "works, though fewer might"


def _with_wait(problem: Problem, course: str, weeks: int) -> Problem:
    offerings = (
        replace(o, max_weeks_between_starts=weeks) if o.course == course else o
        for o in problem.offerings
    )
    return replace(problem, offerings=tuple(offerings))


def _least_wait(problem: Problem, course: str, clock: Clock) -> tuple[int, bool] | None:
    no_limit = 53 * (len(problem.years) + 1)
    now = longest_waits(problem)[course]
    return _least(lambda weeks: _with_wait(problem, course, weeks), now, no_limit, clock)


def _least(loosened: Loosened, too_few: int, enough: int, clock: Clock) -> tuple[int, bool] | None:
    """Finds by halving the least that gives a plan, and whether one less is proven to fail."""
    if enough <= too_few or not _any_plan(loosened(enough), clock).found:
        return None
    proven = True
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        result = _any_plan(loosened(middle), clock)
        if result.found:
            enough = middle
        else:
            too_few, proven = middle, result.impossible
    return enough, proven


def _any_plan(problem: Problem, clock: Clock) -> Search:
    budget = budget_for(problem, exact=True, clock=clock)
    return search(Formulation(problem), Goal(0, lambda _: 0), budget, warm=False)
