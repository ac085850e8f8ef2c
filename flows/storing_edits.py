"""Saving edits: any repair, the audit, and the figures that need a solver.

These solves are few and short, so they run in the command's own process and need no Prefect.
"""

import time
from collections.abc import Sequence
from dataclasses import replace

from flows.runtime.progress import announce
from model.changes import Change, changes_between, dated
from model.desk.effect import Effect, effect_of, effect_with
from model.desk.repair import repair_problem
from model.faults import InputError
from model.finishing import finished, offices_own_faults
from model.jobs import Job
from model.language_report import Report
from model.names import counted
from model.problem import Problem
from model.reasons import BY_THE_REPAIR
from model.result import Outcome
from model.schedule import Schedule
from model.solve.chain import solve_chain
from model.solve.planner import with_solved_figures
from model.staffing import schedule_cost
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
    final = _all_repaired(editable, effects) if repair else list(effects)
    request = revision_request(editable, final)
    jobs, reports = {job.problem.language: job for job in request.jobs}, []
    for done, (asked, effect) in enumerate(zip(effects, final, strict=True), start=1):
        language = effect.base.language
        notes = [_on_repair(asked, effect)] if repair else []
        jobs[language] = job = replace(jobs[language], notes=(*notes, *jobs[language].notes))
        reports.append(_report(job, asked, effect))
        staff, seconds = sum(effect.after.staff), time.perf_counter() - began
        announce(LanguageDone(done, len(final), language, "planned", staff, seconds))
    request = replace(request, jobs=tuple(jobs.values()))
    run_id = store_run(request, reports, time.perf_counter() - began, token=token)
    announce(Stored("run", run_id))
    return run_id, final


def _all_repaired(editable: EditableRun, effects: Sequence[Effect]) -> list[Effect]:
    """One at a time, so that no two take the same room under the ceiling."""
    final = list(effects)
    for at, effect in enumerate(effects):
        base = editable.beside(final).bases[effect.base.language]
        final[at] = _repaired(effect_of(base, effect.edits))
    return final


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
    return schedule_cost(effect.base.problem, effect.schedule)


def _on_repair(asked: Effect, final: Effect) -> str:
    moved = sum(c.sections for c in _changes(asked.base.problem, asked.schedule, final.schedule))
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


def _report(job: Job, asked: Effect, effect: Effect) -> Report:
    """The edited schedule, finished as any other. It has no stages, so is never called optimal."""
    base = effect.base
    job = replace(job, published=base.problem.in_horizon(base.schedule.starts))
    may_break = offices_own_faults(base.problem, base.schedule)
    report = finished(job, Outcome("planned", effect.schedule), may_break)
    by_hand = _changes(base.problem, base.schedule, asked.schedule)
    repairs = _changes(base.problem, asked.schedule, effect.schedule)
    changes = (
        *(replace(change, reason=f"It was {change.change} by hand.") for change in by_hand),
        *(replace(change, reason=BY_THE_REPAIR) for change in repairs),
    )
    return with_solved_figures(replace(report, changes=changes))


def _changes(problem: Problem, before: Schedule, after: Schedule) -> list[Change]:
    return changes_between(*(dated(problem, problem.in_horizon(s.starts)) for s in (before, after)))
