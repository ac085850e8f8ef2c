"""One row of data, or one figure of a row, with its cells by what they are."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TypeVar

from model.calendar import monday_of
from model.faults import Choice, Place
from warehouse.reading import file_limits
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.grid import Cell, UnreadableCell, text_of
from warehouse.reading.layout.office_words import PIVOT_BLANK
from warehouse.reading.schema import ANY_TABLE, TableSchema
from warehouse.reading.values.dates import read_date
from warehouse.reading.values.numbers import QUANTITIES, Unreadable, read_number, read_year

Value = TypeVar("Value")
TO_COME = "to come"  # the meaning of a row of actual starts that has not started


@dataclass(frozen=True)
class Record:
    """Reading a cell that is empty or wrong reports a fault and gives None."""

    place: Place
    cells: Mapping[str, Cell]
    titles: Mapping[str, str]
    others: Mapping[str, str]  # the columns that can tell two rows apart, by title
    service: str
    decimal_mark: str | None
    log: FaultLog
    date_order: str | None = None  # as its source or the settings state it
    details: Mapping[str, Cell] = field(default_factory=dict)
    table: TableSchema = ANY_TABLE
    meaning: str = ""  # what the row is, where no column gives its count
    heading: str = ""  # by which the `years` setting knows its source

    @property
    def source(self) -> Place:
        return Place(self.place.file, self.place.sheet)

    def at(self, column: str) -> Place:
        place = self.place
        return Place(place.file, place.sheet, place.row, self.titles.get(column, ""))

    def with_details(self) -> "Record":
        return replace(self, cells={**self.details, **self.cells})

    def quietly(self) -> "Record":
        """With its details among the cells, and with faults that nobody hears."""
        return replace(self, cells={**self.details, **self.cells}, log=FaultLog())

    def mapping(self, label: str, target: str, *columns: str) -> Choice:
        keys = (self.table.key(self.titles[name]) for name in columns)
        return Choice(label, {"columns": dict.fromkeys(keys, target)})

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

    def day(self, column: str, day_first: bool) -> date | None:
        return self._read(column, lambda cell: read_date(cell, day_first))

    def monday(self, day_first: bool) -> date | None:
        day = self.day("start_date", day_first)
        if day and day.weekday() >= 5:
            self.log.warn(
                f"{day} is a {day:%A}. It was read as the week of Monday {monday_of(day)}.",
                "If the week after is meant, write that Monday's date.",
                self.at("start_date"),
            )
        return monday_of(day) if day else None

    def _read(self, column: str, read: Callable[[Cell], Value]) -> Value | None:
        cell = self.cells.get(column, "")
        if isinstance(cell, UnreadableCell):
            self.log.fault(cell.message, cell.remedy, self.at(column))
        elif cell == "":
            zero = column in ("students", "sections", "instructors")
            self.log.fault(
                f"The cell for the {column.replace('_weeks', '').replace('_', ' ')} is empty.",
                "Fill it in, with 0 if there are none." if zero else "Fill it in.",
                self.at(column),
            )
        else:
            try:
                return read(cell)
            except Unreadable as error:
                self.log.fault(error.message, error.remedy, self.at(column))
        return None


def _read_name(cell: Cell) -> str:
    text = text_of(cell)
    if isinstance(cell, date) or text in (PIVOT_BLANK, "-", "--", "?", "\u2013", "\u2014"):
        raise Unreadable(f"{quoted(text)} is not a name.", "Type the name, as text.")
    if len(text) > file_limits.MAX_NAME_LENGTH:
        raise Unreadable(
            f"The name {quoted(text)} is too long.",
            f"Use at most {file_limits.MAX_NAME_LENGTH} characters.",
        )
    return text
