"""A price on an instructor in each year, at which every language can be searched by itself.

In one model of many languages, branching must close all their small gaps in combination. At a
price each closes its own. What they come to, less the ceiling at that price, is a bound on the
whole, and the options that they find on the way are what the whole is then made of.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyomo.core as pyo

from model.solve.cutting.joint import Aim, Joint
from model.solve.cutting.part import LEAN, Option, Part, Prices, hold_point, whole_columns
from model.solve.search.budget import Budget

Staff = tuple[float, ...]
Known = dict[Staff, float]  # the least value that is known for each staff
Oracle = Callable[[Part, Prices, Known], float]  # adds to what is known, and gives a bound

LINEAR_ROUNDS = 20
WHOLE_ROUNDS = 7
STRIDE = 0.15  # of the highest price: the most that a round of whole solves moves any
NODES = 300


@dataclass(frozen=True)
class _Round:
    prices: Prices
    bound: float
    own_bounds: list[float]
    staffs: list[Staff]  # the cheapest that each language found


class Pricing:
    def __init__(self, parts: Sequence[Part], aim: Aim, budget: Budget) -> None:
        self.parts, self.aim, self.budget = parts, aim, replace(budget, nodes=NODES)
        self.bound = -math.inf
        self._best_round: _Round | None = None
        self._close_enough = 0.0

    def run(self, best: Sequence[Option] | None, value: float) -> None:
        """Linear programs find the prices roughly, and whole solves go on from there."""
        even = (1 / len(self.aim.ceiling),) * len(self.aim.ceiling)
        prices = self._climb(self._relaxed, even, LINEAR_ROUNDS, math.inf, best, value)
        self._close_enough = max(1e-3, 0.1 * self.aim.gap * abs(self.bound) / len(self.parts))
        self._best_round = None
        self._climb(self._whole, prices, WHOLE_ROUNDS, STRIDE, best, value)

    def count_the_odd_post(self, wanted: float, most: float) -> None:
        """Raises the bound toward `wanted`, where the languages' staffs leave one post over.

        Teams of two make nearly every good staff even. Prices alone cannot see that an odd post
        must then go unused, or to a language that can do little with it.
        """
        best = self._best_round
        if best is None or self.aim.rise != "none":
            return
        for at, (year, ceiling) in enumerate(self.aim.ceiling.items()):
            if self.bound >= wanted or (ceiling - sum(staff[at] for staff in best.staffs)) % 2 == 0:
                continue
            extra = min(best.prices[at], most - best.bound)
            each = zip(self.parts, best.own_bounds, best.staffs, strict=True)
            for part, own, staff in sorted(each, key=lambda one: one[0].problem.size):
                if part.f.steps[year] % 2 and best.bound + extra > self.bound:
                    with part.with_parity(year, round(staff[at]) + 1):
                        other = self._solve(part, best.prices, {}, worst=own + extra)
                    extra = min(extra, other - own)
            self.bound = max(self.bound, best.bound + extra)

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
            self._note_round(prices, reached, bounds, known)
            if reached > height:
                centre, height = prices, reached
            promised, prices = self._promise(known, centre, stride * max(1e-3, *centre))
            can_gain = self.aim.attainable(promised) > self.aim.attainable(height)
            if not can_gain or promised - height <= max(0.2 * self.aim.gap * abs(promised), 0.02):
                break
        return centre

    def _note_round(
        self, prices: Prices, reached: float, bounds: list[float], known: list[Known]
    ) -> None:
        """`reached` takes each language at its cheapest known, which may be above its bound."""
        cheapest = [
            min((value + math.fsum(np.multiply(prices, s)), s) for s, value in own.items())
            for own in known
        ]
        bound = reached - sum(value for value, _ in cheapest) + sum(bounds)
        self.bound = max(self.bound, bound)
        if self._best_round is None or bound > self._best_round.bound:
            self._best_round = _Round(prices, bound, bounds, [staff for _, staff in cheapest])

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

    def _relaxed(self, part: Part, prices: Prices, known: Known) -> float:
        engine, measure = part.f.engine, self.aim.measure
        point = engine.relax(part.aimed_at(part.priced(measure, prices)), self.budget.clock)
        if point is None:
            return math.inf
        hold_point(engine, point)
        known[part.staff_found()] = pyo.value(part.expression(measure))
        return float(pyo.value(part.priced(measure, prices)))

    def _whole(self, part: Part, prices: Prices, known: Known) -> float:
        bound = self._solve(part, prices, known, math.inf)
        if math.isfinite(bound):
            part.floors[self.aim.measure].append((prices, bound))
        return bound

    def _solve(self, part: Part, prices: Prices, known: Known, worst: float) -> float:
        engine, measure = part.f.engine, self.aim.measure
        box = part.aimed_at(part.priced(measure, prices))
        whole = whole_columns(engine, part.fractions)
        _, bound = engine.branch_and_cut(
            box, whole, None, self.budget, self._close_enough, worst, (), LEAN
        )
        for point in engine.found_on_the_way:
            hold_point(engine, point)
            option = part.note_option(measure)
            value = part.options[option][measure]
            known[option.share] = min(value, known.get(option.share, math.inf))
        return min(bound, worst)
