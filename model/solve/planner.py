"""Planning one language from end to end: solve, audit, staff the teams, or explain why not."""

from collections.abc import Iterable
from dataclasses import replace

from model.audit import audit, audit_teams
from model.changes import DatedStart, changes_between
from model.jobs import Job
from model.language_report import Report
from model.problem import Problem
from model.result import Outcome
from model.schedule import Schedule, Start
from model.solve.adjusting import adjusted
from model.solve.chain import solve_chain
from model.solve.diagnosis import explain_no_plan
from model.solve.following_year import following_year
from model.teams import Section, assign_teams

OUT_OF_TIME = (
    "The search reached its limit before it found a plan. One may well exist. "
    "Raise time_limit_seconds or the effort, and run it again."
)


class AuditError(RuntimeError):
    """The model's own schedule breaks a rule. It is a defect in OSI, and is never stored."""


def audited_teams(problem: Problem, schedule: Schedule) -> tuple[Section, ...]:
    teams = assign_teams(problem, schedule)
    if findings := audit(problem, schedule) or audit_teams(problem, schedule, teams):
        raise AuditError("The schedule failed its audit: " + " ".join(f.message for f in findings))
    return teams


def explained(problem: Problem, outcome: Outcome) -> Outcome:
    why = explain_no_plan(problem) if outcome.status == "no_plan" else OUT_OF_TIME
    return replace(outcome, explanation=why)


def plan_language(job: Job) -> Report:
    problem = job.problem
    outcome = solve_chain(problem)
    if schedule := outcome.schedule:
        teams = audited_teams(problem, schedule)
        outcome = replace(outcome, following_year=following_year(problem, schedule))
        report = Report(job, outcome, teams)
        if job.published is not None:
            planned = (s for s in schedule.starts if problem.year_of(s.monday) in problem.horizon)
            before, after = _dated(problem, job.published), _dated(problem, planned)
            report = replace(report, changes=tuple(changes_between(before, after)))
    else:
        report = Report(job, explained(problem, outcome))
    manual = job.manual.plan
    if manual and manual.schedule:
        report = replace(
            report,
            manual_teams=assign_teams(manual.problem, manual.schedule),
            manual_following_year=following_year(manual.problem, manual.schedule),
        )
    if job.manual.to_adjust and outcome.schedule:
        report = replace(report, estimate=adjusted(job.manual.to_adjust))
    return report


def _dated(problem: Problem, starts: Iterable[Start]) -> list[DatedStart]:
    return [(s.course, problem.year_of(s.monday), s.monday, s.sections) for s in starts]
