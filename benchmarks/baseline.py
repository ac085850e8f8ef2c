"""The yardstick: the four stages as a plain HiGHS model.

Its load rows are dense, every stage starts cold, the gap is zero and every option is HiGHS's
default. It covers what the benchmark's workloads use: whole sections and no staff limits.
"""

import math
import time
from collections import Counter
from itertools import pairwise
from typing import Any

import highspy

from model.load import weekly_load
from model.problem import Problem
from model.result import Outcome, StageResult
from model.schedule import TRIPLE, Schedule, Start
from model.settings import Stage


def solve_baseline(problem: Problem, stage_seconds: float) -> Outcome:
    """A stage's limit and its reported seconds are CPU time, so a busy machine takes none away."""
    plain = _PlainModel(problem, stage_seconds)
    stages = plain.osi1(), plain.osi2(), plain.osi3(), plain.osi4()
    return Outcome("planned", plain.schedule(), stages)


class _PlainModel:
    def __init__(self, problem: Problem, stage_seconds: float) -> None:
        self.problem, self.stage_seconds = problem, stage_seconds
        self.began = time.process_time()
        self.deadline = math.inf
        self.highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        highs = self.highs
        highs.silent()
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.cbMipInterrupt.subscribe(
            lambda event: event.interrupt(time.process_time() > self.deadline)
        )

        self.offerings = [offering for offering in problem.offerings if offering.sections]
        self.weeks = {offering: problem.start_weeks(offering) for offering in self.offerings}
        self.starts = {
            (offering, week): highs.addIntegral(ub=offering.max_starts_per_week)
            for offering, weeks in self.weeks.items()
            for week in weeks
        }
        team = math.gcd(
            problem.team_size,
            *(offering.team_size for offering in self.offerings),
            *(section.instructors for section in problem.carryover),
        )
        self.staff = {year: team * highs.addIntegral() for year in problem.years}
        for offering, weeks in self.weeks.items():
            highs.addConstr(
                highs.qsum(self.starts[offering, t] for t in weeks) == offering.sections
            )
        carried = weekly_load(problem, ())
        for year, staff in self.staff.items():
            for week in problem.calendar.weeks(year):
                in_class = highs.qsum(
                    offering.team_size * sections
                    for (offering, first), sections in self.starts.items()
                    if first <= week < first + offering.length_weeks
                )
                highs.addConstr(in_class + carried[week] <= staff)
        self.sections: dict[Any, int] = {}
        self.instructors: dict[int, int] = {}
        self.triples: dict[Any, Any] = {}

    def osi1(self) -> StageResult:
        total = self.highs.qsum(self.staff.values())
        bound, proven = self._solve(total, highspy.ObjSense.kMinimize)
        fewest = sum(self.instructors.values())
        self.highs.addConstr(total <= fewest)
        return self._result("osi1", fewest, bound, proven)

    def osi2(self) -> StageResult:
        problem, highs = self.problem, self.highs
        prior = {} if problem.prior_staff is None else {problem.first_year - 1: problem.prior_staff}
        staff, turbulence = prior | self.staff, highs.expr()
        for before, year in pairwise(staff):
            hires, fires = highs.addVariable(), highs.addVariable()
            highs.addConstr(staff[year] - staff[before] <= hires)
            highs.addConstr(staff[before] - staff[year] <= fires)
            turbulence += problem.weight("osi2", year) * (hires + fires)
        bound, proven = self._solve(turbulence, highspy.ObjSense.kMinimize)
        for year, instructors in self.instructors.items():
            highs.addConstr(self.staff[year] == instructors)
        found = prior | self.instructors
        least = sum(
            problem.weight("osi2", b) * abs(found[b] - found[a]) for a, b in pairwise(found)
        )
        return self._result("osi2", least, bound, proven)

    def osi3(self) -> StageResult:
        highs = self.highs
        weight = {o: self.problem.weight("osi3", o.fiscal_year) for o in self.offerings}
        for offering, weeks in self.weeks.items():
            triples = [highs.addIntegral(ub=offering.max_starts_per_week // TRIPLE) for _ in weeks]
            for week, triple in zip(weeks, triples, strict=True):
                highs.addConstr(TRIPLE * triple <= self.starts[offering, week])
            self.triples[offering] = highs.qsum(triples)
            highs.addConstr(self.triples[offering] <= offering.sections // TRIPLE)
        bound, proven = self._solve(
            highs.qsum(weight[offering] * count for offering, count in self.triples.items()),
            highspy.ObjSense.kMaximize,
        )
        won: Counter[Any] = Counter()
        for (offering, _), sections in self.sections.items():
            won[offering] += sections // TRIPLE
        for offering, count in won.items():
            highs.addConstr(self.triples[offering] >= count)
        return self._result("osi3", sum(weight[o] * n for o, n in won.items()), bound, proven)

    def osi4(self) -> StageResult:
        problem = self.problem
        worth = {
            (o, week): problem.weight("osi4", o.fiscal_year)
            * min(1, (problem.calendar.weeks(o.fiscal_year)[-1] - week) / o.length_weeks)
            for o, week in self.starts
        }
        bound, proven = self._solve(
            self.highs.qsum(worth[slot] * sections for slot, sections in self.starts.items()),
            highspy.ObjSense.kMaximize,
        )
        best = sum(worth[slot] * sections for slot, sections in self.sections.items())
        return self._result("osi4", best, bound, proven)

    def schedule(self) -> Schedule:
        starts = (
            Start(self.problem.calendar.monday(week), o.course, count, o.length_weeks, o.team_size)
            for (o, week), count in self.sections.items()
            if count
        )
        return Schedule(tuple(sorted(starts)), self.instructors)

    def _solve(self, objective: Any, sense: highspy.ObjSense) -> tuple[float, bool]:
        """A stage that finds no schedule in its time keeps the last stage's."""
        highs = self.highs
        highs.setObjective(objective, sense)
        highs.clearSolver()
        self.deadline = self.began + self.stage_seconds
        highs.run()
        info, solution = highs.getInfo(), highs.getSolution()
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            values = solution.col_value
            self.sections = {slot: round(values[x.index]) for slot, x in self.starts.items()}
            self.instructors = {year: round(x.evaluate(values)) for year, x in self.staff.items()}
        return info.mip_dual_bound, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def _result(self, stage: Stage, objective: float, bound: float, proven: bool) -> StageResult:
        # HiGHS looks at the limit only now and then. The overrun is not charged to the baseline.
        seconds = min(time.process_time() - self.began, self.stage_seconds)
        self.began = time.process_time()
        return StageResult(stage, objective, bound, "optimal" if proven else "time_limit", seconds)
