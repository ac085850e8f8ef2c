"""What the settings and the requirements say of each course, worked out once."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from model.extract import RequirementRow
from model.prepare.build import calendar_rules_of
from model.prepare.overlay import for_course, for_language
from model.settings import Settings


class CourseRules:
    def __init__(self, settings: Settings, requirements: Sequence[RequirementRow] = ()) -> None:
        self.settings = settings
        self.first_year = min((row.fiscal_year for row in requirements), default=None)
        of_language = cache(lambda language: for_language(settings, language))
        self.of = cache(lambda language, course: for_course(of_language(language), course or ""))
        self.calendar = cache(lambda language: calendar_rules_of(of_language(language)))
        # By language, course and year.
        self.lengths: dict[str, dict[str, dict[int, int]]] = defaultdict(dict)
        for row in requirements:
            by_year = self.lengths[row.language].setdefault(row.course, {})
            by_year[row.fiscal_year] = row.length_weeks

    def length(self, language: str, course: str | None, year: int) -> int | None:
        """In that year, or the nearest."""
        if not (by_year := self.lengths[language].get(course or "")):
            return None
        nearest = min(by_year, key=lambda own: abs(own - year))
        return self.of(language, course).length_weeks or by_year[nearest]

    def only_course(self, language: str, length: int | None) -> str | None:
        courses = self.lengths[language]
        fitting = [
            name for name in courses if len(courses) == 1 or length in courses[name].values()
        ]
        return fitting[0] if len(fitting) == 1 else None
