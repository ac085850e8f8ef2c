"""The settings that say how to read an extract's files. They change no rule of the plan."""

from typing import Literal

from model.setting_types import Name, Schema

Verdict = Literal["count", "leave_out"]


class ReadingSettings(Schema):
    columns: dict[Name, Name] = {}
    wide_numbers: Literal["students", "sections"] | None = None
    encoding: Name | None = None
    date_order: Literal["month_first", "day_first"] | None = None
    units: dict[Name, Literal["weeks", "teaching_days", "calendar_days"]] = {}
    row_values: dict[Name, dict[Name, Verdict]] = {}
    struck_out: Verdict | None = None
    sources: dict[Name, Verdict] = {}
