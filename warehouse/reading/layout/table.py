"""A grid as records, with an account of every column and row. The steps, in their order."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from model.names import name_key
from model.settings import Settings
from warehouse.reading.fault_log import FaultLog
from warehouse.reading.formats.grid import Grid, Row, column_letter, text_of
from warehouse.reading.layout.account import NOT_USED, ColumnUse, TableAccount
from warehouse.reading.layout.body.class_rows import find_roster, meaning_of_rows
from warehouse.reading.layout.body.data_rows import Body
from warehouse.reading.layout.body.footnotes import without_marks
from warehouse.reading.layout.body.implied import supply_names, titled_year
from warehouse.reading.layout.body.page_lines import check_headings, without_page_lines
from warehouse.reading.layout.body.part_dates import complete_dates
from warehouse.reading.layout.columns import Header
from warehouse.reading.layout.details import detail_cells, find_details, needs_its_length
from warehouse.reading.layout.excluded.exclusions import (
    VERSION_USE,
    counting_lines,
    stated_verdicts,
)
from warehouse.reading.layout.header import units
from warehouse.reading.layout.header.header_checks import check_columns, require_columns
from warehouse.reading.layout.header.headers import likely_header
from warehouse.reading.layout.header.rivals import (
    check_rivals,
    explain_by_arithmetic,
    settle_rivals,
)
from warehouse.reading.layout.header.service_columns import check_across, settle_service_columns
from warehouse.reading.layout.office_words import DIVISION, is_service
from warehouse.reading.layout.records import TO_COME, Record
from warehouse.reading.layout.reshape.outline import flatten_outline
from warehouse.reading.layout.reshape.spread import Spread, by_week, by_year, languages_down
from warehouse.reading.layout.sheet import Line, Sheet
from warehouse.reading.layout.totals.service_totals import (
    totals_of_services,
    without_sums_of_services,
)
from warehouse.reading.layout.totals.sums import check_totals
from warehouse.reading.layout.totals.unlabelled import unlabelled_totals
from warehouse.reading.layout.vocabulary import Vocabulary
from warehouse.reading.schema import IGNORE, REQUIREMENTS, STAFF, TableSchema
from warehouse.reading.values.dates import is_date

_REMARKS = re.compile(r"note|comment|remark|total", re.IGNORECASE)


def find_header(grid: Grid, words: Vocabulary) -> Header:
    """Raises InputError unless the header itself names every column that is needed."""
    header = likely_header(grid, words)
    require_columns(Sheet(grid, header, words, Settings(), FaultLog()))
    return header


def check_header(header: Header, grid: Grid, table: TableSchema, log: FaultLog) -> None:
    sheet = Sheet(grid, header, Vocabulary(table, {}), Settings(), log)
    check_columns(sheet)
    check_rivals(sheet)


def read_records(
    grid: Grid,
    words: Vocabulary,
    settings: Settings,
    log: FaultLog,
    account: TableAccount | None = None,
    part: str = "",
    is_one_of_several: bool = False,
) -> list[Record]:
    """`part` is what the name of the file or sheet says beside the table's name."""
    account = account or TableAccount()
    account.rows = grid.rows
    records = []
    for block, header in _blocks(grid, words):
        sheet = Sheet(block, header, words, settings, log, account)
        for row in (*header.banners, *header.rows):
            account.put_aside(row, "heading")
        try:
            languages_down(sheet)
            settle_service_columns(sheet)
            find_roster(sheet)
            settle_rivals(sheet)
            find_details(sheet)
            supply_names(sheet, part, is_one_of_several)
            require_columns(sheet)
            records += _read(sheet, titled_year(part, sheet))
        finally:
            account.columns = account.columns or list(_column_uses(sheet))
    return records


def _blocks(grid: Grid, words: Vocabulary) -> Iterator[tuple[Grid, Header]]:
    """A grid of weeks has a block for each year, each under its own dates."""
    header = likely_header(grid, words)
    if not header.weeks:
        yield grid, header
        return
    at = header.columns.get("course", header.columns.get("language", 0))
    title = header.rows[-1][at]
    starts = [
        index
        for index, row in enumerate(grid.rows)
        if index >= header.height and title and row[at] == title and any(map(is_date, row.cells))
    ]
    for first, last in pairwise([0, *starts, len(grid.rows)]):
        rows = (*(header.banners if first else ()), *grid.rows[first:last])
        block = replace(grid, rows=rows)
        yield block, likely_header(block, words)


def _read(sheet: Sheet, year: int | None) -> list[Record]:
    _find_services(sheet)
    unit_columns = units.find_unit_columns(sheet)
    units.without_idle_units(sheet)
    without_marks(sheet)
    without_page_lines(sheet)
    totals = flatten_outline(sheet)
    body = Body(sheet.grid, sheet.header, sheet.words, sheet.log, sheet.account, sheet.details)
    written = list(body.rows())
    check_headings(body.headings, sheet)
    totals += body.totals
    totals += unlabelled_totals(written, totals, sheet)
    lines = counting_lines(_without(totals, written), sheet)
    totals += totals_of_services(lines, sheet)
    written, lines = _without(totals, written), _without(totals, lines)
    sheet.account.data_rows += len({row.number for row, _ in lines})
    meaning = meaning_of_rows(lines, sheet)
    explain_by_arithmetic(sheet)
    check_columns(sheet)
    check_rivals(sheet)
    check_totals(
        totals,
        [lines] if len(lines) == len(written) else [lines, without_sums_of_services(written)],
        sheet,
    )
    check_across(lines, sheet)
    for (number, position), remark in sheet.grid.remarks.items():
        if position in (*sheet.header.columns.values(), *sheet.counts):
            place = sheet.grid.at(number, sheet.header.title(position))
            sheet.log.warn(remark, "If that is wrong, type the cell again, plainly.", place)
    if needs_its_length(sheet) and "length_weeks" in sheet.details:
        sheet.header.candidates["length_weeks"] = [(0, position := sheet.details["length_weeks"])]
        lines = [
            (row, cells | {"length_weeks": sheet.grid.shown(row, position)}) for row, cells in lines
        ]
    units.lengths_in_weeks(lines, unit_columns, sheet)
    records = list(_records(lines, unit_columns.get("count"), meaning, year, sheet))
    if sheet.to_come:
        records += _records(sheet.to_come, None, TO_COME, year, sheet)
    return records


def _find_services(sheet: Sheet) -> None:
    """A column of Army and Navy holds the service, whatever its header."""
    if "service" in sheet.words.table.columns and "service" not in sheet.header.candidates:
        for position in sheet.unread():
            names = set(map(text_of, sheet.sample(position)))
            if sum(map(is_service, names)) * 2 > max(len(names), 2):
                sheet.header.candidates["service"] = [(4, position)]
                return


def _without(totals: list[Row], lines: list[Line]) -> list[Line]:
    numbers = {row.number for row in totals}
    return [line for line in lines if line[0].number not in numbers] if numbers else lines


def _records(
    lines: list[Line], unit_column: int | None, meaning: str, year: int | None, sheet: Sheet
) -> Iterator[Record]:
    header, grid, table = sheet.header, sheet.grid, sheet.words.table
    columns, services = header.columns, header.positions("service")
    # Where the settings say that several values of a column count, their rows add up.
    services += [
        at
        for at, use in sheet.uses.items()
        if use in (VERSION_USE, "service") or stated_verdicts(at, sheet)
    ]
    if table.amounts and table is not REQUIREMENTS:
        services += [at for at, title in sheet.unread().items() if DIVISION.search(title)]
    titles = {name: header.titles.get(at, "") for name, at in (sheet.details | columns).items()}
    spoken_for = {*columns.values(), *services, *header.positions(IGNORE), *sheet.counts}
    others = {
        at: title
        for at, title in header.titles.items()
        if at not in spoken_for and at not in header.totals and not _REMARKS.search(title)
    }
    mark, order = sheet.mark, sheet.settings.date_order or _order_in(" ".join(titles.values()))
    spread: Iterator[Spread] = ((row, cells, {}, "") for row, cells in lines)
    if header.years:
        spread = by_year(lines, unit_column is not None, sheet)
    elif header.weeks:
        spread = by_week(lines, sheet)
    for row, cells, own_titles, own_service in spread:
        named = titles | own_titles if own_titles else titles
        details = detail_cells(row, sheet)
        if not table.amounts:
            complete_dates(cells, details, year, sheet)
        if unit_column is not None:
            cells, named = units.as_counted(cells, named, row[unit_column])
        parts = [cells["service"] if at == columns.get("service") else row[at] for at in services]
        service = " / ".join(filter(None, map(text_of, (*parts, own_service))))
        apart = {title: name_key(text_of(row[at])) for at, title in others.items()}
        yield Record(
            grid.at(row.number),
            cells,
            named,
            apart,
            service,
            mark,
            sheet.log,
            order,
            details=details,
            table=table,
            meaning=meaning,
            heading=sheet.heading if table is STAFF else "",
        )


def _order_in(titles: str) -> str | None:
    """A header may give the form of its dates."""
    form = re.search(r"(?i)\b(dd?[-/. ]mm?|mm?[-/. ]dd?)[-/. ]yy", titles)
    return form and ("day_first" if form[1][0] in "Dd" else "month_first")


def _column_uses(sheet: Sheet) -> Iterator[ColumnUse]:
    header = sheet.header
    uses = dict.fromkeys(header.positions("service"), "service")
    uses |= {at: name for name, at in header.columns.items()}
    uses |= dict.fromkeys(header.weeks, "a week's starts")
    uses |= {at: "a check on the figures" for at in header.totals if sheet.sums.get(at)}
    for position, column in header.years.items():
        year = f"FY{column.year}" if column.year else ""
        uses[position] = " ".join(filter(None, (year, column.service, column.amount or "figures")))
    uses |= {at: name for name, at in sheet.details.items()}
    uses |= sheet.uses
    untitled = {at for row in sheet.below_header[:200] for at in row.filled()} - uses.keys()
    for position in sorted({*header.titles, *untitled}):
        title = header.titles.get(position, f"column {column_letter(position)}")
        yield ColumnUse(position, title, uses.get(position) or NOT_USED, sheet.key(position))
