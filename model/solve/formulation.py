"""The institute's rules as a Pyomo model, one function a rule."""

import math
from collections import defaultdict
from dataclasses import replace
from datetime import date
from typing import Any

import pyomo.environ as pyo

from model.problem import Offering, Problem
from model.schedule import Schedule, Start, half_team, section_teams

Expression = Any  # Pyomo has no type hints
Slot = tuple[int, int]  # an offering's position in the problem, and a teaching week


class Formulation:
    """`full` and `half` count the new sections that start in each slot.

    A slot exists only where the calendar allows a start, which is the thesis's START.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = model = pyo.ConcreteModel()
        self.weeks_of = {
            index: problem.start_weeks(offering) if any(problem.to_start(offering)) else []
            for index, offering in enumerate(problem.offerings)
        }
        self.slots = [(index, week) for index, weeks in self.weeks_of.items() for week in weeks]
        self.slot_of = {self.key(slot): slot for slot in self.slots}
        left = [problem.to_start(offering) for offering in problem.offerings]
        model.full = pyo.Var(
            self.slots, domain=pyo.NonNegativeIntegers, bounds=lambda _, i, t: (0, left[i][0])
        )
        model.half = pyo.Var(
            [slot for slot in self.slots if left[slot[0]][1]],
            domain=pyo.NonNegativeIntegers,
            bounds=(0, 1),
        )
        model.teams = pyo.Var(problem.years, domain=pyo.NonNegativeIntegers)
        model.pairs = pyo.Var(pyo.Any, dense=False, domain=pyo.NonNegativeIntegers)
        model.rules = pyo.ConstraintList()
        self.contradicted = False  # by a rule that has no variable left in it

        required_sections_start_in_their_year(self)
        starts_per_week_are_limited(self)
        pinned_starts_are_kept(self)
        staff_covers_every_week(self)
        staff_stays_within_its_limits(self)

    def require(self, relation: Expression) -> None:
        if isinstance(relation, bool):
            self.contradicted |= not relation
        else:
            self.model.rules.add(relation)

    def offering(self, slot: Slot) -> Offering:
        return self.problem.offerings[slot[0]]

    def key(self, slot: Slot) -> tuple[str, date]:
        return self.offering(slot).course, self.problem.calendar.monday(slot[1])

    def full(self, slot: Slot | None) -> Expression:
        return self.model.full[slot] if slot else 0

    def half(self, slot: Slot | None) -> Expression:
        return self.model.half[slot] if slot and slot in self.model.half else 0

    def count(self, slot: Slot | None) -> Expression:
        return self.full(slot) + self.half(slot)

    def instructors(self, slot: Slot) -> Expression:
        team = self.offering(slot).team_size
        return team * self.full(slot) + half_team(team) * self.half(slot)

    def staff(self, year: int) -> Expression:
        return hiring_step(self.problem, year) * self.model.teams[year]

    def total_staff(self) -> Expression:
        return sum(self.staff(year) for year in self.problem.years)

    def schedule(self) -> Schedule:
        """The schedule that the variables now hold."""
        starts = list(self.problem.started)
        for (course, monday), slot in self.slot_of.items():
            offering = self.offering(slot)
            sections = round(pyo.value(self.full(slot))) + round(pyo.value(self.half(slot))) / 2
            if sections:
                starts.append(
                    Start(monday, course, sections, offering.length_weeks, offering.team_size)
                )
        paired = {key: round(pairs.value) for key, pairs in self.model.pairs.items()}
        starts = [replace(s, paired=paired.get((s.course, s.monday), 0)) for s in starts]
        staff = {year: round(pyo.value(self.staff(year))) for year in self.problem.years}
        return Schedule(tuple(sorted(starts)), staff)

    def start_from(self, schedule: Schedule) -> None:
        starts = {(start.course, start.monday): start for start in schedule.starts}
        for key, slot in self.slot_of.items():
            start = starts.get(key)
            self.model.full[slot].value = start.full if start else 0
            if slot in self.model.half:
                self.model.half[slot].value = start.count - start.full if start else 0
        for key, pairs in self.model.pairs.items():
            pairs.value = starts[key].paired if key in starts else 0
        for year, instructors in schedule.staff.items():
            step = hiring_step(self.problem, year)
            self.model.teams[year].set_value(instructors // step, skip_validation=True)


def hiring_step(problem: Problem, year: int) -> int:
    """Staff comes in whole teams, unless a half section or a given staff splits one."""
    sizes = {section.instructors for section in problem.carryover}
    courses: list[Offering | Start] = [*problem.offerings, *problem.started]
    for taught in courses:
        if taught.sections:
            sizes.update(section_teams(1 + taught.sections % 1, taught.team_size))
    sizes = sizes or {problem.team_size}
    return math.gcd(*sizes, problem.fixed_staff.get(year, 0), problem.hired_staff.get(year, 0))


def required_sections_start_in_their_year(f: Formulation) -> None:
    """Each course's required sections start within their fiscal year."""
    for index, weeks in f.weeks_of.items():
        full, half = f.problem.to_start(f.problem.offerings[index])
        f.require(sum(f.full((index, week)) for week in weeks) == full)
        f.require(sum(f.half((index, week)) for week in weeks) == half)


def starts_per_week_are_limited(f: Formulation) -> None:
    """Only so many sections of one course start in a week."""
    for slot in f.slots:
        most = f.offering(slot).max_starts_per_week
        f.model.full[slot].setub(min(most, f.model.full[slot].ub))
        if slot in f.model.half:
            f.require(f.count(slot) <= most)


def pinned_starts_are_kept(f: Formulation) -> None:
    """A pinned or frozen start stays in its week."""
    for pin in f.problem.pins:
        slot = f.slot_of.get((pin.course, pin.monday))
        f.require(f.count(slot) >= pin.count)
        f.require(f.full(slot) >= pin.full)


def staff_covers_every_week(f: Formulation) -> None:
    """A year's staff is at least its busiest week, carry-over included.

    Each week's load is the week before's, plus what starts, less what has ended.
    """
    problem, calendar = f.problem, f.problem.calendar
    change: dict[int, Expression] = defaultdict(int)

    def hold(instructors: Expression, first_week: int, length: int) -> None:
        change[first_week] += instructors
        change[first_week + length] -= instructors

    for section in problem.carryover:
        hold(section.instructors, 0, section.weeks_remaining)
    for start in problem.started:
        hold(start.instructors, calendar.week(start.monday), start.length_weeks)
    for slot in f.slots:
        hold(f.instructors(slot), slot[1], f.offering(slot).length_weeks)

    f.model.busy = busy = pyo.Var(pyo.NonNegativeIntegers, dense=False, bounds=(0, None))
    for year in problem.years:
        for week in calendar.weeks(year):
            f.require(busy[week] == (busy[week - 1] if week else 0) + change[week])
            f.require(busy[week] <= f.staff(year))


def staff_stays_within_its_limits(f: Formulation) -> None:
    """A year's staff is no less than those already hired, and keeps to its cap or fixed number."""
    problem = f.problem
    for year in problem.years:
        f.require(f.staff(year) >= problem.hired_staff.get(year, 0))
        if year in problem.max_staff:
            f.require(f.staff(year) <= problem.max_staff[year])
        if year in problem.fixed_staff:
            f.require(f.staff(year) == problem.fixed_staff[year])
