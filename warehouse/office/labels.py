"""Naming a run, and hiding it from lists. A label is added, so nothing is ever lost."""

from model.faults import refusal
from warehouse.database import now, reading, writing
from warehouse.storage import runs
from warehouse.views.history import Run

MOST_CHARACTERS = 200


def label_run(run: str, by: str, name: str | None = None, archived: bool | None = None) -> int:
    """What is not given stays as it is. An empty name takes the name away."""
    if name and len(name) > MOST_CHARACTERS:
        raise refusal("That name is too long.", f"Use at most {MOST_CHARACTERS} characters.")
    with reading() as db:
        run_id = runs.resolve(db, run)
    with writing() as db:
        current = db.one(Run, run_id=run_id)
        if archived and current.state == "published":
            raise refusal(
                f"Run {run_id} is the master schedule, so it stays in view.",
                "Publish another run first.",
            )
        label = {
            "label_id": db.highest("run_labels", "label_id") + 1,
            "run_id": run_id,
            "name": current.name if name is None else " ".join(name.split()) or None,
            "archived": current.archived if archived is None else archived,
            "labelled_at": now(),
            "labelled_by": by,
        }
        db.insert("run_labels", [label])
    return run_id
