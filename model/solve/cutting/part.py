"""One language's part in a search of several: its model, and the options found for it so far."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyomo.core as pyo

from model.problem import Problem
from model.schedule import Schedule
from model.solve.cutting.shortfall import Shortfall
from model.solve.formulation import Expression, Formulation
from model.solve.search.budget import Budget, Clock, budget_for
from model.solve.search.engine import Box, Engine, Mask
from model.solve.solver import TOLERANCE, any_solution, hold_point
from model.unmet import Unmet
from model.variants import as_taught

Measure = Callable[[Shortfall], Expression]
Prices = tuple[float, ...]  # of an instructor, in each year of the ceiling

# These models have few whole variables, and no trouble in finding a solution.
NO_STRONG_BRANCHING = {"mip_pscost_minreliable": 0}
LEAN = {
    **NO_STRONG_BRANCHING,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "presolve": "off",  # it would take out the total staff
}


@dataclass(frozen=True)
class Option:
    share: tuple[int, ...]  # the most staff in each year of the ceiling
    unmet: tuple[Unmet, ...]

    def laid_on(self, problem: Problem, years: Iterable[int]) -> Problem:
        share = dict(zip(years, self.share, strict=True))
        return replace(problem, cut=replace(problem.cut, unmet=self.unmet, share=share))


class Part:
    """Its staff and sections are whole. Its starts may be fractions, until that misleads."""

    def __init__(
        self, problem: Problem, years: Iterable[int], may_leave_out: bool, whole_starts: bool
    ) -> None:
        self.problem, self.years, self.whole_starts = problem, tuple(years), whole_starts
        self.f = f = Shortfall(problem, may_leave_out)
        # Work moves freely between years, so branching on this total closes a bound far sooner.
        f.model.staff_in_all = pyo.Var(domain=pyo.NonNegativeIntegers)
        f.require(f.model.staff_in_all == sum(f.model.teams.values()))
        f.model.twos = pyo.Var(self.years, domain=pyo.Integers)
        f.model.rest = pyo.Var(self.years)
        self.options: dict[Option, dict[Measure, float]] = {}
        # Each says that the measure and the staff, at those prices, come to no less.
        self.floors: dict[Measure, list[tuple[Prices, float]]] = defaultdict(list)
        self.schedules: dict[Option, Schedule | None] = {}
        self._expressions: dict[Measure, Expression] = {}

    @cached_property
    def _starts(self) -> set[int]:
        return set(self.f.placements())

    @property
    def fractions(self) -> set[int]:
        """The ids of the variables that need not be whole here."""
        return set() if self.whole_starts else self._starts

    def expression(self, measure: Measure) -> Expression:
        if measure not in self._expressions:
            self._expressions[measure] = measure(self.f)
        return self._expressions[measure]

    def priced(self, measure: Measure, prices: Prices) -> Expression:
        staff = (price * self.f.staff(y) for price, y in zip(prices, self.years, strict=True))
        return self.expression(measure) + sum(staff)

    @contextmanager
    def with_parity(self, year: int, like: int) -> Iterator[None]:
        """For the block, the year's staff is odd if that number is, and even if it is even."""
        twos, rest = self.f.model.twos[year], self.f.model.rest[year]
        self.f.require(self.f.staff(year) == 2 * twos + rest)
        twos.bounds, rest.bounds = (0, None), (like % 2, like % 2)
        try:
            yield
        finally:
            twos.bounds, rest.bounds = (0, 0), (None, None)

    def staff_found(self) -> tuple[float, ...]:
        return tuple(pyo.value(self.f.staff(year)) for year in self.years)

    def note_option(self, measure: Measure) -> Option:
        """Keeps the option that the variables hold."""
        unmet = tuple(sorted((*self.problem.cut.unmet, *self.f.unmet())))
        option = Option(tuple(map(round, self.staff_found())), unmet)
        known, value = self.options.setdefault(option, {}), pyo.value(self.expression(measure))
        known[measure] = min(round(value, 6), known.get(measure, math.inf))
        return option

    def value(self, option: Option, measure: Measure, budget: Budget) -> float:
        """The measure's least value within the option. It is infinite if that has no plan."""
        known, expression = self.options.setdefault(option, {}), self.expression(measure)
        if measure in known:
            return known[measure]
        if isinstance(expression, int | float) and self.schedules.get(option):
            return known.setdefault(measure, expression)
        engine, f = self.f.engine, self.f
        box = self.aimed_at(expression)
        for year, most in zip(self.years, option.share, strict=True):
            [column] = engine.columns([f.model.teams[year]])
            box = box.below(column, most / f.steps[year])
        for variable, number in f.choosing(option.unmet):
            box = box.at(engine.columns([variable]), number)
        found = self._holds_the_optimum(box, budget)
        return known.setdefault(measure, round(pyo.value(expression), 6) if found else math.inf)

    def leanest(self, measure: Measure, budget: Budget) -> Option | None:
        """An option with as few instructors as can be, which teaches as little as it may."""
        f = self.f
        sections = sum(f.model.taught.values()) + sum(f.model.halved.values())
        box = self.aimed_at(f.total_staff() + sections)
        return self.note_option(measure) if self._holds_the_optimum(box, budget) else None

    def aimed_at(self, objective: Expression) -> Box:
        box, costs, constant = self.f.engine.read(self.f.model.rules, objective)
        self.f.engine.aim(costs, constant)
        return box

    def _holds_the_optimum(self, box: Box, budget: Budget) -> bool:
        engine = self.f.engine
        whole = whole_columns(engine, self.fractions)
        point, _ = engine.branch_and_cut(box, whole, None, budget, TOLERANCE, math.inf, (), LEAN)
        if point is not None:
            hold_point(engine, point)
        return point is not None

    def has_a_schedule(self, option: Option, clock: Clock) -> bool:
        """Whether whole starts keep the option's promise. If not, the starts are whole from now."""
        if option not in self.schedules and (known := self._known_within(option)):
            self.schedules[option] = known
        if option not in self.schedules:
            problem = as_taught(option.laid_on(self.problem, self.years))
            f, budget = Formulation(problem), budget_for(problem, exact=True, clock=clock)
            found = any_solution(f, budget).found
            self.schedules[option] = f.schedule() if found else None
            self.whole_starts |= not found
        return self.schedules[option] is not None

    def _known_within(self, option: Option) -> Schedule | None:
        share = dict(zip(self.years, option.share, strict=True))
        for other, schedule in self.schedules.items():
            fits = schedule and all(schedule.staff[year] <= most for year, most in share.items())
            if fits and other.unmet == option.unmet:
                return schedule
        return None

    def usable(self) -> list[Option]:
        return [option for option in self.options if self.schedules.get(option, True)]


def whole_columns(engine: Engine, fractions: set[int]) -> Mask:
    return np.array([v.is_integer() and id(v) not in fractions for v in engine.variables])


def total_staff(options: Iterable[Option], years: Iterable[int]) -> Mapping[int, int]:
    shares = [option.share for option in options]
    return {year: sum(share[at] for share in shares) for at, year in enumerate(years)}
