"""Planning one language from end to end: solve, audit, staff the teams, or explain why not."""

from dataclasses import replace

from model.books import alike_if_the_same
from model.finishing import finished, untaught
from model.jobs import Job
from model.language_report import Report
from model.problem import Problem
from model.result import Outcome
from model.solve.adjusting import adjusted
from model.solve.chain import solve_chain
from model.solve.diagnosis import explain_no_plan
from model.solve.following_year import following_year
from model.solve.loosening import giving_way

OUT_OF_TIME = (
    "The search reached its limit before it found a plan. One may well exist. "
    "Raise time_limit_seconds or the effort, and run it again."
)


def explained(problem: Problem, outcome: Outcome) -> Outcome:
    why = explain_no_plan(problem) if outcome.status == "no_plan" else OUT_OF_TIME
    return replace(outcome, explanation=why)


def plan_language(job: Job) -> Report:
    outcome = solve_chain(job.problem)
    if outcome.status == "no_plan" and (eased := giving_way(job.problem)):
        job, outcome = replace(job, problem=eased), solve_chain(eased)
    if outcome.schedule is None:
        outcome = explained(job.problem, outcome)
    return with_solved_figures(finished(job, outcome))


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
