"""A run as one workbook."""

import io
from collections.abc import Iterator

import xlsxwriter

from warehouse.database import Database, reading
from warehouse.export.sheets import COUNT, DATE, DOLLARS, Book, Column, Sheet
from warehouse.export.week_grid import add_grid
from warehouse.reports import wording as said
from warehouse.reports.results import RunResults, results_of
from warehouse.reports.run_names import describe_run
from warehouse.views.plans import (
    ListedChange,
    ManualFinding,
    ScheduledStart,
    Staffing,
    StageEnd,
    TeamSection,
    WeekLoad,
)
from warehouse.views.savings import LanguageSavings, YearSavings

SCHEDULE: tuple[Column[ScheduledStart], ...] = (
    Column("Language", lambda row: row.language),
    Column("Course", lambda row: row.course),
    Column("Fiscal year", lambda row: row.fiscal_year),
    Column("Start date", lambda row: row.start_date, DATE),
    Column("End date", lambda row: row.end_date, DATE),
    Column("Sections", lambda row: row.sections),
    Column("Length (weeks)", lambda row: row.length_weeks),
)
STAFFING: tuple[Column[Staffing], ...] = (
    Column("Language", lambda row: row.language),
    Column("Plan", lambda row: row.plan),
    Column("Fiscal year", lambda row: row.fiscal_year),
    Column("Instructors", lambda row: row.instructors),
    Column("Busiest week", lambda row: row.peak_instructors),
    Column("Hires", lambda row: row.hires),
    Column("Fires", lambda row: row.fires),
    Column("Triple starts", lambda row: row.triple_starts),
    Column("Downtime (instructor-weeks)", lambda row: row.downtime_weeks, COUNT),
    Column("Utilisation", lambda row: row.utilisation, "0.0%"),
    Column("Carried in (instructor-weeks)", lambda row: row.carried_in_weeks, COUNT),
    Column("Carried out (instructor-weeks)", lambda row: row.carried_out_weeks, COUNT),
    Column("Cost", lambda row: row.cost, DOLLARS),
)
TEAMS: tuple[Column[TeamSection], ...] = (
    Column("Language", lambda row: row.language),
    Column("Team", lambda row: row.team),
    Column("Course", lambda row: row.course or "(carry-over)"),
    Column("Start date", lambda row: row.start_date, DATE),
    Column("End date", lambda row: row.end_date, DATE),
    Column("Instructors", lambda row: row.instructors),
    Column("Section number", lambda row: row.section),
    Column("Back to back", lambda row: row.paired),
)
CHANGES: tuple[Column[ListedChange], ...] = (
    Column("Language", lambda row: row.language),
    Column("Course", lambda row: row.course),
    Column("Fiscal year", lambda row: row.fiscal_year),
    Column("Change", lambda row: row.change),
    Column("From", lambda row: row.from_date, DATE),
    Column("To", lambda row: row.to_date, DATE),
    Column("Sections", lambda row: row.sections),
)
STAGES: tuple[Column[StageEnd], ...] = (
    Column("Language", lambda row: row.language),
    Column("Stage", lambda row: row.stage),
    Column("Objective", lambda row: row.objective, "#,##0.00"),
    Column("Bound", lambda row: row.bound, "#,##0.00"),
    Column("Status", lambda row: row.status),
    Column("Seconds", lambda row: row.seconds, "0.00"),
)
FINDINGS: tuple[Column[ManualFinding], ...] = (
    Column("Language", lambda row: row.language),
    Column("Rule", lambda row: row.rule),
    Column("Finding", lambda row: row.message),
    Column("Where", lambda row: row.source),
)


def workbook_bytes(run_id: int) -> bytes:
    with reading() as db:
        return workbook_of(db, run_id)


def workbook_of(db: Database, run_id: int) -> bytes:
    results = results_of(db, run_id)
    starts = db.rows(ScheduledStart, run_id=run_id, plan="model")
    weeks = db.rows(WeekLoad, run_id=run_id, plan="model")
    teams = db.rows(TeamSection, run_id=run_id, plan="model")
    staffing, stages = db.rows(Staffing, run_id=run_id), db.rows(StageEnd, run_id=run_id)
    run, content = results.run, io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook, describe_run(run), run.synthetic)
        _add_summary(book, results)
        Sheet(book, "Schedule", "Master schedule").only_table(SCHEDULE, starts)
        add_grid(book, starts, weeks)
        Sheet(book, "Staffing", "Staff by year").only_table(STAFFING, staffing)
        Sheet(book, "Teams", "Sections by teaching team").only_table(TEAMS, teams)
        if results.adjustments:
            title = "How the manual schedule was adjusted for the estimate"
            Sheet(book, "Adjustments", title).only_table(CHANGES, results.adjustments)
        if said.changes_sentence(results):
            title = f"Changes to {said.changed_from(run)}"
            Sheet(book, "Changes", title).only_table(CHANGES, results.change_list)
        if results.findings:
            title = "Where the manual schedule breaks a rule or a requirement"
            Sheet(book, "Findings", title).only_table(FINDINGS, results.findings)
        Sheet(book, "Stages", "How far each stage is proven").only_table(STAGES, stages)
    return content.getvalue()


def _cautious_columns(results: RunResults) -> Iterator[Column[LanguageSavings]]:
    """The total row covers the compared languages, so an estimate's total is in the text above."""
    run, kinds = results.run, {kind.kind for kind in results.kinds}
    if "estimated" in kinds:
        yield Column(
            "Estimated lasting instructor-years",
            lambda row: row.estimated_lasting_saved_instructor_years,
        )
        yield Column(
            "Estimated lasting dollars", lambda row: row.estimated_lasting_saved_dollars, DOLLARS
        )
        yield Column(
            "Estimated instructor-years saved", lambda row: row.estimated_saved_instructor_years
        )
    if "lasting" in kinds:
        yield Column(
            "Lasting instructor-years",
            lambda row: row.lasting_saved_instructor_years,
            total=run.lasting_saved_instructor_years,
        )
        yield Column(
            "Lasting dollars",
            lambda row: row.lasting_saved_dollars,
            DOLLARS,
            run.lasting_saved_dollars,
        )


def _add_summary(book: Book, results: RunResults) -> None:
    run, sheet = results.run, Sheet(book, "Summary", "Summary and savings")
    following = f"FY{run.last_year + 1} staff"
    by_language: tuple[Column[LanguageSavings], ...] = (
        Column("Language", lambda row: row.language, total="Compared languages"),
        Column(
            "Manual instructor-years",
            lambda row: row.manual_instructor_years,
            total=run.compared_manual_instructor_years,
        ),
        Column(
            "Model instructor-years",
            lambda row: row.model_instructor_years,
            total=run.compared_model_instructor_years,
        ),
        *_cautious_columns(results),
        Column(
            "Instructor-years saved",
            lambda row: row.saved_instructor_years,
            total=run.saved_instructor_years,
        ),
        Column("Dollars saved", lambda row: row.saved_dollars, DOLLARS, run.saved_dollars),
        Column(
            "Instructor-weeks past horizon, manual",
            lambda row: row.manual_carried_out_weeks,
            COUNT,
            run.compared_manual_carried_out_weeks,
        ),
        Column(
            "Instructor-weeks past horizon, model",
            lambda row: row.model_carried_out_weeks,
            COUNT,
            run.compared_model_carried_out_weeks,
        ),
        Column(
            f"{following}, manual",
            lambda row: row.manual_following_year_staff,
            total=run.compared_manual_following_year_staff,
        ),
        Column(
            f"{following}, model",
            lambda row: row.model_following_year_staff,
            total=run.compared_model_following_year_staff,
        ),
        Column("Left out of savings", lambda row: row.left_out),
    )
    languages = results.savings_by_language
    for position, text in enumerate(
        filter(None, (*said.verdict(results), said.changes_sentence(results)))
    ):
        sheet.paragraph(text, len(by_language), bold=position == 0)

    sheet.heading("By language")
    sheet.table(by_language, languages, total=run.compared_languages > 0)
    sheet.heading("By language and year")
    yearly: tuple[Column[YearSavings], ...] = (
        Column("Language", lambda row: row.language),
        Column("Fiscal year", lambda row: row.fiscal_year),
        Column("Manual instructors", lambda row: row.manual_instructors),
        Column("Model instructors", lambda row: row.model_instructors),
        Column("Instructor-years saved", lambda row: row.saved_instructor_years),
        Column("Dollars saved", lambda row: row.saved_dollars, DOLLARS),
        Column("Hires", lambda row: row.hires),
        Column("Fires", lambda row: row.fires),
    )
    sheet.table(yearly, results.savings_by_year)
    if notes := said.note_lines(results):
        sheet.heading("Notes")
        for note in notes:
            sheet.paragraph(note, len(by_language))
