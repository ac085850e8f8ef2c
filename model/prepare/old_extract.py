"""The master schedule's own extract, used again by a re-plan that has no new one.

Nothing in it is news, and nothing in it replaces what has been decided since it was read.
"""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from model.calendar import CalendarRules
from model.extract import Extract
from model.faults import refusal
from model.names import counted, find_name, lookup
from model.prepare.demand import applies_to, is_by_hand, sections_needed
from model.prepare.inheriting import Layers, demand_in_words
from model.prepare.overlay import for_course, for_language, overlay
from model.prepare.published import PublishedPlan
from model.prepare.renaming import NamedExtract, Names
from model.settings import DemandChange, Settings

DEMAND_KEPT = "Changes to demand kept, since there is no new extract"


def on_the_years(extract: NamedExtract, settings: Settings, as_of: date) -> list[str]:
    """Says that the years have not rolled forward. Refuses a date that is after them all."""
    first, last = extract.years[0], extract.years[-1]
    openings = {for_language(settings, row.language).fiscal_year_start for row in extract.demand}
    under_way = min(CalendarRules(opens).fiscal_year(as_of) for opens in openings)
    if under_way > last:
        raise refusal(
            f"{as_of} is after FY{last}, the last year of the master schedule's extract, so "
            "nothing is left to plan.",
            f"Check the date, or re-plan with a new extract that has FY{under_way}.",
        )
    if under_way <= first:
        return []
    return [
        f"FY{under_way - 1} is over, and this plan still ends with FY{last}. To roll forward to "
        f"FY{last + 1}, re-plan with a new extract."
    ]


def without_old_staff(
    extract: Extract, names: Names, plans: Mapping[str, PublishedPlan], as_of: date
) -> tuple[Extract, list[str]]:
    """Leaves out the staff rows that the plans have overtaken, so that the published staff holds.

    A row stays if its year was over when its plan was made, or if the date has not moved since.
    """
    kept, differing = [], []
    for row in extract.staff:
        language, year = names.language(row.language), row.fiscal_year
        plan = lookup(language, plans)
        if plan is None or not _is_overtaken(year, plan, as_of):
            kept.append(row)
        elif (published := plan.schedule.staff.get(year, row.instructors)) != row.instructors:
            staff = counted(published, "instructor")
            differing.append(f"{language} has {staff} in FY{year}, not {row.instructors}")
    notes = []
    if differing:
        notes.append(
            "The published staff is used in place of the old staff table's: "
            f"{'; '.join(differing)}. If that is wrong, re-plan with a new extract."
        )
    return replace(extract, staff=tuple(kept)), notes


def _is_overtaken(year: int, plan: PublishedPlan, as_of: date) -> bool:
    problem = plan.problem
    first_open_year = problem.year_of(problem.as_of) if problem.as_of else problem.first_year
    return first_open_year <= year <= problem.year_of(as_of) and as_of != problem.as_of


def with_published_demand(
    master: Layers, extract: Extract, scenario: Settings | None
) -> tuple[Settings, list[str]]:
    """The scenario, laid over the master schedule's changes to demand in their own order."""
    published = list(master.whole.demand)
    for change in master.own.demand:  # these come with the extract's settings
        if change in published:
            published.remove(change)
    asked, in_force = scenario or Settings(), overlay(master.whole, scenario)
    lapsed = [change for change in published if _is_regrouped(change, extract, in_force)]
    kept = [change for change in published if change not in lapsed]
    # A scenario that is given every quarter must not scale the same demand every quarter.
    repeated = [change for change in asked.demand if change.scale and change in kept]
    demand = (*kept, *(change for change in asked.demand if change not in repeated))
    said = {
        DEMAND_KEPT: kept,
        "Dropped, since the course now has another number of sections": lapsed,
        "Not applied again, since the master schedule has it already": repeated,
    }
    notes = [f"{why}: {'; '.join(map(demand_in_words, own))}." for why, own in said.items() if own]
    return asked.model_copy(update={"demand": demand}) if demand or repeated else asked, notes


def _is_regrouped(change: DemandChange, extract: Extract, settings: Settings) -> bool:
    """Whether a section was added or cancelled by hand under another section size."""
    if not (is_by_hand(change) and change.language and change.course):
        return False
    rules = for_course(for_language(settings, change.language), change.course)
    rows = (
        r for r in extract.requirements if applies_to(change, r.language, r.course, r.fiscal_year)
    )
    return sum(sections_needed(row, rules) for row in rows) != change.in_place_of


def renames_in(settings: Settings, languages: tuple[str, ...]) -> Settings:
    """Only the renames. They say how the extract is read, so even fresh settings keep them."""
    given: dict[str, object] = {"renamed": settings.renamed} if settings.renamed else {}
    own = {
        name: {"renamed": rules.renamed}
        for name, rules in settings.languages.items()
        if rules.renamed and find_name(name, languages)
    }
    return Settings.model_validate(given | ({"languages": own} if own else {}))
