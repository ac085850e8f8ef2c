"""What the office writes down: its extract and its rules. It imports nothing from the product.

A language or a course is known here by its first name, whatever it has been renamed to since.
"""

import csv
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

import yaml

from tests.laws.weeks import WEEK, first_monday, year_of


class Absence(NamedTuple):
    first: date  # both are Mondays
    last: date
    reason: str

    def __str__(self):
        return f"{self.first} to {self.last} {self.reason}".strip()

    def written(self, instructors):
        """The last day varies with the number, since a correction need only name the same weeks."""
        days = {"first": str(self.first), "last": str(self.last + timedelta(days=instructors))}
        return (
            days | {"instructors": instructors} | ({"reason": self.reason} if self.reason else {})
        )


class Rule(NamedTuple):
    setting: str
    subject: str | None = None  # a language or a course
    item: object = None  # the year of a cap, the Monday of a closed week, or an Absence

    def __repr__(self):
        return " ".join(str(part) for part in self if part)


PRICE = Rule("instructor_year_cost")
CEILING = "max_total_instructors"
IN_A_RANGE = "in a range"  # the value of a closed week that is written with its neighbours


@dataclass
class Papers:
    years: range
    language_of: dict  # course: language
    lengths: dict  # course: weeks
    students: dict  # (course, year): students
    rules: dict  # Rule: value
    names: dict  # language or course: every name that it has had
    payroll: dict = field(default_factory=dict)  # (language, year): instructors
    carryover: dict = field(default_factory=dict)  # language: (sections, weeks remaining)
    manual: list = field(default_factory=list)  # (course, Monday), one for each section
    manual_lags: bool = False  # the manual schedule still uses the first names
    # (course, Monday): the length of each section that started. None leaves the length unsaid.
    facts: dict = field(default_factory=dict)

    @property
    def languages(self):
        return sorted(set(self.language_of.values()))

    def __str__(self):
        """What an extract would say, for the story of a failure."""
        tables = {table: rows for table, (_, rows) in self._tables().items() if rows}
        lines = [
            f"{table}: " + "; ".join(" ".join(str(v) for v in row if v is not None) for row in rows)
            for table, rows in tables.items()
        ]
        return "".join(f"\n{' ' * 20}{line}" for line in (*lines, f"settings: {self.rules}"))

    def courses(self, language):
        return [course for course, own in self.language_of.items() if own == language]

    def name(self, subject):
        return self.names[subject][-1]

    def settings(self, rules):
        """The rules as a settings file gives them."""
        whole = {}
        for (setting, subject, item), value in rules.items():
            scope = whole
            if subject:
                language = self.name(self.language_of.get(subject, subject))
                scope = scope.setdefault("languages", {}).setdefault(language, {})
            if subject in self.language_of:
                scope = scope.setdefault("courses", {}).setdefault(self.name(subject), {})
            if value == IN_A_RANGE:
                scope.setdefault(setting, []).extend(_range_from(item, rules))
            elif setting == "closed_weeks":
                scope.setdefault(setting, []).append(str(item))
            elif setting == "away":
                scope.setdefault(setting, []).append(item.written(value))
            elif item:
                scope.setdefault(setting, {})[item] = value
            else:
                scope[setting] = value
        return whole

    def start_rows(self, facts):
        for (course, monday), lengths in facts.items():
            for length, sections in (Counter(lengths) or {None: 0}).items():
                language = self.name(self.language_of[course])
                yield language, self.name(course), monday, sections, length

    def move_on_to(self, years, today):
        """Takes out what an extract for these years has no place for."""
        self.years = years
        self.payroll = {key: n for key, n in self.payroll.items() if key[1] >= years[0] - 1}
        for rule in list(self.rules):
            week_is_gone = rule.setting == "closed_weeks" and rule.item < first_monday(years[0])
            cap_is_over = rule.setting == "max_instructors" and rule.item < year_of(today)
            all_are_back = rule.setting == "away" and rule.item.last < first_monday(years[0])
            ceiling_is_gone = rule.setting == CEILING and rule.item < years[0]
            if week_is_gone or cap_is_over or all_are_back or ceiling_is_gone:
                del self.rules[rule]

    def write(self, folder):
        folder.mkdir()
        for table, (header, rows) in self._tables().items():
            if rows:
                with (folder / f"{table}.csv").open("w", newline="", encoding="utf-8") as file:
                    csv.writer(file).writerows([header.split(), *rows])
        settings = self.settings(self.rules) | {"stages": ["osi1"], "effort": "quick"}
        if renamed := dict(pair for names in self.names.values() for pair in pairwise(names)):
            settings["renamed"] = renamed
        (folder / "settings.yaml").write_text(yaml.safe_dump(settings))
        return folder

    def _tables(self):
        name, starts = self.name, "language course start_date sections"
        requirements = [
            (name(language), name(course), self.lengths[course], year, self.students[course, year])
            for course, language in self.language_of.items()
            for year in self.years
        ]
        manual = [
            (self.language_of[course], course, monday, sections)
            for (course, monday), sections in sorted(Counter(self.manual).items())
        ]
        if not self.manual_lags:
            manual = [(name(language), name(course), *rest) for language, course, *rest in manual]
        staff = [(name(language), year, n) for (language, year), n in self.payroll.items()]
        carryover = [(name(language), *row) for language, row in self.carryover.items()]
        return {
            "requirements": ("language course length_weeks fiscal_year students", requirements),
            "manual_schedule": (starts, manual),
            "actual_starts": (f"{starts} length_weeks", list(self.start_rows(self.facts))),
            "staff": ("language fiscal_year instructors", staff),
            "carryover": ("language sections weeks_remaining", carryover),
        }


def _range_from(monday, rules):
    """The range of closed weeks that begins in this week, if one does, up to its last Friday."""
    weeks = {rule.item for rule, value in rules.items() if value == IN_A_RANGE}
    last = monday
    while last + WEEK in weeks:
        last += WEEK
    days = {"first": str(monday), "last": str(last + timedelta(days=4))}
    return [] if monday - WEEK in weeks else [days]
