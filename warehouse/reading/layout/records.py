"""A grid as records: one for each row of data, or for each row and year of the wide layout."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from model.calendar import monday_of
from model.faults import Place
from model.names import name_key
from model.settings import Settings
from warehouse.reading import file_limits
from warehouse.reading.fault_log import Report, quoted, rows_named
from warehouse.reading.formats.grid import Broken, Cell, Grid, Row, text_of, too_large
from warehouse.reading.layout.body import Body
from warehouse.reading.layout.headers import Header, Vocabulary, check_header, find_header
from warehouse.reading.layout.wide import year_amounts
from warehouse.reading.schema import IGNORE, REQUIREMENTS
from warehouse.reading.values.dates import read_date
from warehouse.reading.values.numbers import (
    QUANTITIES,
    Unreadable,
    decimal_mark,
    read_number,
    read_year,
)

Value = TypeVar("Value")

_REMARKS = re.compile(r"note|comment|remark", re.IGNORECASE)


@dataclass(frozen=True)
class Record:
    """Reading a cell that is empty or wrong reports a fault and gives None."""

    place: Place
    cells: Mapping[str, Cell]
    titles: Mapping[str, str]
    others: Mapping[str, str]  # the columns that can tell two rows apart, by title
    service: str
    decimal_mark: str | None
    report: Report

    def at(self, column: str) -> Place:
        place = self.place
        return Place(place.file, place.sheet, place.row, self.titles.get(column, ""))

    def has(self, column: str) -> bool:
        return self.cells.get(column, "") != ""

    def name(self, column: str) -> str | None:
        return self._read(column, _read_name)

    def number(self, column: str) -> float | None:
        quantity = QUANTITIES[column]
        return self._read(column, lambda cell: read_number(cell, quantity, self.decimal_mark))

    def whole(self, column: str) -> int | None:
        number = self.number(column)
        return None if number is None else int(number)

    def year(self) -> int | None:
        return self._read("fiscal_year", read_year)

    def monday(self, day_first: bool) -> date | None:
        day = self._read("start_date", lambda cell: read_date(cell, day_first))
        if day and day.weekday() >= 5:
            self.report.warn(
                f"{day} is a {day:%A}. It was read as the week of Monday {monday_of(day)}.",
                "If the week after is meant, write that Monday's date.",
                self.at("start_date"),
            )
        return monday_of(day) if day else None

    def _read(self, column: str, read: Callable[[Cell], Value]) -> Value | None:
        cell = self.cells.get(column, "")
        if isinstance(cell, Broken):
            self.report.fault(cell.message, cell.remedy, self.at(column))
        elif cell == "":
            zero = column in ("students", "sections", "instructors")
            self.report.fault(
                f"The cell for the {column.replace('_weeks', '').replace('_', ' ')} is empty.",
                "Fill it in, with 0 if there are none." if zero else "Fill it in.",
                self.at(column),
            )
        else:
            try:
                return read(cell)
            except Unreadable as error:
                self.report.fault(error.message, error.remedy, self.at(column))
        return None


def _read_name(cell: Cell) -> str:
    text = text_of(cell)
    if isinstance(cell, date) or text in ("-", "--", "?", "\u2013", "\u2014"):
        raise Unreadable(f"{quoted(text)} is not a name.", "Type the name, as text.")
    if len(text) > file_limits.MAX_NAME_LENGTH:
        raise Unreadable(
            f"The name {quoted(text)} is too long.",
            f"Use at most {file_limits.MAX_NAME_LENGTH} characters.",
        )
    return text


def read_records(grid: Grid, words: Vocabulary, settings: Settings, report: Report) -> list[Record]:
    header = find_header(grid, words)
    check_header(header, grid, words.table, report)
    rows = list(Body(grid, header, words, report).rows())
    columns = header.columns
    numeric = [*header.years, *(at for name, at in columns.items() if name in QUANTITIES)]
    mark = decimal_mark((row[at] for row, _ in rows for at in numeric), grid.delimiter)
    titles = {name: header.title(at) for name, at in columns.items()}
    services = header.positions("service")
    spoken_for = {*columns.values(), *header.years, *services, *header.positions(IGNORE)}
    others = {
        at: title
        for at, title in header.titles.items()
        if at not in spoken_for and not _REMARKS.search(title) and "total" not in title.casefold()
    }

    def record(row: Row, cells: Mapping[str, Cell], titles: Mapping[str, str]) -> Record:
        parts = (cells["service"] if at == columns["service"] else row[at] for at in services)
        service = " / ".join(filter(None, map(text_of, parts)))
        apart = {title: name_key(text_of(row[at])) for at, title in others.items()}
        return Record(grid.at(row.number), cells, titles, apart, service, mark, report)

    if not header.years:
        return [record(row, cells, titles) for row, cells in rows]
    amounts = year_amounts(header, grid, words.table, settings.wide_numbers, report)
    spread = _by_year(rows, header, amounts, grid, words.table is REQUIREMENTS, report)
    return [record(row, cells, titles | own) for row, cells, own in spread]


def _by_year(
    rows: list[tuple[Row, dict[str, Cell]]],
    header: Header,
    amounts: dict[int, str],
    grid: Grid,
    empty_is_zero: bool,
    report: Report,
) -> Iterator[tuple[Row, dict[str, Cell], dict[str, str]]]:
    years: dict[int, dict[str, int]] = {}
    for position, dated in sorted(header.years.items(), key=lambda item: item[1].year):
        place = grid.at(header.rows[-1].number, header.title(position))
        empty = [row.number for row, _ in rows if row[position] == ""]
        if len(empty) < len(rows):
            years.setdefault(dated.year, {})[amounts[position]] = position
        elif rows:
            report.warn("The column is empty and was left out.", "Fill in 0 to keep it.", place)
    if len(rows) * len(years) > file_limits.MAX_ROWS:
        raise too_large(grid.place)

    zeros: dict[int, list[int]] = {}
    for row, cells in rows:
        once = dict(cells)
        for year, positions in years.items():
            own: dict[str, Cell] = {amount: row[at] for amount, at in positions.items()}
            if all(cell == "" for cell in own.values()):
                if not empty_is_zero:
                    continue
                own = dict.fromkeys(own, 0.0)
                zeros.setdefault(min(positions.values()), []).append(row.number)
            titles = {amount: header.title(at) for amount, at in positions.items()}
            titles["fiscal_year"] = next(iter(titles.values()))
            yield row, once | own | {"fiscal_year": float(year)}, titles
            once.pop("first_year_triple_starts", None)
    for position, numbers in zeros.items():
        report.warn(
            f"Empty cells were read as 0, in {rows_named(numbers)}.",
            "Fill them in, with 0 if there are none.",
            grid.at(numbers[0], header.title(position)),
        )
