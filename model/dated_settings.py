"""The settings that name dates: ranges, closed weeks, and instructors who are away."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, TypeAdapter, model_validator

from model import limits
from model.calendar import monday_of
from model.names import name_key
from model.setting_types import Day, Headcount, Schema


class DateRange(Schema):
    first: Day
    last: Day

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: object) -> object:
        """One day, or two with 'to' between them."""
        if isinstance(value, str) and " to " in value:
            first, _, last = value.partition(" to ")
            return {"first": first.strip(), "last": last.strip()}
        return {"first": value, "last": value} if isinstance(value, date | str | int) else value

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last < self.first:
            raise ValueError("put the earlier date first")
        return self

    def mondays(self) -> list[date]:
        start = monday_of(self.first)
        return [start + timedelta(weeks=n) for n in range((self.last - start).days // 7 + 1)]


class Away(DateRange):
    instructors: Headcount
    reason: Annotated[str, Field(max_length=200)] = ""

    @property
    def identity(self) -> tuple[date, date, str]:
        return away_identity(self.first, self.last, self.reason)


def away_identity(first: date, last: date, reason: str) -> tuple[date, date, str]:
    """A later layer of settings that gives the same weeks and reason corrects the number."""
    return monday_of(first), monday_of(last), name_key(reason)


def _added_up(written: Iterable[Away]) -> tuple[Away, ...]:
    """One list may have a line for each of several people with the same weeks and reason."""
    joined: dict[object, Away] = {}
    for away in written:
        if earlier := joined.get(away.identity):
            together = earlier.instructors + away.instructors
            away = earlier.model_copy(update={"instructors": together})
        joined[away.identity] = away
    return tuple(joined.values())


_RANGES, _DAYS = TypeAdapter(dict[int, DateRange]), TypeAdapter(dict[int, Day])


def _as_days(written: object) -> object:
    """A range stands for each of its Mondays, so that one week of it can be lifted alone."""
    if not isinstance(written, list | tuple):
        return written
    # By position, so that a fault names the item as it was written.
    items = dict(enumerate(written))
    ranges = _RANGES.validate_python({n: item for n, item in items.items() if _is_a_range(item)})
    days = _DAYS.validate_python({n: item for n, item in items.items() if n not in ranges})
    closed = [day for n in items for day in (ranges[n].mondays() if n in ranges else [days[n]])]
    if len(closed) > limits.MAX_CLOSED_WEEKS:
        raise ValueError(f"close at most {limits.MAX_CLOSED_WEEKS} weeks")
    return closed


def _is_a_range(item: object) -> bool:
    return isinstance(item, dict | DateRange) or (isinstance(item, str) and " to " in item)


Absences = Annotated[
    tuple[Away, ...], Field(max_length=limits.MAX_ABSENCES), AfterValidator(_added_up)
]
ClosedWeeks = Annotated[
    tuple[Day, ...],
    BeforeValidator(_as_days, json_schema_input_type=tuple[DateRange, ...]),
]
