"""The thesis's cascading strategy for OSI1, and the proof that it lacks."""

from dataclasses import dataclass, replace

from model.schedule import Schedule
from model.solve.formulation import Formulation
from model.solve.objectives import first_goal
from model.solve.search.budget import UNLIMITED, Budget
from model.solve.solver import TOLERANCE, Search, search

NODES_IN_A_PASS = 20  # what a pass leaves open, the full model settles
NEAR_ENOUGH = 0.4  # instructor-years, for a pass of the lasting goal: it only chooses the staff


@dataclass(frozen=True)
class Attempt:
    """The best schedule so far, and a bound that holds for the whole integer model."""

    schedule: Schedule | None
    bound: float | None = None
    impossible: bool = False
    staff_is_proven: bool = False


def cascade(f: Formulation, budget: Budget) -> Attempt:
    """Pass k keeps starts whole through year k, then fixes that year's staff.

    Only the first pass is a relaxation of the whole problem, so only it gives a bound or
    shows that no plan exists. A pass whose later starts come out whole anyway is the last.
    """
    goal, teams = first_goal(f), f.model.teams
    budget = replace(budget, nodes=min(budget.nodes, NODES_IN_A_PASS))
    if not goal.whole:
        budget = replace(budget, near=NEAR_ENOUGH)
    passes: list[Search] = []
    for year in f.problem.years:
        passes.append(search(f, goal, budget, warm=False, whole_through=year))
        if passes[-1].whole or not passes[-1].found:
            break
        teams[year].bounds = (round(teams[year].value),) * 2
    for year in f.problem.years:
        teams[year].bounds = (None, None)
    return Attempt(
        f.schedule() if passes[-1].found else None, passes[0].bound, passes[0].impossible
    )


def fewest_instructor_years(f: Formulation, budget: Budget, last: Schedule | None) -> Attempt:
    """The cascade, then the full integer model if the cascade's bound does not prove it."""
    goal = first_goal(f)
    # Fractions hide what half sections waste, so a pass would fix a staff that is too small.
    first = Attempt(None) if f.halves_pair_up else cascade(f, budget)
    if first.impossible:
        return first
    best = min(filter(None, (first.schedule, last)), key=goal.score, default=None)
    if best and first.bound is not None and goal.score(best) <= first.bound + TOLERANCE:
        return Attempt(best, first.bound)
    if best:
        f.start_from(best)
    if f.halves and not (f.halves_pair_up or goal.whole) and budget.nodes < UNLIMITED:
        # With teams split, proving the last few weeks of work left can take many minutes.
        budget = replace(budget, nodes=min(budget.nodes, NODES_IN_A_PASS))
    full = search(f, goal, budget, warm=best is not None)
    if not (best or full.found or full.impossible):
        # With no plan to fall back on, only the clock ends the search.
        full = search(f, goal, replace(budget, nodes=UNLIMITED), warm=False)
    found = f.schedule() if full.found else None
    return Attempt(
        min(filter(None, (best, found)), key=goal.score, default=None),
        max((bound for bound in (first.bound, full.bound) if bound is not None), default=None),
        full.impossible,
        full.staff_is_proven,
    )
