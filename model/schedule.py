"""A schedule, whether the model or a person made it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

TRIPLE = 3
Slot = tuple[str, date]  # a course and a Monday
CourseYear = tuple[str, int]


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
    # Against what was published. Only a record has them, where there are weeks between to use up.
    weeks_late: int = 0
    weeks_longer: int = 0

    @property
    def overrun(self) -> int:
        """The teaching weeks by which it ends later than was published."""
        return max(0, self.weeks_late + self.weeks_longer)

    @property
    def slot(self) -> Slot:
        return self.course, self.monday

    @property
    def count(self) -> int:
        """A half section is one of the week's starts, like a full one."""
        return math.ceil(self.sections)

    @property
    def full(self) -> int:
        return math.floor(self.sections)

    @property
    def sizes(self) -> list[float]:
        """Each section's: 2.5 sections are [1, 1, 0.5]."""
        return [1.0] * self.full + [0.5] * (self.count - self.full)

    @property
    def instructors(self) -> int:
        return sum(section_teams(self.sections, self.team_size))


def by_slot(starts: Iterable[Start]) -> dict[Slot, Start]:
    """One start for each course and week. Only sections that have begun can differ in length."""
    joined: dict[Slot, Start] = {}
    for start in starts:
        if earlier := joined.get(start.slot):
            source = "; ".join(filter(None, (earlier.source, start.source)))
            start = replace(earlier, sections=earlier.sections + start.sections, source=source)
        joined[start.slot] = start
    return joined


@dataclass(frozen=True, order=True)
class ManualStart:
    """A start as the office wrote it. Its length and team are those of the run that uses it."""

    monday: date
    course: str
    sections: float

    @property
    def slot(self) -> Slot:
        return self.course, self.monday


@dataclass(frozen=True)
class Schedule:
    starts: tuple[Start, ...]
    staff: Mapping[int, int]  # instructors on the payroll, by fiscal year
