"""A sheet or text file as rows of cells, before any meaning is given to them."""

import re
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from datetime import date

from model.faults import InputError, Place, refusal
from warehouse.reading import file_limits


@dataclass(frozen=True)
class UnreadableCell:
    """A spreadsheet cell that has no value to read. It is a fault only if it is needed."""

    message: str
    remedy: str


Cell = str | float | date | UnreadableCell  # an empty cell is ""

_INVISIBLE = re.compile("[\u200b\u2060\ufeff]")
_ERROR = re.compile(r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|#{2,})")


@dataclass(frozen=True)
class Row:
    number: int
    cells: tuple[Cell, ...]
    hidden: bool = False

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def filled(self) -> dict[int, Cell]:
        return {column: cell for column, cell in enumerate(self.cells) if cell != ""}

    def with_cells(self, changed: Mapping[int, Cell]) -> "Row":
        cells = [*self.cells, *[""] * (max(changed, default=0) + 1 - len(self.cells))]
        for column, cell in changed.items():
            cells[column] = cell
        return Row(self.number, tuple(cells), self.hidden)

    @property
    def text(self) -> str:
        return " ".join(map(text_of, self.filled().values()))


@dataclass(frozen=True)
class Grid:
    place: Place
    rows: tuple[Row, ...]  # without the empty ones
    delimiter: str = ""  # none in a workbook
    # The value shown by each lower cell of a merged block, by row number and column.
    merged: Mapping[tuple[int, int], Cell] = field(default_factory=dict)
    spans: Mapping[tuple[int, int], int] = field(default_factory=dict)  # a block's last column
    hidden_columns: frozenset[int] = frozenset()
    struck: Mapping[int, Set[int]] = field(default_factory=dict)  # the columns, by row number
    remarks: Mapping[tuple[int, int], str] = field(default_factory=dict)  # on how a cell was read
    counts_from_1904: bool = False  # a date that is left as a plain number does
    unformatted: Mapping[tuple[int, int], Cell] = field(default_factory=dict)  # shown as text

    def shown(self, row: Row, column: int) -> Cell:
        return self.merged.get((row.number, column), "") if row[column] == "" else row[column]

    def at(self, row: int | None, column: str = "") -> Place:
        return Place(self.place.file, self.place.sheet, row, column)


def name_of(place: Place) -> str:
    """What the settings call a file or sheet."""
    is_unnamed = re.fullmatch(r"(?i)(sheet ?\d+)?", place.sheet)
    return (f"{place.file} {place.sheet}".strip() if is_unnamed else place.sheet)[:200]


def error_cell(shown: str) -> UnreadableCell:
    return UnreadableCell(f"The cell shows the error {shown}.", "Correct it, or type the value in.")


def no_result(to_open: str) -> UnreadableCell:
    remedy = f"Open {to_open} and save it again, or type the value in."
    return UnreadableCell("The cell holds a formula that has not been calculated.", remedy)


def text_cell(text: str) -> Cell:
    if not text.isascii():
        text = _INVISIBLE.sub("", text).strip().strip("\u200e\u200f")
    text = " ".join(text.split())
    return error_cell(text) if text.startswith("#") and _ERROR.fullmatch(text) else text


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "#ERROR" if isinstance(cell, UnreadableCell) else cell.isoformat()


def column_letter(column: int) -> str:
    higher, last = divmod(column, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + last)


def too_large(place: Place) -> InputError:
    return refusal(
        f"The table is too large: OSI reads at most {file_limits.MAX_ROWS:,} rows, "
        f"{file_limits.MAX_COLUMNS} columns and {file_limits.MAX_CELLS:,} cells.",
        "Remove the rows and columns that the plan does not need, and any stray cells far "
        "below or to the right of the table.",
        place,
    )
