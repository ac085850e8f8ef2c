"""The sections that are still to start, once some of a year's students have their seats."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from model.books import Terms, terms_on
from model.names import counted
from model.prepare.demand import rounded_up
from model.prepare.overlay import for_course
from model.problem import Offering, Problem
from model.schedule import CourseYear, Start
from model.settings import LanguageSettings
from model.unmet import Waiting


@dataclass(frozen=True)
class Enrolment:
    """What it takes to count a course's seats of one year, and the students in them."""

    course: str
    fiscal_year: int
    students: int | None  # unknown where demand is given in sections
    section_size: int
    more_seats: float  # than so many in each section that starts in the year


@dataclass(frozen=True)
class Seating:
    """A language's students, today's rules, and the terms on which earlier sections started."""

    students: Mapping[CourseYear, int]  # where demand counts them
    rules: LanguageSettings
    terms: tuple[Terms, ...]

    def seats(self, start: Start, year: int) -> Fraction:
        then = terms_on(self.terms, start.course, year, start.monday)
        size = (then or for_course(self.rules, start.course)).section_size
        return Fraction(start.sections) * size

    def more_seats(self, problem: Problem) -> dict[CourseYear, float]:
        """What the sections that have started seat above today's size, where that differs."""
        more = {}
        for (course, year), own in by_year_of_demand(problem, problem.started).items():
            size = for_course(self.rules, course).section_size
            if seats := sum(self.seats(start, year) - start.sections * size for start in own):
                more[course, year] = float(seats)
        return more

    def enrolment(self, problem: Problem) -> Iterator[Enrolment]:
        begun, seated = by_course_year(problem, problem.started), self._seated(problem)
        for offering in problem.offerings:
            key = offering.course, offering.fiscal_year
            size = for_course(self.rules, offering.course).section_size
            usual = size * sum(start.sections for start in begun.get(key, ()))
            more = float(seated.get(key, 0) - usual)
            # A demand that was dropped after its classes began no longer says who is in them.
            students = self.students.get(key)
            yield Enrolment(*key, None if usual and not students else students, size, more)

    def waiting(self, problem: Problem) -> Iterator[Waiting]:
        """The students of the sections that are still to start. Look-ahead years repeat theirs."""
        begun, seated = by_course_year(problem, problem.started), self._seated(problem)
        for offering in problem.offerings:
            course, year = key = offering.course, offering.fiscal_year
            full, half = problem.to_start(offering)
            sections, rules = full + half / 2, for_course(self.rules, course)
            students: float = sections * rules.section_size
            if (asked := self.students.get((course, min(year, problem.last_year)))) is not None:
                students = min(students, max(0.0, float(asked - seated.get(key, 0))))
            # A year has one half section at most, and with a team of one it frees nobody.
            has_had_a_half = any(start.sections % 1 for start in begun.get(key, ()))
            may_halve = rules.half_sections and offering.team_size > 1 and not has_had_a_half
            if sections:
                yield Waiting(
                    *key, sections, students, rules.section_size, rules.priority, may_halve
                )

    def _seated(self, problem: Problem) -> dict[CourseYear, Fraction]:
        return {
            (course, year): sum((self.seats(start, year) for start in own), Fraction())
            for (course, year), own in by_year_of_demand(problem, problem.started).items()
        }

    def left_to_start(self, offering: Offering, started: list[Start]) -> float:
        """Only the students who have no seat yet are grouped, at today's size."""
        begun = sum(start.sections for start in started)
        left, rules = offering.sections - begun, for_course(self.rules, offering.course)
        students = self.students.get((offering.course, offering.fiscal_year))
        seated = sum(self.seats(start, offering.fiscal_year) for start in started)
        if students is not None and seated != begun * rules.section_size:
            left = rounded_up(Fraction(students - seated, rules.section_size), rules)
        if begun % 1 and (begun + left) % 1 == 0:
            left = math.ceil(left)  # a half section that has started leaves no new one to plan
        return max(0, left)

    def with_started(self, problem: Problem, started: Iterable[Start]) -> Problem:
        """The problem whose requirements are these sections and those still to start."""
        started = tuple(started)
        offerings = {(o.course, o.fiscal_year): o for o in problem.offerings}
        begun, seated = by_course_year(problem, started), by_year_of_demand(problem, started)
        for key in begun.keys() | (seated.keys() & offerings.keys()):
            own = begun.get(key, [])
            offering = offerings.get(key) or Offering(
                *key, own[0].length_weeks, 0, own[0].team_size
            )
            left = self.left_to_start(offering, seated.get(key, []))
            offerings[key] = replace(offering, sections=sum(s.sections for s in own) + left)
        return replace(problem, started=started, offerings=tuple(sorted(offerings.values())))

    def remarks(self, wanted: Problem, problem: Problem) -> Iterator[str]:
        """Why a course has other sections than its demand alone would give it."""
        asked = {(o.course, o.fiscal_year): o.sections for o in wanted.offerings}
        left = {(o.course, o.fiscal_year): problem.to_start(o) for o in problem.offerings}
        for start in problem.started:
            if (year := problem.year_of_demand(start)) < problem.year_of(start.monday):
                yield (
                    f"{start.course} of {start.monday} has {counted(start.sections, 'section')} "
                    f"that slipped from FY{year}, for that year's demand."
                )
        for (course, year), own in by_year_of_demand(problem, problem.started).items():
            if year not in problem.horizon:
                continue
            begun, needs = sum(start.sections for start in own), asked.get((course, year), 0)
            seated = sum(self.seats(start, year) for start in own)
            size = for_course(self.rules, course).section_size
            if (course, year) in self.students and seated != begun * size:
                full, half = left[course, year]
                more = counted(full + half / 2, "more section")
                yield (
                    f"{course} has started {counted(begun, 'section')} in FY{year}, with "
                    f"{counted(float(seated), 'seat')} for {self.students[course, year]:,} "
                    f"students. The size of {size} applies to the rest, who need {more}."
                )
            elif begun > needs:
                yield (
                    f"{course} needs {counted(needs, 'section')} in FY{year}, but {begun:g} "
                    "already started. They run to their end, and no more start."
                )


def by_course_year(problem: Problem, starts: Iterable[Start]) -> dict[CourseYear, list[Start]]:
    return _grouped(starts, lambda start: problem.year_of(start.monday))


def by_year_of_demand(problem: Problem, starts: Iterable[Start]) -> dict[CourseYear, list[Start]]:
    return _grouped(starts, problem.year_of_demand)


def _grouped(
    starts: Iterable[Start], year_of: Callable[[Start], int]
) -> dict[CourseYear, list[Start]]:
    grouped = defaultdict(list)
    for start in starts:
        grouped[start.course, year_of(start)].append(start)
    return grouped
