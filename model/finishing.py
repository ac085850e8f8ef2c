"""The one way in which a schedule becomes a language's report, whoever made it. It is audited."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from model.audit import audit, audit_ceiling, audit_teams
from model.books import alike_if_the_same
from model.jobs import Job
from model.language_report import Report
from model.problem import Problem
from model.reasons import explained_changes, on_giving_way, on_look_ahead, on_staff
from model.result import Outcome
from model.schedule import Schedule
from model.teams import Timetable, timetable


class AuditError(RuntimeError):
    """A schedule breaks a rule that OSI should have kept. It is a defect, and is never stored."""


def audited_teams(
    problem: Problem, schedule: Schedule, may_break: Collection[str] = ()
) -> Timetable:
    teams = timetable(problem, schedule)
    findings = [finding for finding in audit(problem, schedule) if finding.rule not in may_break]
    if findings := findings or audit_teams(problem, schedule, teams.sections, teams.out_of_class):
        raise AuditError("The schedule failed its audit: " + " ".join(f.message for f in findings))
    return teams


def require_within(ceiling: Mapping[int, int], staffs: Iterable[Mapping[int, int]]) -> None:
    """The audit of a run as a whole."""
    if findings := audit_ceiling(ceiling, staffs):
        raise AuditError("The run failed its audit: " + " ".join(f.message for f in findings))


def offices_own_faults(problem: Problem, schedule: Schedule) -> set[str]:
    """The rules that a schedule from the office breaks. Its staff is OSI's, and has no excuse."""
    return {finding.rule for finding in audit(problem, schedule)} - {"staff"}


def untaught(problem: Problem, schedule: Schedule) -> bool:
    """Whether a schedule from the office starts fewer sections than are required."""
    return "requirement missed" in offices_own_faults(problem, schedule)


def finished(job: Job, outcome: Outcome, may_break: Collection[str] = ()) -> Report:
    """Audits the schedule, gives both plans their teams, and lists the changes. Nothing solves."""
    problem, schedule, manual = job.problem, outcome.schedule, job.manual.plan
    report = Report(job, outcome)
    if schedule:
        changes = explained_changes(job, schedule)
        teams = audited_teams(problem, schedule, may_break)
        report = replace(
            report,
            teams=teams.sections,
            out_of_class=teams.out_of_class,
            changes=changes,
            notes=(*on_staff(problem, schedule), *on_look_ahead(problem)),
            warnings=tuple(on_giving_way(problem, schedule)),
        )
    if manual and manual.schedule:
        own = manual.schedule
        if schedule:
            own = alike_if_the_same(manual.problem, own, problem, schedule)
        manual = replace(manual, schedule=own, instructor_years=sum(own.staff.values()))
        job = replace(job, manual=replace(job.manual, plan=manual))
        teams = timetable(manual.problem, own)
        report = replace(
            report, job=job, manual_teams=teams.sections, manual_out_of_class=teams.out_of_class
        )
    return report
