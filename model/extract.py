"""An extract once it is read: clean rows, each with the place it came from.

A language or course has one spelling across all the tables.
"""

from dataclasses import dataclass
from datetime import date

from model.faults import NOWHERE, Place


@dataclass(frozen=True)
class RequirementRow:
    """A course's whole demand in a year. Exactly one of students and sections is set."""

    language: str
    course: str
    length_weeks: int
    fiscal_year: int
    students: int | None = None
    sections: float | None = None
    place: Place = NOWHERE


@dataclass(frozen=True)
class CarryoverRow:
    """Sections under way in the plan's first week. Their course, start and team may be unknown.

    A row of no sections or no weeks holds no work. It says that the class it names has ended, or,
    if it names none, that its language was thought of.
    """

    language: str
    sections: float
    weeks_remaining: int
    place: Place = NOWHERE
    course: str | None = None
    monday: date | None = None  # of the week in which the sections started
    team_size: int | None = None


@dataclass(frozen=True)
class StaffRow:
    language: str
    fiscal_year: int
    instructors: int
    place: Place = NOWHERE


@dataclass(frozen=True)
class StartRow:
    """A start in the manual schedule, or one that really happened.

    The length is needed only for a course that is not in the requirements.
    """

    language: str
    course: str
    monday: date
    sections: float
    length_weeks: int | None = None
    place: Place = NOWHERE


@dataclass(frozen=True)
class ManualTotalRow:
    """Without a fiscal year, the row covers the whole horizon."""

    language: str
    instructor_years: float
    fiscal_year: int | None = None
    first_year_triple_starts: int | None = None
    place: Place = NOWHERE


@dataclass(frozen=True)
class Extract:
    requirements: tuple[RequirementRow, ...]
    carryover: tuple[CarryoverRow, ...] = ()
    staff: tuple[StaffRow, ...] = ()
    manual_schedule: tuple[StartRow, ...] = ()
    manual_totals: tuple[ManualTotalRow, ...] = ()
    actual_starts: tuple[StartRow, ...] = ()

    @property
    def years(self) -> range:
        named = [row.fiscal_year for row in self.requirements]
        return range(min(named), max(named) + 1)

    @property
    def languages(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(row.language for row in self.requirements))

    def payroll(self, language: str) -> dict[int, int]:
        return {row.fiscal_year: row.instructors for row in self.staff if row.language == language}

    def carryover_rows(self, language: str) -> list[CarryoverRow]:
        """The language's carry-over rows that hold work."""
        return [
            r for r in self.carryover if r.language == language and r.sections and r.weeks_remaining
        ]
