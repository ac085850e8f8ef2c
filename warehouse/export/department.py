"""One department's files: its hand-out or its whole export, with nothing of other languages."""

from datetime import date
from pathlib import Path

from model.faults import refusal
from model.names import find_name
from warehouse.database import Database
from warehouse.errors import storage_error
from warehouse.export.calendar_file import CALENDAR_NAME, CANCELLED_NAME, calendar_files
from warehouse.export.cover_note import NOTE_NAME, cover_note
from warehouse.export.department_schedule import SCHEDULE_NAME, department_schedule
from warehouse.export.folder import files_of, write_files
from warehouse.former_names import language_meant
from warehouse.reports.start_history import dropped_languages
from warehouse.storage.runs import inputs_of


def planned_language(db: Database, run_id: int, name: str) -> str:
    """The language as the run spells it. It is refused if it has no plan."""
    rows = inputs_of(db, run_id)
    row = rows[language_meant(db, run_id, name, list(rows))]
    if row.status != "planned":
        remedy = row.explanation
        if row.language in dropped_languages(db, run_id):
            remedy += " To cancel the events of its earlier calendars, add --cancellations."
        raise refusal(
            f"{row.language} has no plan in run {run_id}, so there is nothing to hand out.", remedy
        )
    return row.language


def dropped_language(db: Database, run_id: int, name: str) -> str | None:
    """The language as it was last spelt, if the run has nothing for it but cancellations."""
    return find_name(name, dropped_languages(db, run_id))


def department_files(db: Database, run_id: int, name: str) -> dict[str, bytes]:
    """The whole export for one language, with its calendars and a cover note."""
    language = planned_language(db, run_id, name)
    files = files_of(db, run_id, language) | calendar_files(db, run_id, language)
    return files | {NOTE_NAME: cover_note(db, run_id, language, files, date.today())}


def hand_out(db: Database, run_id: int, name: str, today: date | None = None) -> dict[str, bytes]:
    """What a department needs: a cover note, its schedule and its calendars."""
    language, today = planned_language(db, run_id, name), today or date.today()
    files = {SCHEDULE_NAME: department_schedule(db, run_id, language, today)}
    files |= calendar_files(db, run_id, language)
    return {NOTE_NAME: cover_note(db, run_id, language, files, today)} | files


def write_department(files: dict[str, bytes], folder: Path) -> None:
    write_files(files, folder)
    _remove_earlier_calendars(files, folder)


def write_cancellations(calendars: dict[str, bytes], folder: Path) -> None:
    """An earlier calendar stays, unless the language has no starts left."""
    if CANCELLED_NAME in calendars:
        write_files({CANCELLED_NAME: calendars[CANCELLED_NAME]}, folder)
    _remove_earlier_calendars(calendars, folder)


def _remove_earlier_calendars(current: dict[str, bytes], folder: Path) -> None:
    """One that an earlier export left would be taken for a part of this one."""
    try:
        for name in {CALENDAR_NAME, CANCELLED_NAME} - current.keys():
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise storage_error(folder, error) from error
