"""One call to HiGHS, and an honest account of how it ended."""

import math
import time
from dataclasses import dataclass

import pyomo.environ as pyo
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from model.problem import Problem
from model.solve.formulation import Formulation
from model.solve.objectives import Goal

TOLERANCE = 1e-6
NO_NODE_LIMIT = 2**31 - 1


@dataclass(frozen=True)
class Budget:
    """Nodes and gap stop a search at the same point on any machine. The clock is a safety net."""

    nodes: int
    gap: float
    deadline: float


def budget_for(problem: Problem, exact: bool) -> Budget:
    """The budget of one stage. Stages that set the staff are `exact`: they get no gap."""
    nodes, gap, seconds = {
        "quick": (1, 0.02, 120),
        "default": (200, 0.002, 300),
        "prove": (NO_NODE_LIMIT, 0.0, 3600),
    }[problem.effort]
    deadline = time.monotonic() + (problem.time_limit_seconds or seconds)
    return Budget(max(nodes, 20_000), 0.0, deadline) if exact else Budget(nodes, gap, deadline)


@dataclass(frozen=True)
class Search:
    found: bool  # the variables hold a solution
    bound: float | None = None
    impossible: bool = False  # proven to have no solution
    timed_out: bool = False


def search(f: Formulation, goal: Goal, budget: Budget, warm: bool) -> Search:
    """Optimises the goal. With `warm`, the search starts from the variables' values."""
    if f.contradicted:
        return Search(found=False, impossible=True)
    seconds = budget.deadline - time.monotonic()
    if seconds <= 0:
        return Search(found=False, timed_out=True)
    f.model.del_component("goal")
    f.model.goal = pyo.Objective(
        expr=goal.expression, sense=pyo.maximize if goal.maximise else pyo.minimize
    )
    results = Highs().solve(
        f.model,
        time_limit=seconds,
        threads=1,
        rel_gap=budget.gap,
        abs_gap=1 - 1e-3 if goal.whole else TOLERANCE,
        warmstart_discrete_vars=warm,
        solver_options={"mip_max_nodes": budget.nodes},
        raise_exception_on_nonoptimal_result=False,
        load_solutions=False,
    )
    ending = results.termination_condition
    if ending in (TerminationCondition.error, TerminationCondition.unknown):
        raise RuntimeError(f"HiGHS stopped with an error on {f.problem.language}.")
    found = results.solution_status != SolutionStatus.noSolution
    if found:
        results.solution_loader.load_vars()
    # No objective here is unbounded, so "infeasible or unbounded" is infeasible.
    impossible = ending in (
        TerminationCondition.provenInfeasible,
        TerminationCondition.infeasibleOrUnbounded,
    )
    return Search(
        found,
        None if impossible else _rounded(results.objective_bound, goal),
        impossible,
        timed_out=ending == TerminationCondition.maxTimeLimit,
    )


def _rounded(bound: float | None, goal: Goal) -> float | None:
    if bound is None or not math.isfinite(bound):
        return None
    if not goal.whole:
        return bound
    return math.floor(bound + 1e-4) if goal.maximise else math.ceil(bound - 1e-4)
