"""The rows of the optional tables."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from functools import cache, partial
from typing import TypeVar

from model import limits
from model.calendar import WEEK, Calendar, calendar_from, monday_of
from model.extract import CarryoverRow, ManualTotalRow, RequirementRow, StaffRow, StartRow
from model.faults import Place
from model.names import name_key
from model.prepare.demand import sections_needed
from model.prepare.overlay import for_course, for_language
from model.settings import SectionRules, Settings
from warehouse.reading.fault_log import FaultLog, listed, quoted
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.class_details import ClassDetails
from warehouse.reading.rows.requirements import Splits, split_name
from warehouse.reading.rows.sense import calendar_rules
from warehouse.reading.rows.spelling import Spellings
from warehouse.reading.schema import MANUAL_SCHEDULE
from warehouse.reading.values.dates import is_day_first, read_date
from warehouse.reading.values.numbers import Unreadable

Value = TypeVar("Value")

_SURE_START_DATES = [("start_date", rank) for rank in (1, 2, 3)]


def _if_given(record: Record, column: str, read: Callable[[str], Value]) -> Value | None:
    return read(column) if record.has(column) else None


def _day_first(records: Sequence[Record], column: str, stated: str | None) -> dict[Place, bool]:
    """For each file or sheet, whether its dates have the day first."""
    sources: dict[Place, list[Record]] = defaultdict(list)
    for record in records:
        if column in record.cells:
            sources[record.source].append(record)
    orders = {}
    for source, own in sources.items():
        if order := stated or own[0].date_order:
            orders[source] = order == "day_first"
        else:
            orders[source] = is_day_first(
                [(r.cells[column], r.at(column)) for r in own], own[0].log
            )
    return orders


def _sections(record: Record, rules: Callable[[], SectionRules]) -> float | None:
    if "sections" in record.cells:
        return record.number("sections")
    students = record.whole("students")
    return (
        None
        if students is None
        else sections_needed(RequirementRow("", "", 0, 0, students), rules())
    )


def carryover_rows(
    records: Sequence[Record],
    spellings: Spellings,
    settings: Settings,
    requirements: Sequence[RequirementRow],
) -> Iterator[CarryoverRow]:
    first_year = min((row.fiscal_year for row in requirements), default=None)
    day_first = _day_first(records, "end_date", None)
    details = ClassDetails(records, requirements)
    calendar = cache(lambda language, year: calendar_from(calendar_rules(settings, language), year))
    for record in records:
        language = record.name("language")
        known = spellings.language(language) if language else ""
        sections, weeks = _sections(record, partial(for_language, settings, known)), None
        course, monday = details.course(record, known), None
        if first_year:
            monday = details.monday(record, calendar(known, first_year).monday(0))
        if sections == 0 and not any(map(record.has, ("weeks_remaining", "end_date"))):
            weeks = 0
        elif "weeks_remaining" in record.cells:
            weeks = record.whole("weeks_remaining")
        elif (last_day := record.day("end_date", day_first[record.source])) and first_year:
            weeks = _weeks_until(last_day, calendar(known, first_year), record)
            if _starts_later(
                record, day_first[record.source], calendar(known, first_year).monday(0)
            ):
                # With its names, the row would say that a class has ended.
                weeks, course, monday = 0, None, None
        if language and sections is not None and weeks is not None:
            yield CarryoverRow(
                known,
                sections,
                weeks,
                record.place,
                course=course,
                monday=monday,
                team_size=details.team_size(record),
            )
        is_named = course is not None or monday is not None
        if sections and weeks == 0 and "weeks_remaining" in record.cells and not is_named:
            record.log.warn(
                "These sections have no weeks remaining, so they were left out.",
                "Count the horizon's first week as 1 if they are still taught in it.",
                record.at("weeks_remaining"),
            )


def _starts_later(record: Record, day_first: bool, first_monday: date) -> bool:
    """A list of classes with their dates may go on to those that the plan itself is to start."""
    for title, text in record.others.items():
        if MANUAL_SCHEDULE.column_for(title) in _SURE_START_DATES:
            with suppress(Unreadable):
                if (day := read_date(text, day_first)) >= first_monday:
                    record.log.warn(
                        f"These sections start on {day}, within the plan, so they are not "
                        "carry-over and were left out.",
                        "Count them in the requirements.",
                        record.place,
                    )
                    return True
    return False


def _weeks_until(last_day: date, calendar: Calendar, record: Record) -> int:
    """The teaching weeks from the horizon's first to that of the graduation, both counted."""
    weeks, place = calendar.week(monday_of(last_day) + WEEK), record.at("end_date")
    if not weeks:
        record.log.warn(
            f"These sections end on {last_day}, before the plan's first week, "
            f"{calendar.monday(0)}, so they were left out.",
            "Check the date, if they are still taught then.",
            place,
        )
    elif weeks > limits.MAX_LENGTH_WEEKS:
        record.log.fault(
            f"{last_day} is more than {limits.MAX_LENGTH_WEEKS} teaching weeks into the plan.",
            "Check the date.",
            place,
        )
    return weeks


def staff_rows(
    records: Sequence[Record], spellings: Spellings, first_year: int | None = None
) -> Iterator[StaffRow]:
    seen: dict[tuple[str, int | None], Place] = {}
    before = first_year and first_year - 1
    if before and (undated := next((r for r in records if "fiscal_year" not in r.cells), None)):
        undated.log.warn(
            f"The staff have no year, so they were read as the payroll of FY{before}, the year "
            "before the plan.",
            "If they are another year's, add a fiscal_year column.",
            undated.source,
        )
    for record in records:
        language, count = record.name("language"), record.whole("instructors")
        year = record.year() if "fiscal_year" in record.cells else before
        if language and year and count is not None:
            language = spellings.language(language)
            _check_once(language, year, seen, record)
            yield StaffRow(language, year, count, record.place)


def manual_total_rows(records: Sequence[Record], spellings: Spellings) -> Iterator[ManualTotalRow]:
    seen: dict[tuple[str, int | None], Place] = {}
    by_year: dict[str, bool] = {}
    for record in records:
        language, total = record.name("language"), record.number("instructor_years")
        dated = record.has("fiscal_year")
        year = record.year() if dated else None
        triples = _if_given(record, "first_year_triple_starts", record.whole)
        if not language or total is None or (dated and not year):
            continue
        language = spellings.language(language)
        _check_once(language, year, seen, record)
        if by_year.setdefault(language, dated) != dated:
            record.log.fault(
                f"{language} has totals both with and without a fiscal year.",
                "Give one row for each year, or one row for all the years.",
                record.at("fiscal_year"),
            )
        yield ManualTotalRow(language, total, year, triples, record.place)


def _check_once(
    language: str, year: int | None, seen: dict[tuple[str, int | None], Place], record: Record
) -> None:
    if earlier := seen.get((language, year)):
        record.log.fault(
            f"Row {earlier.row} already gives the figure for {language}"
            f"{f' in FY{year}' if year else ''}.",
            "Keep one row, with the whole figure.",
            record.place,
        )
    seen.setdefault((language, year), record.place)


def start_rows(
    records: Sequence[Record],
    spellings: Spellings,
    splits: Splits,
    date_order: str | None,
    log: FaultLog,
    settings: Settings | None = None,
) -> Iterator[StartRow]:
    day_first = _day_first(records, "start_date", date_order)
    rules = cache(
        lambda language, course: for_course(for_language(settings or Settings(), language), course)
    )
    split_names = {
        (language, name_key(split_name(course, length))): split_name(course, length)
        for (language, course), lengths in splits.items()
        for length in lengths
    }
    for record in records:
        language, course = record.name("language"), record.name("course")
        monday = record.monday(day_first[record.source])
        length = _if_given(record, "length_weeks", record.whole)
        if language and course:
            language = spellings.language(language)
            course = split_names.get((language, name_key(course))) or spellings.course(
                language, course
            )
        sections = _sections(record, partial(rules, language or "", course or ""))
        if not (language and course and monday) or sections is None:
            continue
        if lengths := splits.get((language, course)):
            if length is None or length not in lengths:
                log.fault(
                    f"The {language} course {quoted(course)} has lengths of {listed(lengths)} "
                    "weeks, and this row does not say which is meant.",
                    "Give one of them in a length_weeks column, or write the course as "
                    f"{quoted(split_name(course, lengths[0]))}.",
                    record.at("course"),
                )
                continue
            course = split_name(course, length)
        yield StartRow(language, course, monday, sections, length, record.place)
