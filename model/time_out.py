"""The rules on time out of class. The weeks that have passed keep the rules that they had."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, order=True)
class Absence:
    """Instructors who are paid but cannot teach, from one Monday's week through another's."""

    first: date
    last: date
    instructors: int
    reason: str = ""


@dataclass(frozen=True)
class TimeOut:
    """The three rules that bind both plans. Each field is named for its setting."""

    weeks_out_of_class: float = 0
    weeks_between_sections: int = 0
    away: tuple[Absence, ...] = ()


@dataclass(frozen=True)
class EarlierTimeOut:
    until: date  # the rules were others from this day on
    rules: TimeOut
