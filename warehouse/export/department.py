"""One department's files: its workbook, CSV files and calendar, with nothing of other languages."""

from pathlib import Path

from model.faults import refusal
from warehouse.database import Database
from warehouse.errors import storage_error
from warehouse.export.calendar_file import CANCELLED_NAME, calendar_files
from warehouse.export.folder import files_of, write_files
from warehouse.former_names import language_meant
from warehouse.storage.runs import inputs_of


def planned_language(db: Database, run_id: int, name: str) -> str:
    """The language as the run spells it. It is refused if it has no plan."""
    rows = inputs_of(db, run_id)
    row = rows[language_meant(db, run_id, name, list(rows))]
    if row.status != "planned":
        raise refusal(
            f"{row.language} has no plan in run {run_id}, so there is nothing to hand out.",
            row.explanation,
        )
    return row.language


def department_files(db: Database, run_id: int, name: str) -> dict[str, bytes]:
    language = planned_language(db, run_id, name)
    return files_of(db, run_id, language) | calendar_files(db, run_id, language)


def write_department(files: dict[str, bytes], folder: Path) -> None:
    write_files(files, folder)
    if CANCELLED_NAME not in files:
        # One left by an earlier export could cancel a start that is back in the schedule.
        try:
            (folder / CANCELLED_NAME).unlink(missing_ok=True)
        except OSError as error:
            raise storage_error(folder, error) from error
