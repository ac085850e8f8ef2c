"""The payroll and the manual totals: one figure for each language and year."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from model.calendar import CalendarRules
from model.extract import ManualTotalRow, StaffRow
from model.names import name_key
from warehouse.reading.fault_log import listed, rows_named
from warehouse.reading.formats.grid import text_of
from warehouse.reading.layout.header.header_checks import leaving_out, row_choices, year_choices
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.spelling import Spellings
from warehouse.reading.rows.timing import Dates
from warehouse.reading.values.numbers import QUANTITIES, years_spanned

_Parts = dict[tuple[str, int | None], list[tuple[Record, float]]]  # by language and year
_USUAL_CALENDAR = CalendarRules()


def staff_rows(
    records: Sequence[Record],
    spellings: Spellings,
    first_year: int | None = None,
    calendar: CalendarRules = _USUAL_CALENDAR,
) -> Iterator[StaffRow]:
    parts: _Parts = defaultdict(list)
    dates, rounded = Dates(records), []
    for record in records:
        language, count = record.name("language"), record.number("instructors")
        if "fiscal_year" in record.cells:
            year = record.year()
        else:
            year = _presumed_year(record, dates, first_year, calendar)
        if language and year and count is not None:
            parts[spellings.language(language), year].append((record, count))
    for (language, year), own in parts.items():
        total = _added_up(language, year, own)
        if total % 1:
            rounded.append(f"{language}'s {total:g} to {math.ceil(total)}")
        yield StaffRow(language, year or 0, math.ceil(total), own[0][0].place)
    if rounded:
        message = f"Part-time staff were added up, and rounded up: {listed(rounded)}."
        records[0].log.warn(message, "To round otherwise, give whole numbers.", records[0].source)


def _presumed_year(
    record: Record, dates: Dates, first_year: int | None, calendar: CalendarRules
) -> int | None:
    if day := dates.as_of(record):
        year = calendar.fiscal_year(day)
        message = f"The staff are as of {day}, so they were read as the payroll of FY{year}."
    elif first_year:
        year = first_year - 1
        message = (
            f"The staff have no year, so they were read as the payroll of FY{year}, the year "
            "before the plan."
        )
    else:
        return None
    choices = year_choices(range(year - 1, year + 2), record.heading)
    record.log.ask(message, record.source, choices)
    return year


def manual_total_rows(
    records: Sequence[Record], spellings: Spellings, years: range = range(0)
) -> Iterator[ManualTotalRow]:
    parts: _Parts = defaultdict(list)
    by_year: dict[str, bool] = {}
    is_of_all_years = _spans_the_plan(records, years)
    for record in records:
        language, total = record.name("language"), record.number("instructor_years")
        dated = record.has("fiscal_year") and not is_of_all_years
        year = record.year() if dated else None
        if not language or total is None or (dated and not year):
            continue
        language = spellings.language(language)
        parts[language, year].append((record, total))
        if by_year.setdefault(language, dated) != dated:
            record.log.fault(
                f"{language} has totals both with and without a fiscal year.",
                "Give one row for each year, or one row for all the years.",
                record.at("fiscal_year"),
            )
    for (language, year), own in parts.items():
        name = "first_year_triple_starts"
        triples = [record.whole(name) or 0 for record, _ in own if record.has(name)]
        total = _added_up(language, year, own)
        yield ManualTotalRow(
            language, total, year, sum(triples) if triples else None, own[0][0].place
        )


def _spans_the_plan(records: Sequence[Record], years: range) -> bool:
    """FY28-29 is one total for a plan of those two years. It can also mean the year FY2029."""
    spans = {years_spanned(text_of(record.cells.get("fiscal_year", ""))) for record in records}
    if len(spans) != 1 or not (span := spans.pop()) or not years:
        return False
    place, message = records[0].source, f"FY{span[0]}-{span[-1]} is not the plan's span."
    if span != years and len(span) == 2:
        remedy = "If it is two years, give a total for each."
        if span[0] in years:
            records[0].log.warn(f"{message} It was read as FY{span[1]}.", remedy, place)
        return False
    if span != years:
        records[0].log.ask(message, place, [leaving_out(place)], blocks=True)
    return True


def _added_up(language: str, year: int | None, own: list[tuple[Record, float]]) -> float:
    """Rows add up only if something tells them apart, such as their school."""
    first = own[0][0]
    seen: dict[tuple[str, str], Record] = {}
    about = f"{language}{f' in FY{year}' if year else ''}"
    for record, _ in own:
        mark = record.service, name_key(text_of(record.details.get("person", "")))
        earlier = seen.setdefault(mark, record)
        if earlier is not record and not record.meaning:
            record.log.ask(
                f"Row {earlier.place.row} already gives the figure for {about}.",
                record.place,
                row_choices(record.table, "part"),
                blocks=True,
            )
        elif earlier is not record and mark[1]:
            message = f"Row {earlier.place.row} has the same name, and both were counted."
            record.log.warn(message, "If it is one person, keep one row.", record.place)
    total = round(sum(figure for _, figure in own), 6)
    if total > QUANTITIES[first.table.amounts[0]].most:
        where = rows_named(record.place.row for record, _ in own)
        first.log.fault(f"{about} adds up to {total:,g}: {where}.", "Check them.", first.place)
    return total
