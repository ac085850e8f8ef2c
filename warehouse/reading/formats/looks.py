"""What a sheet shows that its values do not, and the grid that the two make together."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import product

from model.faults import Place
from warehouse.reading import file_limits
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import (
    Cell,
    Grid,
    Row,
    UnreadableCell,
    column_letter,
    text_cell,
    too_large,
)

_ORDINAL = re.compile("st|nd|rd|th", re.IGNORECASE)


@dataclass(frozen=True)
class Look:
    struck: bool = False
    raised: bool = False


PLAIN = Look()
Runs = list[tuple[str, Look]]  # a cell's text, in pieces


@dataclass
class Scan:
    """Cells go by their row's number and their column."""

    hidden_rows: set[int] = field(default_factory=set)
    broken: dict[tuple[int, int], UnreadableCell] = field(default_factory=dict)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    retyped: dict[tuple[int, int], Cell] = field(default_factory=dict)
    remarks: dict[tuple[int, int], str] = field(default_factory=dict)
    blocks: list[tuple[int, int, int, int]] = field(default_factory=list)  # first and last cell
    counts_from_1904: bool = False
    _rows: int = 0
    _widest: int = 0

    def hide_columns(self, first: int, count: int) -> None:
        self.hidden_columns.update(range(first, min(first + count, file_limits.MAX_COLUMNS)))

    def add_runs(self, number: int, column: int, runs: Iterable[tuple[str, Look]]) -> None:
        """Raised or struck-out characters are no part of the value that stands beside them."""
        runs = list(runs)
        written = [(text, look) for text, look in runs if text.strip()]
        if written and all(look.struck for _, look in written):
            self.struck.add((number, column))
            return
        apart = [
            (text, look)
            for text, look in written
            if look.struck or (look.raised and not _ORDINAL.fullmatch(text))
        ]
        if 0 < len(apart) < len(written):
            kept = "".join(text for text, look in runs if (text, look) not in apart).strip()
            how = "struck-out" if apart[0][1].struck else "raised"
            self.retyped[number, column] = text_cell(kept)
            self.remarks[number, column] = (
                f"The cell was read as {quoted(kept)}, without its {how} {quoted(apart[0][0])}."
            )

    def count_row(self, number: int, width: int, place: Place) -> None:
        """Refuses a sheet as soon as it is seen to be too large."""
        self._rows, self._widest = self._rows + 1, max(self._widest, width)
        if (
            self._rows > file_limits.MAX_ROWS
            or self._widest > file_limits.MAX_COLUMNS
            or number * self._widest > file_limits.MAX_CELLS
        ):
            raise too_large(Place(place.file, place.sheet, number, column_letter(width - 1)))

    def _empty_covered_cells(self, place: Place, cells: dict[int, list[Cell]]) -> None:
        """A merged block shows only its first cell, whatever is kept beneath the rest."""
        last, width = max(cells, default=0), max(map(len, cells.values()), default=0)
        area = 0
        for top, left, bottom, right in self.blocks:
            numbers = range(top, min(bottom, last) + 1)
            columns = range(left, min(max(left, right) + 1, width))
            area += len(numbers) * len(columns)
            if area > file_limits.MAX_CELLS:
                raise too_large(place)
            for number, column in product(numbers, columns) if columns else ():
                if (number, column) != (top, left) and column < len(cells.get(number, ())):
                    cells[number][column] = ""
                    self.struck.discard((number, column))
                    self.remarks.pop((number, column), None)

    def grid(self, place: Place, cells: dict[int, list[Cell]]) -> Grid:
        for (number, column), cell in (*self.retyped.items(), *self.broken.items()):
            row = cells.setdefault(number, [])
            row.extend([""] * (column + 1 - len(row)))
            row[column] = cell
        self._empty_covered_cells(place, cells)
        struck: dict[int, set[int]] = defaultdict(set)
        for number, column in self.struck:
            struck[number].add(column)
        rows = {
            number: Row(number, tuple(row), number in self.hidden_rows)
            for number, row in sorted(cells.items())
            if row.count("") < len(row)
        }
        if len(rows) > file_limits.MAX_ROWS:
            raise too_large(place)
        last = max(rows, default=0)
        blocks = [b for b in self.blocks if b[0] in rows and rows[b[0]][b[1]] != ""]
        return Grid(
            place,
            tuple(rows.values()),
            merged={
                (number, left): rows[top][left]
                for top, left, bottom, _ in blocks
                for number in range(top + 1, min(bottom, last) + 1)
            },
            spans={(top, left): right for top, left, _, right in blocks if right > left},
            hidden_columns=frozenset(self.hidden_columns),
            struck=dict(struck),
            remarks=self.remarks,
            counts_from_1904=self.counts_from_1904,
        )


def uncalculated_cell(to_open: str) -> UnreadableCell:
    remedy = f"Open {to_open} and save it again, or type the value in."
    return UnreadableCell("The cell holds a formula that has not been calculated.", remedy)
