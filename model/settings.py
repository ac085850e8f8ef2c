"""The one schema of `settings.yaml` and of scenario files."""

import re
from datetime import date, timedelta
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from model import limits
from model.calendar import monday_of

Stage = Literal["osi1", "pairs", "osi2", "stability", "osi3", "osi4"]
Effort = Literal["quick", "default", "prove"]


def _not_yes_or_no(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("write a number here")
    return value


def _year(value: object) -> object:
    written = re.fullmatch(r"FY\s*(\d{4})", value, re.IGNORECASE) if type(value) is str else None
    return written[1] if written else value


def _not_a_number(value: object) -> object:
    # Pydantic would take a bare number for seconds since 1970.
    if isinstance(value, int | float) or (isinstance(value, str) and value.isdigit()):
        raise ValueError("write the date as YYYY-MM-DD")
    return value


def _in_range(day: date) -> date:
    if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
        raise ValueError(f"use a date from {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
    return day


def _month_day(value: str) -> str:
    try:
        return date.fromisoformat(f"2001-{value}").strftime("%m-%d")
    except ValueError:
        raise ValueError("write the day as MM-DD, such as 11-17") from None


def _whole_or_half(value: float) -> float:
    if value % 0.5:
        raise ValueError("use whole or half sections")
    return value


def _no_repeats(stages: tuple[Stage, ...]) -> tuple[Stage, ...]:
    if len(set(stages)) < len(stages):
        raise ValueError("name each stage once")
    return stages


Whole = Annotated[int, BeforeValidator(_not_yes_or_no)]
Number = Annotated[float, Field(ge=0, allow_inf_nan=False), BeforeValidator(_not_yes_or_no)]
Year = Annotated[int, Field(ge=limits.FIRST_YEAR, le=limits.LAST_YEAR), BeforeValidator(_year)]
Day = Annotated[date, BeforeValidator(_not_a_number), AfterValidator(_in_range)]
MonthDay = Annotated[str, AfterValidator(_month_day)]
Length = Annotated[Whole, Field(ge=1, le=limits.MAX_LENGTH_WEEKS)]
Headcount = Annotated[Whole, Field(ge=0, le=limits.MAX_INSTRUCTORS)]
SectionCount = Annotated[Whole, Field(ge=1, le=limits.MAX_SECTIONS)]
Sections = Annotated[Number, Field(le=limits.MAX_SECTIONS), AfterValidator(_whole_or_half)]
Weights = Annotated[tuple[Annotated[Whole, Field(ge=0, le=10_000)], ...], Field(max_length=9)]
Name = Annotated[str, Field(min_length=1, max_length=200)]


def _hide_defaults(schema: dict[str, Any]) -> None:
    # A form that fills in defaults would override the base run's settings with them.
    for field in schema.get("properties", {}).values():
        field.pop("default", None)


class Schema(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        json_schema_extra=_hide_defaults,
    )

    def given(self) -> dict[str, Any]:
        """Only the keys that were written, as plain JSON values."""
        return self.model_dump(mode="json", exclude_unset=True)


class DateRange(Schema):
    first: Day
    last: Day

    @model_validator(mode="before")
    @classmethod
    def _one_day(cls, value: object) -> object:
        return {"first": value, "last": value} if isinstance(value, date | str | int) else value

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last < self.first:
            raise ValueError("put the earlier date in 'first'")
        return self

    def mondays(self) -> list[date]:
        start = monday_of(self.first)
        return [start + timedelta(weeks=n) for n in range((self.last - start).days // 7 + 1)]


class YearWeights(Schema):
    """Years past the end of a list weigh 1."""

    osi2: Weights = (100, 10, 1)
    osi3: Weights = (100, 10, 1)
    osi4: Weights = (100, 10, 1)


class SectionRules(Schema):
    """Set at the top level, for a language or for a course. The narrowest wins."""

    section_size: Annotated[Whole, Field(ge=1, le=1_000)] = 10
    team_size: Annotated[Whole, Field(ge=1, le=limits.MAX_TEAM_SIZE)] = 2
    half_sections: bool = False
    max_starts_per_week: SectionCount = 3


class CourseSettings(SectionRules):
    length_weeks: Length | None = None
    barred: tuple[DateRange, ...] = ()
    pinned: dict[Day, Annotated[Whole, Field(ge=0, le=limits.MAX_SECTIONS)]] = {}
    back_to_back: bool = False


class LanguageRules(SectionRules):
    """Set at the top level or for a language."""

    instructor_year_cost: Annotated[Number, Field(le=1e9)] = 64_700
    fiscal_year_start: MonthDay = "10-01"
    break_weeks: Annotated[Whole, Field(ge=0, le=4)] = 2
    no_start_from: MonthDay | None = "11-17"
    no_start_until: MonthDay = "12-31"
    weeks_after_break: Annotated[Whole, Field(ge=0, le=12)] = 2
    closed_weeks: Annotated[tuple[Day, ...], Field(max_length=500)] = ()
    stages: Annotated[tuple[Stage, ...], Field(min_length=1), AfterValidator(_no_repeats)] = (
        "osi1",
        "osi2",
        "osi3",
        "osi4",
    )
    year_weights: YearWeights = YearWeights()
    extra_instructor_years: Headcount = 0
    max_instructors: dict[Year, Headcount | None] = {}
    fixed_instructors: dict[Year, Headcount | None] = {}
    look_ahead_years: Annotated[Whole, Field(ge=0, le=limits.MAX_LOOK_AHEAD_YEARS)] = 0
    freeze_weeks: Annotated[Whole, Field(ge=0, le=520)] = 4
    stability_first: bool = False
    effort: Effort = "default"
    time_limit_seconds: Annotated[Number, Field(gt=0)] | None = None


class LanguageSettings(LanguageRules):
    courses: dict[Name, CourseSettings] = {}


class DemandChange(Schema):
    """Language, course and fiscal year narrow the match. A length adds a new course."""

    language: Name | None = None
    course: Name | None = None
    fiscal_year: Year | None = None
    scale: Annotated[Number, Field(le=1_000)] | None = None
    students: Annotated[Whole, Field(ge=0, le=limits.MAX_STUDENTS)] | None = None
    sections: Sections | None = None
    drop: bool = False
    length_weeks: Length | None = None

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        amounts = (self.scale, self.students, self.sections)
        if sum(amount is not None for amount in amounts) + self.drop != 1:
            raise ValueError("give exactly one of scale, students, sections and drop")
        return self


class Settings(LanguageRules):
    name: Name | None = None
    synthetic: bool = False
    demand: tuple[DemandChange, ...] = ()
    languages: dict[Name, LanguageSettings] = {}

    # How to read the extract's files.
    columns: dict[Name, Name] = {}
    wide_numbers: Literal["students", "sections"] | None = None
    encoding: Name | None = None
    date_order: Literal["month_first", "day_first"] | None = None
