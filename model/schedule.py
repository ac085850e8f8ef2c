"""A schedule, whether the model or a person made it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

TRIPLE = 3


def half_team(team_size: int) -> int:
    """The instructors of a half section."""
    return math.ceil(team_size / 2)


def section_teams(sections: float, team_size: int) -> list[int]:
    """The instructors of each section: 2.5 sections with teams of two are [2, 2, 1]."""
    full, halves = divmod(round(2 * sections), 2)
    return [team_size] * full + [half_team(team_size)] * halves


@dataclass(frozen=True, order=True)
class Start:
    """Sections of one course that start in one week. A trailing .5 is a half section."""

    monday: date
    course: str
    sections: float
    length_weeks: int
    team_size: int = 2
    paired: int = 0  # sections whose team goes straight on to another of the same course
    source: str = field(default="", compare=False)  # the row of a manual schedule

    @property
    def count(self) -> int:
        """A half section is one of the week's starts, like a full one."""
        return math.ceil(self.sections)

    @property
    def full(self) -> int:
        return math.floor(self.sections)

    @property
    def instructors(self) -> int:
        return sum(section_teams(self.sections, self.team_size))


@dataclass(frozen=True, order=True)
class ManualStart:
    """A start as the office wrote it. Its length and team are those of the run that uses it."""

    monday: date
    course: str
    sections: float


@dataclass(frozen=True)
class Schedule:
    starts: tuple[Start, ...]
    staff: Mapping[int, int]  # instructors on the payroll, by fiscal year
