"""A small synthetic office: the extracts that it sends in over a year, and its manual schedule."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from model.problem import Offering, Problem
from model.schedule import Start
from model.staffing import staffed
from warehouse.samples.generator import (
    ASSUMED_TIME_OUT,
    SECTION_SIZE,
    YEARS,
    YEARS_OF_HISTORY,
    rule_of_thumb,
    write_table,
)

# Each course's length in weeks, and its students last year, this year and in the next two.
# The years before those were like last year.
COURSES = {
    "Russian": {
        "Basic": (47, (118, 116, 119, 117)),
        "Intermediate": (24, (28, 27, 29, 28)),
        "Refresher": (8, (26, 28, 27, 25)),
    },
    "Spanish": {
        "Basic": (25, (178, 156, 88, 87)),
        "Intermediate": (12, (27, 29, 18, 16)),
    },
    "Korean": {
        "Basic": (63, (47, 48, 56, 59)),
        "Intermediate": (24, (18, 19, 17, 18)),
    },
    "German": {
        "Basic": (34, (48, 47, 28, 27)),
        "Refresher": (8, (19, 18, 16, 17)),
    },
    "Tagalog": {
        "Basic": (47, (18, 19, 17, 18)),
        "Sustainment": (12, (9, 8, 9, 7)),
    },
}
# The students that the quarter's extract adds to next year, or takes from it.
NEWS = {"German Refresher": -8, "Tagalog Sustainment": 9}
KEPT_ON = {"Spanish": 1}  # paid last year above the plan, since payrolls seldom follow one exactly
LAYOUTS = 8  # that the office tries by hand for each language, before it keeps the cheapest
SETTINGS = f"""\
# A made-up office. Its savings are not a result.
synthetic: true
goal: lasting
# Made up too: no office has supplied these.
instructor_year_cost: 125000
weeks_out_of_class: {ASSUMED_TIME_OUT.weeks_out_of_class}
weeks_between_sections: {ASSUMED_TIME_OUT.weeks_between_sections}
"""

Payroll = Mapping[tuple[str, int], int]  # the instructors of a language in a fiscal year


@dataclass(frozen=True)
class SampleOffice:
    """It adopted OSI for the fiscal year before `this_year`."""

    this_year: int
    news: Mapping[str, int] = field(default_factory=dict)

    def write_first_extract(self, folder: Path) -> Path:
        """The manual schedule's early rows give its carry-over and its opening staff."""
        first_year = self.this_year - 1
        payroll = {}
        for language in COURSES:
            by_hand = staffed(self._problem(language), self._manual_schedule(language))
            payroll[language, first_year - 1] = by_hand.staff[first_year - 1]
        return self._write(folder, first_year, first_year - YEARS_OF_HISTORY, payroll)

    def write_extract(self, folder: Path, payroll: Payroll) -> Path:
        """One of this year. It has no carry-over, which OSI takes from the master schedule."""
        return self._write(folder, self.this_year, self.this_year, payroll)

    def _write(self, folder: Path, first_year: int, manual_from: int, payroll: Payroll) -> Path:
        years = range(first_year, first_year + YEARS)
        requirements = [
            (language, offering.course, offering.length_weeks, offering.fiscal_year, students)
            for language in COURSES
            for offering, students in self._demand(language).items()
            if offering.fiscal_year in years
        ]
        manual = []
        for language in COURSES:
            problem = self._problem(language)
            manual += [
                (language, start.course, start.monday, start.sections)
                for start in self._manual_schedule(language)
                if manual_from <= problem.year_of(start.monday) <= years[-1]
            ]
        staff = [(language, year, count) for (language, year), count in payroll.items()]

        folder.mkdir(parents=True)
        columns = "course length_weeks fiscal_year students"
        write_table(folder / "requirements.csv", columns, requirements)
        write_table(folder / "manual_schedule.csv", "course start_date sections", manual)
        write_table(folder / "staff.csv", "fiscal_year instructors", staff)
        (folder / "settings.yaml").write_text(SETTINGS, encoding="utf-8")
        return folder

    @property
    def _years(self) -> range:
        return range(self.this_year - 1 - YEARS_OF_HISTORY, self.this_year + YEARS)

    def _demand(self, language: str) -> dict[Offering, int]:
        demand = {}
        for level, (length, by_year) in COURSES[language].items():
            course = f"{language} {level}"
            with_history = (by_year[0],) * YEARS_OF_HISTORY + by_year
            for year, students in zip(self._years, with_history, strict=True):
                if year == self.this_year + 1:
                    students += self.news.get(course, 0)
                sections = math.ceil(students / SECTION_SIZE)
                demand[Offering(course, year, length, sections)] = students
        return demand

    def _problem(self, language: str) -> Problem:
        problem = Problem(language, self._years[0], self._years[-1], tuple(self._demand(language)))
        return problem.with_time_out(ASSUMED_TIME_OUT, ())

    def _manual_schedule(self, language: str) -> list[Start]:
        # Chosen on the demand before any news, which then changes only the course that it is about.
        as_it_was = SampleOffice(self.this_year)._problem(language)
        return _laid_out(self._problem(language), _cheapest_layout(as_it_was))


def _cheapest_layout(problem: Problem) -> int:
    def instructor_years(layout: int) -> int:
        return sum(staffed(problem, _laid_out(problem, layout)).staff.values())

    return min(range(LAYOUTS), key=instructor_years)


def _laid_out(problem: Problem, layout: int) -> list[Start]:
    starts: list[Start] = []
    for offering in problem.offerings:
        # A seed for each course, so that it starts at about the same times each year.
        starts += rule_of_thumb(problem, offering, random.Random(f"{layout} {offering.course}"))
    return sorted(starts)
