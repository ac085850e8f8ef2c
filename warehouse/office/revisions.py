"""Edits by hand as a run of their own: a revision of the run that was edited."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from model.desk.edits import Edit
from model.desk.effect import Effect, effect_of
from model.desk.keeping import settings_with
from model.desk.rules import Broken
from model.faults import NOWHERE, Fault, InputError
from model.jobs import Job, prepare_jobs
from model.prepare.manual import workload
from warehouse.database import reading
from warehouse.follow_up import basis_of_revision
from warehouse.office.editable import EditableRun
from warehouse.office.hand_pins import placed_by_hand
from warehouse.request import RunRequest
from warehouse.storage import runs
from warehouse.views.history import LanguageInput

_REMEDIES = {
    "fiscal year": (
        "Choose a week of its own year. To cancel it and add another, keep its row with 0 sections."
    ),
    "the past": "Put it back. Record what really started as actual_starts, and re-plan.",
    "pinned start": "Put it back, or lift the pin in a what-if.",
    "half sections": "Give whole sections.",
    "requirements": "Add the course to the extract first.",
}


def effects_of(editable: EditableRun, edits: Sequence[Edit]) -> list[Effect]:
    """The effect on each language that the edits change, with the others as they are edited."""
    effects = _each_alone(editable, edits)
    if len(effects) > 1 and editable.settings.ceiling:
        return _each_alone(editable.beside(effects), edits)
    return effects


def _each_alone(editable: EditableRun, edits: Sequence[Edit]) -> list[Effect]:
    effects = (
        effect_of(base, own)
        for language, base in editable.bases.items()
        if (own := [edit for edit in edits if edit.language == language])
    )
    return [effect for effect in effects if effect.changes_anything]


def require_no_broken_rule(effects: Iterable[Effect], will_repair: bool = False) -> None:
    faults = [
        fault_for(effect, broken)
        for effect in effects
        for broken in effect.broken
        if not (will_repair and broken.repairable)
    ]
    if faults:
        raise InputError(faults)


def fault_for(effect: Effect, broken: Broken, remedy: str | None = None) -> Fault:
    places = (
        edit.place
        for edit in effect.edits
        if edit.course == broken.course and broken.monday in (edit.from_date, edit.to_date)
    )
    mend = ", or let OSI move other starts with --repair" if broken.repairable else ""
    remedy = remedy or _REMEDIES.get(broken.reason.rule, f"Choose another week{mend}.")
    return Fault(f"{effect.base.language}: {broken}", remedy, next(places, NOWHERE))


def revision_request(
    editable: EditableRun, effects: Sequence[Effect], by: str | None = None
) -> RunRequest:
    """The edits as a run. Its jobs are those that a what-if on it will build, and so reuse."""
    run, source = editable.run, editable.source
    edited = {effect.base.language: effect for effect in effects}
    settings = run.settings_to_build_on
    for effect in effects:
        settings = settings_with(settings, source.extract, effect)
    with reading() as db:
        before = runs.inputs_of(db, run.run_id)
        basis = basis_of_revision(db, run)
        placed = placed_by_hand(db, run)
        standing = runs.standing_of(db, run.run_id)
    if basis:
        plans = dict(basis.plans)
        for language, effect in edited.items():
            schedule = effect.base.problem.without_look_ahead(effect.schedule)
            plans[language] = replace(plans[language], schedule=schedule)
        basis = replace(basis, plans=plans)
    jobs = (
        _with_what_was_known(job, before[language], edited.get(language))
        for job in prepare_jobs(source.extract, source.settings, settings, basis, placed)
        if (language := job.problem.language) in before
    )
    return RunRequest(
        kind="revision",
        source=source,
        scenario=None,
        settings=settings,
        jobs=tuple(jobs),
        omitted_languages=tuple(run.omitted_languages),
        base_run_id=run.run_id,
        reused={n: (row.status, row.explanation) for n, row in before.items() if n not in edited},
        replanned_from=run.run_id,
        as_of=run.as_of,
        created_by=by,
        kept={name: plan for name, plan in standing.items() if name not in edited},
        is_shared_out=True,
        staff_before={
            y: sum(plan.staff[y] for plan in standing.values()) for y in settings.ceiling
        },
    )


def _with_what_was_known(job: Job, before: LanguageInput, effect: Effect | None) -> Job:
    """A manual plan that the run left out of its savings stays out while the work is the same."""
    if effect is None or workload(job.problem) == workload(runs.problem_in(before)):
        job = replace(job, manual=job.manual.left_out_as(before.why_left_out))
    if effect is None:
        return job
    problem = replace(job.problem, cut=effect.base.cut_with(effect.schedule.starts))
    return replace(job, problem=problem, notes=(*effect.on_demand, *job.notes))
