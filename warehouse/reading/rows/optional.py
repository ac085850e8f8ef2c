"""The rows of the optional tables."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from model.extract import CarryoverRow, ManualTotalRow, StaffRow, StartRow
from model.faults import Place
from model.names import name_key
from warehouse.reading.fault_log import Report, listed, quoted
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.requirements import Splits, split_name
from warehouse.reading.rows.spelling import Spellings
from warehouse.reading.values.dates import is_day_first

Value = TypeVar("Value")


def _if_given(record: Record, column: str, read: Callable[[str], Value]) -> Value | None:
    return read(column) if record.has(column) else None


def carryover_rows(records: Sequence[Record], spellings: Spellings) -> Iterator[CarryoverRow]:
    for record in records:
        language = record.name("language")
        sections, weeks = record.number("sections"), record.whole("weeks_remaining")
        if language and sections is not None and weeks is not None:
            yield CarryoverRow(spellings.language(language), sections, weeks, record.place)
        if sections and weeks == 0:
            record.report.warn(
                "These sections have no weeks remaining, so they were left out.",
                "Count the horizon's first week as 1 if they are still taught in it.",
                record.at("weeks_remaining"),
            )


def staff_rows(records: Sequence[Record], spellings: Spellings) -> Iterator[StaffRow]:
    seen: dict[tuple[str, int | None], Place] = {}
    for record in records:
        language, year, count = record.name("language"), record.year(), record.whole("instructors")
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
            record.report.fault(
                f"{language} has totals both with and without a fiscal year.",
                "Give one row for each year, or one row for all the years.",
                record.at("fiscal_year"),
            )
        yield ManualTotalRow(language, total, year, triples, record.place)


def _check_once(
    language: str, year: int | None, seen: dict[tuple[str, int | None], Place], record: Record
) -> None:
    if earlier := seen.get((language, year)):
        record.report.fault(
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
    report: Report,
) -> Iterator[StartRow]:
    dates = [(record.cells["start_date"], record.at("start_date")) for record in records]
    day_first = date_order == "day_first" if date_order else is_day_first(dates, report)
    split_names = {
        (language, name_key(split_name(course, length))): split_name(course, length)
        for (language, course), lengths in splits.items()
        for length in lengths
    }
    for record in records:
        language, course = record.name("language"), record.name("course")
        monday, sections = record.monday(day_first), record.number("sections")
        length = _if_given(record, "length_weeks", record.whole)
        if not (language and course and monday) or sections is None:
            continue
        language = spellings.language(language)
        course = split_names.get((language, name_key(course))) or spellings.course(language, course)
        if lengths := splits.get((language, course)):
            if length is None or length not in lengths:
                report.fault(
                    f"The {language} course {quoted(course)} has lengths of {listed(lengths)} "
                    "weeks, and this row does not say which is meant.",
                    "Give one of them in a length_weeks column, or write the course as "
                    f"{quoted(split_name(course, lengths[0]))}.",
                    record.at("course"),
                )
                continue
            course = split_name(course, length)
        yield StartRow(language, course, monday, sections, length, record.place)
