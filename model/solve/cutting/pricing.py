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
from model.solve.cutting.part import LEAN, Option, Part, Prices, whole_columns
from model.solve.search.budget import Budget
from model.solve.solver import hold_point

Staff = tuple[float, ...]
Known = dict[Staff, float]  # the least value that is known for each staff
Oracle = Callable[[Part, Prices, Known], float]  # adds to what is known, and gives a bound

LINEAR_ROUNDS = 20
WHOLE_ROUNDS = 7
STRIDE = 0.15  # of the highest price: the most that a round of whole solves moves any
# Whole sections make a post dearer, and at the linear price a large language ties everywhere.
ABOVE_THE_LINEAR = 1.07
DEAREST_POST = 1e7
NODES, MORE_NODES = 200, 2_000


@dataclass(frozen=True)
class _Reply:
    """One language's answer to some prices."""

    part: Part
    staff: Staff  # the cheapest that it has found
    value: float  # with that staff at those prices
    bound: float


@dataclass(frozen=True)
class _Round:
    prices: Prices
    of_the_ceiling: float  # what the ceiling takes off, at those prices
    replies: list[_Reply]

    @property
    def bound(self) -> float:
        return sum(reply.bound for reply in self.replies) - self.of_the_ceiling


class Pricing:
    def __init__(self, parts: Sequence[Part], aim: Aim, budget: Budget) -> None:
        self.parts, self.aim, self.budget = parts, aim, replace(budget, nodes=NODES)
        self.bound = -math.inf
        self._best_round: _Round | None = None
        self._close_enough = 0.0

    def run(self, best: Sequence[Option] | None, value: float) -> None:
        """Linear programs find the prices roughly, and whole solves go on from there."""
        even = (1 / len(self.aim.ceiling),) * len(self.aim.ceiling)
        rough = self._climb(self._relaxed, even, LINEAR_ROUNDS, math.inf, best, value)
        self._close_enough = max(1e-3, 0.1 * self.aim.gap * abs(self.bound) / len(self.parts))
        if rough:
            prices = tuple(
                price * (ABOVE_THE_LINEAR if self.aim.rise == "none" else 1)
                for price in rough.prices
            )
            self._best_round = self._climb(self._whole, prices, WHOLE_ROUNDS, STRIDE, best, value)

    def sharpen(self, wanted: float, most: float) -> None:
        """Spends more work at the best prices, until the bound is what is wanted."""
        best = self._best_round
        if best is None:
            return
        replies = sorted(best.replies, key=lambda reply: reply.bound - reply.value)
        best, budget = replace(best, replies=replies), replace(self.budget, nodes=MORE_NODES)
        for at, reply in enumerate(replies):
            if (
                self.aim.attainable(self.bound) < wanted
                and reply.value - reply.bound > 2 * self._close_enough
            ):
                bound = self._solve(reply.part, best.prices, {}, reply.value, budget)
                replies[at] = replace(reply, bound=max(bound, reply.bound))
                self.bound = max(self.bound, best.bound)
        for at, (year, ceiling) in enumerate(self.aim.ceiling.items()):
            is_odd = (ceiling - sum(reply.staff[at] for reply in replies)) % 2
            if is_odd and self.aim.rise == "none" and self.bound < wanted:
                odd_post = self._cost_of_an_odd_post(best, at, year, most - best.bound)
                self.bound = max(self.bound, best.bound + odd_post)

    def _cost_of_an_odd_post(self, best: _Round, at: int, year: int, cost: float) -> float:
        """The least that it adds to the bound, up to `cost`, that the staffs leave one post over.

        Teams of two make nearly every good staff even. Prices alone cannot see that an odd post
        must then go unused, or to a language that can do little with it.
        """
        cost = min(cost, best.prices[at])
        for reply in sorted(best.replies, key=lambda reply: reply.part.problem.size):
            if reply.part.f.steps[year] % 2 and best.bound + cost > self.bound:
                with reply.part.with_parity(year, round(reply.staff[at]) + 1):
                    other = self._solve(
                        reply.part, best.prices, {}, reply.bound + cost, self.budget
                    )
                cost = min(cost, other - reply.bound)
        return cost

    def _climb(
        self,
        oracle: Oracle,
        prices: Prices,
        rounds: int,
        stride: float,
        best: Sequence[Option] | None,
        value: float,
    ) -> _Round | None:
        """Each round takes the prices that promise the best bound, near the best so far."""
        known: list[Known] = [{} for _ in self.parts]
        for part, option, own in zip(self.parts, best or (), known, strict=False):
            own[option.share] = part.value(option, self.aim.measure, self.budget)
        top: _Round | None = None
        for _ in range(rounds):
            if self.aim.attainable(self.bound) >= value or self.budget.clock.fired:
                break
            each = zip(self.parts, known, strict=True)
            replies = [
                reply for part, own in each if (reply := self._reply(part, prices, oracle, own))
            ]
            if len(replies) < len(self.parts):
                break
            cheapest = sum(_cheapest(own, prices)[0] for own in known)
            latest = _Round(prices, cheapest - self._promise(known, prices, 0)[0], replies)
            self.bound = max(self.bound, latest.bound)
            if top is None or latest.bound > top.bound:
                top = latest
            promised, prices = self._promise(known, top.prices, stride * max(1e-3, *top.prices))
            can_gain = self.aim.attainable(promised) > self.aim.attainable(top.bound)
            if not can_gain or promised - top.bound <= max(
                0.2 * self.aim.gap * abs(promised), 0.02
            ):
                break
        return top

    def _reply(self, part: Part, prices: Prices, oracle: Oracle, known: Known) -> _Reply | None:
        bound = oracle(part, prices, known)
        if bound == math.inf:
            self.bound = math.inf
        if not known:
            return None
        value, staff = _cheapest(known, prices)
        if bound > -math.inf:
            # The next prices are to raise the bound, whatever a search that was cut short found.
            known[staff] -= max(0, value - bound)
        return _Reply(part, staff, value, bound)

    def _promise(self, known: list[Known], centre: Prices, reach: float) -> tuple[float, Prices]:
        """The best mixture of what is known, where posts can be traded at prices near these."""
        joint, years = Joint(self.aim), list(self.aim.ceiling)
        for own in known:
            joint.add_choice((staff, [value]) for staff, value in own.items())
        joint.model.bought = bought = pyo.Var(years, bounds=(0, None))
        lowest = [max(0.0, price - reach) for price in centre]
        for year, price, low in zip(years, centre, lowest, strict=True):
            joint.objective -= low * joint.model.unused[year]
            joint.staff[year] -= bought[year]
            joint.objective += (price + min(reach, DEAREST_POST)) * bought[year]
        box, engine = joint.hand_over(), joint.engine
        point = engine.relax(box, self.budget.clock)
        assert point is not None, "posts can be bought"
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
        bound = self._solve(part, prices, known, math.inf, self.budget)
        if math.isfinite(bound):
            part.floors[self.aim.measure].append((prices, bound))
        return bound

    def _solve(
        self, part: Part, prices: Prices, known: Known, worst: float, budget: Budget
    ) -> float:
        engine, measure = part.f.engine, self.aim.measure
        box = part.aimed_at(part.priced(measure, prices))
        whole = whole_columns(engine, part.fractions)
        _, bound = engine.branch_and_cut(
            box, whole, None, budget, self._close_enough, worst, (), LEAN
        )
        for point in engine.found_on_the_way:
            hold_point(engine, point)
            option = part.note_option(measure)
            value = part.options[option][measure]
            known[option.share] = min(value, known.get(option.share, math.inf))
        return min(bound, worst)


def _cheapest(known: Known, prices: Prices) -> tuple[float, Staff]:
    return min((value + math.fsum(np.multiply(prices, s)), s) for s, value in known.items())
