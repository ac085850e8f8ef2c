"""The least loosening that gives a plan: of the notice, a course's wait, or the lay-offs."""

from collections.abc import Iterator
from dataclasses import replace

from model.names import counted
from model.problem import Problem
from model.solve.least_change import any_plan, least_that_works, verdict
from model.solve.search.budget import Clock, budget_for
from model.solve.staff_shortage import less_time_out, most_staff_needed
from model.variants import all_given_way, all_may_give_way, without_staff_limits
from model.waits import longest_waits


def giving_way(problem: Problem) -> Problem | None:
    """The problem in which the fewest sections lose their week or their notice, if that helps."""
    if all_given_way(problem) == problem:
        return None
    clock = budget_for(problem, exact=True).clock
    enough = all_may_give_way(problem).gives_way
    least = least_that_works(
        lambda n: replace(problem, gives_way=n), problem.gives_way, enough, clock
    )
    if least is None:
        return None
    problem = replace(problem, gives_way=least[0])
    if not (problem.as_of and problem.notice_until):
        return problem
    # Those at short notice get as much of it as there is room for.
    weeks = (problem.notice_until - problem.as_of).days // 7
    lost = least_that_works(
        lambda n: replace(problem, least_notice_weeks=weeks - n), -1, weeks, clock
    )
    return replace(problem, least_notice_weeks=weeks - lost[0]) if lost else problem


def allow_longer_waits(problem: Problem, said: list[str]) -> Problem:
    """Lengthens the wait of each course that cannot keep to it with any number of instructors."""
    clock = budget_for(problem, exact=True).clock
    for course, most in longest_waits(problem).items():
        alone = replace(
            without_staff_limits(problem),
            offerings=tuple(o for o in problem.offerings if o.course == course),
            pins=tuple(pin for pin in problem.pins if pin.course == course),
        )
        if any_plan(alone, clock).impossible and (least := _least_wait(alone, course, clock)):
            held = ", with its pinned starts," if alone.pins else ""
            said.append(
                f"{course} must start at least every {counted(most, 'teaching week')}, but its "
                f"sections{held} cannot be spread that closely over its open weeks. "
                f"Raise max_weeks_between_starts to {least[0]}, which {verdict(least[1])}."
            )
            problem = _with_wait(problem, course, least[0])
    return problem


def other_ways(problem: Problem) -> Iterator[str]:
    """Each single loosening that gives a plan within the staff limits as they are."""
    clock = budget_for(problem, exact=True).clock
    if (most := problem.max_let_go) is not None:
        enough = most_staff_needed(problem)
        if least := least_that_works(lambda n: replace(problem, max_let_go=n), most, enough, clock):
            yield (
                f"Or keep the staff limits and raise max_let_go from {most} to {least[0]}, "
                f"which {verdict(least[1])}."
            )
    yield from less_time_out(problem, clock)
    for course, wait in longest_waits(problem).items():
        if least := _least_wait(problem, course, clock):
            yield (
                f"Or keep the staff limits and raise max_weeks_between_starts of {course} from "
                f"{wait} to {least[0]}, which {verdict(least[1])}."
            )


def _with_wait(problem: Problem, course: str, weeks: int) -> Problem:
    offerings = (
        replace(o, max_weeks_between_starts=weeks) if o.course == course else o
        for o in problem.offerings
    )
    return replace(problem, offerings=tuple(offerings))


def _least_wait(problem: Problem, course: str, clock: Clock) -> tuple[int, bool] | None:
    no_limit = 53 * (len(problem.years) + 1)
    now = longest_waits(problem)[course]
    return least_that_works(lambda weeks: _with_wait(problem, course, weeks), now, no_limit, clock)
