"""The office's own schedule as a run, so that it can be the master schedule as it is."""

from dataclasses import replace
from datetime import date

from model.faults import refusal
from model.jobs import Job, prepare_jobs
from model.language_report import Report
from model.load import peak_by_year
from model.prepare.adoption import office_schedule
from model.result import FollowingYear, Outcome
from model.settings import Settings
from model.teams import assign_teams
from warehouse.database import reading
from warehouse.office.publishing import publish
from warehouse.reading.loaded import LoadedExtract
from warehouse.request import RunRequest
from warehouse.storage import runs
from warehouse.store import store_run
from warehouse.views.history import RunRecord
from warehouse.views.plans import PlanTotals


def manual_run(run: str, by: str | None = None) -> tuple[RunRequest, list[Report]]:
    """It keeps the run's rules and prices. A language with demand and no schedule is left out."""
    with reading() as db:
        record = db.one(RunRecord, run_id=runs.resolve(db, run))
        source = runs.stored_extract(db, record)
        following = {
            row.language: FollowingYear(row.following_year_staff, bool(row.following_year_proven))
            for row in db.rows(PlanTotals, run_id=record.run_id, plan="manual")
            if row.following_year_staff is not None
        }
    if record.replanned_from:
        raise refusal(
            f"Run {record.run_id} revises a master schedule, which its manual schedule would undo.",
            "To start again from the manual schedule, plan the extract afresh and name that run.",
        )
    settings = Settings.model_validate_json(record.settings)
    settings = settings.model_copy(update={"name": None, "demand": source.settings.demand})
    jobs = prepare_jobs(source.extract, source.settings, settings)
    if not any(job.manual.last_schedule for job in jobs):
        raise refusal(
            f"Run {record.run_id}'s extract has no manual schedule for its years.",
            "Add a manual_schedule table, and plan it again. Totals do not say when classes start.",
        )
    covered = [job for job in jobs if job.manual.last_schedule or not job.problem.size]
    omitted = tuple(job.problem.language for job in jobs if job not in covered)
    reports = [_as_written(job, source, following.get(job.problem.language)) for job in covered]
    planned = tuple(report.job for report in reports)
    return RunRequest("manual", source, None, settings, planned, omitted, created_by=by), reports


def _as_written(job: Job, source: LoadedExtract, following: FollowingYear | None) -> Report:
    problem = job.problem
    schedule = office_schedule(problem, source.extract, facts_before=date.max)
    payroll = source.extract.payroll(problem.language)
    needed = peak_by_year(problem, schedule.starts)
    staff = {year: max(needed[year], payroll.get(year, 0)) for year in problem.years}
    schedule = replace(schedule, staff=staff)
    manual = job.manual.plan
    return Report(
        job,
        Outcome("planned", schedule, following_year=following),
        assign_teams(problem, schedule),
        assign_teams(manual.problem, manual.schedule) if manual and manual.schedule else (),
        following,
    )


def publish_manual(run: str, by: str, note: str | None = None, allow_missing: bool = False) -> int:
    """Stores the run's manual schedule as a run of its own, and publishes that."""
    request, reports = manual_run(run, by)
    if request.omitted_languages and not allow_missing:
        raise refusal(
            f"There is no manual schedule for {', '.join(request.omitted_languages)}, so it was "
            "not published.",
            "Add their rows, or publish it without them with --allow-missing.",
        )
    return publish(str(store_run(request, reports, seconds=0)), by, note, allow_missing)
