"""Settings as a flat list of rules, each of which can be kept, replaced or dropped alone."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from model.calendar import monday_of
from model.dated_settings import Away
from model.names import counted, name_key
from model.prepare.overlay import overlay
from model.setting_info import SETTINGS, value_in_words
from model.settings import Settings

_LISTS = ("closed_weeks", "barred", "away")
BY_YEAR = ("max_instructors", "fixed_instructors", "max_total_instructors")


@dataclass(frozen=True)
class Rule:
    language: str | None
    course: str | None
    key: str
    item: str | None  # the year, date or stage, where a setting holds several
    value: Any  # plain JSON

    @property
    def setting(self) -> tuple[str, str, str]:
        return name_key(self.language or ""), name_key(self.course or ""), self.key

    @property
    def identity(self) -> tuple[object, ...]:
        """Two rules with one identity are two values of the same thing."""
        if self.key == "away" and self.value:
            return *self.setting, Away(**self.value).identity
        return *self.setting, self.weeks or self.item

    @property
    def year(self) -> int | None:
        return int(self.item) if self.item and self.key in BY_YEAR else None

    @property
    def weeks(self) -> tuple[date, date] | None:
        """The first and last Monday that it is about."""
        if not self.item or self.key not in (*_LISTS, "pinned"):
            return None
        days = [monday_of(date.fromisoformat(day)) for day in self.item.split(" to ")]
        return days[0], days[-1]

    @property
    def shown_value(self) -> str:
        value = self.value
        if self.key == "away":
            return counted(value["instructors"], "instructor")
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, list):
            return ", ".join(value_in_words(self.key, str(part)) for part in value)
        if isinstance(value, int | float):
            return f"${value:,.0f}" if self.key.endswith("cost") else f"{value:,.10g}"
        return "none" if value is None else value_in_words(self.key, str(value))

    def __str__(self) -> str:
        what = SETTINGS[self.key].words
        if self.key == "away":
            reason = f" ({self.value['reason']})" if self.value.get("reason") else ""
            what = f"{what} {self.item}{reason}: {self.shown_value}"
        elif self.key == "pinned" and self.item:
            what = pin_in_words(self.item, self.value)
        elif self.key in _LISTS:
            what = f"{what} {self.item}"
        else:
            item = f"FY{self.year}" if self.year else value_in_words(self.key, self.item or "")
            what = f"{what}{f' ({item})' if item else ''}: {self.shown_value}"
        return ": ".join(filter(None, (self.language, self.course, what)))


def pin_in_words(when: str, sections: int) -> str:
    monday = monday_of(date.fromisoformat(when))
    held = counted(sections, "section") if sections else "no section"
    return f"{held} held to the week of {monday.day} {monday:%b %Y}"


def _groups(settings: Settings) -> Iterator[tuple[str | None, str | None, str, Any]]:
    given = settings.given()
    scopes: list[tuple[str | None, str | None, dict[str, Any]]] = [(None, None, given)]
    for language, own in given.get("languages", {}).items():
        scopes.append((language, None, own))
        scopes += [(language, course, keys) for course, keys in own.get("courses", {}).items()]
    for language, course, keys in scopes:
        yield from ((language, course, k, value) for k, value in keys.items() if k in SETTINGS)


def rules_in(settings: Settings) -> list[Rule]:
    """Not its name, its demand, or how to read its files."""
    return [
        Rule(language, course, key, item, one)
        for language, course, key, value in _groups(settings)
        for item, one in _items(key, value)
    ]


def _items(key: str, value: Any) -> Iterable[tuple[str | None, Any]]:
    if key == "away":
        return [(_dates(away), away) for away in value]
    if key == "barred":
        return {_dates(days): days for days in value}.items()
    if key in _LISTS:
        return {day: day for day in value}.items()
    return value.items() if isinstance(value, dict) else [(None, value)]


def _dates(days: dict[str, str]) -> str:
    return " to ".join(dict.fromkeys((days["first"], days["last"])))


def emptied_in(settings: Settings) -> set[tuple[str, str, str]]:
    """The settings that are written with nothing in them, such as `barred: []`."""
    return {
        Rule(language, course, key, None, None).setting
        for language, course, key, value in _groups(settings)
        if value in ([], {})
    }


def settings_of(rules: Iterable[Rule]) -> Settings:
    data: dict[str, Any] = {}
    for rule in rules:
        scope = data
        for group, name in (("languages", rule.language), ("courses", rule.course)):
            scope = scope.setdefault(group, {}).setdefault(name, {}) if name else scope
        if rule.item is None:
            scope[rule.key] = rule.value
        elif rule.key in _LISTS:
            scope.setdefault(rule.key, []).append(rule.value)
        else:
            scope.setdefault(rule.key, {})[rule.item] = rule.value
    return Settings.model_validate(data)


def without_rules(settings: Settings, identities: set[tuple[object, ...]]) -> Settings:
    renames = {name: {"renamed": own.renamed} for name, own in settings.languages.items()}
    rest = {"demand": settings.demand, "renamed": settings.renamed, "languages": renames}
    kept = settings_of(rule for rule in rules_in(settings) if rule.identity not in identities)
    return overlay(kept, Settings.model_validate(rest))
