"""The search that serves any goal.

It bounds the goal with the linear program, dives for a schedule, and calls on branch and cut
only for what is then still open. It stops as soon as the best schedule meets the bound.
"""

import heapq
import math
import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, cycle

import numpy as np

from model.solve.search.branching import column_to_split
from model.solve.search.budget import Budget
from model.solve.search.dive import dive, parts_to_keep, routes
from model.solve.search.engine import Box, Mask, Vector
from model.solve.search.halves import Halves
from model.solve.search.progress import TOLERANCE, Progress
from model.solve.search.space import is_fractional

MOST_BOUNDING_NODES = 60
SPLITS_IN_A_DIVE = 5  # the two take about as long
PATIENCE = 60  # dives in a row that gain nothing
PATIENCE_WITHIN_GAP = 9

_Node = tuple[float, int, Box, Vector]  # bound, age (the newest is least), box and its optimum


class DiveAndBranch(Progress):
    def run(self) -> None:
        space, budget = self.space, self.budget
        if budget.plain:
            self._prove(space.box, budget)
            return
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
        if self.is_proven() or self.value - self.bound < budget.near:
            return

        if self.best is None:
            self._prove(space.box, budget)
            return
        # Moving a start away from its place in the linear program costs at least this much.
        penalty = np.where(np.abs(self.best - root) < TOLERANCE, reduced_costs, 0)
        undecided = space.starts & (space.box.lower < space.box.upper)
        undecided &= penalty <= self.value - space.value(root) + TOLERANCE
        still_open = space.box.fixing(space.starts & ~undecided, self.best)
        if small or undecided.sum() <= budget.columns:
            self._prove(still_open, budget)
        elif self.is_within(budget.gap):
            if space.sections_to_place <= budget.sections_to_prove:
                self._prove(still_open, replace(budget, restated=True))
        elif budget.core and not space.step:
            core = self._core(undecided, penalty) | (np.abs(self.best - root) > TOLERANCE)
            self.branch_and_cut(space.box.fixing(space.starts & ~core, self.best), budget)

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
                self.offer(point)
            column = space.fractional_total(point)
            if column is None or -newest > MOST_BOUNDING_NODES or self.is_proven():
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
        stop = space.engine.pivots + self.budget.pivots_in_splits
        while (plunge or frontier) and work < self.budget.splits and space.engine.pivots < stop:
            (bound, _, box, point), plunge = plunge or heapq.heappop(frontier), None
            if bound >= self.value - gap * abs(self.value) - TOLERANCE:
                set_aside = min(set_aside, bound)
            elif (column := column_to_split(space, point)) is None:
                self.offer(
                    dive(space, box, route, self.value - space.step, self.budget.pivots_in_a_dive)
                )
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
        halves = self._halves()
        if halves and self.best is not None:
            box = halves.as_in(self.best)
        turns = zip(routes(space, rng), parts_to_keep(space, rng), cycle((False, True)))
        for route, kept, halves_stay in turns:
            if self.is_proven() or (not space.step and self.is_within(self.budget.gap)):
                return
            found = dive(space, box, route, worst, self.budget.pivots_in_a_dive)
            idle = 0 if self.offer(found) else idle + 1
            patience = PATIENCE_WITHIN_GAP if self.is_within(self.budget.gap) else PATIENCE
            if space.engine.pivots >= stop or idle >= patience:
                return
            box = space.box
            if self.best is not None:
                if halves and not kept.any():
                    box = halves.next_below(self.value) or box
                elif halves and halves_stay:
                    box = halves.as_in(self.best)
                box = box.fixing(kept, self.best)
            worst = self.value - (0 if kept.any() else space.step)

    def _halves(self) -> Halves | None:
        """A dive cannot see what half sections waste, so most are told where they go."""
        space = self.space
        settled = (space.box.lower == space.box.upper)[space.teams].all()
        helps = space.f.halves_pair_up and settled and space.sign < 0
        return Halves(space, space.with_staff(space.box)) if helps else None

    def _core(self, undecided: Mask, penalty: Vector) -> Mask:
        """The starts that are cheapest to move, in the year that weighs most."""
        space = self.space
        year = np.argmax(np.bincount(space.year, np.abs(space.costs)))
        columns = np.flatnonzero(undecided & (space.year == year))
        core = np.zeros_like(undecided)
        core[columns[np.argsort(penalty[columns], kind="stable")[: self.budget.core]]] = True
        return core

    def _prove(self, box: Box, budget: Budget) -> None:
        """The box holds every point that is better than the best, so its bound is the space's."""
        bound = self.branch_and_cut(box, replace(budget, gap=0.0))
        self.bound = max(self.bound, self.space.attainable(bound))
