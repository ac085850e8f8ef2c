"""The settings that say how to read an extract's files. They change no rule of the plan."""

from typing import Literal

from model.setting_types import Name, Schema, Year

Verdict = Literal["count", "leave_out"]
TableName = Literal[
    "requirements", "carryover", "staff", "manual_schedule", "manual_totals", "actual_starts"
]
RowMeaning = Literal["section", "class", "part", "student", "instructor"]


class ReadingSettings(Schema):
    columns: dict[Name, Name] = {}
    wide_numbers: Literal["students", "sections"] | None = None
    encoding: Name | None = None
    date_order: Literal["month_first", "day_first"] | None = None
    units: dict[Name, Literal["weeks", "teaching_days", "calendar_days"]] = {}
    row_values: dict[Name, dict[Name, Verdict]] = {}
    struck_out: Verdict | None = None
    sources: dict[Name, Literal[Verdict, TableName]] = {}
    rows: dict[TableName, RowMeaning] = {}
    years: dict[Name, Year] = {}
    month_dates: Literal["first_week", "last_week"] | None = None
    weeks_counted_from: Literal["report_date", "first_week"] | None = None
    confirmed: dict[Name, float] = {}
