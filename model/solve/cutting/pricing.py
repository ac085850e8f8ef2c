"""A price on an instructor in each year, at which every language can be searched by itself.

In one model of many languages, branching must close all their small gaps in combination. At a
price each closes its own. What they come to, less the ceiling at that price, is a bound on the
whole, and the options that they find on the way are what the whole is then made of.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pyomo.core as pyo

from model.solve.cutting.joint import Aim, Joint
from model.solve.cutting.part import (
    LEAN,
    NO_STRONG_BRANCHING,
    Option,
    Part,
    Prices,
    hold_point,
    whole_columns,
)
from model.solve.search.budget import Budget
from model.solve.search.engine import Box

Known = dict[tuple[float, ...], float]  # the least value that is known for each staff
Oracle = Callable[[Part, Prices, Known], float]  # adds to what is known, and gives a bound

LINEAR_ROUNDS = 20
WHOLE_ROUNDS = 7
STRIDE = 0.15  # of the highest price: the most that a round of whole solves moves any
NODES = 300


class Pricing:
    def __init__(self, parts: Sequence[Part], aim: Aim, budget: Budget) -> None:
        self.parts, self.aim, self.budget = parts, aim, replace(budget, nodes=NODES)
        self.bound = -math.inf
        self._close_enough = 0.0

    def run(self, best: Sequence[Option] | None, value: float) -> None:
        """Linear programs find the prices roughly, and whole solves go on from there."""
        even = (1 / len(self.aim.ceiling),) * len(self.aim.ceiling)
        prices = self._climb(self._relaxed, even, LINEAR_ROUNDS, math.inf, best, value)
        self._close_enough = max(1e-3, 0.1 * self.aim.gap * abs(self.bound) / len(self.parts))
        self._climb(self._whole, prices, WHOLE_ROUNDS, STRIDE, best, value)

    def _climb(
        self,
        oracle: Oracle,
        prices: Prices,
        rounds: int,
        stride: float,
        best: Sequence[Option] | None,
        value: float,
    ) -> Prices:
        """Each round takes the prices that promise the best bound, near the best so far."""
        known: list[Known] = [{} for _ in self.parts]
        for part, option, own in zip(self.parts, best or (), known, strict=False):
            own[option.share] = part.value(option, self.aim.measure, self.budget)
        centre, height = prices, -math.inf
        for _ in range(rounds):
            if self.aim.attainable(self.bound) >= value or self.budget.clock.fired:
                break
            bounds = [
                oracle(part, prices, own) for part, own in zip(self.parts, known, strict=True)
            ]
            if not all(known):
                self.bound = math.inf if math.inf in bounds else self.bound
                break
            reached, _ = self._promise(known, prices, 0)
            cheapest = sum(min(v + np.dot(prices, s) for s, v in own.items()) for own in known)
            self.bound = max(self.bound, reached - float(cheapest) + sum(bounds))
            if reached > height:
                centre, height = prices, reached
            promised, prices = self._promise(known, centre, stride * max(1e-3, *centre))
            if promised - height <= max(0.2 * self.aim.gap * abs(promised), 0.02):
                break
        return centre

    def _promise(self, known: list[Known], centre: Prices, reach: float) -> tuple[float, Prices]:
        """The best mixture of what is known, where posts can be traded at prices near these."""
        joint, years = Joint(self.aim), list(self.aim.ceiling)
        for own in known:
            joint.add_choice((staff, [value]) for staff, value in own.items())
        joint.model.bought = bought = pyo.Var(years, bounds=(0, None))
        lowest = [max(0.0, price - reach) for price in centre]
        for year, price, low in zip(years, centre, lowest, strict=True):
            joint.objective -= low * joint.model.unused[year]
            if reach < math.inf:
                joint.staff[year] -= bought[year]
                joint.objective += (price + reach) * bought[year]
        box, engine = joint.hand_over(), joint.engine
        point = engine.relax(box, self.budget.clock)
        assert point is not None, "the known options hold a plan within the ceiling"
        hold_point(engine, point)
        above = engine.reduced_costs()[engine.columns(joint.model.unused.values())]
        return pyo.value(joint.objective), tuple(np.round(lowest + above, 9).tolist())

    def _aimed(self, part: Part, prices: Prices) -> Box:
        engine = part.f.engine
        box, costs, constant = engine.read(
            part.f.model.rules, part.priced(self.aim.measure, prices)
        )
        engine.aim(costs, constant)
        return box

    def _relaxed(self, part: Part, prices: Prices, known: Known) -> float:
        engine, measure = part.f.engine, self.aim.measure
        point = engine.relax(self._aimed(part, prices), self.budget.clock)
        if point is None:
            return math.inf
        hold_point(engine, point)
        known[part.staff_found()] = pyo.value(part.expression(measure))
        return float(pyo.value(part.priced(measure, prices)))

    def _whole(self, part: Part, prices: Prices, known: Known) -> float:
        engine, measure = part.f.engine, self.aim.measure
        box, whole = self._aimed(part, prices), whole_columns(engine, part.fractions)
        options = LEAN | NO_STRONG_BRANCHING | {"presolve": "off"}
        _, bound = engine.branch_and_cut(
            box, whole, None, self.budget, self._close_enough, math.inf, (), options
        )
        for point in engine.found_on_the_way:
            hold_point(engine, point)
            option = part.note_option(measure)
            known[option.share] = min(
                part.options[option][measure], known.get(option.share, math.inf)
            )
        if math.isfinite(bound):
            part.floors[measure].append((prices, bound))
        return bound
