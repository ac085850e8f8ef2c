"""One goal on one formulation, as the arrays that a search works with."""

import math

import numpy as np

from model.schedule import TRIPLE
from model.solve.formulation import Formulation
from model.solve.objectives import Goal
from model.solve.search.budget import Clock
from model.solve.search.engine import Box, Indices, Mask, Vector

NEARLY_WHOLE = 1e-5


class Space:
    """Values are minimised: a goal that maximises has its sign turned.

    The integer columns are `starts`, which place sections in a week, and `totals`, such as a
    year's staff or a course's triples. Starts after `whole_through` may be fractions.
    """

    def __init__(self, f: Formulation, goal: Goal, clock: Clock, whole_through: int) -> None:
        self.f, self.engine, self.clock = f, f.engine, clock
        self.sign = -1 if goal.maximise else 1
        self.box, costs, constant = f.engine.read(f.model.rules, goal.expression)
        self.costs, self.constant = self.sign * costs, self.sign * constant

        variables, calendar = f.engine.variables, f.problem.calendar
        placed = f.placements()
        self.offering, self.week, self.sections, self.length = np.array(
            [placed.get(id(variable), (-1, -1, 0, 0)) for variable in variables]
        ).T
        year_ends = [calendar.weeks(year).stop for year in f.problem.years]
        self.year = np.searchsorted(year_ends, self.week, side="right")
        years = [offering.fiscal_year - f.problem.first_year for offering in f.problem.offerings]
        self.year[self.offering >= 0] = np.take(years, self.offering[self.offering >= 0])
        self.weeks = calendar.weeks(whole_through).stop
        self.sections_to_place = sum(map(sum, f.to_start))

        self.integer: Mask = np.array([variable.is_integer() for variable in variables])
        self.whole: Mask = self.integer & (self.week < self.weeks)
        self.starts: Mask = self.whole & (self.week >= 0)
        self.totals: Mask = self.whole & (self.week < 0)
        self.triples: Mask = self.starts & (self.sections == TRIPLE)
        self.counts_triples = bool(costs[self.totals & (self.sections == TRIPLE)].any())
        self.teams = f.engine.columns(f.model.teams.values())

        # The least difference between two schedules' values, or 0 where there is none.
        self.step = int(goal.whole)
        if goal.whole and self.whole[costs != 0].all():
            self.step = math.gcd(*map(round, costs[costs != 0])) or 1

    def staff(self, point: Vector) -> dict[int, int]:
        years = zip(self.f.steps.items(), point[self.teams], strict=True)
        return {year: step * round(teams) for (year, step), teams in years}

    def with_staff(self, box: Box) -> Box:
        """A box that fixes the staff, with as many whole teams as that staff makes."""
        staff, whole_teams = self.staff(box.lower), self.f.model.whole_teams
        most = [(staff[year] - odd) // size for year, size, odd in whole_teams]
        return box.at(self.engine.columns(whole_teams.values()), most)

    def series(self, box: Box) -> list[Indices]:
        """Each offering's undecided triples, singles and halves, apart and in date order."""
        columns = np.flatnonzero(self.starts & (self.offering >= 0) & (box.lower < box.upper))
        columns = columns[np.argsort(self.week[columns], kind="stable")]
        kinds = (self.offering * (TRIPLE + 1) + self.sections)[columns]
        return [columns[kinds == kind] for kind in np.unique(kinds)]

    def relax(self, box: Box) -> Vector | None:
        return self.engine.relax(box, self.clock)

    def value(self, point: Vector) -> float:
        return exact_dot(self.costs, point) + self.constant

    def attainable(self, value: float) -> float:
        """The first value from this one on that a schedule can have."""
        if not self.step or not math.isfinite(value):
            return value
        return self.constant + self.step * math.ceil((value - self.constant) / self.step - 1e-4)

    def fractional_total(self, point: Vector) -> int | None:
        """The one that weighs most."""
        columns = np.flatnonzero(self.totals & is_fractional(point))
        return int(columns[np.argmax(np.abs(self.costs[columns]))]) if len(columns) else None


def is_fractional(point: Vector) -> Mask:
    return np.abs(point - np.round(point)) > NEARLY_WHOLE


def exact_dot(costs: Vector, point: Vector) -> float:
    """A BLAS product rounds differently on each kind of processor, which could break a tie."""
    used = np.flatnonzero(point)
    return math.fsum((costs[used] * point[used]).tolist())
