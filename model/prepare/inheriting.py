"""The master schedule's rules and prices, handed on to a re-plan."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from model.calendar import CalendarRules, monday_of
from model.extract import Extract
from model.names import find_name, lookup
from model.prepare.demand import changed_requirements, sections_needed
from model.prepare.overlay import for_course, for_language, overlay
from model.prepare.renaming import Names
from model.prepare.rule_list import Rule, emptied_in, rules_in, settings_of
from model.settings import DemandChange, Settings

_KEPT = "Rules and prices kept"


@dataclass(frozen=True)
class Layers:
    own: Settings  # what came with an extract, and so what its manual plan was made under
    whole: Settings  # with every scenario and decision laid over them


def inherited(
    master: Layers, extract: Extract, own: Settings, scenario: Settings | None, as_of: date
) -> tuple[Layers, list[str]]:
    """The extract's value wins only if it has changed since: else it is the one overruled."""
    renames = _renames(master.whole)
    fresh = overlay(overlay(renames, own), scenario)
    requirements = changed_requirements(extract, fresh.demand)
    names = Names(fresh, requirements)
    courses: dict[str, set[str]] = defaultdict(set)
    for row in requirements:
        courses[row.language].add(row.course)

    def rules(settings: Settings | None) -> dict[object, Rule]:
        renamed = (_with_todays_names(rule, names) for rule in rules_in(settings or Settings()))
        return {rule.identity: rule for rule in renamed}

    was_own, is_own, asked = rules(master.own), rules(own), rules(scenario)
    restated = {rule.setting for rule in is_own.values()}
    emptied = emptied_in(own) - emptied_in(master.own) | emptied_in(scenario or Settings())
    timing = overlay(settings_of(rules(master.whole).values()), fresh)
    said: dict[str, list[str]] = defaultdict(list)
    under, over = [], []
    for identity, rule in rules(master.whole).items():
        before, now, wanted = (layer.get(identity) for layer in (was_own, is_own, asked))
        gone = _why_it_lapses(rule, courses, extract.years, timing, as_of)
        if before and not now and not gone and rule.setting not in {*restated, *emptied}:
            under.append(before)
        if newer := wanted or (now if _differ(now, before) else None):
            if _differ(newer, rule):
                source = "scenario" if wanted else "extract's settings"
                said[f"A newer value in the {source} wins"].append(
                    f"{newer}, in place of {rule.shown_value}"
                )
        elif now and not _differ(now, rule):
            continue
        elif gone:
            said[f"Dropped, since {gone}"].append(str(rule))
        elif rule.setting in emptied or (before and not now and rule.setting in restated):
            said["Dropped, since the newer settings leave it out"].append(str(rule))
        else:
            said[_KEPT].append(str(rule))
            over += [rule] if _differ(rule, before) else []

    standing = []
    for change in (change for change in master.whole.demand if change not in fresh.demand):
        if kept := _still_in_place(change, extract, names, timing):
            standing.append(kept)
            said[_KEPT].append(_in_words(kept))
        else:
            why = "Changes to demand are not inherited, since the extract has the new demand"
            said[why].append(_in_words(change))
    own = overlay(overlay(renames, settings_of(under)), own)
    own = own.model_copy(update={"languages": _known(own, courses, renames)})
    decided = overlay(settings_of(over), Settings(demand=tuple(standing)) if standing else None)
    whole = overlay(overlay(own, decided), scenario)
    return Layers(own, whole), [f"{why}: {'; '.join(items)}." for why, items in said.items()]


def _differ(rule: Rule | None, other: Rule | None) -> bool:
    if rule is None or other is None:
        return rule is not other
    return bool(rule.value != other.value) and rule.key not in ("closed_weeks", "barred")


def _renames(settings: Settings) -> Settings:
    """A table that is kept by hand may go on using an old name for years."""

    def real(renames: dict[str, str | None]) -> dict[str, object]:
        return {"renamed": kept} if (kept := {k: v for k, v in renames.items() if v}) else {}

    languages = {name: own for name, s in settings.languages.items() if (own := real(s.renamed))}
    return Settings.model_validate(real(settings.renamed) | {"languages": languages})


def _known(own: Settings, courses: dict[str, set[str]], renames: Settings) -> dict[str, object]:
    """Without the inherited renames of a language that has gone since."""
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


def _why_it_lapses(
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
    opens, last_year = calendar.first_monday(years[0]), years[-1] + rules.look_ahead_years
    if rule.weeks:
        # A closed week goes on lengthening the sections that were taught around it.
        passed = opens if rule.key == "closed_weeks" else max(opens, monday_of(as_of))
        has_passed = rule.weeks[1] < passed
        is_beyond = rule.key == "pinned" and calendar.fiscal_year(rule.weeks[0]) > last_year
    else:
        year = rule.year or 0
        has_passed, is_beyond = year < max(years[0], calendar.fiscal_year(as_of)), year > last_year
    if has_passed:
        return "its time has passed"
    return "it lies beyond the extract's years" if is_beyond else None


def _still_in_place(
    change: DemandChange, extract: Extract, names: Names, settings: Settings
) -> DemandChange | None:
    """A section added or cancelled by hand stands until the extract's own demand moves."""
    if change.in_place_of is None or not (change.language and change.course):
        return None
    language = names.language(change.language)
    course = names.course(language, change.course)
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


def _in_words(change: DemandChange) -> str:
    if change.drop:
        action = "dropped"
    elif change.scale is not None:
        action = f"scaled by {change.scale:g}"
    elif change.students is not None:
        action = f"set to {change.students} students"
    else:
        action = f"set to {change.sections:g} sections"
    year = change.fiscal_year and f"FY{change.fiscal_year}"
    return (
        f"{', '.join(filter(None, (change.language, change.course, year or ''))) or 'all'} {action}"
    )
