"""Making a run the master schedule."""

from model.faults import refusal
from model.names import find_name
from warehouse import runs
from warehouse.database import Database, now, reading, writing


def missing_languages(db: Database, run_id: int) -> list[str]:
    """Those with no plan, those not asked for, and those that the master schedule still staffs."""
    run = db.select("run_list", run_id=run_id)[0]
    results = db.select("savings_by_language", run_id=run_id)
    planned = [row["language"] for row in results if row["status"] == "planned"]
    expected = [row["language"] for row in results] + run["omitted_languages"]
    expected += [
        year["language"]
        for year in db.select("plan_years", run_id=runs.published_id(db), plan="model")
        if year["instructors"] and year["fiscal_year"] >= run["first_year"]
    ]
    return sorted({language for language in expected if not find_name(language, planned)})


def publish(run: str, by: str, note: str | None = None, allow_missing: bool = False) -> int:
    with reading() as db:
        run_id = runs.resolve(db, run)
    with writing() as db:
        if not allow_missing and (missing := missing_languages(db, run_id)):
            raise refusal(
                f"Run {run_id} has no plan for {', '.join(missing)}, so it was not published.",
                "Plan every language, or publish it as it is with --allow-missing.",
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
