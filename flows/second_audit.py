"""The flow's own audit of what its workers send back, against its own copy of each problem."""

from dataclasses import replace

from model.audit import Finding, audit, audit_teams
from model.audit.staff import staff_findings
from model.ceiling import Allotment, Alone
from model.jobs import Job
from model.language_report import Report, TradeoffPoint, failure
from model.problem import Problem
from model.schedule import Schedule
from warehouse.errors import OperationError

_REMEDY = "It is not stored. See that every worker runs this release of OSI."


def audited_again(job: Job, report: Report) -> Report:
    """The report on the flow's own job, or else a failure that says what is wrong with it."""
    problem, schedule = _as_solved(job.problem, report.job.problem), report.outcome.schedule
    if schedule:
        findings = audit(problem, schedule) + _above_its_share(job, schedule)
        findings = findings or audit_teams(problem, schedule, report.teams, report.out_of_class)
        if findings:
            return failure(job, _failed("schedule", findings))
    return replace(report, job=replace(job, problem=problem, manual=report.job.manual))


def on_own_problem(job: Job, alone: Alone) -> Alone:
    """So that a ceiling is shared out under the flow's rules. Its schedules are audited later."""
    solved = _as_solved(job.problem, alone.solved)
    return replace(alone, asked=job.problem, solved=solved, standing=job.standing)


def audit_tradeoff(problem: Problem, points: list[TradeoffPoint]) -> None:
    """A point has a staff and no starts, so only the limits on the staff can be checked."""
    for point in points:
        findings = staff_findings(problem, Schedule((), point.staff))
        if broken := [finding for finding in findings if finding.rule != "staff"]:
            raise OperationError(_failed("trade-off", broken))


def _as_solved(own: Problem, theirs: Problem) -> Problem:
    """The flow's problem, with only what a solve may decide: what gives way, and what is cut."""
    cut = theirs.cut
    if own.unmet_demand != "least":
        cut = replace(cut, unmet=own.cut.unmet)
    return replace(
        own, cut=cut, gives_way=theirs.gives_way, least_notice_weeks=theirs.least_notice_weeks
    )


def _above_its_share(job: Job, schedule: Schedule) -> list[Finding]:
    shares = job.allotment.staff if isinstance(job.allotment, Allotment) else {}
    return [
        Finding("ceiling", f"FY{year} has a staff of {staff}; its share of the ceiling is {most}.")
        for year, most in shares.items()
        if (staff := schedule.staff.get(year, 0)) > most
    ]


def _failed(what: str, findings: list[Finding]) -> str:
    faults = " ".join(finding.message for finding in findings)
    return f"The {what} that a worker sent back failed its audit: {faults} {_REMEDY}"
