"""Saving edits: any repair, the audit, and the figures that need a solver.

These solves are few and short, so they run in the command's own process and need no Prefect.
"""

import time
from collections.abc import Sequence
from dataclasses import replace

from flows.runtime.progress import announce
from model.audit import audit, audit_teams
from model.changes import Change, changes_between
from model.desk.effect import Effect, effect_with
from model.desk.repair import repair_problem
from model.faults import InputError
from model.jobs import Job
from model.language_report import Report
from model.load import WEEKS_IN_A_YEAR, work_left
from model.names import counted
from model.result import Outcome
from model.solve.adjusting import adjusted
from model.solve.chain import solve_chain
from model.solve.following_year import following_year
from model.solve.planner import AuditError
from model.staffing import staff_cost
from model.teams import assign_teams
from warehouse.office.editable import EditableRun
from warehouse.office.revisions import fault_for, require_no_broken_rule, revision_request
from warehouse.state.events import LanguageDone, Stored
from warehouse.store import store_run


def save_revision(
    editable: EditableRun, effects: Sequence[Effect], repair: bool = False, token: str | None = None
) -> tuple[int, list[Effect]]:
    """The stored draft's number, and the effects with any repair. Raises InputError."""
    began = time.perf_counter()
    require_no_broken_rule(effects, will_repair=repair)
    final = [_repaired(effect) if repair else effect for effect in effects]
    request = revision_request(editable, final)
    jobs, reports = {job.problem.language: job for job in request.jobs}, []
    for done, (asked, effect) in enumerate(zip(effects, final, strict=True), start=1):
        language = effect.base.language
        notes = [_on_repair(asked, effect)] if repair else []
        jobs[language] = job = replace(jobs[language], notes=(*notes, *jobs[language].notes))
        reports.append(_report(job, effect))
        staff, seconds = sum(effect.after.staff), time.perf_counter() - began
        announce(LanguageDone(done, len(final), language, "planned", staff, seconds))
    request = replace(request, jobs=tuple(jobs.values()))
    run_id = store_run(request, reports, time.perf_counter() - began, token=token)
    announce(Stored("run", run_id))
    return run_id, final


def _repaired(effect: Effect) -> Effect:
    if not (effect.broken or effect.needs_more_staff):
        return effect
    outcome = solve_chain(repair_problem(effect))
    mended = outcome.schedule and effect_with(effect.base, effect.edits, outcome.schedule.starts)
    if mended and not mended.broken:
        return mended if effect.broken or _cost(mended) < _cost(effect) else effect
    if not effect.broken:
        return effect
    why = "Moving other starts cannot mend it"
    if outcome.status != "no_plan":
        why = "The search found no other moves that mend it"
    raise InputError(fault_for(effect, b, f"{why}. Choose another week.") for b in effect.broken)


def _cost(effect: Effect) -> float:
    """The lasting goal gains nothing from staff that is won back by leaving its work for later."""
    problem, schedule = effect.base.problem, effect.schedule
    if problem.goal == "lasting":
        left = work_left(problem, schedule.starts) / WEEKS_IN_A_YEAR
        return staff_cost(problem, schedule.staff) + left
    return sum(schedule.staff.values())


def _changes(before: Effect | None, after: Effect) -> list[Change]:
    """From the stored schedule, unless another is given."""
    problem = after.base.problem
    sides = (before.schedule if before else after.base.schedule), after.schedule
    was, now = (
        [
            (s.course, year, s.monday, s.sections)
            for s in schedule.starts
            if (year := problem.year_of(s.monday)) in problem.horizon
        ]
        for schedule in sides
    )
    return changes_between(was, now)


def _on_repair(asked: Effect, final: Effect) -> str:
    moved = sum(change.sections for change in _changes(asked, final))
    if not moved:
        if asked.needs_more_staff:
            return "The repair found no moves that win back staff, so the edits stand as they are."
        return "The edits need no more staff and break no rule, so the repair moved nothing."
    was, now = asked.after, final.after
    prices = {
        "instructor-years": (sum(was.staff), sum(now.staff)),
        "triple starts": (was.triple_starts, now.triple_starts),
        "instructor-weeks left past the last year": (was.work_left, now.work_left),
    }
    differ = [f"{what} from {a:,} to {b:,}" for what, (a, b) in prices.items() if a != b]
    result = f", which takes {'; '.join(differ)}" if differ else ""
    return f"The repair kept the edits and moved {counted(moved, 'other section')}{result}."


def _report(job: Job, effect: Effect) -> Report:
    """With no stages, so that it is never called optimal."""
    problem, schedule, manual = job.problem, effect.schedule, job.manual.plan
    teams = assign_teams(problem, schedule)
    # An office's own schedule may have broken rules from the start.
    known = {finding.rule for finding in audit(effect.base.problem, effect.base.schedule)}
    findings = [finding for finding in audit(problem, schedule) if finding.rule not in known]
    if findings := findings or ([] if known else audit_teams(problem, schedule, teams)):
        raise AuditError("The edits failed their audit: " + " ".join(f.message for f in findings))
    return Report(
        job,
        Outcome("planned", schedule, following_year=following_year(problem, schedule)),
        teams,
        assign_teams(manual.problem, manual.schedule) if manual and manual.schedule else (),
        following_year(manual.problem, manual.schedule) if manual and manual.schedule else None,
        tuple(_changes(None, effect)),
        adjusted(job.manual.to_adjust) if job.manual.to_adjust else None,
    )
