"""The search that serves any goal.

It bounds the goal with the linear program, dives for a schedule, and calls on branch and cut
only for what is then still open. It stops as soon as the best schedule meets the bound.
"""

import heapq
import math
import random
from dataclasses import replace
from itertools import count, cycle, islice

import numpy as np

from model.schedule import TRIPLE
from model.solve.search.budget import Budget
from model.solve.search.dive import dive, parts_to_keep, routes
from model.solve.search.engine import Box, Mask, Vector
from model.solve.search.halves import Halves
from model.solve.search.progress import TOLERANCE, Progress
from model.solve.search.space import exact_dot, is_fractional

MOST_BOUNDING_NODES = 60
PATIENCE = 60  # dives in a row that gain nothing
PATIENCE_WITHIN_GAP = 9
WIDE_GAP = 0.03  # as a share of the objective; a narrower one is worth less work, in proportion,
LEAST_SHARE = 1 / 3  # down to this much of it
DIVES_AROUND_TRIPLES = 4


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
        if space.sign > 0:
            self._dive(likeliest, math.inf)
        elif space.counts_triples:
            self._gather_triples(root)
        else:
            self._polish()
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
        small_count = space.step and space.sections_to_place <= budget.sections
        nearly_proven = not space.step and self.is_within(budget.gap)
        if undecided.sum() <= budget.columns or (small_count and not space.counts_triples):
            self._prove(still_open, budget)
        elif nearly_proven and space.sections_to_place <= budget.sections_to_prove:
            self._prove(still_open, replace(budget, restated=True))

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
            for part in reversed(box.split(column, point[column])):  # the nearer is the newer
                if (found := space.relax(part)) is not None:
                    bound = space.attainable(space.value(found))
                    heapq.heappush(frontier, (bound, -next(order), part, found))
        self.bound = math.inf
        return space.box

    def _gather_triples(self, root: Vector) -> None:
        """A few dives come first, for they often leave the first year nothing to win."""
        space, budget, rng = self.space, self.budget, random.Random(0)
        self._dive(space.box, budget.pivots_in_a_dive)
        self._dive_again(rng, budget.pivots / 4)
        self._seek_proof()
        first_year = space.year == space.year[np.argmin(space.costs)]
        costs, triple = space.costs * first_year, -space.costs.min()
        worst = (0 if self.best is None else exact_dot(costs, self.best)) - 0.999 * triple
        if budget.nodes and not self.is_proven() and exact_dot(costs, root) <= worst:
            self._place_triples(first_year, costs, triple, worst)
        self._dive_again(rng, budget.pivots * 3 / 4)

    def _polish(self) -> None:
        """Triples are hard to place again, so the dive that leaves them comes first."""
        space, pivots = self.space, self.budget.pivots_in_a_dive / 3
        if self.best is not None and self.best[space.triples].any():
            self._dive(space.box.fixing(space.triples, self.best), pivots)
        self._dive(space.box, pivots)
        self._seek_proof()
        self._dive_again(random.Random(0), self.budget.pivots / 3)

    def _seek_proof(self) -> None:
        space = self.space
        if space.sections_to_place <= self.budget.sections_to_prove and not self._is_close_enough():
            worst = self.value - space.constant - max(0.999 * space.step, TOLERANCE)
            bound = self._place_triples(space.whole, space.costs, space.step, worst)
            self.bound = max(self.bound, min(self.value, space.attainable(bound + space.constant)))

    def _place_triples(self, among: Mask, costs: Vector, step: float, worst: float) -> float:
        """Only these triples are whole in the branch and cut, so it is quick. Gives its bound."""
        space, budget = self.space, replace(self.budget, gap=0.0)
        whole = space.whole & among & (space.sections == TRIPLE)
        series = [own for own in space.series(space.box) if whole[own[0]]]
        space.engine.aim(costs, 0)
        point, bound = space.engine.branch_and_cut(
            space.box, whole, None, budget, 0.99 * step or TOLERANCE, worst, series
        )
        if point is not None and exact_dot(costs, point) <= worst:
            box, pivots = space.box.fixing(whole, np.round(point)), budget.pivots_in_a_dive
            ways = islice(routes(space, random.Random(0)), DIVES_AROUND_TRIPLES)
            placed = any(self.offer(dive(space, box, way, self.value, pivots)) for way in ways)
            if step and not placed and space.sections_to_place <= budget.sections:
                self._prove(space.box, budget)
        return bound

    def _dive(self, box: Box, pivots: float) -> None:
        """By the route that most often does best."""
        if self._is_close_enough():
            return
        if self.best is not None and (halves := self._halves()):
            box = halves.as_in(self.best, self.space.with_staff(box))
        route = next(routes(self.space, random.Random(0)))
        self.offer(dive(self.space, box, route, self.value, pivots))

    def _dive_again(self, rng: random.Random, pivots: float) -> None:
        """In parts of the best schedule, in turn, for as long as what is still to win is worth."""
        space, budget, halves = self.space, self.budget, self._halves()
        began, idle = space.engine.pivots, 0
        other_routes = islice(routes(space, rng), 1, None)
        turns = zip(other_routes, parts_to_keep(space, rng), cycle((False, True)))
        for route, kept, halves_stay in turns:
            share = (self.value - self.bound) / (WIDE_GAP * abs(self.bound) + TOLERANCE)
            left = began + pivots * min(1, max(LEAST_SHARE, share)) - space.engine.pivots
            patience = PATIENCE_WITHIN_GAP if self.is_within(budget.gap) else PATIENCE
            if self.best is None or self._is_close_enough() or left <= 0 or idle >= patience:
                return
            box = space.box
            if halves and not kept.any():
                box = halves.next_below(self.value) or box
            elif halves and halves_stay:
                box = halves.as_in(self.best, space.with_staff(box))
            worst = self.value - (0 if kept.any() else space.step)
            most = min(left, budget.pivots_in_a_dive)
            found = dive(space, box.fixing(kept, self.best), route, worst, most)
            idle = 0 if self.offer(found) else idle + 1

    def _is_close_enough(self) -> bool:
        return self.is_proven() or (not self.space.step and self.is_within(self.budget.gap))

    def _halves(self) -> Halves | None:
        """A dive cannot see what half sections waste, so most are told where they go."""
        space = self.space
        settled = (space.box.lower == space.box.upper)[space.teams].all()
        helps = space.f.halves_pair_up and settled and space.sign < 0
        return Halves(space, space.with_staff(space.box)) if helps else None

    def _prove(self, box: Box, budget: Budget) -> None:
        """The box holds every point that is better than the best, so its bound is the space's."""
        bound = self.branch_and_cut(box, replace(budget, gap=0.0))
        self.bound = max(self.bound, self.space.attainable(bound))
