"""Checks a schedule against every rule.

It shares no code with the formulation: it reads the problem's fields and does its own date
arithmetic, so that one mistake cannot hide in both.
"""

from model.audit.cuts import audit_ceiling, cut_findings, less_what_is_left_out
from model.audit.finding import Finding
from model.audit.staff import staff_findings
from model.audit.starts import start_findings
from model.audit.teams import audit_teams
from model.audit.waits import wait_findings
from model.problem import Problem
from model.schedule import Schedule

__all__ = ["Finding", "audit", "audit_ceiling", "audit_teams"]


def audit(problem: Problem, schedule: Schedule) -> list[Finding]:
    taught = less_what_is_left_out(problem)
    return [
        *start_findings(taught, schedule.starts),
        *staff_findings(problem, schedule),
        *wait_findings(taught, schedule.starts),
        *cut_findings(problem, schedule.starts),
    ]
