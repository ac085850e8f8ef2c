"""Demand: a scenario's changes to the requirements, and students counted into sections."""

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from model.extract import Extract, RequirementRow
from model.faults import Fault, InputError
from model.names import find_name, name_key, suggest
from model.settings import DemandChange, SectionRules


def sections_needed(row: RequirementRow, rules: SectionRules) -> float:
    """Rounded up to a whole section, or to a half where half sections are on."""
    if row.students is None:
        return rounded_up(Fraction(row.sections or 0), rules)
    return rounded_up(Fraction(row.students, rules.section_size), rules)


def rounded_up(sections: Fraction, rules: SectionRules) -> float:
    return math.ceil(2 * sections) / 2 if rules.half_sections else math.ceil(sections)


def changed_requirements(extract: Extract, changes: Iterable[DemandChange]) -> list[RequirementRow]:
    rows, faults = list(extract.requirements), []
    for number, change in enumerate(changes, start=1):
        if fault := _fault_in(change, rows, extract.years):
            faults.append(Fault(f"Demand change {number}: {fault.message}", fault.remedy))
            continue
        rows += _missing_rows(change, rows, extract.years)
        rows = [_changed(row, change) if _matches(change, row) else row for row in rows]
    if faults:
        raise InputError(faults)
    return rows


def is_by_hand(change: DemandChange) -> bool:
    return change.in_place_of is not None


def is_scaled(rows: list[RequirementRow], changes: Iterable[DemandChange]) -> bool:
    return any(change.scale and _matches(change, row) for change in changes for row in rows)


def _names(wanted: str | None, name: str) -> bool:
    return wanted is None or name_key(wanted) == name_key(name)


def applies_to(change: DemandChange, language: str, course: str, fiscal_year: int) -> bool:
    return (
        _names(change.language, language)
        and _names(change.course, course)
        and change.fiscal_year in (None, fiscal_year)
    )


def _matches(change: DemandChange, row: RequirementRow) -> bool:
    return applies_to(change, row.language, row.course, row.fiscal_year)


def _sets_demand(change: DemandChange) -> bool:
    return change.students is not None or change.sections is not None


def _fault_in(change: DemandChange, rows: list[RequirementRow], years: range) -> Fault | None:
    if change.fiscal_year is not None and change.fiscal_year not in years:
        return Fault(
            f"FY{change.fiscal_year} is not in the extract.",
            f"Use a year from {years[0]} to {years[-1]}.",
        )
    if change.language and change.course and change.length_weeks and _sets_demand(change):
        return None
    how_to_add = "To add one, give language, course, length_weeks, and students or sections."
    languages = {row.language for row in rows}
    if change.language and not find_name(change.language, languages):
        remedy = f"{suggest(change.language, languages)} {how_to_add}"
        return Fault(f"there is no language '{change.language}'.", remedy)
    courses = {row.course for row in rows if _names(change.language, row.language)}
    if change.course and not find_name(change.course, courses):
        remedy = f"{suggest(change.course, courses)} {how_to_add}"
        return Fault(f"there is no course '{change.course}'.", remedy)
    return None


def _missing_rows(
    change: DemandChange, rows: list[RequirementRow], years: range
) -> list[RequirementRow]:
    """Empty rows for the courses and years that a change sets and the extract lacks."""
    if not _sets_demand(change):
        return []
    courses = {
        (row.language, row.course): row.length_weeks
        for row in rows
        if _names(change.language, row.language) and _names(change.course, row.course)
    }
    if not courses and change.language and change.course and change.length_weeks:
        language = find_name(change.language, (row.language for row in rows)) or change.language
        courses = {(language, change.course): change.length_weeks}
    present = {(row.language, row.course, row.fiscal_year) for row in rows}
    return [
        RequirementRow(language, course, length, year, sections=0)
        for (language, course), length in courses.items()
        for year in years
        if change.fiscal_year in (None, year) and (language, course, year) not in present
    ]


def _changed(row: RequirementRow, change: DemandChange) -> RequirementRow:
    row = replace(row, length_weeks=change.length_weeks or row.length_weeks)
    if _sets_demand(change):
        return replace(row, students=change.students, sections=change.sections)
    # Exact fractions: in floating point, 1.1 x 100 rounds up to 111.
    scale = Fraction(str(change.scale or 0))
    if row.students is not None:
        return replace(row, students=math.ceil(scale * row.students))
    return replace(row, sections=math.ceil(2 * scale * Fraction(row.sections or 0)) / 2)
