"""A run as one workbook."""

import io

import xlsxwriter

from warehouse.database import Row, reading
from warehouse.export.sheets import COUNT, DATE, DOLLARS, Book, Column, Sheet
from warehouse.export.week_grid import add_grid
from warehouse.reports import results as said
from warehouse.reports.results import RunResults

LANGUAGE = Column("Language", "language")
COURSE = Column("Course", "course")
YEAR = Column("Fiscal year", "fiscal_year")
SECTIONS = Column("Sections", "sections")
DATES = (Column("Start date", "start_date", DATE), Column("End date", "end_date", DATE))
SAVED = (
    Column("Instructor-years saved", "saved_instructor_years"),
    Column("Dollars saved", "saved_dollars", DOLLARS),
)

SCHEDULE = (LANGUAGE, COURSE, YEAR, *DATES, SECTIONS, Column("Length (weeks)", "length_weeks"))
STAFFING = (
    LANGUAGE,
    Column("Plan", "plan"),
    YEAR,
    Column("Instructors", "instructors"),
    Column("Busiest week", "peak_instructors"),
    Column("Hires", "hires"),
    Column("Fires", "fires"),
    Column("Triple starts", "triple_starts"),
    Column("Downtime (instructor-weeks)", "downtime_weeks", COUNT),
    Column("Utilisation", "utilisation", "0.0%"),
    Column("Carried in (instructor-weeks)", "carried_in_weeks", COUNT),
    Column("Carried out (instructor-weeks)", "carried_out_weeks", COUNT),
    Column("Cost", "cost", DOLLARS),
)
TEAMS = (
    LANGUAGE,
    Column("Team", "team"),
    COURSE,
    *DATES,
    Column("Instructors", "instructors"),
    Column("Section number", "section"),
    Column("Back to back", "paired"),
)
CHANGES = (
    LANGUAGE,
    COURSE,
    YEAR,
    Column("Change", "change"),
    Column("From", "from_date", DATE),
    Column("To", "to_date", DATE),
    SECTIONS,
)
STAGES = (
    LANGUAGE,
    Column("Stage", "stage"),
    Column("Objective", "objective", "#,##0.00"),
    Column("Bound", "bound", "#,##0.00"),
    Column("Status", "status"),
    Column("Seconds", "seconds", "0.00"),
)
FINDINGS = (
    LANGUAGE,
    Column("Rule", "rule"),
    Column("Finding", "message"),
    Column("Where", "source"),
)


def workbook_bytes(run_id: int) -> bytes:
    with reading() as db:
        results = said.results_of(db, run_id)
        starts, weeks, teams = (
            db.select(view, run_id=run_id, plan="model")
            for view in ("schedule", "weekly_load", "teams")
        )
        staffing, stages = (db.select(view, run_id=run_id) for view in ("staffing", "stages"))
    run, content = results.run, io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook, said.describe_run(run), run["synthetic"])
        _add_summary(book, results)
        Sheet(book, "Schedule", "Master schedule").only_table(SCHEDULE, starts)
        add_grid(book, starts, weeks)
        Sheet(book, "Staffing", "Staff by year").only_table(STAFFING, staffing)
        teams = [{**row, "course": row["course"] or "(carry-over)"} for row in teams]
        Sheet(book, "Teams", "Sections by teaching team").only_table(TEAMS, teams)
        if run["replanned_from"]:
            title = f"Changes to the master schedule of run {run['replanned_from']}"
            Sheet(book, "Changes", title).only_table(CHANGES, results.change_list)
        if results.findings:
            title = "Where the manual schedule breaks a rule or a requirement"
            Sheet(book, "Findings", title).only_table(FINDINGS, results.findings)
        Sheet(book, "Stages", "How far each stage is proven").only_table(STAGES, stages)
    return content.getvalue()


def _add_summary(book: Book, results: RunResults) -> None:
    run, sheet = results.run, Sheet(book, "Summary", "Summary and savings")
    following = f"FY{run['last_year'] + 1} staff"
    by_language = (
        LANGUAGE,
        Column("Manual instructor-years", "manual_instructor_years"),
        Column("Model instructor-years", "model_instructor_years"),
        *SAVED,
        Column("Instructor-weeks past horizon, manual", "manual_carried_out_weeks", COUNT),
        Column("Instructor-weeks past horizon, model", "model_carried_out_weeks", COUNT),
        Column(f"{following}, manual", "manual_following_year_staff"),
        Column(f"{following}, model", "model_following_year_staff"),
        Column("Left out of savings", "left_out"),
    )
    languages = results.savings_by_language
    for position, text in enumerate(
        filter(None, (*said.verdict(results), said.changes_sentence(results)))
    ):
        sheet.paragraph(text, len(by_language), bold=position == 0)

    sheet.heading("By language")
    total: Row = {c.key: run.get(f"compared_{c.key}", run.get(c.key)) for c in by_language}
    total["language"] = "Compared languages"
    sheet.table(by_language, languages, total if run["compared_languages"] else None)
    sheet.heading("By language and year")
    by_year = (
        LANGUAGE,
        YEAR,
        Column("Manual instructors", "manual_instructors"),
        Column("Model instructors", "model_instructors"),
        *SAVED,
        Column("Hires", "hires"),
        Column("Fires", "fires"),
    )
    sheet.table(by_year, results.savings_by_year)
    if notes := said.note_lines(results):
        sheet.heading("Notes")
        for note in notes:
            sheet.paragraph(note, len(by_language))
