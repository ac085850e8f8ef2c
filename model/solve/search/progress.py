"""How far a search has come."""

import math

import numpy as np

from model.solve.search.budget import Budget
from model.solve.search.engine import Box, Vector
from model.solve.search.space import Space

TOLERANCE = 1e-6


class Progress:
    """The best point so far, its value, and a bound that holds for the whole space."""

    def __init__(self, space: Space, budget: Budget) -> None:
        self.space, self.budget = space, budget
        self.best: Vector | None = None
        self.value, self.bound = math.inf, -math.inf
        self.staff_is_proven = False

    def is_within(self, gap: float) -> bool:
        return (
            self.best is not None and self.value - self.bound <= gap * abs(self.value) + TOLERANCE
        )

    def is_proven(self) -> bool:
        return self.bound == math.inf or self.is_within(0)

    def offer(self, point: Vector | None) -> bool:
        """Keeps a whole point that is no worse than the best. Says whether it is better."""
        if point is None:
            return False
        if not self.budget.plain:  # a plain search goes on from HiGHS's own point
            point = np.where(self.space.whole, np.round(point), point)
        value = self.space.attainable(self.space.value(point))
        gain = self.value - value
        if gain > -TOLERANCE:
            self.best, self.value = point, value
        return gain > TOLERANCE

    def branch_and_cut(self, box: Box, budget: Budget, worst: float = math.inf) -> float:
        """Gives a bound on the box's points, leaving out those whose value is above `worst`."""
        space = self.space
        space.engine.aim(space.costs, space.constant)
        close_enough = budget.near or 0.99 * space.step or TOLERANCE
        start = self.best if worst == math.inf else None
        point, bound = space.engine.branch_and_cut(
            box,
            space.whole,
            start,
            budget,
            close_enough,
            worst,
            space.series(box) if budget.restated else (),
        )
        # A schedule that is only being proven is not swapped for its equal.
        if not (budget.restated and point is not None and self._ties(point)):
            self.offer(point)
        return bound

    def _ties(self, point: Vector) -> bool:
        return self.space.value(point) > self.value - TOLERANCE
