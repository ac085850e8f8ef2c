"""One search for a goal's optimum, and an honest account of how it ended."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from model.solve.formulation import Formulation, set_value
from model.solve.objectives import Goal
from model.solve.search.budget import Budget
from model.solve.search.engine import Engine, OutOfTime, Vector
from model.solve.search.general import DiveAndBranch
from model.solve.search.progress import TOLERANCE as TOLERANCE
from model.solve.search.space import Space, is_fractional
from model.solve.search.staffs import MOST_SECTIONS_TO_PROVE, StaffByStaff


@dataclass(frozen=True)
class Search:
    found: bool  # the variables hold a solution
    bound: float | None = None
    impossible: bool = False  # proven to have no solution
    whole: bool = False  # the solution's starts are whole in every year
    staff_is_proven: bool = False  # no other staff gives a better solution


def search(
    f: Formulation, goal: Goal, budget: Budget, warm: bool, whole_through: int | None = None
) -> Search:
    """Optimises the goal. With `warm`, the variables hold a schedule to start from."""
    if f.contradicted:
        return Search(found=False, impossible=True)
    space = Space(f, goal, budget.clock, whole_through or f.problem.years[-1])
    small = space.sections_to_place <= MOST_SECTIONS_TO_PROVE
    proves_work_left = warm and small and not goal.whole and not f.halves
    by_staff = goal.of_staff and whole_through is None and (f.halves_pair_up or proves_work_left)
    state = StaffByStaff(space, budget) if by_staff else DiveAndBranch(space, budget)
    if warm:
        state.best = np.array([variable.value or 0 for variable in f.engine.variables], float)
        state.value = space.sign * goal.score(f.schedule())
    # Of two staffs that cost the same, the perturbation decides, so it stays where staff is set.
    f.engine.perturb_costs(not goal.maximise)
    with suppress(OutOfTime):
        state.run()
    f.engine.perturb_costs(True)

    if state.bound > state.value + 1e-4:
        raise RuntimeError(f"HiGHS ruled out a valid schedule for {f.problem.language}.")
    bound = space.sign * min(state.bound, state.value) + 0.0
    known = bound if math.isfinite(bound) else None
    if state.best is None:
        return Search(found=False, bound=known, impossible=state.bound == math.inf)
    hold_point(f.engine, state.best)
    whole = not (is_fractional(state.best) & space.integer).any()
    return Search(True, known, whole=whole, staff_is_proven=state.staff_is_proven)


def any_solution(f: Formulation, budget: Budget) -> Search:
    return search(f, Goal(0, lambda _: 0), budget, warm=False)


def hold_point(engine: Engine, point: Vector) -> None:
    """Gives the variables the point's values."""
    for variable, value in zip(engine.variables, point.tolist(), strict=True):
        set_value(variable, value)
