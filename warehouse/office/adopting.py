"""The office's own schedule as a run, so that it can be the master schedule as it is."""

from dataclasses import replace
from datetime import date

from model.extract import Extract
from model.faults import refusal
from model.finishing import finished, offices_own_faults
from model.jobs import Job, ReplanBasis, prepare_jobs
from model.language_report import Report
from model.load import Load
from model.prepare.adoption import office_schedule
from model.prepare.renaming import named
from model.result import FollowingYear, Outcome
from model.schedule import Schedule
from model.staffing import let_go_limits, staff_needed
from warehouse.database import reading, writing
from warehouse.office import publishing
from warehouse.office.consequences.run_contents import manual_contents
from warehouse.request import RunRequest
from warehouse.storage import runs
from warehouse.store import add_run, run_parcel
from warehouse.views.history import RunRecord
from warehouse.views.plans import PlanTotals


def manual_run(run: str, by: str | None = None) -> tuple[RunRequest, list[Report]]:
    """The run's manual schedule under its rules and prices, less any language that has none."""
    with reading() as db:
        record = db.one(RunRecord, run_id=runs.resolve(db, run))
        source = runs.stored_extract(db, record)
        following = {
            row.language: FollowingYear(row.following_year_staff, bool(row.following_year_proven))
            for row in db.rows(PlanTotals, run_id=record.run_id, plan="manual")
            if row.following_year_staff is not None
        }
    if record.revises_a_run:
        raise refusal(
            f"Run {record.run_id} revises run {record.replanned_from}, which its manual "
            "schedule would undo.",
            "To start again from the manual schedule, plan the extract afresh and name that run.",
        )
    settings = record.settings_to_build_on.model_copy(update={"demand": source.settings.demand})
    extract = named(source.extract, settings)
    basis = ReplanBasis(record.as_of, {}, adopts=True) if record.as_of else None
    jobs = prepare_jobs(extract, source.settings, settings, basis)
    if not any(job.manual.last_schedule for job in jobs):
        raise refusal(
            f"Run {record.run_id}'s extract has no manual schedule for its years.",
            "Add a manual_schedule table, and plan it again. Totals do not say when classes start.",
        )
    covered = [job for job in jobs if job.manual.last_schedule or not job.problem.size]
    omitted = tuple(job.problem.language for job in jobs if job not in covered)
    reports = [_as_written(job, extract, following.get(job.problem.language)) for job in covered]
    request = RunRequest(
        kind="manual",
        source=source,
        scenario=None,
        settings=settings,
        jobs=tuple(covered),
        omitted_languages=omitted,
        as_of=record.as_of,
        created_by=by,
    )
    return request, reports


def _as_written(job: Job, extract: Extract, following: FollowingYear | None) -> Report:
    problem = job.problem
    written = office_schedule(problem, extract, facts_before=date.max).starts
    if problem.as_of:  # what really started has been laid over it
        coming = {start.slot for start in problem.published}
        written = (*problem.started, *(start for start in written if start.slot in coming))
    floors = {**extract.payroll(problem.language), **problem.hired_staff}
    staff = staff_needed(Load(problem, written), floors, let_go_limits(problem))
    schedule = Schedule(written, staff)
    # A page publishes this and may not solve, so the following year is the one that is stored.
    outcome = Outcome("planned", schedule, following_year=following)
    report = finished(job, outcome, may_break=offices_own_faults(problem, schedule))
    return replace(report, manual_following_year=following)


def consequences_of_manual(run: str) -> publishing.Consequences:
    """What publishing the run's manual schedule would do. Nothing is stored."""
    request, reports = manual_run(run)
    with reading() as db:
        return publishing.consequences_of(db, manual_contents(db, request, reports))


def publish_manual(
    run: str,
    by: str,
    note: str | None = None,
    allow_missing: bool = False,
    allow_stale: bool = False,
) -> int:
    """Stores the run's manual schedule as a run of its own and publishes that, or does neither."""
    request, reports = manual_run(run, by)
    if request.omitted_languages and not allow_missing:
        raise refusal(
            f"There is no manual schedule for {', '.join(request.omitted_languages)}, so it was "
            "not published.",
            "Add their rows, or publish it without them with --allow-missing.",
        )
    parcel = run_parcel(request, reports, seconds=0)
    with writing() as db:
        contents = manual_contents(db, request, reports)
        publishing.require_publishable(db, contents, allow_missing, allow_stale)
        run_id = add_run(db, parcel)
        publishing.add_publication(db, run_id, contents, by, note)
    return run_id
