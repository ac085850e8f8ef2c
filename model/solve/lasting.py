"""What the lasting goal hands on to the later stages: its staff, and the work that it leaves."""

import math
from dataclasses import replace

import pyomo.core as pyo

from model.load import work_left
from model.problem import Problem
from model.schedule import Schedule
from model.solve import objectives
from model.solve.cascade import fewest_instructor_years
from model.solve.formulation import Formulation
from model.solve.search.budget import LONG_DIVE, Budget, Clock, budget_for
from model.solve.solver import TOLERANCE, search
from model.staffing import staff_cost, without_idle_staff
from model.variants import clean_slate

# Later stages may leave more work than OSI1 did: this share of the last year's teaching, or so
# many instructor-weeks if that is more. A small language needs them to gather even one triple.
WORK_LEFT_TOLERANCE = 0.02
LEAST_TOLERANCE_WEEKS = 50
PIVOTS_TO_GIVE_BACK = 6_000


def tolerance_weeks(problem: Problem) -> float:
    """The extra work that later stages may leave. A later date does not shrink it."""
    last_year = (o for o in problem.offerings if o.fiscal_year == problem.years[-1])
    teaching = sum(o.sections * o.length_weeks * o.team_size for o in last_year)
    return max(LEAST_TOLERANCE_WEEKS, WORK_LEFT_TOLERANCE * teaching)


def keep_what_lasts(f: Formulation, best: Schedule, budget: Budget) -> Schedule:
    """Holds the later stages to OSI1's result, and gives the schedule that they start from."""
    problem, goal = f.problem, objectives.lasting_cost(f)
    spare = tolerance_weeks(problem)
    if published := _published_schedule(f, budget):
        # With half sections OSI1 often ends unproven, and a later search may just do better.
        margins = 2 if any(offering.sections % 1 for offering in problem.offerings) else 1
        allowed = margins * spare / problem.weeks_in_a_year + problem.extra_instructor_years
        if goal.score(published) <= goal.score(best) + allowed + TOLERANCE:
            # It stands, and the tolerance that it has had is not granted again.
            best, spare = published, 0
    best = without_idle_staff(problem, best)
    objectives.work_left_is_held(f, math.floor(work_left(problem, best.starts) + spare + TOLERANCE))
    if problem.extra_instructor_years:
        _allow_extra_years(f, best, budget.clock)
    else:
        f.fix_staff(best)
    return best


def give_back_tolerance(f: Formulation, schedule: Schedule, least: int, clock: Clock) -> Schedule:
    """Takes back the work left that bought nothing, and holds the stages to come to the rest.

    It is a quick search at any effort: a few dives, and no proof.
    """
    problem, goal = f.problem, objectives.less_work_left(f)
    budget = budget_for(replace(problem, effort="quick"), exact=False, clock=clock)
    budget = replace(budget, pivots=PIVOTS_TO_GIVE_BACK, pivots_in_a_dive=LONG_DIVE)
    allowed = [(teams, teams.ub) for teams in f.model.teams.values()]
    for year, teams in f.model.teams.items():
        teams.setub(schedule.staff[year] // f.steps[year])
    if (left := work_left(problem, schedule.starts)) > least:
        objectives.work_left_is_held(f, left)
        f.model.work_left.setlb(0)
        f.start_from(schedule)
        search(f, goal, budget, warm=True)
        schedule = max(schedule, f.schedule(), key=goal.score)
    for teams, most in allowed:
        teams.setub(most)
    objectives.work_left_is_held(f, work_left(problem, schedule.starts))
    return schedule


def _published_schedule(f: Formulation, budget: Budget) -> Schedule | None:
    """The published starts with their cheapest staff, if they still meet demand and the rules."""
    problem = f.problem
    required = sum(o.sections for o in problem.offerings if o.fiscal_year in problem.horizon)
    planned = sum(start.sections for start in (*problem.started, *problem.published))
    if not problem.published or planned != required:
        return None
    f.model.keeps_published = keeps = pyo.Var(bounds=(1, 1))
    for start in problem.published:
        slot = f.slot_of.get((start.course, start.monday))
        f.require(f.count(slot) >= start.count * keeps)
        if start.full and slot in f.halves:
            f.require(f.full(slot) >= start.full * keeps)
    found = search(f, objectives.lasting_cost(f), budget, warm=False).found
    keeps.bounds = 0, 0
    keeps.value = 0
    return f.schedule() if found else None


def _allow_extra_years(f: Formulation, best: Schedule, clock: Clock) -> None:
    """Lets the staff and its cost rise by the extra years. A re-plan grants them only once."""
    problem, extra = f.problem, f.problem.extra_instructor_years
    base: Schedule | None = best
    if problem.as_of:
        budget = budget_for(problem, exact=True, clock=clock)
        afresh = clean_slate(problem)
        base = fewest_instructor_years(Formulation(afresh), budget, None).schedule
        base = base and without_idle_staff(afresh, base)
    total: float = sum(best.staff.values())
    cost = staff_cost(problem, best.staff)
    if base:
        total = max(total, sum(base.staff.values()) + extra)
        cost = max(cost, staff_cost(problem, base.staff) + extra)
    f.model.most_instructor_years.setub(total)
    f.require(objectives.cost_of_staff(f).expression <= cost + TOLERANCE)
