"""Whether a run undoes a rule, a price or a change to demand that the master schedule has.

Runs are compared by what holds for each course, however their settings came to say it.
"""

from dataclasses import replace
from datetime import date

from model.calendar import monday_of
from model.dated_settings import Away, DateRange
from model.prepare.inheriting import why_it_lapses
from model.prepare.overlay import for_course, for_language
from model.prepare.rule_list import Rule, settings_of
from model.settings import CourseSettings, DemandChange, Settings
from warehouse.office.consequences.run_contents import Aliases, RunContents

# They say how long to search, and nothing about the schedule that is wanted.
_NO_DECISIONS = ("effort", "time_limit_seconds")


def undoes_rule(
    rule: Rule,
    is_lifted: bool,
    decided_in: RunContents,
    master: RunContents,
    run: RunContents,
    aliases: Aliases,
) -> bool:
    """Whether the rule, or its lifting, holds in the master schedule and not in the run."""
    if rule.key in _NO_DECISIONS or _has_lapsed(rule, run, aliases):
        return False
    for language, course in _courses_under(rule.language, rule.course, decided_in, aliases):
        in_master, in_run = (aliases.course(language, course, one) for one in (master, run))
        if in_master[1] not in master.courses(in_master[0]):
            continue
        if in_run[1] not in run.courses(in_run[0]):
            continue
        held = _in_force(rule, master, *in_master)
        if held == _in_force(rule, run, *in_run):
            continue
        # A narrower rule may have overruled it for this course from the start.
        written = _value(rule, settings_of([rule]), language, course)
        decided = _in_force(rule, decided_in, language, course)
        took_effect = decided != written if is_lifted else decided == written
        if took_effect and held == decided:
            return True
    return False


def undoes_demand(
    change: DemandChange, master: RunContents, run: RunContents, aliases: Aliases
) -> bool:
    """Whether the master schedule has the change, and the run's demand is other without it."""
    if master.settings.demand.count(change) <= run.settings.demand.count(change):
        return False
    years = {y for y in run.years if y in master.years and change.fiscal_year in (None, y)}

    def demand(one: RunContents, language: str, course: str) -> set[tuple[object, ...]]:
        language, course = aliases.course(language, course, one)
        return {
            (offering.fiscal_year, offering.sections, change.length_weeks and offering.length_weeks)
            for offering in one.offerings(language)
            if offering.course == course and offering.fiscal_year in years and offering.sections
        }

    return any(
        demand(master, *course) != demand(run, *course)
        for one in (master, run)
        for course in _courses_under(change.language, change.course, one, aliases)
    )


def _courses_under(
    language: str | None, course: str | None, run: RunContents, aliases: Aliases
) -> list[tuple[str, str]]:
    """The run's languages and courses that a rule for this language and course reaches."""
    return [
        (name, own)
        for name in run.problems
        if language is None or aliases.language(language, run) == name
        for own in run.courses(name)
        if course is None or aliases.course(name, course, run) == (name, own)
    ]


def _has_lapsed(rule: Rule, run: RunContents, aliases: Aliases) -> bool:
    """Whether a re-plan with the run's years and date would have dropped it too."""
    language = rule.language and aliases.language(rule.language, run)
    courses = {name: run.courses(name) for name in run.problems}
    rule = replace(rule, language=language, course=None)
    day = run.as_of or date(run.years[0] - 1, 1, 1)  # with no date, none of its years has passed
    return bool(why_it_lapses(rule, courses, run.years, run.settings, day))


def _in_force(rule: Rule, run: RunContents, language: str, course: str) -> object:
    value = _value(rule, run.settings, language, course)
    if rule.key == "length_weeks" and value is None:  # the extract gives it
        lengths = {o.length_weeks for o in run.offerings(language) if o.course == course}
        return lengths.pop() if len(lengths) == 1 else None
    return value


def _value(rule: Rule, settings: Settings, language: str, course: str) -> object:
    """What the settings give one course for the thing that the rule is about."""
    if rule.key == "max_total_instructors":
        return settings.ceiling.get(rule.year or 0)
    if rule.key == "holidays":
        return settings.holidays
    rules = for_language(settings, language)
    is_of_a_course = rule.key in CourseSettings.model_fields
    value = getattr(for_course(rules, course) if is_of_a_course else rules, rule.key)
    if rule.key == "away":
        return sum(a.instructors for a in value if a.identity == Away(**rule.value).identity)
    if rule.weeks:
        mondays = set(DateRange(first=rule.weeks[0], last=rule.weeks[1]).mondays())
        if rule.key == "pinned":
            return sum(count for day, count in value.items() if monday_of(day) in mondays)
        if rule.key == "barred":
            return mondays <= {monday for days in value for monday in days.mondays()}
        return mondays <= set(map(monday_of, value))
    if rule.year:
        return value.get(rule.year)
    return getattr(value, rule.item) if rule.item else value
