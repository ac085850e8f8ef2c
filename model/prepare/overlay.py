"""Laying one set of settings over another."""

from typing import Any

from model.dated_settings import Away
from model.names import find_name, lookup
from model.settings import CourseSettings, LanguageRules, LanguageSettings, SectionRules, Settings

_LISTS_THAT_ADD_UP = {"demand", "closed_weeks", "barred"}


def _merged(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    result = dict(under)
    for written, value in over.items():
        key = find_name(written, result) or written
        old = result.get(key)
        if isinstance(old, dict) and isinstance(value, dict):
            result[key] = _merged(old, value)
        elif key == "away" and isinstance(old, list):
            # The same people must not be counted twice, so the later number replaces the earlier.
            result[key] = list({Away(**away).identity: away for away in old + value}.values())
        elif key in _LISTS_THAT_ADD_UP and isinstance(old, list):
            result[key] = old + value
        else:
            result[key] = value
    return result


def _only(keys: type[SectionRules], settings: SectionRules) -> dict[str, Any]:
    return settings.model_dump(mode="json", exclude_unset=True, include=set(keys.model_fields))


def overlay(base: Settings, scenario: Settings | None) -> Settings:
    if scenario is None:
        return base
    merged = _merged(base.given(), scenario.given())
    if base.synthetic:
        merged["synthetic"] = True  # no scenario makes made-up data real
    return Settings.model_validate(merged)


def own_rules(settings: Settings, language: str) -> LanguageSettings:
    """Only what is written for this language."""
    return lookup(language, settings.languages) or LanguageSettings()


def for_language(settings: Settings, language: str) -> LanguageSettings:
    own = own_rules(settings, language)
    return LanguageSettings.model_validate(_merged(_only(LanguageRules, settings), own.given()))


def for_course(language: LanguageSettings, course: str) -> CourseSettings:
    own = lookup(course, language.courses) or CourseSettings()
    return CourseSettings.model_validate(_merged(_only(SectionRules, language), own.given()))
