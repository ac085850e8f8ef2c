"""A run's CSV files: UTF-8, with ISO dates."""

import csv
import io
import re

from model.working_days import WorkingDays
from warehouse.database import Database, Row
from warehouse.reports.quarters import working_days_of

_YEAR_FIGURES = (
    "instructors peak_instructors hires fires turbulence triple_starts pairs downtime_weeks "
    "utilisation carried_in_weeks carried_out_weeks cost"
)
_COSTS = (
    "cost_per_student seats_filled students seats sections counted_as_full instructor_weeks cost"
)
# File name: the view, the rows to take from it, and the columns.
FILES: dict[str, tuple[str, dict[str, str], str]] = {
    "schedule.csv": (
        "schedule",
        {"plan": "model"},
        "language course fiscal_year start_date end_date sections length_weeks",
    ),
    "staffing.csv": ("staffing", {"plan": "model"}, f"language fiscal_year {_YEAR_FIGURES}"),
    "stages.csv": ("stages", {}, "language stage objective bound status seconds"),
    "savings.csv": (
        "savings_by_language",
        {},
        "language status fewest model_instructor_years manual_instructor_years "
        "saved_instructor_years saved_dollars left_out model_carried_out_weeks "
        "manual_carried_out_weeks model_following_year_staff manual_following_year_staff "
        "explanation lasting_saved_instructor_years lasting_saved_dollars "
        "estimated_saved_instructor_years estimated_saved_dollars "
        "estimated_lasting_saved_instructor_years estimated_lasting_saved_dollars manual_adjusted "
        "goal inherited_weeks model_turnover_dollars manual_turnover_dollars "
        "estimated_manual_instructor_years",
    ),
    "savings_by_year.csv": (
        "savings_by_year",
        {},
        "language fiscal_year model_instructors manual_instructors saved_instructor_years "
        "saved_dollars",
    ),
    "weekly_load.csv": (
        "weekly_load",
        {},
        "language plan fiscal_year monday week_kind in_class on_payroll held away",
    ),
    "teams.csv": (
        "teams",
        {"plan": "model"},
        "language team section course start_date end_date instructors paired carried_over",
    ),
    "out_of_class.csv": (
        "out_of_class",
        {"plan": "model"},
        "language team kind reason start_date end_date instructors",
    ),
    "carryover.csv": (
        "carryover",
        {},
        "language course start_date sections weeks_remaining team_size",
    ),
    "changes.csv": (
        "change_list",
        {},
        "language course fiscal_year change from_date to_date sections reason short_notice",
    ),
    "adjustments.csv": (
        "adjustments",
        {},
        "language course fiscal_year change from_date to_date sections",
    ),
    "waits.csv": (
        "course_waits",
        {},
        "language course plan longest_wait_weeks longest_between_starts",
    ),
    "findings.csv": ("findings", {}, "language rule message source"),
    "unmet.csv": ("unmet", {}, "language course fiscal_year sections students"),
    "course_year_costs.csv": (
        "course_year_costs",
        {},
        f"language course fiscal_year {_COSTS} length_weeks payroll_share",
    ),
    "language_costs.csv": ("language_costs", {}, f"language {_COSTS} payroll"),
    "course_costs.csv": (
        "course_costs",
        {},
        f"language course {_COSTS} length_weeks payroll_share",
    ),
}


def rows_of(run_id: int, language: str | None) -> dict[str, object]:
    """What picks a run's rows from a view, or one language's alone."""
    return {"run_id": run_id} if language is None else {"run_id": run_id, "language": language}


def csv_files(db: Database, run_id: int, language: str | None = None) -> dict[str, bytes]:
    """Every file is always there, so that an export leaves no stale file from an earlier one."""
    synthetic = db.select("runs", run_id=run_id)[0]["synthetic"]
    return {name: _csv(*table_of(db, run_id, name, language), synthetic) for name in FILES}


def table_of(
    db: Database, run_id: int, name: str, language: str | None = None
) -> tuple[list[Row], list[str]]:
    """The rows and the columns of the file of that name."""
    view, equal, columns = FILES[name]
    rows = db.select(view, **rows_of(run_id, language), **equal)
    if name == "schedule.csv":
        rows = _with_working_days(rows, working_days_of(db, run_id))
        columns += " first_working_day last_working_day"
    return rows, columns.split()


def _with_working_days(starts: list[Row], days: WorkingDays) -> list[Row]:
    return [
        {
            **row,
            "first_working_day": days.first(row["start_date"]),
            "last_working_day": days.last(row["end_date"]),
        }
        for row in starts
    ]


def _csv(rows: list[Row], columns: list[str], synthetic: bool) -> bytes:
    text = io.StringIO()
    label = ["synthetic"] if synthetic else []
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns + (["data"] if synthetic else []))
    writer.writerows([_cell(row[column]) for column in columns] + label for row in rows)
    return text.getvalue().encode()


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{round(value, 6) + 0.0:f}".rstrip("0").rstrip(".")
    # A spreadsheet would run this as a formula. OSI's reader takes the apostrophe off again.
    if isinstance(value, str) and re.match(r"'*[=+\-@]", value):
        return f"'{value}"
    return value
