"""The thesis's cascading strategy for OSI1, and the proof that it lacks."""

from dataclasses import dataclass

import pyomo.environ as pyo

from model.schedule import Schedule
from model.solve.formulation import Formulation
from model.solve.objectives import instructor_years
from model.solve.solver import Budget, Search, search


@dataclass(frozen=True)
class Attempt:
    """The best schedule so far, and a bound that holds for the whole integer model."""

    schedule: Schedule | None
    bound: float | None = None
    impossible: bool = False
    timed_out: bool = False


def _starts_are_whole_through(f: Formulation, last_year: int) -> None:
    for starts in (f.model.full, f.model.half):
        for slot, variable in starts.items():
            whole = f.offering(slot).fiscal_year <= last_year
            variable.domain = pyo.NonNegativeIntegers if whole else pyo.NonNegativeReals


def cascade(f: Formulation, budget: Budget) -> Attempt:
    """Pass k keeps starts whole through year k, then fixes that year's staff.

    Only the first pass is a relaxation of the whole problem, so only it gives a bound or
    shows that no plan exists.
    """
    goal, teams = instructor_years(f), f.model.teams
    passes: list[Search] = []
    for year in f.problem.years:
        _starts_are_whole_through(f, year)
        passes.append(search(f, goal, budget, warm=False))
        if not passes[-1].found:
            break
        teams[year].bounds = (round(teams[year].value),) * 2
    _starts_are_whole_through(f, f.problem.years[-1])
    for year in f.problem.years:
        teams[year].bounds = (None, None)
    return Attempt(
        f.schedule() if passes[-1].found else None,
        passes[0].bound,
        passes[0].impossible,
        any(done.timed_out for done in passes),
    )


def fewest_instructor_years(f: Formulation, budget: Budget, last: Schedule | None) -> Attempt:
    """The cascade, then the full integer model if the cascade's bound does not prove it."""
    goal = instructor_years(f)
    first = cascade(f, budget)
    if first.impossible:
        return first
    best = min(filter(None, (first.schedule, last)), key=goal.score, default=None)
    if best and first.bound is not None and goal.score(best) <= first.bound:
        return Attempt(best, first.bound, timed_out=first.timed_out)
    if best:
        f.start_from(best)
    full = search(f, goal, budget, warm=best is not None)
    found = f.schedule() if full.found else None
    return Attempt(
        min(filter(None, (best, found)), key=goal.score, default=None),
        max((bound for bound in (first.bound, full.bound) if bound is not None), default=None),
        full.impossible,
        first.timed_out or full.timed_out,
    )
