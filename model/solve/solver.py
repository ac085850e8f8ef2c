"""One search for a goal's optimum, and an honest account of how it ended.

It bounds the goal with the linear program, dives for a schedule, and calls on branch and cut
only for what is then still open. It stops as soon as the best schedule meets the bound.
"""

import heapq
import math
import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from model.solve.formulation import Formulation, set_value
from model.solve.objectives import Goal
from model.solve.search.branching import column_to_split
from model.solve.search.budget import Budget
from model.solve.search.dive import dive, parts_to_keep, routes
from model.solve.search.engine import Box, Mask, OutOfTime, Vector
from model.solve.search.space import Space, is_fractional

TOLERANCE = 1e-6
MOST_BOUNDING_NODES = 60
SPLITS_IN_A_DIVE = 5  # the two take about as long
PATIENCE = 60  # dives in a row that gain nothing
PATIENCE_WITHIN_GAP = 9

_Node = tuple[float, int, Box, Vector]  # bound, age (the newest is least), box and its optimum


@dataclass(frozen=True)
class Search:
    found: bool  # the variables hold a solution
    bound: float | None = None
    impossible: bool = False  # proven to have no solution
    whole: bool = False  # the solution's starts are whole in every year


def search(
    f: Formulation, goal: Goal, budget: Budget, warm: bool, whole_through: int | None = None
) -> Search:
    """Optimises the goal. With `warm`, the variables hold a schedule to start from."""
    if f.contradicted:
        return Search(found=False, impossible=True)
    space = Space(f, goal, budget.clock, whole_through or f.problem.years[-1])
    state = _State(space, budget)
    if warm:
        state.best = np.array([variable.value or 0 for variable in f.engine.variables], float)
        state.value = space.sign * goal.score(f.schedule())
    with suppress(OutOfTime):
        state.run()

    if state.bound > state.value + 1e-4:
        raise RuntimeError(f"HiGHS ruled out a valid schedule for {f.problem.language}.")
    bound = space.sign * min(state.bound, state.value) + 0.0
    known = bound if math.isfinite(bound) else None
    if state.best is None:
        return Search(found=False, bound=known, impossible=state.bound == math.inf)
    for variable, value in zip(f.engine.variables, state.best.tolist(), strict=True):
        set_value(variable, value)
    return Search(True, known, whole=not (is_fractional(state.best) & space.integer).any())


class _State:
    """The best point so far, its value, and a bound that holds for the whole space."""

    def __init__(self, space: Space, budget: Budget) -> None:
        self.space, self.budget = space, budget
        self.best: Vector | None = None
        self.value, self.bound = math.inf, -math.inf

    def run(self) -> None:
        space, budget = self.space, self.budget
        space.engine.aim(space.costs, space.constant)
        root = space.relax(space.box)
        if root is None:
            self.bound = math.inf
            return
        reduced_costs = np.abs(space.engine.reduced_costs())
        likeliest = self._bound(root)
        small = space.sections_to_place <= budget.sections and bool(space.step)
        branches = space.sign < 0 and self.best is not None and bool(space.running_totals.any())
        # Further dives pay most where an exact search is out of reach and each unit counts.
        share = (0 if small else 1) if space.step else (0 if branches else 0.1)
        self._dive(space.box if space.sign < 0 else likeliest, share * budget.pivots)
        if branches:
            self._place_triples(root)
        if self._is_proven() or self.value - self.bound < budget.near:
            return

        space.engine.aim(space.costs, space.constant)
        if self.best is None:
            self._prove(space.box)
            return
        # Moving a start away from its place in the linear program costs at least this much.
        penalty = np.where(np.abs(self.best - root) < TOLERANCE, reduced_costs, 0)
        undecided = space.starts & (space.box.lower < space.box.upper)
        undecided &= penalty <= self.value - space.value(root) + TOLERANCE
        if small or undecided.sum() <= budget.columns:
            self._prove(space.box.fixing(space.starts & ~undecided, self.best))
        elif budget.core and not space.step and not self._is_within(budget.gap):
            core = self._core(undecided, penalty) | (np.abs(self.best - root) > TOLERANCE)
            self._branch_and_cut(space.box.fixing(space.starts & ~core, self.best), budget)

    def _is_within(self, gap: float) -> bool:
        return (
            self.best is not None and self.value - self.bound <= gap * abs(self.value) + TOLERANCE
        )

    def _is_proven(self) -> bool:
        return self.bound == math.inf or self._is_within(0)

    def _offer(self, point: Vector | None) -> bool:
        """Keeps a whole point that is no worse than the best. Says whether it is better."""
        if point is None:
            return False
        point = np.where(self.space.whole, np.round(point), point)
        value = self.space.attainable(self.space.value(point))
        gain = self.value - value
        if gain > -TOLERANCE:
            self.best, self.value = point, value
        return gain > TOLERANCE

    def _split(self, box: Box, column: int, point: Vector, order: Iterator[int]) -> list[_Node]:
        """The parts of the box that have a solution. Of equal bounds, the nearer sorts first."""
        space = self.space
        return [
            (space.attainable(space.value(found)), -next(order), part, found)
            for part in reversed(box.split(column, point[column]))
            if (found := space.relax(part)) is not None
        ]

    def _bound(self, root: Vector) -> Box:
        """Branches on the totals alone, best bound first, and gives the box that it ends in."""
        space, order = self.space, count(1)
        frontier = [(space.attainable(space.value(root)), 0, space.box, root)]
        while frontier:
            bound, newest, box, point = heapq.heappop(frontier)
            self.bound = max(self.bound, bound)
            if not (is_fractional(point) & space.whole).any():
                self._offer(point)
            column = space.fractional_total(point)
            if column is None or -newest > MOST_BOUNDING_NODES or self._is_proven():
                return box
            for node in self._split(box, column, point, order):
                heapq.heappush(frontier, node)
        self.bound = math.inf
        return space.box

    def _place_triples(self, root: Vector) -> None:
        """Branch and bound on the triples. Once they are whole, a dive places the rest."""
        space, order = self.space, count(1)
        gap = 0 if space.step else self.budget.gap
        route = next(routes(space, random.Random(0)))
        frontier = [(space.attainable(space.value(root)), 0, space.box, root)]
        plunge, set_aside, work = None, math.inf, 0
        while (plunge or frontier) and work < self.budget.splits:
            (bound, _, box, point), plunge = plunge or heapq.heappop(frontier), None
            if bound >= self.value - gap * abs(self.value) - TOLERANCE:
                set_aside = min(set_aside, bound)
            elif (column := column_to_split(space, point)) is None:
                self._offer(dive(space, box, route, self.value - space.step))
                set_aside, work = min(set_aside, bound), work + SPLITS_IN_A_DIVE
            else:
                space.engine.aim(space.costs, space.constant)
                parts = sorted(self._split(box, column, point, order))
                plunge, work = parts[0] if parts else None, work + 1
                for node in parts[1:]:
                    heapq.heappush(frontier, node)
        still_open = (node[0] for node in (*frontier, plunge) if node)
        self.bound = max(self.bound, min(set_aside, self.value, *still_open))

    def _dive(self, box: Box, pivots: float) -> None:
        """One dive, and more while the pivots last: in parts of the best schedule, in turn."""
        space, rng = self.space, random.Random(0)
        stop, idle, worst = space.engine.pivots + pivots, 0, self.value
        for route, kept in zip(routes(space, rng), parts_to_keep(space, rng), strict=False):
            if self._is_proven() or (not space.step and self._is_within(self.budget.gap)):
                return
            idle = 0 if self._offer(dive(space, box, route, worst)) else idle + 1
            patience = PATIENCE_WITHIN_GAP if self._is_within(self.budget.gap) else PATIENCE
            if space.engine.pivots >= stop or idle >= patience:
                return
            box = space.box if self.best is None else space.box.fixing(kept, self.best)
            worst = self.value - (0 if kept.any() else space.step)

    def _core(self, undecided: Mask, penalty: Vector) -> Mask:
        """The starts that are cheapest to move, in the year that weighs most."""
        space = self.space
        year = np.argmax(np.bincount(space.year, np.abs(space.costs)))
        columns = np.flatnonzero(undecided & (space.year == year))
        core = np.zeros_like(undecided)
        core[columns[np.argsort(penalty[columns], kind="stable")[: self.budget.core]]] = True
        return core

    def _prove(self, box: Box) -> None:
        """The box holds every point that is better than the best, so its bound is the space's."""
        bound = self._branch_and_cut(box, replace(self.budget, gap=0.0))
        self.bound = max(self.bound, self.space.attainable(bound))

    def _branch_and_cut(self, box: Box, budget: Budget) -> float:
        space = self.space
        close_enough = budget.near or 0.99 * space.step or TOLERANCE
        point, bound = space.engine.branch_and_cut(
            box, space.whole, self.best, budget, close_enough
        )
        self._offer(point)
        return bound
