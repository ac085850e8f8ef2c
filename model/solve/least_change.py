"""Finding, by halving, how far one limit must give way for there to be a plan."""

from collections.abc import Callable

from model.problem import Problem
from model.solve.formulation import Formulation
from model.solve.search.budget import Clock, budget_for
from model.solve.solver import Search, any_solution
from model.variants import as_taught

Loosened = Callable[[int], Problem]


def least_that_works(
    loosened: Loosened, too_few: int, enough: int, clock: Clock
) -> tuple[int, bool] | None:
    """Finds by halving the least that gives a plan, and whether one less is proven to fail."""
    if enough <= too_few or not any_plan(loosened(enough), clock).found:
        return None
    proven = True
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        result = any_plan(loosened(middle), clock)
        if result.found:
            enough = middle
        else:
            too_few, proven = middle, result.impossible
    return enough, proven


def any_plan(problem: Problem, clock: Clock) -> Search:
    budget = budget_for(problem, exact=True, clock=clock)
    return any_solution(Formulation(as_taught(problem)), budget)


def verdict(proven: bool) -> str:
    return "is the least that works" if proven else "works, though fewer might"
