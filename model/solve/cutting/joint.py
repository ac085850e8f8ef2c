"""The model that ties the languages together: each year's staff, in all, against the ceiling."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import pyomo.core as pyo

from model.solve.cutting.part import Measure, Part
from model.solve.formulation import Expression
from model.solve.search.engine import Box, Engine


@dataclass(frozen=True)
class Aim:
    """The least of a measure over all the languages, plus any rise of the ceiling."""

    measure: Measure
    ceiling: Mapping[int, int]
    rise: Literal["none", "even", "by year"] = "none"
    rise_within: tuple[int, int | None] = (0, None)
    holds: tuple[tuple[Measure, float], ...] = ()  # what earlier aims have won
    step: float = 0  # the least difference between two values, where there is one
    gap: float = 0  # near enough to the bound, in a run too large to prove

    def rise_to(self, staff: Mapping[int, int]) -> float:
        """What this staff adds to the value. It is infinite if the staff is not allowed."""
        over = [staff[year] - most for year, most in self.ceiling.items()]
        if self.rise == "none":
            return 0 if max(over, default=0) <= 0 else math.inf
        rises = [max(self.rise_within[0], one) for one in over]
        return max(rises, default=0) if self.rise == "even" else sum(rises)

    def attainable(self, bound: float) -> float:
        if not (self.step and math.isfinite(bound)):
            return bound
        return self.step * math.ceil(bound / self.step - 1e-4)


class Joint:
    """A language comes in with its whole model, or as a choice among some of its options."""

    def __init__(self, aim: Aim) -> None:
        self.aim, self.engine = aim, Engine()
        self.model = model = pyo.ConcreteModel()
        model.rules = pyo.ConstraintList()
        model.chosen = pyo.VarList(domain=pyo.Binary)
        model.unused = pyo.Var(list(aim.ceiling), bounds=(0, None))
        model.rise = pyo.VarList(domain=pyo.Integers, bounds=aim.rise_within)
        self.parts: list[Part] = []
        self.staff: dict[int, Expression] = dict.fromkeys(aim.ceiling, 0)
        self.objective: Expression = 0
        self._held: list[Expression] = [0] * len(aim.holds)

    def add_model(self, part: Part) -> None:
        aim = self.aim
        self.parts.append(part)
        values = [part.expression(measure) for measure in aim_measures(aim)]
        self._add([part.f.staff(year) for year in aim.ceiling], values)
        for prices, floor in part.floors[aim.measure]:
            self.require(part.priced(aim.measure, prices) >= floor - 1e-4 * (1 + abs(floor)) ** 0.5)

    def add_choice(
        self, choices: Iterable[tuple[Sequence[float], Sequence[float]]]
    ) -> list[Expression]:
        """Each choice is a staff and its values. Gives the variable that takes each."""
        taken = []
        for staff, values in choices:
            taken.append(take := self.model.chosen.add())
            self._add([take * n for n in staff], [take * value for value in values])
        self.require(sum(taken) == 1)
        return taken

    def _add(self, staff: Sequence[Expression], values: Sequence[Expression]) -> None:
        for year, instructors in zip(self.aim.ceiling, staff, strict=True):
            self.staff[year] += instructors
        self.objective += values[0]
        self._held = [held + value for held, value in zip(self._held, values[1:], strict=True)]

    def require(self, relation: Expression) -> None:
        if not isinstance(relation, bool):
            self.model.rules.add(relation)

    def hand_over(self) -> Box:
        """Adds the rules on the whole, and aims the engine."""
        aim, model = self.aim, self.model
        even: Expression = model.rise.add() if aim.rise == "even" and aim.ceiling else 0
        for year, most in aim.ceiling.items():
            rise: Expression = model.rise.add() if aim.rise == "by year" else even
            self.require(self.staff[year] + model.unused[year] - rise == most)
        for held, (_, won) in zip(self._held, aim.holds, strict=True):
            self.require(held <= won + 1e-5)
        each = [rule for part in self.parts for rule in part.f.model.rules.values()]
        rules = dict(enumerate([*each, *model.rules.values()], start=1))
        self.objective += sum(model.rise.values())
        box, costs, constant = self.engine.read(rules, self.objective)
        self.engine.aim(costs, constant)
        return box


def aim_measures(aim: Aim) -> list[Measure]:
    """The aim's own measure, and then those that it holds."""
    return [aim.measure, *(measure for measure, _ in aim.holds)]
