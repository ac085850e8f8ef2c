"""The master schedule's rules and prices, handed on to a re-plan."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from model.calendar import CalendarRules, monday_of
from model.extract import Extract
from model.names import find_name, lookup
from model.prepare.demand import sections_needed
from model.prepare.overlay import for_course, for_language, overlay
from model.prepare.past_renames import past_renames
from model.prepare.renaming import NamedExtract, Names, named
from model.prepare.rule_list import Rule, emptied_in, rules_in, settings_of
from model.settings import DemandChange, Settings

RULES_KEPT = "Rules and prices kept"


@dataclass(frozen=True)
class Layers:
    own: Settings  # what came with an extract, and so what its manual plan was made under
    whole: Settings  # with every scenario and decision laid over them


def named_for_replan(
    master: Layers, extract: Extract, own: Settings, scenario: Settings | None
) -> NamedExtract:
    """The extract under the master schedule's renames, and any that are new."""
    renames = _renames(master, extract, own, scenario)
    return named(extract, overlay(overlay(renames, own), scenario))


def inherited(
    master: Layers, extract: Extract, own: Settings, scenario: Settings | None, as_of: date
) -> tuple[Layers, list[str]]:
    """A re-plan's settings, and notes on what became of each of the master schedule's rules."""
    extract = named_for_replan(master, extract, own, scenario)
    heir = _Heir(master, extract, own, scenario or Settings(), as_of)
    for rule in heir.in_force.values():
        heir.take(rule)

    renames = _renames(master, extract, own, scenario)
    own = overlay(overlay(renames, settings_of(heir.under_the_extract)), own)
    own = own.model_copy(update={"languages": _known(own, heir.courses, renames)})
    decided = settings_of(heir.over_the_extract)
    earlier = (change for change in master.whole.demand if change not in extract.changes)
    in_force = overlay(overlay(own, decided), scenario)
    decided = overlay(decided, heir.changes_that_stand(earlier, in_force))
    notes = [f"{why}: {'; '.join(items)}." for why, items in heir.said.items()]
    return Layers(own, overlay(overlay(own, decided), scenario)), notes


class _Heir:
    """Sorts the master schedule's rules into those that are kept, replaced and dropped."""

    def __init__(
        self, master: Layers, extract: NamedExtract, own: Settings, scenario: Settings, as_of: date
    ) -> None:
        self.extract, self.as_of = extract, as_of
        self.in_force, self.was_own = self._rules(master.whole), self._rules(master.own)
        self.is_own, self.asked = self._rules(own), self._rules(scenario)
        self.restated = {rule.setting for rule in self.is_own.values()}
        self.emptied = (emptied_in(own) - emptied_in(master.own)) | emptied_in(scenario)
        self.settings = overlay(overlay(settings_of(self.in_force.values()), own), scenario)
        self.courses: dict[str, set[str]] = defaultdict(set)
        for row in extract.demand:
            self.courses[row.language].add(row.course)
        self.under_the_extract: list[Rule] = []  # the old extract's, which the new one leaves out
        self.over_the_extract: list[Rule] = []  # decisions, which go on overruling it
        self.said: dict[str, list[str]] = defaultdict(list)

    def _rules(self, settings: Settings) -> dict[object, Rule]:
        renamed = (_with_todays_names(rule, self.extract.names) for rule in rules_in(settings))
        return {rule.identity: rule for rule in renamed}

    def take(self, rule: Rule) -> None:
        before, now = self.was_own.get(rule.identity), self.is_own.get(rule.identity)
        gone = why_it_lapses(rule, self.courses, self.extract.years, self.settings, self.as_of)
        is_unwritten = before is not None and now is None
        is_lifted = rule.setting in self.emptied or (is_unwritten and rule.setting in self.restated)
        if before and is_unwritten and not gone and not is_lifted:
            self.under_the_extract.append(before)
        if asked := self.asked.get(rule.identity):
            self._replace(rule, asked, "scenario")
        elif now and _differ(now, before):  # an unchanged value is the one that was overruled
            self._replace(rule, now, "extract's settings")
        elif now and not _differ(now, rule):
            return
        elif gone:
            self.said[f"Dropped, since {gone}"].append(str(rule))
        elif is_lifted:
            self.said["Dropped, since the newer settings leave it out"].append(str(rule))
        else:
            self.said[RULES_KEPT].append(str(rule))
            if _differ(rule, before):
                self.over_the_extract.append(rule)

    def _replace(self, rule: Rule, newer: Rule, source: str) -> None:
        if _differ(newer, rule):
            why = f"A newer value in the {source} wins"
            self.said[why].append(f"{newer}, in place of {rule.shown_value}")

    def changes_that_stand(
        self, changes: Iterable[DemandChange], in_force: Settings
    ) -> Settings | None:
        standing = []
        for change in changes:
            if kept := _still_in_place(change, self.extract, in_force):
                standing.append(kept)
                self.said[RULES_KEPT].append(demand_in_words(kept))
            else:
                why = "Changes to demand are not inherited, since the extract has the new demand"
                self.said[why].append(demand_in_words(change))
        return Settings(demand=tuple(standing)) if standing else None


def _differ(rule: Rule | None, other: Rule | None) -> bool:
    if rule is None or other is None:
        return rule is not other
    return bool(rule.value != other.value) and rule.key not in ("closed_weeks", "barred")


def _renames(
    master: Layers, extract: Extract, own: Settings, scenario: Settings | None
) -> Settings:
    return past_renames([master.whole], overlay(own, scenario), extract.requirements)


def _known(own: Settings, courses: dict[str, set[str]], renames: Settings) -> dict[str, object]:
    """The languages' settings, less the inherited renames of any that has gone since."""
    return {
        name: rules
        for name, rules in own.languages.items()
        if find_name(name, courses) or rules != lookup(name, renames.languages)
    }


def _with_todays_names(rule: Rule, names: Names) -> Rule:
    if rule.language is None:
        return rule
    language = names.language(rule.language)
    return replace(
        rule, language=language, course=rule.course and names.course(language, rule.course)
    )


def why_it_lapses(
    rule: Rule, courses: dict[str, set[str]], years: range, settings: Settings, as_of: date
) -> str | None:
    if rule.language:
        taught = lookup(rule.language, courses)
        if taught is None or (rule.course and not find_name(rule.course, taught)):
            return "the extract no longer has the course or language"
    if not (rule.year or rule.weeks):
        return None
    rules = for_language(settings, rule.language or "")
    calendar = CalendarRules(rules.fiscal_year_start)
    ahead = 0 if rule.key == "max_total_instructors" else rules.look_ahead_years
    opens, last_year = calendar.first_monday(years[0]), years[-1] + ahead
    if rule.weeks:
        # A closed week goes on lengthening the sections that were taught around it, and those who
        # were away go on counting in their year's staff.
        passed = opens if rule.key in ("closed_weeks", "away") else max(opens, monday_of(as_of))
        has_passed = rule.weeks[1] < passed
        is_beyond = rule.key == "pinned" and calendar.fiscal_year(rule.weeks[0]) > last_year
    else:
        year = rule.year or 0
        has_passed, is_beyond = year < max(years[0], calendar.fiscal_year(as_of)), year > last_year
    if has_passed:
        return "its time has passed"
    return "it lies beyond the extract's years" if is_beyond else None


def _still_in_place(
    change: DemandChange, extract: NamedExtract, settings: Settings
) -> DemandChange | None:
    """A section added or cancelled by hand stands until the extract's own demand moves."""
    if change.in_place_of is None or not (change.language and change.course):
        return None
    language = extract.names.language(change.language)
    course = extract.names.course(language, change.course)
    rows = [
        row
        for row in extract.requirements
        if find_name(row.language, [language]) and find_name(row.course, [course])
    ]
    rules = for_course(for_language(settings, language), course)
    asked = sum(sections_needed(r, rules) for r in rows if r.fiscal_year == change.fiscal_year)
    if rows and change.fiscal_year in extract.years and asked == change.in_place_of:
        return change.model_copy(update={"language": language, "course": course})
    return None


def demand_in_words(change: DemandChange) -> str:
    if change.drop:
        action = "dropped"
    elif change.scale is not None:
        action = f"scaled by {change.scale:g}"
    elif change.students is not None:
        action = f"set to {change.students} students"
    else:
        action = f"set to {change.sections:g} sections"
    year = f"FY{change.fiscal_year}" if change.fiscal_year else None
    scope = ", ".join(filter(None, (change.language, change.course, year)))
    return f"{scope or 'all'} {action}"
