"""Finding stored runs, and turning their rows back into the model's types."""

from collections import defaultdict
from dataclasses import replace

from pydantic import TypeAdapter

from model.books import Book
from model.ceiling import Lowest, Sharing
from model.extract import Extract
from model.faults import refusal
from model.prepare.published import PublishedPlan, merged
from model.problem import Problem
from model.schedule import ManualStart, Schedule, Start
from model.settings import Settings
from model.unmet import Standing
from warehouse.database import Database
from warehouse.reading.loaded import LoadedExtract
from warehouse.storage.released_books import with_books_opened
from warehouse.storage.rows import BOOKS, COUNTERPART, MANUAL_SCHEDULE, PROBLEM
from warehouse.views.cuts import CeilingYear
from warehouse.views.history import LanguageInput, Run, RunRecord, StoredEstimate
from warehouse.views.plans import PlanTotals, ScheduledStart

EXTRACT = TypeAdapter(Extract)
_SHAPE = "sections length_weeks team_size paired weeks_late weeks_longer"


def published_id(db: Database) -> int | None:
    latest = db.select("publications", publication_id=db.highest("publications", "publication_id"))
    return latest[0]["run_id"] if latest else None


def resolve(db: Database, name: str) -> int:
    """The number of the run that `name` means: a number, `latest` or `published`."""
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
    if master := published_id(db):
        return master
    plans = [run for run in db.rows(Run) if not run.what_if_on]
    return max(plans, key=lambda run: (not run.archived, run.run_id)).run_id


def lineage(db: Database, run: RunRecord) -> list[RunRecord]:
    """The run, the one that it was made from, and so on back to a first plan."""
    line = [run]
    while parent := line[-1].made_from:
        line.append(db.one(RunRecord, run_id=parent))
    return line


def problem_in(language: LanguageInput) -> Problem:
    return PROBLEM.validate_json(language.problem)


def inputs_of(db: Database, run_id: int) -> dict[str, LanguageInput]:
    return {row.language: row for row in db.rows(LanguageInput, run_id=run_id)}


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


def _starts_of(db: Database, **equal: object) -> dict[str, list[Start]]:
    starts: dict[str, list[Start]] = defaultdict(list)
    for row in db.select("starts", **equal):
        shape = {name: row[name] for name in _SHAPE.split()}
        starts[row["language"]].append(Start(row["start_date"], row["course"], **shape))
    return starts


def schedules_of(db: Database, run_id: int, plan: str) -> dict[str, Schedule]:
    """Each language's schedule, with any look-ahead years."""
    starts = _starts_of(db, run_id=run_id, plan=plan)
    first_year = db.one(RunRecord, run_id=run_id).first_year
    return {
        row.language: Schedule(
            starts=tuple(sorted(starts[row.language])),
            staff=dict(enumerate([*row.staff, *row.look_ahead_staff], start=first_year)),
        )
        for row in db.rows(PlanTotals, run_id=run_id, plan=plan)
        if row.staff
    }


def standing_of(db: Database, run_id: int) -> dict[str, Standing]:
    """The staff and the cut of each language that has a plan."""
    inputs, standing = inputs_of(db, run_id), {}
    for row in db.rows(PlanTotals, run_id=run_id, plan="model"):
        problem = problem_in(inputs[row.language])
        staff = dict(enumerate(row.staff or (), start=problem.first_year))
        standing[row.language] = Standing(staff, problem.cut)
    return standing


def sharing_of(db: Database, run_id: int) -> Sharing | None:
    """What came of sharing out the run's ceiling, without the allotments."""
    for row in db.select("sharings", run_id=run_id):
        years = db.rows(CeilingYear, run_id=run_id)
        lowest = {year.fiscal_year: year.lowest for year in years if year.lowest is not None}
        for_everyone = Lowest(lowest, row["lowest_is_proven"], row["lowest_is_for_all"])
        return Sharing(
            "planned",
            binds=row["binds"],
            for_everyone=for_everyone if lowest else None,
            loss_bound=row["loss_bound"],
            cost_bound=row["cost_bound"],
        )
    return None


def plans_of(db: Database, run_id: int) -> dict[str, PublishedPlan]:
    run = db.one(RunRecord, run_id=run_id)
    extract = _rows_as_read(db, run)
    own_settings = Settings.model_validate_json(run.extract_settings)
    model = schedules_of(db, run_id, "model")
    estimates = {
        row.language: COUNTERPART.validate_json(row.counterpart)
        for row in db.rows(StoredEstimate, run_id=run_id)
    }
    plans = {}
    for row in db.rows(LanguageInput, run_id=run_id, status="planned"):
        language, problem = row.language, problem_in(row)
        plan = PublishedPlan(
            problem=problem,
            schedule=problem.without_look_ahead(model[language]),
            extract=extract,
            manual_left_out=row.why_left_out,
            own_settings=own_settings,
            last_manual_schedule=_last_manual_schedule(db, run, row),
            former_names=tuple(row.former_names),
            knew_carryover=bool(row.knows_carryover),
        )
        estimate = estimates.get(language)
        if row.books is None:
            written = _starts_of(db, run_id=run_id, language=language, plan="manual")[language]
            earlier = _before_the_roll(db, run, row)
            plan = with_books_opened(plan, run.settings_to_build_on, written, estimate, earlier)
        else:
            books = BOOKS.validate_json(row.books)
            if books.manual and estimate:
                manual = replace(books.manual, starts=estimate.schedule.starts)
                books = replace(books, manual=manual)
            plan = replace(plan, books=books)
        plans[language] = plan
    return plans


def latest_plans(db: Database, run: RunRecord) -> dict[str, PublishedPlan]:
    """The run's plans. A language that has none keeps that of the last run which had one."""
    plans = plans_of(db, run.run_id)
    unplanned = inputs_of(db, run.run_id).keys() - plans.keys()
    for earlier in lineage(db, run)[1:] if unplanned else ():
        found = plans_of(db, earlier.run_id)
        plans = {name: plan for name, plan in found.items() if name in unplanned} | plans
        if unplanned <= plans.keys():
            break
    return plans


def _before_the_roll(db: Database, run: RunRecord, row: LanguageInput) -> Book | None:
    """The language's last plan that began with an earlier year."""
    before = next((r for r in lineage(db, run) if r.first_year < run.first_year), None)
    for name in (row.language, *row.former_names) if before else ():
        which = {"run_id": before and before.run_id, "language": name}
        for earlier in db.rows(LanguageInput, **which, status="planned"):
            return Book(problem_in(earlier), tuple(_starts_of(db, **which, plan="model")[name]))
    return None


def _last_manual_schedule(
    db: Database, run: RunRecord, row: LanguageInput
) -> tuple[ManualStart, ...]:
    if row.last_manual_schedule is not None:
        return MANUAL_SCHEDULE.validate_json(row.last_manual_schedule)
    # A run of format 1 does not hand it on, so it is sought in the runs that this one revises.
    while True:
        rows = db.rows(ScheduledStart, run_id=run.run_id, language=row.language, plan="manual")
        if rows or run.replanned_from is None:
            return merged(ManualStart(r.start_date, r.course, r.sections) for r in rows)
        run = db.one(RunRecord, run_id=run.replanned_from)
