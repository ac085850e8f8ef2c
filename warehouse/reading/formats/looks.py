"""What a sheet shows that its values do not, and the grid that the two make together."""

import re
import unicodedata
from calendar import monthrange
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache

from model.faults import Place
from warehouse.reading import file_limits
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Cell, Grid, Row, column_letter, text_cell, too_large

_ORDINAL = re.compile("st|nd|rd|th", re.IGNORECASE)

# The number formats that a workbook names only by id, as far as they show a unit or a month.
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%", 17: "mmm-yy"}
BUILT_IN_FORMATS |= dict.fromkeys((5, 6, 42), "$#,##0;($#,##0)")
BUILT_IN_FORMATS |= dict.fromkeys((7, 8, 44), "$#,##0.00;($#,##0.00)")
LONGEST_FORMAT = 255  # Excel's own limit
# Quoted text, an escaped letter or a currency is shown. Padding and other brackets are not.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*\]|\[[^]]*\]|[_*].')
_FIGURE = re.compile(
    r"general( number)?|[0#?][0#?,]*(\.[0#?,]*)?(\W+\?+/[?\d]+|e[+-]0+)?|\.[0#?]+", re.I
)
_CONDITION = re.compile(r"\[([<=>]+) *(-?\d*\.?\d+)\]")


@dataclass(frozen=True)
class Look:
    struck: bool = False
    raised: bool = False
    number_format: str = ""


PLAIN = Look()
Runs = list[tuple[str, Look]]  # a cell's text, in pieces


@dataclass
class Scan:
    """Cells go by their row's number and their column."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: dict[int, set[int]] = field(default_factory=lambda: defaultdict(set))
    retyped: dict[tuple[int, int], Cell] = field(default_factory=dict)
    remarks: dict[tuple[int, int], str] = field(default_factory=dict)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    blocks: list[tuple[int, int, int, int]] = field(default_factory=list)  # first and last cell
    counts_from_1904: bool = False
    _rows: int = 0
    _widest: int = 0

    def hide_columns(self, first: int, count: int) -> None:
        self.hidden_columns.update(range(first, min(first + count, file_limits.MAX_COLUMNS)))

    def add_runs(self, number: int, column: int, runs: Runs) -> None:
        """Raised or struck-out characters are no part of the value that stands beside them."""
        written = [(text, look) for text, look in runs if text.strip()]
        if written and all(look.struck for _, look in written):
            self.struck[number].add(column)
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
            for number, column in ((n, c) for c in columns for n in numbers):
                if (number, column) != (top, left) and column < len(cells.get(number, ())):
                    cells[number][column] = ""
                    self.struck.get(number, set()).discard(column)
                    self.remarks.pop((number, column), None)

    def grid(self, place: Place, cells: dict[int, list[Cell]]) -> Grid:
        unformatted = {}
        for (number, column), code in self.formats.items():
            row = cells.get(number, [])
            if column < len(row) and (text := shown(row[column], code)) != row[column]:
                unformatted[number, column], row[column] = row[column], text
        for (number, column), cell in self.retyped.items():
            row = cells.setdefault(number, [])
            row.extend([""] * (column + 1 - len(row)))
            row[column] = cell
        self._empty_covered_cells(place, cells)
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
            struck={number: columns for number, columns in self.struck.items() if columns},
            remarks=self.remarks,
            counts_from_1904=self.counts_from_1904,
            unformatted=unformatted,
        )


@lru_cache(maxsize=1000)
def shown(cell: Cell, code: str) -> Cell:
    """A number with its format's unit, or a month for a date whose day was never typed."""
    if not 0 < len(code) <= LONGEST_FORMAT:
        return cell
    if isinstance(cell, float):
        for signs, bound, section, marks in _sections(code):
            if ("<" if cell < bound else ">" if cell > bound else "=") in signs:
                return _with_unit(cell, section, marks)
    elif isinstance(cell, date) and cell.day in (1, monthrange(cell.year, cell.month)[1]):
        letters = "".join(filter(str.isalpha, _LITERAL.sub("", code).partition(";")[0]))
        if re.fullmatch("m+y+|y+m+|mmm+", letters.lower()):
            return f"{cell.ctime()[4:7]} {cell.year}"  # ctime is English in any locale
    return cell


@lru_cache(maxsize=1000)
def _sections(code: str) -> list[tuple[str, float, str, str]]:
    """Each section's condition, its code, and its code with the literals blanked out."""
    marks = _LITERAL.sub(lambda literal: " " * len(literal[0]), code)
    found = [part for part in re.finditer("([^;]*);", marks + ";") if "@" not in part[1]][:3]
    usual = {2: [">=", "<=>"], 3: [">", "<", "<=>"]}.get(len(found), ["<=>"])
    sections = []
    for part, signs in zip(found, usual, strict=False):
        section = code[slice(*part.span(1))]
        signs, bound = own.groups() if (own := _CONDITION.search(section)) else (signs, 0)
        sections.append((signs, float(bound), section, part[1]))
    return sections if _has_unit(_LITERAL.sub(r"\1\2\3", code.replace("General", ""))) else []


def _has_unit(text: str) -> bool:
    return any(c.isalpha() or c == "%" or unicodedata.category(c) == "Sc" for c in text)


def _with_unit(number: float, section: str, marks: str) -> Cell:
    figures = list(_FIGURE.finditer(marks))
    if len(figures) != 1:  # a word stands for the number, or its digits are split up
        return number
    figure, (start, end) = figures[0][0], figures[0].span()
    before, after = (_LITERAL.sub(r"\1\2\3", side) for side in (section[:start], section[end:]))
    if not _has_unit(before + after) or (number == 0 and "-" in before):  # accounting's dash
        return number
    thousands = len(figure) - len(figure.rstrip(","))  # each last comma divides by a thousand
    value = Decimal(f"{abs(number):.15g}").scaleb(2 * marks.count("%") - 3 * thousands).normalize()
    whole, _, decimals = format(value, ",f" if "," in figure.rstrip(",") else "f").partition(".")
    left, _, right = figure.lower().partition("e")[0].partition(".")
    digits = f"{whole.zfill(left.count('0'))}.{decimals.ljust(right.count('0'), '0')}"
    has_sign = "-" in before or "(" in before or after.endswith("-")
    sign = "-" if number < 0 and not has_sign else ""
    return text_cell(sign + before + digits.rstrip(".") + after)
