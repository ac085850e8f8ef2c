"""The kinds of value that a setting can have, and the base of every group of settings."""

import re
from datetime import date
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from model import limits
from model.working_days import NO_HOLIDAYS, known_region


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


def _in_tenths(weeks: float) -> float:
    if round(weeks, 1) != weeks:
        raise ValueError("use at most one decimal, such as 4.5")
    return int(weeks) if weeks.is_integer() else weeks


def _not_no(value: object) -> object:
    # Other programs read YAML's NO as false, and a person who writes no does not mean Norway.
    if isinstance(value, bool) or str(value).strip() in ("no", "No"):
        raise ValueError(f"write {NO_HOLIDAYS} for no holidays, or 'NO' in quotes for Norway")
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
WeeksInTenths = Annotated[Number, AfterValidator(_in_tenths)]
Priority = Annotated[float, Field(ge=0.01, le=1_000), BeforeValidator(_not_yes_or_no)]
Weights = Annotated[tuple[Annotated[Whole, Field(ge=0, le=10_000)], ...], Field(max_length=9)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
Region = Annotated[str, BeforeValidator(_not_no), AfterValidator(known_region)]


# What else a scenario file may have in the place of each JSON type: any value as text, such as
# FY2027 or yes, and a number as a name.
_OTHER_FORMS: dict[str, list[dict[str, Any]]] = {
    "integer": [{"type": "string", "pattern": r"\d"}],
    "number": [{"type": "string", "pattern": r"\d"}],
    "boolean": [{"type": "string"}, {"type": "integer", "minimum": 0, "maximum": 1}],
    "string": [{"type": "number"}],
}
_FOR_PEOPLE = ("title", "description")


def _add_forms(schema: dict[str, Any], forms: list[dict[str, Any]]) -> None:
    own = {key: schema.pop(key) for key in list(schema) if key not in _FOR_PEOPLE}
    schema["anyOf"] = [own, *forms]


def _widen(schema: dict[str, Any]) -> None:
    for inner in (schema.get("items"), schema.get("additionalProperties")):
        if isinstance(inner, dict):
            _widen(inner)
    if choices := schema.get("anyOf"):
        for choice in choices:
            _widen(choice)
        schema["anyOf"] = [form for choice in choices for form in choice.get("anyOf", [choice])]
    elif schema.get("type") in _OTHER_FORMS and not {"enum", "format"} & schema.keys():
        _add_forms(schema, _OTHER_FORMS[schema["type"]])


def _as_a_file_may_say_it(schema: dict[str, Any], group: type[BaseModel]) -> None:
    """Prefect checks a deployment's parameters against this JSON schema before OSI sees them."""
    for field in schema.get("properties", {}).values():
        # A form that fills in defaults would override the base run's settings with them.
        field.pop("default", None)
        _widen(field)
    validators = group.__pydantic_decorators__.model_validators.values()
    if any(validator.info.mode == "before" for validator in validators):  # it has a short form
        _add_forms(schema, [{"type": "string"}])


class Schema(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        json_schema_extra=_as_a_file_may_say_it,
    )

    def given(self) -> dict[str, Any]:
        """Only the keys that were written, as plain JSON values."""
        return self.model_dump(mode="json", exclude_unset=True)


def about(label: str, meaning: str) -> Any:
    """What a setting is called in forms and comparisons, and the help that goes with it."""
    return Field(title=label, description=meaning)
