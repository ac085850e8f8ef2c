"""An extract that is sound row by row may still make no sense as a whole."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from model.calendar import CalendarRules
from model.extract import Extract
from model.names import name_key, suggest
from model.prepare.build import calendar_rules_of
from model.prepare.overlay import for_language
from model.settings import Settings
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.grid import text_of
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.old_names import UnknownLanguage
from warehouse.reading.rows.spelling import Spellings

_THREE_YEARS = 150  # teaching weeks


def calendar_rules(settings: Settings, language: str) -> CalendarRules:
    return calendar_rules_of(for_language(settings, language))


def warn_of_unknown_languages(
    required: Sequence[Record], others: Sequence[Record], spellings: Spellings, log: FaultLog
) -> None:
    written = dict.fromkeys(text_of(record.cells["language"]) for record in required)
    known = dict.fromkeys(map(spellings.language, written))
    unknown: dict[tuple[str, str, str], Record] = {}
    for record in others:
        language = text_of(record.cells["language"])
        if language and spellings.language(language) not in known:
            unknown.setdefault((record.place.file, record.place.sheet, name_key(language)), record)
    for count, record in enumerate(unknown.values()):
        language = text_of(record.cells["language"])
        # Finding the nearest name is slow, and a flood of unknown ones has some other cause.
        hint = suggest(language, known) if count < 50 else ""
        warning = UnknownLanguage(
            f"The language {quoted(language)} is not in the requirements.",
            f"Check its spelling, or add its requirements. {hint}".strip(),
            record.at("language"),
            language=spellings.language(language),
        )
        log.warnings.append(warning)


def warn_of_nonsense(extract: Extract, settings: Settings, log: FaultLog) -> None:
    years, required = extract.years, extract.requirements
    span = f"FY{years[0]} to FY{years[-1]}"
    whole = replace(required[0].place, row=None)
    if (shortest := min(row.length_weeks for row in required)) > _THREE_YEARS:
        log.warn(
            f"Every course lasts over three years: the shortest has {shortest} weeks.",
            "If the lengths are days, say so in their header, as in 'Length (teaching days)'.",
            whole,
        )
    elif (longest := max(required, key=lambda row: row.length_weeks)).length_weeks > _THREE_YEARS:
        log.warn(
            f"The {longest.language} course {quoted(longest.course)} lasts over three years: "
            f"{longest.length_weeks} weeks.",
            "If the lengths are days, say so in their header, as in 'Length (teaching days)'.",
            longest.place,
        )
    if not any(row.students or row.sections for row in required):
        log.warn(
            "Every requirement is 0, so there is nothing to start.",
            "Check that the right column was read.",
            whole,
        )
    rules = cache(lambda language: calendar_rules(settings, language))
    manual = extract.manual_schedule
    if manual and not any(rules(row.language).fiscal_year(row.monday) in years for row in manual):
        days = sorted(row.monday for row in manual)
        log.warn(
            f"No row of the manual schedule falls in the plan's years, {span}: its starts run "
            f"from {days[0]} to {days[-1]}. It can give only carry-over.",
            "Check that it is the schedule for these years.",
            replace(manual[0].place, row=None),
        )
    if (staff := extract.staff) and not any(
        years[0] - 1 <= r.fiscal_year <= years[-1] for r in staff
    ):
        log.warn(
            f"No row of the staff is for the plan's years, {span}, or for the year before.",
            f"Give the payroll of FY{years[0] - 1}.",
            replace(staff[0].place, row=None),
        )
