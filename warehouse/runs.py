"""Finding stored runs, and turning their rows back into the model's types."""

from collections import defaultdict

from pydantic import TypeAdapter

from model.extract import Extract
from model.faults import refusal
from model.prepare.replan import PublishedPlan
from model.problem import Problem
from model.schedule import Schedule, Start
from model.settings import Settings
from warehouse.database import Database
from warehouse.reading.loaded import LoadedExtract
from warehouse.rows import PROBLEM
from warehouse.views.history import LanguageInput, RunRecord
from warehouse.views.plans import (
    ScheduledStart,
    Staffing,
)

EXTRACT = TypeAdapter(Extract)


def published_id(db: Database) -> int | None:
    latest = db.select("publications", publication_id=db.highest("publications", "publication_id"))
    return latest[0]["run_id"] if latest else None


def resolve(db: Database, name: str) -> int:
    """`name` is a run's number, `latest` or `published`."""
    wanted, latest = name.strip().lower(), db.highest("runs", "run_id")
    if not latest:
        raise refusal("The warehouse has no runs yet.", "Make one with: osi plan EXTRACT")
    if wanted == "latest":
        return latest
    if wanted == "published":
        if run_id := published_id(db):
            return run_id
        raise refusal("No run is published yet.", "Publish one with: osi publish RUN")
    if wanted.isdecimal() and len(wanted) < 10 and 1 <= int(wanted) <= latest:
        return int(wanted)
    raise refusal(
        f"There is no run '{name}'.", f"Use a number from 1 to {latest}, latest or published."
    )


def default_base(db: Database) -> int:
    """The master schedule, or else the latest run that is not itself a what-if."""
    resolve(db, "latest")
    plans = (run.run_id for kind in ("plan", "replan") for run in db.rows(RunRecord, kind=kind))
    return published_id(db) or max(plans)


def problem_in(language: LanguageInput) -> Problem:
    return PROBLEM.validate_json(language.problem)


def _rows_as_read(db: Database, run: RunRecord) -> Extract:
    stored = db.select("extracts", fingerprint=run.fingerprint, reading=run.reading)[0]
    return EXTRACT.validate_json(stored["content"])


def stored_extract(db: Database, run: RunRecord) -> LoadedExtract:
    files = db.select("extract_files", fingerprint=run.fingerprint)
    return LoadedExtract(
        run.extract_name,
        {file["file_name"]: file["content"] for file in files},
        _rows_as_read(db, run),
        Settings.model_validate_json(run.extract_settings),
    )


def plans_of(db: Database, run_id: int) -> dict[str, PublishedPlan]:
    starts: dict[str, list[Start]] = defaultdict(list)
    for row in db.rows(ScheduledStart, run_id=run_id, plan="model"):
        starts[row.language].append(
            Start(
                row.start_date,
                row.course,
                row.sections,
                row.length_weeks,
                row.team_size,
                row.paired,
            )
        )
    staff: dict[str, dict[int, int]] = defaultdict(dict)
    for year in db.rows(Staffing, run_id=run_id, plan="model"):
        staff[year.language][year.fiscal_year] = year.instructors
    extract = _rows_as_read(db, db.one(RunRecord, run_id=run_id))
    return {
        row.language: PublishedPlan(
            problem_in(row),
            Schedule(tuple(starts[row.language]), staff[row.language]),
            extract,
            row.manual_left_out,
        )
        for row in db.rows(LanguageInput, run_id=run_id, status="planned")
    }
