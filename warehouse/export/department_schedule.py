"""A department's schedule: one sheet to print, with what is coming first."""

import io
from datetime import date

import xlsxwriter

from warehouse.database import Database
from warehouse.export.sheets import Column, ExportBook, ExportSheet
from warehouse.reports.coming import coming_from, still_to_start
from warehouse.reports.days import day
from warehouse.reports.quarters import Cohort, calendar_of
from warehouse.reports.run_names import horizon
from warehouse.views.history import Run

SCHEDULE_NAME = "schedule.xlsx"
_DAY = "ddd d mmm yyyy"
_DAY_COLUMNS, _DAY_WIDTH = (2, 3), 20
_Line = tuple[Cohort, str]  # with how far along it is


def standing_of(run: Run) -> str:
    """Whether to work to this schedule. The run's name is left out, as it may name others."""
    published = f"published on {day(run.published_at)} (run {run.run_id})"
    if run.state == "published":
        return f"This is the master schedule, {published}."
    if run.state == "superseded":
        return f"This schedule is SUPERSEDED. It was {published}, and another has replaced it."
    return f"This is a DRAFT (run {run.run_id}). It is not the master schedule, and may change."


def department_schedule(db: Database, run_id: int, language: str, today: date) -> bytes:
    run = db.one(Run, run_id=run_id)
    since = coming_from(run, today)
    cohorts = [c for c in calendar_of(db, run_id).cohorts if c.language == language]
    coming = still_to_start(cohorts, since)
    begun = sorted((c for c in cohorts if c not in coming), key=lambda c: c.last_day)
    lines = [
        *((cohort, "To come") for cohort in coming),
        *((cohort, "Under way") for cohort in begun if cohort.last_day >= since),
        *((cohort, "Graduated") for cohort in begun if cohort.last_day < since),
    ]
    columns: tuple[Column[_Line], ...] = (
        Column("Course", lambda line: line[0].course or "Carry-over"),
        Column("Sections", lambda line: line[0].sections),
        Column("First working day", lambda line: line[0].first_day, _DAY),
        Column("Last working day", lambda line: line[0].last_day, _DAY),
        Column(f"On {day(since)}", lambda line: line[1]),
    )
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        book = ExportBook(workbook, standing_of(run), run.synthetic)
        sheet = ExportSheet(book, "Classes", f"{language}: schedule for {horizon(run)}")
        sheet.only_table(columns, lines)
        sheet.page.set_portrait()
        sheet.page.set_column(*_DAY_COLUMNS, _DAY_WIDTH)  # a date that does not fit shows as ####
    return content.getvalue()
