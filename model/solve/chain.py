"""The solve chain: each stage starts from the last schedule and keeps what the others won."""

import math
import time
from collections.abc import Callable, Mapping

import pyomo.core as pyo

from model.load import work_left
from model.problem import Problem
from model.result import Outcome, StageResult, StageStatus
from model.schedule import Schedule
from model.settings import Stage
from model.solve import lasting, objectives, tightening
from model.solve.cascade import Attempt, fewest_instructor_years
from model.solve.formulation import Formulation
from model.solve.objectives import Goal
from model.solve.search.budget import Budget, Clock, budget_for
from model.solve.solver import TOLERANCE, search
from model.staffing import without_idle_staff
from model.variants import as_taught, clean_slate

GOALS: dict[Stage, Callable[[Formulation], Goal]] = {
    "osi1": objectives.first_goal,
    "pairs": objectives.back_to_back_pairs,
    "osi2": objectives.turbulence,
    "stability": objectives.published_starts_moved,
    "osi3": objectives.triple_starts,
    "osi4": objectives.least_downtime,
}
SETS_STAFF: frozenset[Stage] = frozenset({"osi1", "osi2", "stability"})


def solve_chain(problem: Problem, known: Schedule | None = None) -> Outcome:
    """Runs the problem's stages in order. The outcome is neither audited nor explained yet.

    It teaches what the problem's cut leaves. `known` is any schedule that keeps all its rules.
    """
    problem = as_taught(problem)
    chain = _Chain(problem)
    schedule: Schedule | None = None
    results = []
    for stage in problem.stages:
        began = time.perf_counter()
        budget = budget_for(problem, exact=stage in SETS_STAFF)
        if stage == "osi1" or schedule is None:
            # Whatever the first stage is, the cascade is the surest way to a first schedule.
            exact = budget_for(problem, exact=True, clock=budget.clock)
            attempt = fewest_instructor_years(chain.f, exact, schedule or known)
            if attempt.schedule is None:
                return Outcome("no_plan" if attempt.impossible else "out_of_time")
            schedule = attempt.schedule
        goal = GOALS[stage](chain.f)
        if stage != "osi1":
            attempt = chain.improve(stage, goal, budget, schedule)
        best = attempt.schedule or schedule
        objective = goal.score(best)
        schedule = chain.hand_on(stage, goal, budget, best)
        result = StageResult(
            stage=stage,
            objective=objective / goal.unit,
            bound=None if attempt.bound is None else attempt.bound / goal.unit,
            status=_status(objective, attempt, budget),
            seconds=time.perf_counter() - began,
        )
        results.append(result)
    assert schedule is not None
    if "osi2" not in problem.stages or _osi1_alone_sets_staff(problem):
        schedule = without_idle_staff(problem, schedule)
    used_extra = bool(chain.chosen) and sum(schedule.staff.values()) > sum(chain.chosen.values())
    return Outcome("planned", schedule, tuple(results), used_extra_years=used_extra)


class _Chain:
    """The model, and what the stages so far have decided."""

    def __init__(self, problem: Problem) -> None:
        self.f = f = Formulation(problem)
        f.model.most_instructor_years = pyo.Var()
        f.require(f.total_staff() <= f.model.most_instructor_years)
        self.done: set[Stage] = set()
        self.staff_is_settled = False
        self.chosen: Mapping[int, int] = {}  # OSI1's staff
        self.least_work_left: int | None = None  # OSI1's, until its tolerance is given back

    def improve(self, stage: Stage, goal: Goal, budget: Budget, last: Schedule) -> Attempt:
        """Searches for the goal of any stage but OSI1."""
        if stage == "osi3" and self.staff_is_settled:
            tightening.only_whole_triples_fit(self.f, last.staff)
        if stage == "pairs" and "osi1" in self.done:
            return _improve_at_no_cost(self.f, goal, budget, last)
        return _improve(self.f, goal, budget, last)

    def hand_on(self, stage: Stage, goal: Goal, budget: Budget, schedule: Schedule) -> Schedule:
        """Holds the stages to come to what this one won, and gives the schedule they start from."""
        f, problem = self.f, self.f.problem
        self.done.add(stage)
        to_come = set(problem.stages) - self.done
        if stage == "osi1" and problem.goal == "lasting":
            schedule = lasting.keep_what_lasts(f, schedule, budget)
            self.least_work_left = work_left(problem, schedule.starts)
            self.staff_is_settled = not problem.extra_instructor_years
        else:
            _keep_what_was_won(f, stage, goal, schedule, budget.clock)
        if stage == "osi1":
            self.chosen = schedule.staff
        last_to_set_staff = stage in SETS_STAFF and SETS_STAFF.isdisjoint(to_come)
        if last_to_set_staff and "osi2" in self.done and not self.staff_is_settled:
            schedule = _settle_staff(f, budget, schedule, self.chosen)
            self.staff_is_settled = True
        if self.least_work_left is not None and to_come <= {"osi4"}:
            schedule = lasting.give_back_tolerance(f, schedule, self.least_work_left, budget.clock)
            self.least_work_left = None
        return schedule


def _osi1_alone_sets_staff(problem: Problem) -> bool:
    first = next(stage for stage in problem.stages if stage in ("osi1", "osi2"))
    return problem.goal == "lasting" and first == "osi1" and not problem.extra_instructor_years


def _improve(f: Formulation, goal: Goal, budget: Budget, last: Schedule) -> Attempt:
    f.start_from(last)
    result = search(f, goal, budget, warm=True)
    found = f.schedule()
    gain = goal.score(found) - goal.score(last)
    return Attempt(found if (gain if goal.maximise else -gain) > TOLERANCE else last, result.bound)


def _improve_at_no_cost(f: Formulation, goal: Goal, budget: Budget, last: Schedule) -> Attempt:
    """Extra instructor-years are for smoothing the staff, so this search may not spend them."""
    held = [(f.model.most_instructor_years, sum(last.staff.values()))]
    if f.problem.goal == "lasting":
        # The same total in other years would cost more in hiring and letting go.
        f.start_from(last)
        held = [(teams, teams.value) for teams in f.model.teams.values()]
    allowed = [variable.ub for variable, _ in held]
    for variable, most in held:
        variable.setub(most)
    attempt = _improve(f, goal, budget, last)
    for (variable, _), most in zip(held, allowed, strict=True):
        variable.setub(most)
    return attempt


def _keep_what_was_won(
    f: Formulation, stage: Stage, goal: Goal, schedule: Schedule, clock: Clock
) -> None:
    won = goal.score(schedule)
    if stage == "osi1":
        f.model.most_instructor_years.setub(_instructor_years_allowed(f.problem, won, clock))
    elif stage == "osi3":
        objectives.triples_are_kept(f, schedule)
    elif goal.maximise:
        f.require(goal.expression >= won - (0 if goal.whole else TOLERANCE))
    else:
        f.require(goal.expression <= won)


def _instructor_years_allowed(problem: Problem, fewest: float, clock: Clock) -> float:
    if problem.as_of is None or not problem.extra_instructor_years:
        return fewest + problem.extra_instructor_years
    # The past may hold extra years already. Counting from a clean slate grants them only once.
    budget = budget_for(problem, exact=True, clock=clock)
    found = fewest_instructor_years(Formulation(clean_slate(problem)), budget, None)
    # A search that was cut short has only a bound, and a bound never grants too much.
    return max(fewest, (found.bound or 0) + problem.extra_instructor_years)


def _settle_staff(
    f: Formulation, budget: Budget, schedule: Schedule, chosen: Mapping[int, int]
) -> Schedule:
    """Fixes each year's staff, having first given back extra years that bought nothing."""
    if f.problem.goal == "lasting":
        if schedule.staff != chosen:
            goal = objectives.cost_of_staff(f) if chosen else objectives.lasting_cost(f)
            schedule = _improve(f, goal, budget, schedule).schedule or schedule
    elif f.problem.extra_instructor_years or not chosen:
        fewest = _improve(f, objectives.instructor_years(f), budget, schedule)
        schedule = fewest.schedule or schedule
    f.fix_staff(schedule)
    return schedule


def _status(objective: float, attempt: Attempt, budget: Budget) -> StageStatus:
    # A search that the clock cut short may differ from run to run, so that is always said.
    if budget.clock.fired:
        return "time_limit"
    gap = math.inf if attempt.bound is None else abs(objective - attempt.bound)
    if gap <= 10 * TOLERANCE:
        return "optimal"
    near = attempt.staff_is_proven or gap <= budget.gap * abs(objective)
    return "within_gap" if near else "work_limit"
