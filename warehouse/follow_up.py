"""Requests that start from a stored run: what-ifs, re-plans and trade-offs."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from model.audit import audit_ceiling
from model.ceiling import Sharing
from model.faults import refusal
from model.jobs import Job, ReplanBasis, prepare_jobs
from model.left_out import LeftOut
from model.names import find_name, lookup
from model.prepare.inheriting import Layers, inherited, named_for_replan
from model.prepare.overlay import overlay
from model.prepare.published import PublishedPlan
from model.prepare.renaming import named
from model.prepare.same_facts import checked_against_master
from model.problem import Problem
from model.settings import Settings
from model.unmet import Cut
from warehouse.database import Database, reading
from warehouse.errors import WarehouseBusyError
from warehouse.footing import StandsOn
from warehouse.former_names import language_meant
from warehouse.home import warehouse_path
from warehouse.office.entries import (
    LAPSES,
    content_of,
    signature,
    with_changed_rules,
    with_recorded_starts,
)
from warehouse.office.hand_pins import entered_in, placed_by_hand, without_lapsed_edits
from warehouse.office.waiting import waiting_entries
from warehouse.reading.loaded import LoadedExtract
from warehouse.request import RunRequest, plan_request, require_likely
from warehouse.same_extract import ReplanInput, same_extract
from warehouse.storage import runs
from warehouse.views.history import LanguageInput, RunRecord, StoredEstimate


def first_plan_request(
    source: LoadedExtract,
    scenario: Settings | None = None,
    languages: Sequence[str] = (),
    as_of: date | None = None,
) -> RunRequest:
    """A plan from scratch. The master schedule only shows whether a manual total is stale."""
    request = plan_request(source, scenario, languages, as_of)
    if not warehouse_path().exists() or not any(job.manual.is_a_total for job in request.jobs):
        return request
    plans: dict[str, PublishedPlan] = {}
    # A busy warehouse does not hold up a plan that needs nothing else of it.
    with suppress(WarehouseBusyError), reading() as db:
        for master in db.rows(RunRecord, run_id=runs.published_id(db)):
            if master.synthetic == request.settings.synthetic:
                plans = runs.plans_of(db, master.run_id)
    extract, jobs = named(source.extract, request.settings), []
    for job in request.jobs:
        if plan := lookup(job.problem.language, plans):
            plan = replace(plan, extract=extract.names.in_extract(plan.extract))
            job = replace(job, manual=checked_against_master(job.manual, extract, plan))
        jobs.append(job)
    return replace(request, jobs=tuple(jobs))


def basis_of(db: Database, run: RunRecord) -> ReplanBasis | None:
    """What the run was planned from, besides its extract and settings."""
    if run.stands_on is StandsOn.EDITED_RUN:
        return basis_of_revision(db, run)
    revised = db.rows(RunRecord, run_id=run.replanned_from)
    plans = runs.latest_plans(db, revised[0]) if revised else {}
    adopts = run.stands_on is StandsOn.OFFICE_SCHEDULE
    return ReplanBasis(run.as_of, plans, adopts) if run.as_of else None


def basis_of_revision(db: Database, run: RunRecord) -> ReplanBasis | None:
    """The run's own schedule as a basis, or the freeze would hold a start that was moved."""
    if run.as_of is None:
        return None
    return ReplanBasis(run.as_of, runs.latest_plans(db, run))


def what_if_request(
    scenario: Settings, base: str | None = None, as_of: date | None = None
) -> RunRequest:
    """A scenario laid over a stored run. With `as_of`, it revises that run as a re-plan would.

    A re-plan that has been published is revised in that way anyhow, as of its own date.
    """
    with reading() as db:
        run = db.one(RunRecord, run_id=runs.resolve(db, base) if base else runs.default_base(db))
        source, stored = runs.stored_extract(db, run), runs.inputs_of(db, run.run_id)
        estimated = {row.language for row in db.rows(StoredEstimate, run_id=run.run_id)}
        basis = basis_of(db, run)
        if run.revises_another_schedule and db.select("publications", run_id=run.run_id):
            as_of = as_of or run.as_of
        plans = runs.latest_plans(db, run) if as_of else {}
        placed = placed_by_hand(db, run, scenario)
        standing, sharing = runs.standing_of(db, run.run_id), runs.sharing_of(db, run.run_id)
    settings = overlay(run.settings_to_build_on, scenario)
    extract = named(source.extract, settings)
    omitted = _still_omitted(run, scenario)

    def jobs_on(basis: ReplanBasis | None) -> dict[str, Job]:
        return {
            language: _doubted_as_before(job, stored.get(language))
            for job in prepare_jobs(extract, source.settings, settings, basis, placed)
            if (language := job.problem.language) not in omitted
        }

    # Only on the base run's own footing can a problem equal the stored one.
    jobs = jobs_on(basis)
    untouched = {name for name, job in jobs.items() if _is_as_stored(job, stored.get(name))}
    if as_of:
        require_not_before(as_of, run, f"Run {run.run_id}")
        jobs = jobs_on(ReplanBasis(as_of, plans))
        untouched &= {name for name, job in jobs.items() if _still_holds(job.problem, plans)}
        untouched -= {name for name, row in stored.items() if row.status != "planned"}
    reused = {
        name: (stored[name].status, stored[name].explanation)
        for name, job in jobs.items()
        if name in untouched and bool(job.manual.to_adjust) == (name in estimated)
    }
    request = RunRequest(
        kind="what-if",
        source=source,
        scenario=scenario,
        settings=settings,
        jobs=tuple(jobs.values()),
        omitted_languages=omitted,
        base_run_id=run.run_id,
        reused=reused,
        replanned_from=run.run_id if as_of else run.revised_by_its_what_ifs,
        as_of=as_of or run.as_of,
        kept={name: plan for name, plan in standing.items() if name in reused},
    )
    return _under_its_ceiling(request, run.settings_to_build_on, sharing)


def _still_omitted(run: RunRecord, scenario: Settings) -> tuple[str, ...]:
    """A scenario that names a language brings it in."""
    mentioned = [*scenario.languages, *(change.language or "" for change in scenario.demand)]
    return tuple(name for name in run.omitted_languages if not find_name(name, mentioned))


def _under_its_ceiling(
    request: RunRequest, before: Settings, sharing: Sharing | None
) -> RunRequest:
    """A plan that a ceiling shaped is kept only if the ceiling and every language are the same."""
    if not (request.settings.ceiling or before.ceiling):
        return request
    staffs = [plan.staff for plan in request.kept.values()]
    is_the_same = request.settings.ceiling == before.ceiling and len(staffs) == len(request.jobs)
    if is_the_same and not audit_ceiling(request.ceiling, staffs):
        return replace(request, sharing=sharing, is_shared_out=True)
    kept = {
        name: plan for name, plan in request.kept.items() if not _rests_on_the_ceiling(plan.cut)
    }
    return replace(request, kept=kept, reused={name: request.reused[name] for name in kept})


def _rests_on_the_ceiling(cut: Cut) -> bool:
    """It has a share, or a section was cancelled by hand, which is all that leaves no bound."""
    return bool(cut.share or (cut.unmet and cut.loss_bound is None))


def _is_as_stored(job: Job, stored: LanguageInput | None) -> bool:
    if stored is None or stored.status not in ("planned", "no_plan"):
        return False
    problem = job.problem
    if stored.books is None:  # formats 1 and 2 had neither
        problem = replace(problem, notice_until=None, taught_by_leavers={})
    return replace(runs.problem_in(stored), cut=problem.cut) == problem


def _doubted_as_before(job: Job, stored: LanguageInput | None) -> Job:
    """A total that the base run found to be left over stays out of the savings."""
    doubts = LeftOut.TOTAL_FOR_OTHER_YEARS, LeftOut.TOTAL_OUT_OF_DATE
    if stored and stored.why_left_out in doubts and job.manual.is_a_total:
        return replace(job, manual=job.manual.left_out_as(stored.why_left_out))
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


def require_not_before(as_of: date, run: RunRecord, name: str, other_way: str = "") -> None:
    require_likely(as_of)
    if run.as_of and as_of < run.as_of:
        raise refusal(
            f"{name} was planned as of {run.as_of}, and the starts before that date are facts. "
            f"{as_of} would reopen them.",
            f"Use that date or a later one{other_way}.",
        )


def decided_in(run: RunRecord) -> Layers:
    return Layers(*map(Settings.model_validate_json, (run.extract_settings, run.settings)))


def replan_request(
    source: LoadedExtract | None,
    as_of: date,
    scenario: Settings | None = None,
    fresh_settings: bool = False,
) -> RunRequest:
    """Revises the master schedule, whose rules and prices it inherits unless told otherwise.

    With no `source`, it uses the master schedule's own extract.
    """
    with reading() as db:
        master = db.one(RunRecord, run_id=runs.resolve(db, "published"))
        plans = runs.latest_plans(db, master)
        inputs = runs.inputs_of(db, master.run_id)
        entries = waiting_entries(db, master.run_id)
        entries_seen = db.highest("office_entries", "entry_id")
        is_new = source is not None
        source = source or runs.stored_extract(db, master)
        placed = placed_by_hand(db, master, source.settings, scenario, *entered_in(entries))
    go_back = ", or publish an earlier run again first"
    require_not_before(as_of, master, "The master schedule", go_back)
    decided = Layers(Settings(), Settings()) if fresh_settings else decided_in(master)
    decided = with_changed_rules(without_lapsed_edits(decided, placed, plans), entries)
    given = ReplanInput(source, decided, scenario)
    if not is_new:
        given = replace(given, omitted_languages=_still_omitted(master, scenario or Settings()))
        own_plans = {name: plan for name, plan in plans.items() if inputs[name].status == "planned"}
        given = same_extract(given, master, own_plans, entries, as_of, fresh_settings)
    source = replace(given.source, extract=with_recorded_starts(given.source.extract, entries))

    extract = named_for_replan(given.decided, source.extract, source.settings, given.scenario)
    layers, notes = inherited(given.decided, extract, source.settings, given.scenario, as_of)
    settings = overlay(layers.whole, Settings(synthetic=True) if master.synthetic else None)
    basis = ReplanBasis(as_of, plans, extract_is_new=True)
    jobs = prepare_jobs(extract, layers.own, settings, basis, placed, given.omitted_languages)

    notes += given.notes
    notes += [
        f"The master schedule has no plan for {name}, so the last one that it had is taken to "
        "have been followed. Record any start that was not."
        for name in plans
        if inputs[name].status != "planned"
    ]
    planned = [job.problem.language for job in jobs]
    for entry in entries:
        about = (extract.names.language(row.language) for row in content_of(entry).starts)
        is_moot = not all(find_name(language, planned) for language in about)
        lapses = f" {LAPSES}" if is_moot else ""
        notes.append(f"{signature(entry)}: {entry.sentence}.{lapses}")
    if master.synthetic and not source.settings.synthetic:
        notes.append(
            f"The master schedule (run {master.run_id}) is synthetic, so this re-plan is too. "
            "For real data, make a new plan and publish that."
        )
    if all(job.problem.year_of(as_of) > job.problem.last_year for job in jobs):
        notes.append(f"{as_of} is after the extract's last year, so nothing is left to plan.")
    return RunRequest(
        kind="replan",
        source=replace(source.under(extract.names), settings=layers.own),
        scenario=scenario,
        settings=settings,
        jobs=tuple(jobs),
        omitted_languages=given.omitted_languages,
        notes=tuple(notes),
        replanned_from=master.run_id,
        entries_seen=entries_seen,
        as_of=as_of,
    )


def tradeoff_request(language: str, base: str | None = None) -> tuple[int, Problem]:
    with reading() as db:
        base_id = runs.resolve(db, base) if base else runs.default_base(db)
        rows = runs.inputs_of(db, base_id)
        row = rows[language_meant(db, base_id, language, list(rows))]
    if row.status == "no_plan":
        raise refusal(f"{row.language} has no plan in run {base_id}.", row.explanation)
    problem = runs.problem_in(row)
    if problem.cut.share or problem.cut.unmet:
        raise refusal(
            f"{row.language} is cut to fit the limits of run {base_id}, so it has no extra "
            "instructor-years to trade.",
            "Name a run without those limits, with --base.",
        )
    return base_id, problem
