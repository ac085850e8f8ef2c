"""The one way in which a schedule becomes a language's report, whoever made it. It is audited."""

from collections.abc import Collection

from model.audit import audit, audit_teams
from model.changes import changes_between, dated
from model.jobs import Job
from model.language_report import Report
from model.problem import Problem
from model.result import Outcome
from model.schedule import Schedule
from model.teams import Section, assign_teams


class AuditError(RuntimeError):
    """A schedule breaks a rule that OSI should have kept. It is a defect, and is never stored."""


def audited_teams(
    problem: Problem, schedule: Schedule, may_break: Collection[str] = ()
) -> tuple[Section, ...]:
    teams = assign_teams(problem, schedule)
    findings = [finding for finding in audit(problem, schedule) if finding.rule not in may_break]
    if findings := findings or audit_teams(problem, schedule, teams):
        raise AuditError("The schedule failed its audit: " + " ".join(f.message for f in findings))
    return teams


def offices_own_faults(problem: Problem, schedule: Schedule) -> set[str]:
    """The rules that a schedule from the office breaks. Its staff is OSI's, and has no excuse."""
    return {finding.rule for finding in audit(problem, schedule)} - {"staff"}


def finished(job: Job, outcome: Outcome, may_break: Collection[str] = ()) -> Report:
    """Audits the schedule, gives both plans their teams, and lists the changes. Nothing solves."""
    problem, schedule, manual = job.problem, outcome.schedule, job.manual.plan
    changes = []
    if schedule and job.published is not None:
        planned = dated(problem, problem.in_horizon(schedule.starts))
        changes = changes_between(dated(problem, job.published), planned)
    teams = audited_teams(problem, schedule, may_break) if schedule else ()
    manual_teams: tuple[Section, ...] = ()
    if manual and manual.schedule:
        manual_teams = assign_teams(manual.problem, manual.schedule)
    return Report(job, outcome, teams=teams, manual_teams=manual_teams, changes=tuple(changes))
