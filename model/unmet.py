"""Demand that a plan leaves out, and the limits that it was cut to."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from model.schedule import CourseYear


@dataclass(frozen=True, order=True)
class Unmet:
    course: str
    fiscal_year: int
    sections: float
    students: int


@dataclass(frozen=True, order=True)
class Waiting:
    """A course's students of one year who have no seat in a section that has started."""

    course: str
    fiscal_year: int
    sections: float  # that they fill
    students: float  # demand in sections counts as full
    section_size: int = 10
    priority: float = 1
    may_halve: bool = False  # a half section may be taught in place of a full one

    @property
    def key(self) -> CourseYear:
        return self.course, self.fiscal_year

    def without(self, sections: float) -> Unmet:
        """The sections that remain are filled first, so empty seats go before any student does."""
        seats = (self.sections - sections) * self.section_size
        return Unmet(*self.key, sections, max(0, math.ceil(self.students - seats)))


@dataclass(frozen=True)
class Uncut:
    """The plan that a language would have had without the limits that cut it."""

    staff: Mapping[int, int] = field(default_factory=dict)
    work_left: int | None = None  # instructor-weeks after the plan's last year


@dataclass(frozen=True)
class Cut:
    """What limits have made of a language's problem. It is empty where they take nothing."""

    unmet: tuple[Unmet, ...] = ()  # those of any look-ahead years too
    share: Mapping[int, int] = field(default_factory=dict)  # of the ceiling, where that binds
    most_work_left: int | None = None  # instructor-weeks after the plan's last year
    otherwise: Uncut = field(default_factory=Uncut)
    loss_bound: float | None = None  # on the weighed student-weeks, under its own limits alone

    @property
    def sections(self) -> dict[CourseYear, float]:
        return {(unmet.course, unmet.fiscal_year): unmet.sections for unmet in self.unmet}


@dataclass(frozen=True)
class Standing:
    """What an earlier plan gave a language."""

    staff: Mapping[int, int]
    cut: Cut
    for_the_same_work: bool = False  # so what it would have been without the limits still holds
