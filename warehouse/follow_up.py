"""Requests that start from a stored run: what-ifs, re-plans and trade-offs."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from model.faults import refusal
from model.jobs import Job, ReplanBasis, prepare_jobs
from model.names import find_name, lookup
from model.prepare import same_facts
from model.prepare.demand import changed_requirements
from model.prepare.inheriting import Layers, inherited
from model.prepare.overlay import overlay
from model.prepare.published import PublishedPlan
from model.prepare.renaming import Names, require_settled
from model.problem import Problem
from model.settings import Settings
from warehouse.database import Database, reading
from warehouse.errors import WarehouseBusyError
from warehouse.home import warehouse_path
from warehouse.office import entries as office
from warehouse.reading.loaded import LoadedExtract
from warehouse.request import RunRequest, known_languages, plan_request, require_likely
from warehouse.storage import runs
from warehouse.views.history import LanguageInput, OfficeEntry, RunRecord, StoredEstimate


def first_plan_request(
    source: LoadedExtract,
    scenario: Settings | None = None,
    languages: Sequence[str] = (),
    as_of: date | None = None,
) -> RunRequest:
    """A plan from scratch. The master schedule only shows whether a manual total is stale."""
    request = plan_request(source, scenario, languages, as_of)
    plans: dict[str, PublishedPlan] = {}
    if warehouse_path().exists() and any(same_facts.is_a_total(j.manual) for j in request.jobs):
        # A busy warehouse does not hold up a plan that needs nothing else of it.
        with suppress(WarehouseBusyError), reading() as db:
            for master in db.rows(RunRecord, run_id=runs.published_id(db)):
                if master.synthetic == request.settings.synthetic:
                    plans = runs.plans_of(db, master.run_id)
    jobs = (
        replace(job, manual=same_facts.checked_against_master(job.manual, source.extract, plan))
        if (plan := lookup(job.problem.language, plans))
        else job
        for job in request.jobs
    )
    return replace(request, jobs=tuple(jobs))


def basis_of(db: Database, run: RunRecord) -> ReplanBasis | None:
    """What the run was planned from, besides its extract and settings."""
    if run.as_of is None:
        return None
    if run.kind == "revision":
        return basis_of_revision(db, run)
    if run.replanned_from is None:
        return ReplanBasis(run.as_of, {}, adopts=True)
    return ReplanBasis(run.as_of, runs.plans_of(db, run.replanned_from))


def basis_of_revision(db: Database, run: RunRecord) -> ReplanBasis | None:
    """A schedule set by hand stands on itself, or the freeze would hold a start that was moved."""
    if run.as_of is None:
        return None
    plans = runs.plans_of(db, run.run_id)
    unplanned = {row.language for row in db.rows(LanguageInput, run_id=run.run_id)} - set(plans)
    # A language with no plan keeps the past of the last run that had one.
    for earlier in runs.lineage(db, run)[1:] if unplanned else ():
        plans = {
            n: p for n, p in runs.plans_of(db, earlier.run_id).items() if n in unplanned
        } | plans
    return ReplanBasis(run.as_of, plans)


def what_if_request(
    scenario: Settings, base: str | None = None, as_of: date | None = None
) -> RunRequest:
    """With `as_of`, the base run is revised as a master schedule would be."""
    with reading() as db:
        base_id = runs.resolve(db, base) if base else runs.default_base(db)
        run = db.one(RunRecord, run_id=base_id)
        source = runs.stored_extract(db, run)
        before = {row.language: row for row in db.rows(LanguageInput, run_id=base_id)}
        estimated = {row.language for row in db.rows(StoredEstimate, run_id=base_id)}
        basis = basis_of(db, run)
        plans = runs.plans_of(db, base_id) if as_of else {}
    base_settings = Settings.model_validate_json(run.settings)
    settings = overlay(base_settings.model_copy(update={"name": None}), scenario)
    named = [*scenario.languages, *(change.language or "" for change in scenario.demand)]
    omitted = tuple(name for name in run.omitted_languages if not find_name(name, named))

    def jobs_from(basis: ReplanBasis | None) -> list[Job]:
        jobs = prepare_jobs(source.extract, source.settings, settings, basis)
        return [
            _doubted_as_before(job, before.get(job.problem.language))
            for job in jobs
            if job.problem.language not in omitted
        ]

    jobs = jobs_from(basis)
    untouched = {
        row.language
        for job in jobs
        if (row := before.get(job.problem.language))
        and row.status in ("planned", "no_plan")
        and runs.problem_in(row) == job.problem
    }
    if as_of:
        _require_later(as_of, run, f"Run {base_id}", "Use that date or a later one.")
        jobs = jobs_from(ReplanBasis(as_of, plans))
        untouched &= {job.problem.language for job in jobs if _still_holds(job.problem, plans)}
    reused = {
        language: (before[language].status, before[language].explanation)
        for job in jobs
        if (language := job.problem.language) in untouched
        and bool(job.manual.to_adjust) == (language in estimated)
    }
    return RunRequest(
        "what-if",
        source,
        scenario,
        settings,
        tuple(jobs),
        omitted,
        base_run_id=base_id,
        reused=reused,
        replanned_from=base_id if as_of else _revised_by_a_what_if(run),
        as_of=as_of or run.as_of,
    )


def _revised_by_a_what_if(base: RunRecord) -> int | None:
    if base.kind == "revision":
        return base.run_id if base.as_of else None
    return base.replanned_from


def _doubted_as_before(job: Job, before: LanguageInput | None) -> Job:
    doubts = same_facts.OTHER_YEARS, same_facts.OUT_OF_DATE
    if before and before.manual_left_out in doubts and same_facts.is_a_total(job.manual):
        return replace(job, manual=replace(job.manual, left_out=before.manual_left_out))
    return job


def _still_holds(problem: Problem, plans: Mapping[str, PublishedPlan]) -> bool:
    """Whether the stored schedule agrees with what has started and who is hired."""
    plan = plans.get(problem.language)
    return (
        plan is not None
        and sorted(problem.started + problem.published)
        == [replace(s, paired=0) for s in plan.schedule.starts]
        and all(plan.schedule.staff[year] >= hired for year, hired in problem.hired_staff.items())
    )


def _require_later(as_of: date, run: RunRecord, name: str, remedy: str) -> None:
    require_likely(as_of)
    if run.as_of and as_of < run.as_of:
        raise refusal(
            f"{name} was planned as of {run.as_of}, and the starts before that date are facts. "
            f"{as_of} would reopen them.",
            remedy,
        )


def decided_in(run: RunRecord) -> Layers:
    return Layers(*map(Settings.model_validate_json, (run.extract_settings, run.settings)))


def replan_request(
    source: LoadedExtract,
    as_of: date,
    scenario: Settings | None = None,
    fresh_settings: bool = False,
) -> RunRequest:
    """It inherits the master schedule's rules and prices, unless `fresh_settings` is set."""
    with reading() as db:
        master = db.one(RunRecord, run_id=runs.resolve(db, "published"))
        plans = runs.plans_of(db, master.run_id)
        entries = db.rows(OfficeEntry, state="waiting")
        entries_seen = db.highest("office_entries", "entry_id")
    go_back = "Use that date or a later one, or publish an earlier run again first."
    _require_later(as_of, master, "The master schedule", go_back)
    source = replace(source, extract=office.with_recorded_starts(source.extract, entries))
    decided = Layers(Settings(), Settings()) if fresh_settings else decided_in(master)
    decided = office.with_changed_rules(decided, entries)
    layers, notes = inherited(decided, source.extract, source.settings, scenario, as_of)
    notes += [f"{office.signature(entry)}: {entry.sentence}." for entry in entries]
    settings, own_settings = layers.whole, layers.own
    if master.synthetic:
        settings = overlay(settings, Settings(synthetic=True))
    names = Names(settings, changed_requirements(source.extract, settings.demand))
    require_settled(names, plans, source.extract.years[0])
    jobs = prepare_jobs(source.extract, own_settings, settings, ReplanBasis(as_of, plans))
    known = [names.language(language) for language in plans]
    is_new = "The master schedule has no plan for this language, so it is planned as a new one."
    if master.synthetic and not source.settings.synthetic:
        notes.append(
            f"The master schedule (run {master.run_id}) is synthetic, so this re-plan is too. "
            "For real data, make a new plan and publish that."
        )
    if all(job.problem.year_of(as_of) > job.problem.last_year for job in jobs):
        notes.append(f"{as_of} is after the extract's last year, so nothing is left to plan.")
    return RunRequest(
        "replan",
        replace(source, settings=own_settings),
        scenario,
        settings,
        tuple(
            job
            if find_name(job.problem.language, known)
            else replace(job, notes=(*job.notes, is_new))
            for job in jobs
        ),
        notes=tuple(notes),
        replanned_from=master.run_id,
        entries_seen=entries_seen,
        as_of=as_of,
    )


def tradeoff_request(language: str, base: str | None = None) -> tuple[int, Problem]:
    with reading() as db:
        base_id = runs.resolve(db, base) if base else runs.default_base(db)
        rows = {row.language: row for row in db.rows(LanguageInput, run_id=base_id)}
    row = rows[known_languages([language], list(rows))[0]]
    if row.status == "no_plan":
        raise refusal(f"{row.language} has no plan in run {base_id}.", row.explanation)
    return base_id, runs.problem_in(row)
