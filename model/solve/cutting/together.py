"""The search for one option in each language that together best meet an aim."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from model.solve.cutting.joint import Aim, Joint, aim_measures
from model.solve.cutting.part import (
    NO_STRONG_BRANCHING,
    Option,
    Part,
    total_staff,
    whole_columns,
)
from model.solve.cutting.pricing import Pricing
from model.solve.search.budget import UNLIMITED, budget_for
from model.solve.search.engine import OutOfTime
from model.solve.solver import TOLERANCE, hold_point

MOST_IN_ONE_MODEL = 3  # languages, or any number if they have no more slots than this:
MOST_SLOTS_IN_ONE_MODEL = 500
# Which languages, counting from the largest, are searched afresh beside the others' options.
CORES = ((), (0, 1), (2, 3, 4), (0, 2), (1, 3, 4), (5, 6, 7), (0, 3), (1, 2, 5), (4, 8, 9))
PATIENCE = 3  # cores in a row that gain nothing
WORK_ON_A_CORE = 400_000  # nodes times slots
WORK_ON_THE_WHOLE = 3_000_000


@dataclass(frozen=True)
class Found:
    options: tuple[Option, ...] | None
    value: float
    bound: float  # infinite where it is proven that there are none

    @property
    def is_proven(self) -> bool:
        return self.bound >= self.value - 10 * TOLERANCE


def fits_one_model(parts: Sequence[Part]) -> bool:
    if any(part.problem.effort == "prove" for part in parts):
        return True
    return len(parts) <= MOST_IN_ONE_MODEL or _slots(parts) <= MOST_SLOTS_IN_ONE_MODEL


def _slots(parts: Sequence[Part]) -> int:
    return sum(len(part.f.slots) for part in parts)


def best_together(parts: Sequence[Part], aim: Aim, *starts: Sequence[Option] | None) -> Found:
    """The best options, each with a schedule. Of equals, the first of `starts` stays."""
    if any(part.f.contradicted for part in parts):
        return Found(None, math.inf, math.inf)
    search = _Together(parts, aim)
    for start in filter(None, starts):
        search.offer(start)
    with suppress(OutOfTime):
        search.run()
    return Found(search.best, search.value, min(search.value, aim.attainable(search.bound)))


def value_of(parts: Sequence[Part], aim: Aim, options: Sequence[Option]) -> float:
    """Infinite if they are above the ceiling, or any has no schedule."""
    search = _Together(parts, aim)
    search.offer(options)
    return search.value


class _Together:
    def __init__(self, parts: Sequence[Part], aim: Aim) -> None:
        self.parts, self.aim = parts, aim
        self.largest = sorted(parts, key=lambda part: -part.problem.size)
        self.budget = budget_for(self.largest[0].problem, exact=True)
        self.best: tuple[Option, ...] | None = None
        self.value, self.bound = math.inf, -math.inf

    def offer(self, options: Sequence[Option]) -> None:
        value = self.aim.rise_to(total_staff(options, self.aim.ceiling))
        if value >= self.value or self._broken_promises(options):
            return
        each = list(zip(self.parts, options, strict=True))
        value += sum(part.value(option, self.aim.measure, self.budget) for part, option in each)
        if value < self.value - 10 * TOLERANCE:
            self.best, self.value = tuple(options), value

    def _broken_promises(self, options: Sequence[Option]) -> list[Part]:
        each = zip(self.parts, options, strict=True)
        return [part for part, option in each if not part.has_a_schedule(option, self.budget.clock)]

    def _is_within(self, gap: float) -> bool:
        left = self.value - self.aim.attainable(self.bound)
        return self.bound == math.inf or (
            self.best is not None and left <= gap * abs(self.value) + 10 * TOLERANCE
        )

    def run(self) -> None:
        if len(self.parts) > MOST_IN_ONE_MODEL:
            self._search_in_pieces()
        if fits_one_model(self.parts) and not self._is_within(0):
            self.bound = max(self.bound, self._solve(self.parts, WORK_ON_THE_WHOLE))
        if self.best is None and self.bound < math.inf:
            # With nothing to fall back on, only the clock ends the search.
            self.bound = max(self.bound, self._solve(self.parts, UNLIMITED, any_will_do=True))

    def _search_in_pieces(self) -> None:
        """Prices give the options and the bound. Then a few languages at a time are searched."""
        aim = self.aim
        pricing = Pricing(self.parts, aim, self.budget)
        if not aim.holds:
            pricing.run(self.best, self.value)
        self.bound, in_vain = pricing.bound, 0
        for ranks in CORES:
            if self._is_within(aim.gap) or in_vain == PATIENCE:
                return
            before = self.value
            self._solve([self.largest[r] for r in ranks if r < len(self.largest)], WORK_ON_A_CORE)
            in_vain = in_vain + 1 if ranks and self.value == before else 0
            if not (ranks or aim.holds) and self.best and not self._is_within(aim.gap):
                pricing.sharpen(self.value * (1 - aim.gap), self.value)
                self.bound = pricing.bound

    def _solve(self, core: Sequence[Part], work: int, any_will_do: bool = False) -> float:
        """Gives a bound on what the core can do. A language whose fractions mislead joins it."""
        while True:
            were_whole = [part for part in core if part.whole_starts]
            options, bound = self._joint_optimum(core, work, any_will_do)
            broken = self._broken_promises(options) if options else []
            if options and not broken:
                self.offer(options)
            if all(part in were_whole for part in broken):
                return bound
            core = [*core, *(part for part in broken if part not in core)]

    def _joint_optimum(
        self, core: Sequence[Part], work: int, any_will_do: bool
    ) -> tuple[list[Option] | None, float]:
        aim, joint, choices = self.aim, Joint(self.aim), {}
        for part in self.parts:
            if part in core:
                joint.add_model(part)
            elif own := self._choices(part):
                taken = joint.add_choice((option.share, values) for option, values in own.items())
                choices[part] = list(zip(own, taken, strict=True))
            else:
                return None, -math.inf
        box, engine = joint.hand_over(), joint.engine
        whole = whole_columns(engine, set().union(*(part.fractions for part in core)))
        is_unlimited = UNLIMITED in (work, self.budget.nodes)
        if self.largest[0].problem.effort == "quick":
            work = min(work, WORK_ON_A_CORE)
        nodes = UNLIMITED if is_unlimited else work // max(200, _slots(core))
        budget = replace(self.budget, nodes=nodes, gap=1.0 if any_will_do else 0.0)
        worst = self.value - (0.5 * aim.step or 10 * TOLERANCE)
        options: dict[str, object] = {**NO_STRONG_BRANCHING}
        if len(core) < len(self.parts) and self.bound > -math.inf:
            options["objective_target"] = aim.attainable(self.bound) * (1 + aim.gap) + TOLERANCE
        point, bound = engine.branch_and_cut(
            box, whole, None, budget, 0.99 * aim.step or TOLERANCE, worst, (), options
        )
        bound = min(bound, self.value)
        if point is None:
            return None, bound
        hold_point(engine, point)
        chosen = {p: max(own, key=lambda each: each[1].value)[0] for p, own in choices.items()}
        return [chosen.get(part) or part.note_option(aim.measure) for part in self.parts], bound

    def _choices(self, part: Part) -> dict[Option, list[float]]:
        """The options that were found for this aim's first measure, with their values."""
        measures = aim_measures(self.aim)
        first = self.aim.holds[0][0] if self.aim.holds else self.aim.measure
        valued = {
            option: [part.value(option, measure, self.budget) for measure in measures]
            for option in part.usable()
            if first in part.options[option]
        }
        return {option: values for option, values in valued.items() if max(values) < math.inf}
