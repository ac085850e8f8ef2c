"""The kinds of value that a setting can have, and the base of every group of settings."""

import re
from datetime import date
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from model import limits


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


Whole = Annotated[int, BeforeValidator(_not_yes_or_no)]
Number = Annotated[float, Field(ge=0, allow_inf_nan=False), BeforeValidator(_not_yes_or_no)]
Dollars = Annotated[Number, Field(le=1e9)]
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


def about(label: str, meaning: str) -> Any:
    """What a setting is called in forms and comparisons, and the help that goes with it."""
    return Field(title=label, description=meaning)
