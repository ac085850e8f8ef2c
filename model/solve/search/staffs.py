"""The search for a staff, one at a time, the likeliest first.

Only for a given staff is it known in which weeks a half section leaves an instructor idle.
Without half sections, a given staff still makes the work left much quicker to prove.
"""

import heapq
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from model.solve.search.budget import UNLIMITED
from model.solve.search.dive import dive, routes
from model.solve.search.engine import Box, Vector
from model.solve.search.halves import ROUNDING, Halves
from model.solve.search.progress import TOLERANCE, Progress
from model.solve.search.space import Space, is_fractional

MOST_STAFFS = 100  # then branch and cut takes on all the others at once
PLACEMENTS = 120  # of single half sections, for each staff
# Proving the last few weeks of work left can take many minutes in a large language.
MOST_SECTIONS_TO_PROVE = 60
NODES_FOR_WORK_LEFT = 20


@dataclass
class _Staff:
    """Its schedules differ in value only by whole steps of work left, if the goal counts that."""

    box: Box
    bound: float
    step: float

    def best_below(self, value: float) -> float:
        """The highest value below this one that a schedule can have, with room for rounding."""
        if not self.step:
            return self.bound + TOLERANCE
        steps = np.ceil((value - TOLERANCE - self.bound) / self.step) - 1
        return float(self.bound + self.step * steps + TOLERANCE)

    def rule_out_below(self, bound: float) -> None:
        if bound > self.bound + TOLERANCE:
            steps = np.ceil((bound - TOLERANCE - self.bound) / self.step) if self.step else math.inf
            self.bound += float(steps) * (self.step or 1)


class StaffByStaff(Progress):
    """The search for a goal that rests on the staff and the work left alone."""

    def run(self) -> None:
        tried: list[_Staff] = []
        others = math.inf  # a bound on the staffs that are not tried
        for staff in self._staffs():
            self.bound = min([staff.bound, *(earlier.bound for earlier in tried)])
            if len(tried) == MOST_STAFFS:
                others = staff.bound
                break
            self._dive(staff)
            tried.append(staff)
        if others < math.inf:
            whole = self.branch_and_cut(self.space.box, self.budget)
            self.bound = max(self.bound, self.space.attainable(whole))
            return
        for staff in sorted(tried, key=lambda staff: staff.bound):
            if self._may_win(staff.bound):
                self._settle(staff)
        self.bound = min([self.value, *(staff.bound for staff in tried)])
        self.staff_is_proven = all(self._is_best(s) for s in tried if self._may_win(s.bound))

    def _may_win(self, bound: float) -> bool:
        return bound < self.value - TOLERANCE

    def _is_best(self, staff: _Staff) -> bool:
        space = self.space
        return self.best is not None and space.staff(self.best) == space.staff(staff.box.lower)

    def _dive(self, staff: _Staff) -> None:
        route = routes(self.space, random.Random(0))
        if not self.space.f.halves:
            self.offer(dive(self.space, staff.box, next(route), staff.best_below(self.value)))
            return
        halves = Halves(self.space, staff.box)
        for _ in range(math.ceil(PLACEMENTS / max(1, len(halves)))):
            worst = staff.best_below(self.value)
            if box := halves.next_below(worst):
                self.offer(dive(self.space, box, next(route), worst))
            staff.rule_out_below(halves.bound)
            if not box or not self._may_win(staff.bound):
                return

    def _settle(self, staff: _Staff) -> None:
        """Branch and cut, for a staff that its placements have neither reached nor ruled out."""
        budget = replace(self.budget, restated=True)
        if staff.step and self.best is not None and budget.nodes < UNLIMITED:
            if self.space.sections_to_place > MOST_SECTIONS_TO_PROVE:
                return
            if self._is_best(staff):
                budget = replace(budget, nodes=NODES_FOR_WORK_LEFT)
        worst = staff.best_below(self.value) + (staff.step or 1) / 10
        staff.rule_out_below(min(worst, self.branch_and_cut(staff.box, budget, worst)) - ROUNDING)

    def _staffs(self) -> Iterator[_Staff]:
        """Branch and bound on the years' staff. A part is solved only when its turn comes."""
        space, order = self.space, count()
        frontier: list[tuple[float, int, Box, Vector | None]] = []

        def add(bound: float, box: Box, point: Vector | None = None) -> None:
            if (box.lower <= box.upper).all():
                heapq.heappush(frontier, (round(bound, 8), -next(order), box, point))

        add(-math.inf, space.box)
        while frontier and self._may_win(frontier[0][0]):
            bound, _, box, point = heapq.heappop(frontier)
            open_years = space.teams[(box.lower < box.upper)[space.teams]]
            if point is None:
                box = box if len(open_years) else space.with_staff(box)
                space.engine.aim(space.costs, space.constant)
                if (point := space.relax(box)) is not None:
                    add(_least_value(space, point, not len(open_years)), box, point)
            elif len(open_years):
                column = open_years[np.argmax(is_fractional(point[open_years]))]
                teams = round(point[column])
                add(bound, box.above(column, teams + 1))
                add(bound, box.below(column, teams - 1))
                stands = len(open_years) > 1 and not is_fractional(point)[column]
                add(bound, box.at(column, teams), point if stands else None)
            else:
                step = space.costs[space.totals & (box.lower < box.upper)].max(initial=0)
                yield _Staff(box, bound, step)


def _least_value(space: Space, point: Vector, staff_is_fixed: bool) -> float:
    """With the staff fixed, the work left is the one total that has a price, and it rounds up."""
    if staff_is_fixed:
        point = np.where(space.totals, np.ceil(point - 1e-4), point)
    return space.attainable(space.value(point))
