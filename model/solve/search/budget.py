"""How much work a stage may do. Work stops a search at the same point on any machine."""

import time
from dataclasses import dataclass, replace
from functools import partial

from model.problem import Problem
from model.schedule import TRIPLE

UNLIMITED = 2**31 - 1
LONG_DIVE = 4_000  # simplex iterations
FEW_OFFERINGS = 6  # with room for a triple; a proof for more seldom ends
SAFETY_NET_SECONDS = {"quick": 120, "default": 300, "prove": 3600}


class Clock:
    """The safety net of one stage. All its solves share it, so no firing goes unreported."""

    def __init__(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds
        self.fired = False

    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())


@dataclass(frozen=True)
class Budget:
    clock: Clock
    pivots: int  # simplex iterations for further dives; all goals but triples get a third
    columns: int  # branch and cut takes on the whole stage if no more starts are undecided,
    sections: int  # or if there are no more sections to place, and a count is worth it
    nodes: int  # of each branch and cut
    gap: float  # a schedule this close to the bound, as a share of its objective, is not polished
    near: float = 0  # one this close, in the objective's own units, ends the search unproven
    sections_to_prove: int = 0  # with no more to place, a proof is sought, even within the gap
    pivots_in_a_dive: int = UNLIMITED
    restated: bool = False  # branch and cut works on running totals
    plain: bool = False  # HiGHS alone searches, with all its own heuristics


def budget_for(problem: Problem, exact: bool, clock: Clock | None = None) -> Budget:
    """The budget of one stage. An `exact` one gets the whole model and no gap at any effort."""
    clock = clock or Clock(problem.time_limit_seconds or SAFETY_NET_SECONDS[problem.effort])
    whole_model = partial(Budget, clock, columns=UNLIMITED, sections=UNLIMITED, gap=0.0)
    if problem.effort == "prove":
        return whole_model(pivots=0 if exact else 100_000, nodes=UNLIMITED)
    if exact:
        # A node takes longer the more courses and years there are.
        nodes = 20_000 // max(1, sum(bool(offering.sections) for offering in problem.offerings))
        return whole_model(pivots=0, nodes=nodes)
    if problem.effort == "quick":
        return Budget(clock, pivots=0, columns=0, sections=0, nodes=0, gap=0.02)
    sections = sum(offering.sections for offering in problem.offerings)
    pivots = min(30_000, max(8_000, round(200 * sections)))
    usual = Budget(clock, pivots, columns=200, sections=60, nodes=20, gap=0.002)
    halves = any(offering.sections % 1 for offering in problem.offerings)
    if problem.goal == "horizon" and not (halves or problem.weeks_out_of_class):
        with_triples = sum(offering.sections >= TRIPLE for offering in problem.offerings)
        return replace(usual, sections_to_prove=60 if with_triples <= FEW_OFFERINGS else 20)
    # Less idle time is left to move starts into, so dives run longer and a bound is seldom met.
    return replace(usual, pivots_in_a_dive=LONG_DIVE, sections_to_prove=20, restated=halves)
