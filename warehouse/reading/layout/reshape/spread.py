"""A row with a column for each year, service or week, as a line for each of its figures."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

from warehouse.reading import file_limits
from warehouse.reading.fault_log import rows_named
from warehouse.reading.formats.grid import Cell, Row, too_large
from warehouse.reading.layout.header.header_checks import may_be_demand
from warehouse.reading.layout.office_words import is_language
from warehouse.reading.layout.reshape.wide import year_amounts
from warehouse.reading.layout.sheet import Line, Sheet
from warehouse.reading.schema import REQUIREMENTS, STAFF
from warehouse.reading.values.numbers import figure

_TICKS = ("x", "X", "\u2713", "\u2714", "\u25cf")

# The row, its cells, the titles of those that are its own, and its service.
Spread = tuple[Row, dict[str, Cell], dict[str, str], str]


def languages_down(sheet: Sheet) -> None:
    """A column for each language becomes a row for each."""
    header, table = sheet.header, sheet.words.table
    unread = sheet.unread()
    across = [at for at, t in unread.items() if is_language(t) and sheet.is_numeric(at)]
    amount = (*table.amounts, "sections")[0]
    if table is REQUIREMENTS or not across or header.years or amount in header.columns:
        return
    # A language that OSI does not know stands among those that it does.
    beside = takewhile(
        lambda at: at in unread and may_be_demand(unread[at]),
        range(across[0], file_limits.MAX_COLUMNS),
    )
    across = sorted({*across, *filter(sheet.is_numeric, beside)})
    end = max(len(row.cells) for row in sheet.grid.rows)
    if len(across) * len(sheet.below_header) > file_limits.MAX_ROWS:
        raise too_large(sheet.grid.place)
    rows: list[Row] = []
    for row in sheet.below_header:
        own = (row.with_cells({end: header.title(at), end + 1: row[at]}) for at in across)
        rows += [each for each in own if each[end + 1] != ""] or [row]
    sheet.keep_below_header(rows)
    sheet.uses |= dict.fromkeys(header.positions("language"), "")
    sheet.uses |= dict.fromkeys(across, f"a language's {amount}")
    sheet.sums |= {at: [across] for at in header.totals}
    header.candidates |= {"language": [(0, end)], amount: [(0, end + 1)]}


def by_week(lines: Sequence[Line], sheet: Sheet) -> Iterator[Spread]:
    header = sheet.header
    text = " | ".join(row.text for row in (*header.banners, *header.rows[:-1])).casefold()
    is_students = re.search("student|seat", text) and not re.search("section|class", text)
    amount = "students" if is_students else "sections"
    sheet.account.notes.append(f"A figure under a date is the {amount} that start in that week.")
    count = 0
    for row, cells in lines:
        for at, day in header.weeks.items():
            if row[at] not in ("", "-", "."):
                titles = dict.fromkeys(("start_date", amount), header.title(at))
                count_of = 1.0 if row[at] in _TICKS and amount == "sections" else row[at]
                yield row, {"start_date": day, amount: count_of} | cells, titles, ""
                if (count := count + 1) > file_limits.MAX_ROWS:
                    raise too_large(sheet.grid.place)


def by_year(lines: Sequence[Line], has_unit_column: bool, sheet: Sheet) -> Iterator[Spread]:
    header, log = sheet.header, sheet.log
    amounts = _amounts(lines, has_unit_column, sheet)
    groups: dict[tuple[int | None, str], dict[str, int]] = defaultdict(dict)
    for position, column in sorted(header.years.items(), key=lambda item: item[1].year or 0):
        if column.service or any(row[position] != "" for row, _ in lines):
            groups[column.year, column.service][amounts[position]] = position
        elif lines and sheet.words.table is not STAFF:  # a payroll is not known years ahead
            log.warn(
                "The column is empty and was left out.", "Fill in 0 to keep it.", sheet.at(position)
            )
    if len(lines) * len({year for year, _ in groups}) > file_limits.MAX_ROWS:
        raise too_large(sheet.grid.place)

    zeros: dict[int, list[int]] = {}
    for row, cells in lines:
        once = dict(cells)
        for (year, service), positions in groups.items():
            own: dict[str, Cell] = {amount: row[at] for amount, at in positions.items()}
            if all(cell == "" for cell in own.values()):
                if sheet.words.table is not REQUIREMENTS:
                    continue
                own = dict.fromkeys(own, 0.0)
                # A service with no one in a course is usually left blank.
                if not service or all(
                    row[at] == "" for at, c in header.years.items() if c.year == year
                ):
                    zeros.setdefault(min(positions.values()), []).append(row.number)
            titles = {amount: header.title(at) for amount, at in positions.items()}
            if year:
                titles["fiscal_year"], own["fiscal_year"] = next(iter(titles.values())), float(year)
            yield row, once | own, titles, service
            once.pop("first_year_triple_starts", None)
    for position, numbers in zeros.items():
        log.warn(
            f"Empty cells were read as 0, in {rows_named(numbers)}.",
            "Fill them in, with 0 if there are none.",
            sheet.grid.at(numbers[0], header.title(position)),
        )


def _amounts(lines: Sequence[Line], has_unit_column: bool, sheet: Sheet) -> dict[int, str]:
    header, stated = sheet.header, sheet.settings.wide_numbers
    columns = header.years
    if has_unit_column:  # each row then says what it counts
        return dict.fromkeys(columns, "students")
    titles = " ".join(row.text for row in (*header.banners, *header.rows)).casefold()
    is_unsaid = not stated and not re.search("section|class", titles)
    if is_unsaid and all(column.service for column in columns.values()):
        # Services send students. But figures that would not fill a section may be sections.
        largest = max((figure(row[at]) or 0 for row, _ in lines for at in columns), default=0)
        if largest >= sheet.settings.section_size or re.search("student|seat|quota", titles):
            if not any(column.amount for column in columns.values()):
                sheet.account.notes.append("The services' figures were read as students.")
            return {at: column.amount or "students" for at, column in columns.items()}
    return year_amounts(header, sheet.grid, sheet.words.table, stated, sheet.log)
