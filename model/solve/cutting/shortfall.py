"""The plan's own model, in which a course may teach fewer sections than its demand fills."""

import math
from collections.abc import Iterable, Iterator

import pyomo.core as pyo

from model.metrics import loss_of, weight_of
from model.problem import Problem
from model.schedule import half_team
from model.solve.formulation import Expression, Formulation
from model.staffing import idle_staff_may_pay
from model.unmet import Unmet, Waiting
from model.variants import as_taught


class Shortfall(Formulation):
    """`taught` counts a course's full sections of a year, and `halved` its half section.

    Both are whole even where the starts are not. `loss` is the student-weeks that are left out,
    each weighed by its priority. What the problem's cut leaves out already stays out.
    """

    def __init__(self, problem: Problem, may_leave_out: bool) -> None:
        settled = problem.cut.sections
        waiting = {w.key: w for w in problem.waiting if w.key not in settled}
        keys = ((offering.course, offering.fiscal_year) for offering in problem.offerings)
        self.waiting: dict[int, Waiting] = {}
        if may_leave_out and problem.unmet_demand == "least":
            self.waiting = {i: waiting[key] for i, key in enumerate(keys) if key in waiting}
        self.weights = {i: weight_of(problem, *w.key) for i, w in self.waiting.items()}
        self.settled_loss = loss_of(problem)
        self.loss: Expression = self.settled_loss
        super().__init__(as_taught(problem))

    def has_half(self, index: int) -> bool:
        return super().has_half(index) or (index in self.waiting and self.waiting[index].may_halve)

    def count_in_teams(self) -> None:
        super().count_in_teams()
        split = {half_team(self.offering(slot).team_size) for slot in self.halves}
        if idle_staff_may_pay(self.problem):
            split.add(1)  # whatever a ceiling leaves over
        self.steps = {year: math.gcd(step, *split) for year, step in self.steps.items()}

    def meet_demand(self) -> None:
        model = self.model
        model.taught = pyo.Var(list(self.waiting), domain=pyo.NonNegativeIntegers)
        model.halved = pyo.Var(list(self.waiting), domain=pyo.NonNegativeIntegers)
        model.turned_away = pyo.Var(list(self.waiting), domain=pyo.NonNegativeReals)
        for index, weeks in self.weeks_of.items():
            full, half = self.to_start[index]
            if index in self.waiting:
                full, half = self._may_teach_fewer(index)
            self.require(sum(self.full((index, week)) for week in weeks) == full)
            self.require(sum(self.half((index, week)) for week in weeks) == half)
        for slot, half in self.halves.items():
            self.require(half <= self.count(slot))

    def _may_teach_fewer(self, index: int) -> tuple[Expression, Expression]:
        waiting, model = self.waiting[index], self.model
        full, half, away = model.taught[index], model.halved[index], model.turned_away[index]
        full.setub(self.to_start[index][0])
        half.setub(int(self.has_half(index)))
        left_out = waiting.sections - full - half / 2
        self.require(left_out >= 0)
        self.require(away >= waiting.students - waiting.section_size * (full + half / 2))
        # The first to go has the empty seats. Without this, a fraction of it would cost nothing.
        least = 0.5 if self.has_half(index) else 1
        if waiting.students % 1 or waiting.section_size * least % 1:
            away.domain = pyo.NonNegativeIntegers
        else:
            self.require(away >= waiting.without(least).students / least * left_out)
        self.loss += self.weights[index] * away
        return full, half

    def choosing(self, unmet: Iterable[Unmet]) -> Iterator[tuple[Expression, int]]:
        """The value of each whole variable that leaves just this out."""
        left_out = {(one.course, one.fiscal_year): one.sections for one in unmet}
        for index, waiting in self.waiting.items():
            full, half = divmod(round(2 * (waiting.sections - left_out.get(waiting.key, 0))), 2)
            yield self.model.taught[index], full
            yield self.model.halved[index], half

    def unmet(self) -> tuple[Unmet, ...]:
        """What the variables now leave out."""
        taught, halved = self.model.taught, self.model.halved
        left_out = {
            waiting: waiting.sections - round(taught[i].value) - round(halved[i].value) / 2
            for i, waiting in self.waiting.items()
        }
        return tuple(waiting.without(n) for waiting, n in left_out.items() if n)
