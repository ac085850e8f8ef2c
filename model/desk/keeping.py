"""Edits as settings, which is how what-ifs and re-plans come to keep them."""

import math
from datetime import date
from typing import Any

from model.calendar import monday_of
from model.desk.base import by_slot, totals
from model.desk.edits import gains
from model.desk.effect import Effect
from model.extract import Extract, RequirementRow
from model.names import find_name, name_key
from model.prepare.demand import changed_requirements, is_by_hand, sections_needed
from model.problem import Problem
from model.settings import DemandChange, Settings


def settings_with(settings: Settings, extract: Extract, effect: Effect) -> Settings:
    demand = _demand(settings.demand, extract, effect)
    data = settings.given() | {"demand": [change.given() for change in demand]}
    _pin(data, effect)
    return Settings.model_validate(data)


def _demand(
    changes: tuple[DemandChange, ...], extract: Extract, effect: Effect
) -> list[DemandChange]:
    base, problem, kept = effect.base, effect.base.problem, list(changes)
    was, now = totals(problem, base.schedule.starts), totals(problem, effect.schedule.starts)
    for course, year in sorted(was | now):
        had, has = was.get((course, year), 0), now.get((course, year), 0)
        offering, rules = base.offering(course, year), base.courses.get(course)
        # An office's own schedule may miss its requirement, and an edit may bring it nearer.
        is_no_further = min(had, offering.sections) <= has <= max(had, offering.sections)
        is_left_out = has < offering.sections and base.counts_as_left_out((course, year))
        if is_no_further or is_left_out or rules is None or year not in problem.horizon:
            continue
        key = name_key(base.language), name_key(course), year
        kept = [change for change in kept if not (is_by_hand(change) and _key(change) == key)]
        in_extract = [sections_needed(r, rules) for r in extract.requirements if _key(r) == key]
        required = changed_requirements(extract, kept)
        asked = [sections_needed(row, rules) for row in required if _key(row) == key]
        has += _slipped_out(problem, course, year) - _slipped_out(problem, course, year - 1)
        # A half section that has started stands for a whole one that was required.
        sections = has if rules.half_sections else math.floor(has)
        if sections != sum(asked) or (course, year) in base.more_seats:
            change = DemandChange(
                language=base.language,
                course=course,
                fiscal_year=year,
                sections=sections,
                in_place_of=sum(in_extract),
            )
            shape = {} if asked else {"length_weeks": offering.length_weeks}
            kept.append(change.model_copy(update=shape))
    return kept


def _slipped_out(problem: Problem, course: str, year: int) -> float:
    """The sections that meet this year's demand, and started in the next."""
    own = (s for s in problem.started if s.course == course and problem.year_of_demand(s) == year)
    return sum(start.sections for start in own if problem.year_of(start.monday) > year)


def _key(of: DemandChange | RequirementRow) -> tuple[str, str, int | None]:
    return name_key(of.language or ""), name_key(of.course or ""), of.fiscal_year


def _pin(data: dict[str, Any], effect: Effect) -> None:
    """A week that an edit put sections in is pinned, and one that it left is let go."""
    base, problem = effect.base, effect.base.problem
    now, changed = by_slot(effect.schedule.starts), gains(base, effect.schedule.starts)
    pinned = {(pin.course, pin.monday): pin.count for pin in problem.pins if not pin.frozen}
    had, has = (totals(problem, s.starts) for s in (base.schedule, effect.schedule))
    placed = {(edit.course, edit.to_date) for edit in effect.edits}
    for slot, more in changed.items():
        course, monday = slot
        if course not in base.courses:
            continue
        sections = now[slot].sections if slot in now else 0
        # An office's own half section is no start that a re-plan of whole ones could keep.
        count = math.ceil(sections) if base.courses[course].half_sections else math.floor(sections)
        key = course, problem.year_of(monday)
        # Pins beyond the demand, which an office's own schedule may exceed, would leave no plan.
        exceeds_demand = base.offering(*key).sections < has.get(key, 0) <= had.get(key, 0)
        is_placed = slot in placed and more > 0 and not exceeds_demand
        wanted = count if is_placed else min(count, pinned.get(slot, 0))
        if wanted == pinned.get(slot, 0):
            continue
        scope = data
        for group, name in (("languages", base.language), ("courses", course)):
            names = scope.setdefault(group, {})
            scope = names.setdefault(find_name(name, names) or name, {})
        others = {
            day: n
            for day, n in scope.pop("pinned", {}).items()
            if monday_of(date.fromisoformat(day)) != monday
        }
        scope["pinned"] = others | ({str(monday): wanted} if wanted else {})
        if not scope["pinned"]:
            del scope["pinned"]
