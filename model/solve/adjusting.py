"""A manual schedule fitted to changed demand, with each choice made in its favour.

What has started stays, and so does every start that still fits. A course with too many sections
only drops some, and one with too few only adds some. Among those choices HiGHS finds the fewest
instructor-years, and then the least work left past the horizon.
"""

import math
from collections import defaultdict
from dataclasses import replace
from datetime import date

from model.changes import changes_between, dated
from model.language_report import Estimate
from model.load import work_left
from model.prepare.estimate import ToAdjust
from model.problem import Offering, Problem
from model.schedule import Start
from model.solve.following_year import following_year
from model.solve.formulation import Expression, Formulation, Slot, WeeklyRoom, left_by_new_starts
from model.solve.objectives import Goal, instructor_years
from model.solve.search.budget import Clock, budget_for
from model.solve.solver import search
from model.staffing import staffed

NODES = 200  # work, not time, so that every machine gives the same estimate
# What the office wrote may bend any other start rule, as it may when it is compared unadjusted.
_NEVER_BENT = {"teaching week", "barred week"}


def adjusted(task: ToAdjust) -> Estimate | None:
    """The schedule that meets the demand. None if that does not fit the weeks open to it."""
    problem = task.problem
    kept = [_that_fit(task, offering) for offering in problem.offerings]
    settled = list(problem.started)
    for offering, own in zip(problem.offerings, kept, strict=True):
        if sum(own.values()) == _sections_left(problem, offering):
            settled += [offering.start(monday, sections) for monday, sections in own.items()]
    unspaced = tuple(replace(o, max_weeks_between_starts=None) for o in problem.offerings)
    fitting = replace(problem, offerings=unspaced, started=tuple(settled))
    starts = _best_starts(_Fitting(fitting, kept, task.adds_from))
    if starts is None:
        return None
    schedule = staffed(problem, starts)
    before = dated(problem, (*task.written, *task.repeated))
    changes = changes_between(before, dated(problem, schedule.starts))
    return Estimate(schedule, tuple(changes), following_year(problem, schedule))


def _sections_left(problem: Problem, offering: Offering) -> float:
    full, half = problem.to_start(offering)
    return full + half / 2


def _that_fit(task: ToAdjust, offering: Offering) -> dict[date, float]:
    """The offering's sections in each week that it can keep."""
    problem, kept = task.problem, {}
    for start in task.to_come:
        if (start.course, problem.year_of(start.monday)) == (offering.course, offering.fiscal_year):
            broken = {r.rule for r in problem.reasons_against_start(offering, start.monday)}
            if not broken or (start in task.written and broken.isdisjoint(_NEVER_BENT)):
                kept[start.monday] = start.sections
    return kept


class _Fitting(Formulation):
    """The plan's own model, in which a course may only add to the starts it has, or drop some.

    A slot's `singles` are its full sections here, and any half section comes on top of them.
    """

    def __init__(
        self, problem: Problem, kept: list[dict[date, float]], adds_from: tuple[date, ...]
    ) -> None:
        self.adds_from = [problem.calendar.week(day) for day in adds_from]
        self.kept = [{problem.calendar.week(day): n for day, n in own.items()} for own in kept]
        super().__init__(problem)

    def is_short(self, index: int) -> bool:
        offering = self.problem.offerings[index]
        return sum(self.kept[index].values()) < _sections_left(self.problem, offering)

    def weeks_to_add_in(self, index: int) -> list[int]:
        """It gives notice as OSI must, and adds in the past only if no later week has room."""
        if not self.is_short(index):
            return []
        problem, kept, offering = self.problem, self.kept[index], self.problem.offerings[index]
        taken = {
            problem.calendar.week(s.monday) for s in problem.started if s.course == offering.course
        }
        weeks = [week for week in super().open_weeks(index) if week not in taken]
        lacking = _sections_left(problem, offering) - sum(kept.values())
        for first in self.adds_from:
            later = [week for week in weeks if week >= first]
            if sum(max(0, offering.max_starts_per_week - kept.get(w, 0)) for w in later) >= lacking:
                return later
        return weeks

    def open_weeks(self, index: int) -> list[int]:
        has_a_choice = any(self.to_start[index])
        return sorted({*self.kept[index], *self.weeks_to_add_in(index)}) if has_a_choice else []

    def most_triples(self, index: int) -> int:
        return 0

    def has_half(self, index: int) -> bool:
        return True

    def count(self, slot: Slot | None) -> Expression:
        return self.singles[slot] + self.halves[slot] if slot else 0

    def sections(self, slot: Slot, full: float, half: float) -> Expression:
        return full * self.singles[slot] + half * self.halves[slot]

    def sections_found(self, slot: Slot) -> float:
        return round(float(self.singles[slot].value)) + round(float(self.halves[slot].value)) / 2

    def count_in_teams(self) -> None:
        """Leaves the staff in persons, since the office may have written any half sections."""

    def keep_within(self, taken: dict[Slot, Expression], room: WeeklyRoom) -> None:
        """Sums each week outright, so that presolve can drop the weeks that no choice touches."""
        held = defaultdict(list)
        for slot, instructors in taken.items():
            for week in self.weeks_held(slot):
                held[week].append(instructors)
        for week, free in room:
            self.require(sum(held[week]) <= free)

    def place_starts(self) -> None:
        for index, weeks in self.weeks_of.items():
            offering, kept = self.problem.offerings[index], self.kept[index]
            to_add_in, (full, half) = self.weeks_to_add_in(index), self.to_start[index]
            most_halves = max(half, sum(1 for sections in kept.values() if sections % 1))
            slots = [(index, week) for week in weeks]
            for slot in slots:
                had = kept.get(slot[1], 0)
                least = had if self.is_short(index) else 0
                most = max(had, offering.max_starts_per_week) if slot[1] in to_add_in else had
                self.singles[slot].setub(math.floor(most))
                self.halves[slot].setub(min(1, most_halves))
                self.require((2 * least, self.sections(slot, 2, 1), 2 * most))
            self.require(sum(self.sections(slot, 2, 1) for slot in slots) == 2 * full + half)
            self.require(sum(self.halves[slot] for slot in slots) <= most_halves)


def _best_starts(f: _Fitting) -> tuple[Start, ...] | None:
    if not f.slots:
        return None if f.contradicted else f.problem.started
    exact = budget_for(f.problem, exact=True, clock=Clock(math.inf))
    budget = replace(exact, nodes=NODES, plain=True)
    fewest = instructor_years(f)
    if not search(f, fewest, budget, warm=False).found:
        return None
    f.require(fewest.expression <= fewest.score(f.schedule()))
    left = work_left(f.problem, f.problem.started) + left_by_new_starts(f)
    if not isinstance(left, int):  # some choice runs past the last year
        search(f, Goal(left, lambda s: work_left(f.problem, s.starts)), budget, warm=True)
    return f.schedule().starts
