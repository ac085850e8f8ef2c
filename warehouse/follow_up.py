"""Requests that start from a stored run: what-ifs, re-plans and trade-offs."""

from dataclasses import replace
from datetime import date

from model import limits
from model.faults import refusal
from model.jobs import ReplanBasis, prepare_jobs
from model.names import find_name, lookup
from model.prepare.overlay import overlay
from model.problem import Problem
from model.settings import Settings
from warehouse import runs
from warehouse.database import reading
from warehouse.reading.loaded import LoadedExtract
from warehouse.request import RunRequest, known_languages
from warehouse.views.history import LanguageInput, RunRecord


def what_if_request(scenario: Settings, base: str | None = None) -> RunRequest:
    with reading() as db:
        base_id = runs.resolve(db, base) if base else runs.default_base(db)
        run = db.one(RunRecord, run_id=base_id)
        source = runs.stored_extract(db, run)
        before = {row.language: row for row in db.rows(LanguageInput, run_id=base_id)}
        basis = None
        if run.as_of and run.replanned_from:
            basis = ReplanBasis(run.as_of, runs.plans_of(db, run.replanned_from))
    base_settings = Settings.model_validate_json(run.settings)
    settings = overlay(base_settings.model_copy(update={"name": None}), scenario)
    named = [*scenario.languages, *(change.language or "" for change in scenario.demand)]
    omitted = tuple(name for name in run.omitted_languages if not find_name(name, named))
    jobs = prepare_jobs(source.extract, source.settings, settings, basis)
    jobs = [job for job in jobs if job.problem.language not in omitted]
    reused = {
        row.language: (row.status, row.explanation)
        for job in jobs
        if (row := before.get(job.problem.language))
        and row.status in ("planned", "no_plan")
        and runs.problem_in(row) == job.problem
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
        replanned_from=run.replanned_from,
        as_of=run.as_of,
    )


def replan_request(
    source: LoadedExtract, as_of: date, scenario: Settings | None = None
) -> RunRequest:
    if not limits.FIRST_YEAR <= as_of.year <= limits.LAST_YEAR:
        raise refusal(f"{as_of} is not a likely date.", "Write the date as YYYY-MM-DD.")
    with reading() as db:
        master = db.one(RunRecord, run_id=runs.resolve(db, "published"))
        plans = runs.plans_of(db, master.run_id)
    if master.as_of and as_of < master.as_of:
        raise refusal(
            f"The master schedule was re-planned as of {master.as_of}, and the starts before "
            f"that date are facts. {as_of} would reopen them.",
            "Use that date or a later one, or publish an earlier run again first.",
        )
    settings = overlay(source.settings, scenario)
    if master.synthetic:
        settings = overlay(settings, Settings(synthetic=True))
    jobs = prepare_jobs(source.extract, source.settings, settings, ReplanBasis(as_of, plans))
    is_new = "The master schedule has no plan for this language, so it is planned as a new one."
    notes = []
    if master.scenario and scenario is None:
        notes.append(
            f"The master schedule (run {master.run_id}) was made with a scenario, which this "
            "re-plan does not use. To keep it, give it again or move it into settings.yaml."
        )
    if master.synthetic and not source.settings.synthetic:
        notes.append(
            f"The master schedule (run {master.run_id}) is synthetic, so this re-plan is too. "
            "For real data, make a new plan and publish that."
        )
    if all(job.problem.year_of(as_of) > job.problem.last_year for job in jobs):
        notes.append(f"{as_of} is after the extract's last year, so nothing is left to plan.")
    return RunRequest(
        "replan",
        source,
        scenario,
        settings,
        tuple(
            job if lookup(job.problem.language, plans) else replace(job, notes=(*job.notes, is_new))
            for job in jobs
        ),
        notes=tuple(notes),
        replanned_from=master.run_id,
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
