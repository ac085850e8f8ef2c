"""One language's stored schedule, with all that is needed to judge an edit of it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from model.load import peak_by_year
from model.problem import Offering, Problem
from model.schedule import Schedule, Start
from model.settings import SectionRules

Slot = tuple[str, date]  # a course and a Monday
CourseYear = tuple[str, int]


def by_slot(starts: Iterable[Start]) -> dict[Slot, Start]:
    return {(start.course, start.monday): start for start in starts}


def totals(problem: Problem, starts: Iterable[Start]) -> dict[CourseYear, float]:
    halves: Counter[CourseYear] = Counter()
    for start in starts:
        halves[start.course, problem.year_of(start.monday)] += round(2 * start.sections)
    return {key: count / 2 for key, count in halves.items()}


@dataclass(frozen=True)
class Base:
    problem: Problem
    schedule: Schedule  # with any look-ahead years
    instructor_year_cost: float = 0
    courses: Mapping[str, SectionRules] = field(default_factory=dict)  # of the requirements
    students: Mapping[CourseYear, int] = field(default_factory=dict)  # where demand counts them
    payroll: Mapping[int, int] = field(default_factory=dict)
    ruled_pins: Mapping[Slot, int] = field(default_factory=dict)  # by settings, not by an edit
    freeze_weeks: int = 0
    today: date | None = None  # where the past reaches further than the run's own date

    @property
    def language(self) -> str:
        return self.problem.language

    @cached_property
    def as_of(self) -> date:
        """Starts before it are facts."""
        return max(self.problem.as_of or date.min, self.today or date.min)

    @cached_property
    def starts(self) -> dict[Slot, Start]:
        return by_slot(self.schedule.starts)

    @cached_property
    def peaks(self) -> dict[int, int]:
        return peak_by_year(self.problem, self.schedule.starts)

    @cached_property
    def hired(self) -> dict[int, int]:
        """The staff that no edit can take away."""
        under_way = 0 if self.as_of == date.min else self.problem.year_of(self.as_of)
        return {
            year: staff if year <= under_way else min(staff, self.payroll.get(year, 0))
            for year, staff in self.schedule.staff.items()
        }

    def offering(self, course: str, year: int) -> Offering:
        """A year with no demand has one of no sections, shaped like the nearest that has."""
        own = [offering for offering in self.problem.offerings if offering.course == course]
        if not own:
            like = next(start for start in self.schedule.starts if start.course == course)
            return Offering(course, year, like.length_weeks, 0, like.team_size)
        nearest = min(own, key=lambda offering: abs(offering.fiscal_year - year))
        if nearest.fiscal_year == year:
            return nearest
        return replace(nearest, fiscal_year=year, sections=0)

    def start(self, course: str, monday: date, sections: float) -> Start:
        if (course, monday) in self.starts:
            return replace(self.starts[course, monday], sections=sections)
        offering = self.offering(course, self.problem.year_of(monday))
        return Start(monday, course, sections, offering.length_weeks, offering.team_size)

    def problem_met_by(self, starts: Iterable[Start]) -> Problem:
        """The problem whose demand is just these starts."""
        wanted = totals(self.problem, starts)
        offerings = (replace(self.offering(*key), sections=n) for key, n in wanted.items())
        return replace(self.problem, offerings=tuple(sorted(offerings)))

    def seats(self, course: str, sections: float) -> int:
        return int(sections * self.courses.get(course, SectionRules()).section_size)
