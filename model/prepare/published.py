"""What a re-plan knows of the master schedule."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from model.extract import Extract
from model.left_out import LeftOut
from model.problem import Carryover, Problem
from model.schedule import ManualStart, Schedule
from model.settings import Settings


def merged(starts: Iterable[ManualStart]) -> tuple[ManualStart, ...]:
    """One for each course and week: a manual schedule may give a row for each class."""
    sections: dict[tuple[date, str], float] = {}
    for start in starts:
        key = start.monday, start.course
        sections[key] = sections.get(key, 0) + start.sections
    return tuple(sorted(ManualStart(*key, count) for key, count in sections.items()))


@dataclass(frozen=True)
class Counterpart:
    """The manual plan that a run was set against, with the carry-over that it began from."""

    carryover: tuple[Carryover, ...]
    prior_staff: int | None
    schedule: Schedule


@dataclass(frozen=True)
class PublishedPlan:
    """One language of the master schedule, without its look-ahead years."""

    problem: Problem
    schedule: Schedule
    extract: Extract  # that it was planned from
    manual_left_out: LeftOut | None
    own_settings: Settings = field(default_factory=Settings)  # of that extract
    last_manual_schedule: tuple[ManualStart, ...] = ()  # as the office last wrote it
    set_against: Counterpart | None = None
    former_names: tuple[str, ...] = ()
    knew_carryover: bool = False

    def reaches(self, fiscal_year: int) -> bool:
        """Whether it has instructors in this year or later, or has just had them."""
        return any(staff for year, staff in self.schedule.staff.items() if year >= fiscal_year - 1)
