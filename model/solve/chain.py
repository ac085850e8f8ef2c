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

GOALS: dict[Stage, Callable[[Formulation], Goal]] = {
    "osi1": objectives.first_goal,
    "pairs": objectives.back_to_back_pairs,
    "osi2": objectives.turbulence,
    "stability": objectives.published_starts_moved,
    "osi3": objectives.triple_starts,
    "osi4": objectives.least_downtime,
}
SETS_STAFF: frozenset[Stage] = frozenset({"osi1", "osi2", "stability"})


def solve_chain(problem: Problem) -> Outcome:
    """Runs the problem's stages in order. The outcome is neither audited nor explained yet."""
    f = Formulation(problem)
    f.model.most_instructor_years = pyo.Var()
    f.require(f.total_staff() <= f.model.most_instructor_years)
    schedule: Schedule | None = None
    staff_is_settled = False
    chosen: Mapping[int, int] = {}  # OSI1's staff
    least_work_left: int | None = None  # OSI1's, until the tolerance on it is given back
    results = []
    for position, stage in enumerate(problem.stages):
        began = time.perf_counter()
        budget = budget_for(problem, exact=stage in SETS_STAFF)
        if stage == "osi1" or schedule is None:
            # Whatever the first stage is, the cascade is the surest way to a first schedule.
            exact = budget_for(problem, exact=True, clock=budget.clock)
            attempt = fewest_instructor_years(f, exact, schedule)
            if attempt.schedule is None:
                return Outcome("no_plan" if attempt.impossible else "out_of_time")
            schedule = attempt.schedule
        goal = GOALS[stage](f)
        if stage == "osi3":
            tightening.triples_are_counted_week_by_week(f)
        if stage == "osi3" and staff_is_settled:
            tightening.only_whole_triples_fit(f, schedule.staff)
        if stage == "pairs" and "osi1" in problem.stages[:position]:
            attempt = _improve_at_no_cost(f, goal, budget, schedule)
        elif stage != "osi1":
            attempt = _improve(f, goal, budget, schedule)
        schedule = attempt.schedule or schedule
        objective = goal.score(schedule)

        done, to_come = problem.stages[: position + 1], problem.stages[position + 1 :]
        if stage == "osi1" and problem.goal == "lasting":
            schedule = lasting.keep_what_lasts(f, schedule, budget)
            least_work_left = work_left(problem, schedule.starts)
            staff_is_settled = not problem.extra_instructor_years
        else:
            _keep_what_was_won(f, stage, goal, schedule, budget.clock)
        if stage == "osi1":
            chosen = schedule.staff
        last_to_set_staff = stage in SETS_STAFF and SETS_STAFF.isdisjoint(to_come)
        if last_to_set_staff and "osi2" in done and not staff_is_settled:
            schedule, staff_is_settled = _settle_staff(f, budget, schedule, chosen), True
        if least_work_left is not None and set(to_come) <= {"osi4"}:
            schedule = lasting.give_back_tolerance(f, schedule, least_work_left, budget.clock)
            least_work_left = None
        results.append(
            StageResult(
                stage,
                objective / goal.unit,
                None if attempt.bound is None else attempt.bound / goal.unit,
                _status(objective, attempt, budget),
                time.perf_counter() - began,
            )
        )
    assert schedule is not None
    if "osi2" not in problem.stages or _osi1_alone_sets_staff(problem):
        schedule = without_idle_staff(problem, schedule)
    used_extra = bool(chosen) and sum(schedule.staff.values()) > sum(chosen.values())
    return Outcome("planned", schedule, tuple(results), used_extra_years=used_extra)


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
    found = fewest_instructor_years(
        Formulation(lasting.clean_slate(problem)),
        budget_for(problem, exact=True, clock=clock),
        None,
    )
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
