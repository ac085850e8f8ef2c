"""The inputs that a question of the what-if form draws, and the scenario part that it gives."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import streamlit as st

from model.prepare.overlay import for_language
from model.problem import Problem
from model.setting_info import SETTINGS
from model.settings import Settings
from warehouse.views.history import Run


@dataclass(frozen=True)
class ScenarioPart:
    sentence: str
    settings: dict[str, Any]


class Fields:
    """Inputs side by side, for one language of the base run."""

    def __init__(
        self,
        problem: Problem,
        staff: dict[int, int],
        year_cost: float,
        in_force: Settings,
        run: Run,
    ) -> None:
        self.run, self.in_force = run, in_force
        self.away = for_language(in_force, problem.language).away
        self.problem, self.language = problem, problem.language
        self.staff, self.year_cost = staff, year_cost
        self._columns = iter(st.columns(3) + st.columns(3))

    def next(self) -> Any:
        return next(self._columns)

    def course(self, or_all: bool = False) -> str | None:
        courses = sorted({offering.course for offering in self.problem.offerings})
        chosen: str | None = self.next().selectbox(
            "Course", courses, index=None if or_all else 0, placeholder="All courses"
        )
        return chosen

    def year(self, or_all: bool = False) -> int | None:
        chosen: int | None = self.next().selectbox(
            "Fiscal year",
            self.problem.horizon,
            index=None if or_all else 0,
            format_func="FY{}".format,
            placeholder="All years",
        )
        return chosen

    def whole(self, label: str, value: int, least: int, most: int) -> int:
        return int(self.next().number_input(label, least, most, value))

    def setting(self, key: str, value: int) -> int:
        """A whole number, with the label, help and limits that the schema gives it."""
        info = SETTINGS[key]
        return int(
            self.next().number_input(info.label, info.least, info.most, value, help=info.help)
        )

    def date(self, label: str) -> date:
        rules = self.problem.calendar_rules
        first = rules.first_monday(self.problem.first_year)
        last = rules.first_monday(self.problem.last_year + 1) - timedelta(days=1)
        chosen: date = self.next().date_input(label, first, first, last, format="YYYY-MM-DD")
        return chosen

    def for_language(self, sentence: str, **rules: object) -> ScenarioPart:
        return ScenarioPart(f"{self.language}: {sentence}", {"languages": {self.language: rules}})

    def for_course(self, course: str | None, sentence: str, **rules: object) -> ScenarioPart:
        if course is None:
            return self.for_language(sentence, **rules)
        return self.for_language(f"{course}: {sentence}", courses={course: rules})

    def for_all_or_one(self, sentence: str, **rules: object) -> ScenarioPart:
        if self.next().checkbox("For every language"):
            return ScenarioPart(f"Every language with no setting of its own: {sentence}", rules)
        return self.for_language(sentence, **rules)

    def demand(
        self, course: str | None, year: int | None, sentence: str, **change: object
    ) -> ScenarioPart:
        match = {"language": self.language, "course": course, "fiscal_year": year}
        where = f"{course or 'every course'}, {f'FY{year}' if year else 'every year'}"
        return ScenarioPart(f"{self.language}: {where}: {sentence}", {"demand": [match | change]})
