"""What a question of the what-if form asks about a run, and the scenario part that it gives."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from dashboard.common import blocks, cached, selection
from dashboard.common.inputs import Inputs
from model.names import find_name
from model.problem import Problem
from model.setting_info import SETTINGS
from model.settings import SectionRules, Settings
from warehouse.storage.runs import problem_in
from warehouse.views.history import LanguageInput, Run
from warehouse.views.plans import Staffing

ALL = ""  # no language or course has this name
ALL_YEARS = 0


@dataclass(frozen=True)
class ScenarioPart:
    sentence: str
    settings: dict[str, Any]


class Fields:
    """A question first asks for its language, and the other inputs then follow that choice."""

    def __init__(self, inputs: Inputs, run: Run, in_force: Settings) -> None:
        self.inputs, self.run, self.in_force = inputs, run, in_force
        self.in_the_run = {r.language: r for r in cached.rows(LanguageInput, run_id=run.run_id)}
        self.language = ALL

    def ask_language(self, usually_all: bool = True, **more: str) -> str:
        names = sorted(self.in_the_run)
        options = {ALL: "Every language", **{name: name for name in names}, **more}
        one = find_name(selection.chosen("language") or "", names) or names[0]
        self.language = self.inputs.choice("Language", options, ALL if usually_all else one)
        return self.language

    @property
    def languages(self) -> list[str]:
        return [self.language] if self.language else sorted(self.in_the_run)

    @cached_property
    def problem(self) -> Problem:
        """That of the chosen language, or of the first."""
        return problem_in(self.in_the_run[self.languages[0]])

    @property
    def year_cost(self) -> float:
        return self.in_the_run[self.languages[0]].instructor_year_cost

    @cached_property
    def courses(self) -> list[tuple[str, str]]:
        """Each with its language."""
        problems = (problem_in(self.in_the_run[name]) for name in self.languages)
        return sorted({(p.language, o.course) for p in problems for o in p.offerings})

    def staff_in(self, year: int) -> dict[str, int]:
        """Of the chosen languages that have a plan."""
        rows = cached.rows(Staffing, run_id=self.run.run_id, plan="model")
        own = (row for row in rows if row.fiscal_year == year and row.language in self.languages)
        return {row.language: row.instructors for row in own}

    @property
    def is_current(self) -> bool:
        """Whether the run is the master schedule, and its years are not over."""
        is_over = self.problem.year_of(date.today()) > self.run.last_year
        return self.run.state == "published" and not is_over

    @property
    def now(self) -> date | None:
        """The day before which the run's starts are facts, if it has one."""
        days = self.run.as_of, date.today() if self.is_current else None
        return max(filter(None, days), default=None)

    @property
    def first_year_to_come(self) -> int:
        """The staff of a year that has begun is hired already, so a limit starts with the next."""
        begun = self.problem.year_of(self.now) if self.now else 0
        return min(max(begun + 1, self.run.first_year), self.run.last_year)

    def course(self, usually_all: bool = True) -> str:
        """For every language, the choices are the courses that several of them have."""
        taught_in = Counter(course for _, course in self.courses)
        names = sorted(name for name, n in taught_in.items() if self.language or n > 1)
        options = {ALL: "All courses", **{name: name for name in names}}
        return self.inputs.choice("Course", options, ALL if usually_all or not names else names[0])

    def year(self, label: str = "Fiscal year", or_all: bool = False) -> int:
        years = {year: f"FY{year}" for year in self.problem.horizon}
        if or_all:
            return self.inputs.choice(label, {ALL_YEARS: "All years", **years}, ALL_YEARS)
        return self.inputs.choice(label, years, self.first_year_to_come)

    def setting(self, key: str, usual: int) -> int:
        """A whole number, with the label, help and limits that the schema gives it."""
        info = SETTINGS[key]
        assert info.least is not None and info.most is not None
        return self.inputs.number(info.label, usual, info.least, info.most, info.help)

    def day(self, label: str, weeks_on: int = 0) -> date:
        """It starts from the first week that a re-plan would not hold, or so many weeks on."""
        rules = self.problem.calendar_rules
        first = rules.first_monday(self.run.first_year)
        last = rules.first_monday(self.run.last_year + 1) - timedelta(days=1)
        frozen = timedelta(weeks=self.in_force.freeze_weeks + 1)
        usual = max(first, self.now + frozen) if self.now else first
        usual += timedelta(weeks=weeks_on, days=-usual.weekday())
        return self.inputs.day(label, usual, first, last)

    def remark(self, sentence: str) -> None:
        if self.inputs.is_drawn:
            blocks.callout(sentence)

    def for_language(self, sentence: str, **rules: object) -> ScenarioPart:
        """A language's own value would overrule one for all, so that is replaced too."""
        if self.language:
            return self.for_each(sentence, {self.language: rules})
        own = {
            name: rules
            for name, theirs in self.in_force.languages.items()
            if theirs.model_fields_set & rules.keys()
        }
        return ScenarioPart(self.about(sentence), {**rules, "languages": own} if own else rules)

    def for_each(self, sentence: str, languages: dict[str, dict[str, Any]]) -> ScenarioPart:
        return ScenarioPart(self.about(sentence), {"languages": languages})

    def for_course(self, course: str, sentence: str, **rules: object) -> ScenarioPart:
        if not course and rules.keys() <= SectionRules.model_fields.keys():
            return self.for_language(sentence, **rules)
        languages: dict[str, dict[str, Any]] = {}
        for language, name in self.courses_named(course):
            languages.setdefault(language, {"courses": {}})["courses"][name] = rules
        return self.for_each(f"{course or 'every course'}: {sentence}", languages)

    def courses_named(self, course: str) -> list[tuple[str, str]]:
        return [(language, name) for language, name in self.courses if course in (ALL, name)]

    def demand(self, course: str, year: int, sentence: str, **change: object) -> ScenarioPart:
        matches = self.courses_named(course) if course else [(self.language, ALL)]
        years, when = ([year], f"FY{year}") if year else self._years_not_over()
        changes = [
            {"language": language or None, "course": name or None, "fiscal_year": each} | change
            for language, name in matches
            for each in years
        ]
        where = f"{course or 'every course'}, {when}"
        return ScenarioPart(self.about(f"{where}: {sentence}"), {"demand": changes})

    def _years_not_over(self) -> tuple[Sequence[int | None], str]:
        """No more can start in a year that is over, so more demand in it would leave no plan."""
        first = min(self.problem.year_of(self.now), self.run.last_year) if self.now else 0
        if first <= self.run.first_year:
            return [None], "every year"
        return range(first, self.run.last_year + 1), f"from FY{first} on"

    def about(self, sentence: str) -> str:
        return f"{self.language or 'Every language'}: {sentence}"


Question = Callable[[Fields], ScenarioPart]
