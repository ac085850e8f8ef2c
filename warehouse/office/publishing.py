"""Making a run the master schedule."""

from model.faults import refusal
from model.names import find_name
from warehouse.database import Database, now, reading, writing
from warehouse.storage import runs
from warehouse.views.history import LanguageInput, Run, RunRecord
from warehouse.views.plans import Staffing
from warehouse.views.savings import LanguageSavings


def missing_languages(db: Database, run_id: int) -> list[str]:
    """The languages that the run lacks, though its extract or the master schedule has them."""
    run = db.one(Run, run_id=run_id)
    results = db.rows(LanguageSavings, run_id=run_id)
    planned = [row.language for row in results if row.status == "planned"]
    planned += [
        name
        for row in db.rows(LanguageInput, run_id=run_id, status="planned")
        for name in row.former_names
    ]
    expected = [row.language for row in results] + run.omitted_languages
    expected += [
        year.language
        for year in db.rows(Staffing, run_id=runs.published_id(db), plan="model")
        if year.instructors and year.fiscal_year >= run.first_year
    ]
    return sorted({language for language in expected if not find_name(language, planned)})


def _published_replan(db: Database) -> RunRecord | None:
    """The master schedule, if it has a date before which its starts are facts."""
    master = db.rows(RunRecord, run_id=runs.published_id(db))
    return master[0] if master and master[0].as_of else None


def what_it_sets_aside(db: Database, run_id: int) -> str:
    """A warning, unless the run builds on the master schedule or that has recorded no past."""
    master, run = _published_replan(db), db.one(RunRecord, run_id=run_id)
    if master is None or master.run_id in (r.run_id for r in runs.lineage(db, run)):
        return ""
    return (
        f"Run {run_id} does not build on run {master.run_id}, so it sets aside what "
        f"that run recorded as started by {master.as_of}."
    )


def _is_stale_draft(db: Database, run_id: int) -> bool:
    master, run = _published_replan(db), db.one(Run, run_id=run_id)
    if not (master and master.as_of and run.as_of):
        return False
    return run.state == "draft" and run.as_of < master.as_of


def publish(
    run: str,
    by: str,
    note: str | None = None,
    allow_missing: bool = False,
    allow_stale: bool = False,
) -> int:
    with reading() as db:
        run_id = runs.resolve(db, run)
    with writing() as db:
        if not allow_missing and (missing := missing_languages(db, run_id)):
            raise refusal(
                f"Run {run_id} has no plan for {', '.join(missing)}, so it was not published.",
                "Plan every language, or publish it as it is with --allow-missing.",
            )
        if not allow_stale and _is_stale_draft(db, run_id):
            raise refusal(
                f"{what_it_sets_aside(db, run_id)} It was not published.",
                "Re-plan from today's master schedule, or publish it as it is with --allow-stale.",
            )
        if runs.published_id(db) != run_id:
            publication = {
                "publication_id": db.highest("publications", "publication_id") + 1,
                "run_id": run_id,
                "published_at": now(),
                "published_by": by,
                "note": note,
            }
            db.insert("publications", [publication])
    return run_id
