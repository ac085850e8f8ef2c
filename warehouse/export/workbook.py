"""A run as one workbook."""

import io
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import xlsxwriter

from model.working_days import WorkingDays
from warehouse.database import Database, reading
from warehouse.export.csv_files import rows_of
from warehouse.export.sheets import COUNT, DATE, DOLLARS, Column, ExportBook, ExportSheet
from warehouse.export.summary_sheet import add_summary, with_manual_as_used
from warehouse.export.week_grid import add_grid
from warehouse.reports import wording as said
from warehouse.reports.quarters import working_days_of
from warehouse.reports.results import RunResults, results_of
from warehouse.reports.run_names import describe_run
from warehouse.reports.saving_caveats import change_counts
from warehouse.views.cuts import UnmetDemand
from warehouse.views.plans import (
    ListedChange,
    ManualFinding,
    ScheduledStart,
    Staffing,
    StageEnd,
    TeamSection,
    TeamTimeOut,
    WeekLoad,
)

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
UNMET: tuple[Column[UnmetDemand], ...] = (
    Column("Language", lambda row: row.language),
    Column("Course", lambda row: row.course),
    Column("Fiscal year", lambda row: row.fiscal_year),
    Column("Sections not taught", lambda row: row.sections),
    Column("Students turned away", lambda row: row.students),
)
TeamRow = TeamSection | TeamTimeOut


def _of_a_section(value: Callable[[TeamSection], Any]) -> Callable[[TeamRow], Any]:
    return lambda row: value(row) if isinstance(row, TeamSection) else None


def _course(row: TeamRow) -> str:
    return f"({row.label})" if isinstance(row, TeamTimeOut) else row.course or "(carry-over)"


TEAMS: tuple[Column[TeamRow], ...] = (
    Column("Language", lambda row: row.language),
    Column("Team", lambda row: row.team),
    Column("Course", _course),
    Column("Start date", lambda row: row.start_date, DATE),
    Column("End date", lambda row: row.end_date, DATE),
    Column("Instructors", lambda row: row.instructors),
    Column("Section number", _of_a_section(lambda row: row.section)),
    Column("Back to back", _of_a_section(lambda row: row.paired)),
    Column("Carried over", _of_a_section(lambda row: row.carried_over)),
)
ADJUSTMENTS: tuple[Column[Any], ...] = (
    Column("Language", lambda row: row.language),
    Column("Course", lambda row: row.course),
    Column("Fiscal year", lambda row: row.fiscal_year),
    Column("Change", lambda row: row.change),
    Column("From", lambda row: row.from_date, DATE),
    Column("To", lambda row: row.to_date, DATE),
    Column("Sections", lambda row: row.sections),
)
CHANGES: tuple[Column[ListedChange], ...] = (*ADJUSTMENTS, Column("Why", lambda row: row.reason))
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


def _schedule_columns(days: WorkingDays) -> tuple[Column[ScheduledStart], ...]:
    return (
        *SCHEDULE,
        Column("First working day", lambda row: days.first(row.start_date), DATE),
        Column("Last working day", lambda row: days.last(row.end_date), DATE),
    )


def workbook_bytes(run_id: int) -> bytes:
    with reading() as db:
        return workbook_of(db, run_id)


def workbook_of(db: Database, run_id: int, language: str | None = None) -> bytes:
    """A run's workbook. For one language it holds no row, total or sentence of the others."""
    results, own = results_of(db, run_id), rows_of(run_id, language)
    if language is None:
        summary = [*said.verdict(results), said.changes_sentence(results)]
    else:
        results = _of_one_language(results, language)
        summary = said.language_verdict(results)
        if said.changes_sentence(results):
            changes = change_counts(results.change_list)
            summary.append(
                f"Against {said.changed_from(results.run, results.master_id)}: {changes}."
            )
    starts = db.rows(ScheduledStart, **own, plan="model")
    weeks = db.rows(WeekLoad, **own, plan="model")
    teams: list[TeamRow] = [*db.rows(TeamSection, **own, plan="model")]
    teams += db.rows(TeamTimeOut, **own, plan="model")
    teams.sort(key=lambda row: (row.language, row.team, row.start_date))
    staffing, stages = db.rows(Staffing, **own), db.rows(StageEnd, **own)
    run, content = results.run, io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        book = ExportBook(workbook, describe_run(run), run.synthetic)
        add_summary(book, with_manual_as_used(db, results), summary, has_total=language is None)
        if results.cuts.unmet:
            ExportSheet(book, "Not taught", "Demand that is left out").only_table(
                UNMET, results.cuts.unmet
            )
        columns = _schedule_columns(working_days_of(db, run_id))
        ExportSheet(book, "Schedule", "Master schedule").only_table(columns, starts)
        add_grid(book, starts, weeks)
        ExportSheet(book, "Staffing", "Staff by year").only_table(STAFFING, staffing)
        ExportSheet(book, "Teams", "Sections by teaching team").only_table(TEAMS, teams)
        if results.adjustments:
            title = "How the manual schedule was adjusted for the estimate"
            ExportSheet(book, "Adjustments", title).only_table(ADJUSTMENTS, results.adjustments)
        if said.changes_sentence(results):
            title = f"Changes to {said.changed_from(run, results.master_id)}"
            ExportSheet(book, "Changes", title).only_table(CHANGES, results.change_list)
        if results.findings:
            title = "Where the manual schedule breaks a rule or a requirement"
            ExportSheet(book, "Findings", title).only_table(FINDINGS, results.findings)
        ExportSheet(book, "Stages", "How far each stage is proven").only_table(STAGES, stages)
    return content.getvalue()


def _of_one_language(results: RunResults, language: str) -> RunResults:
    """One language's results. The run's name and general notes go, as they may name others."""
    return RunResults(
        run=replace(results.run, name=None),
        savings_by_language=[r for r in results.savings_by_language if r.language == language],
        savings_by_year=[r for r in results.savings_by_year if r.language == language],
        year_totals=[],
        notes=[r for r in results.notes if r.language == language],
        findings=[r for r in results.findings if r.language == language],
        change_list=[r for r in results.change_list if r.language == language],
        kinds=[],
        adjustments=[r for r in results.adjustments if r.language == language],
        repeated_years=[r for r in results.repeated_years if r.language == language],
        cuts=results.cuts.of(language),
    )
