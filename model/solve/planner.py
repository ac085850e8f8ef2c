"""Planning one language from end to end: solve, audit, staff the teams, or explain why not."""

from dataclasses import replace

from model.books import alike_if_the_same
from model.ceiling import Allotment, Alone
from model.finishing import finished, untaught
from model.jobs import Job
from model.language_report import Report
from model.problem import Problem
from model.result import Outcome
from model.solve.adjusting import adjusted
from model.solve.chain import solve_chain
from model.solve.cutting.own_limits import (
    Solved,
    as_far_as_the_staff,
    solved,
    uncut,
    within_own_limits,
)
from model.solve.diagnosis import explain_no_plan
from model.solve.following_year import following_year

OUT_OF_TIME = (
    "The search reached its limit before it found a plan. One may well exist. "
    "Raise time_limit_seconds or the effort, and run it again."
)


def explained(problem: Problem, outcome: Outcome) -> Outcome:
    why = explain_no_plan(problem) if outcome.status == "no_plan" else OUT_OF_TIME
    return replace(outcome, explanation=why)


def plan_alone(job: Job) -> Alone:
    """What the language would need if there were no ceiling."""
    problem, outcome = within_own_limits(job.problem, job.standing, as_far_as_the_staff)
    alone = Alone(job.problem, problem, outcome.status, standing=job.standing)
    if outcome.schedule is None:
        return replace(alone, explanation=explained(problem, outcome).explanation)
    otherwise = problem.cut.otherwise
    if otherwise.work_left is None:
        otherwise = uncut(problem, outcome.schedule, job.standing)
    return replace(alone, staff=outcome.schedule.staff, otherwise=otherwise)


def plan_language(job: Job) -> Report:
    if isinstance(job.allotment, Outcome):
        return with_solved_figures(finished(job, job.allotment))
    problem, outcome = _within(job, job.allotment)
    if outcome.schedule is None:
        outcome = explained(problem, outcome)
    return with_solved_figures(finished(replace(job, problem=problem), outcome))


def _within(job: Job, allotment: Allotment | None) -> Solved:
    if allotment and allotment.cut:
        return solved(replace(job.problem, cut=allotment.cut), solve_chain, allotment.schedule)
    problem, outcome = within_own_limits(job.problem, job.standing, solve_chain)
    if not (allotment and outcome.schedule):
        return problem, outcome
    if all(outcome.schedule.staff[year] <= most for year, most in allotment.staff.items()):
        return problem, outcome
    # A stage that does not set the staff has moved some of it to another year.
    return solved(replace(problem, cut=replace(problem.cut, share=allotment.staff)), solve_chain)


def with_solved_figures(report: Report) -> Report:
    """Adds what takes a solver: the year after each plan, and the estimate."""
    job, outcome, manual = report.job, report.outcome, report.job.manual.plan
    if outcome.schedule:
        following = following_year(job.problem, outcome.schedule)
        report = replace(report, outcome=replace(outcome, following_year=following))
    if manual and manual.schedule:
        following = following_year(manual.problem, manual.schedule)
        report = replace(report, manual_following_year=following)
    task, schedule = job.manual.to_adjust, outcome.schedule
    # A schedule that leaves demand untaught saves nothing against one that meets it.
    if task and schedule and not untaught(job.problem, schedule) and (estimate := adjusted(task)):
        fitted = alike_if_the_same(task.problem, estimate.schedule, job.problem, schedule)
        report = replace(report, estimate=replace(estimate, schedule=fitted))
    return report
