"""Formatted, printable worksheets."""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import zip_longest
from typing import Any, Generic, TypeVar

from warehouse.export.text_fit import LINE_POINTS, row_by_row, width_of, wrapped
from warehouse.reports.run_names import SYNTHETIC_WARNING

NAVY = "#1F3A5F"
DATE = "yyyy-mm-dd"
COUNT = "#,##0"
DOLLARS = "$#,##0;-$#,##0"
_LINE_WIDTH = 160  # of a line that runs on over empty cells
_NARROWEST, _WIDEST, _PADDING = 13, 70, 3  # of a table's columns
_HEADER_WIDTH = 11  # bold characters that fit in the narrowest column


Shown = TypeVar("Shown")


@dataclass(frozen=True)
class Column(Generic[Shown]):
    header: str
    value: Callable[[Shown], object]
    number_format: str = "General"
    total: object = None


class ExportBook:
    """An XlsxWriter workbook whose every sheet says which run it shows."""

    def __init__(self, workbook: Any, run_line: str, synthetic: bool) -> None:
        self.workbook, self.run_line, self.synthetic = workbook, run_line, synthetic
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def format(self, **properties: object) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "top", **properties})
        return self._formats[key]


class ExportSheet:
    """Written from the top down."""

    def __init__(self, book: ExportBook, name: str, title: str) -> None:
        self.book, self.row = book, 0
        self.page = page = book.workbook.add_worksheet(name)
        self._widths: dict[int, float] = {}
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.hide_gridlines(2)
        page.set_margins(0.5, 0.5, 0.6, 0.7)
        page.set_footer(f"&L{'SYNTHETIC DATA' if book.synthetic else ''}&C&A&RPage &P of &N")
        self.line(title, bold=True, font_size=15, font_color=NAVY)
        self.line(book.run_line, font_color="#555555")
        if book.synthetic:
            self.line(SYNTHETIC_WARNING, bold=True, font_color="#B3261E")
        self.row += 1

    def cell(self, row: int, column: int, value: object, **properties: object) -> None:
        look = self.book.format(**properties)
        if value is None or value == "":
            self.page.write_blank(row, column, None, look)
        elif isinstance(value, bool):
            self.page.write_string(row, column, "yes" if value else "no", look)
        elif isinstance(value, str):
            self.page.write_string(row, column, value, look)  # never a formula or a link
        elif isinstance(value, date):
            self.page.write_datetime(row, column, value, look)
        else:
            self.page.write_number(row, column, value, look)

    def line(self, text: str, **properties: object) -> None:
        for part in wrapped(text, _LINE_WIDTH):
            self.cell(self.row, 0, part, **properties)
            self.row += 1

    def heading(self, text: str) -> None:
        self.row += 1
        self.line(text, bold=True, font_size=12, font_color=NAVY)

    def paragraph(self, text: str, across: int, **properties: object) -> None:
        """Excel does not fit a merged row to its text, so the height is worked out here."""
        for lines in row_by_row(text, across * (_NARROWEST - 1)):
            self.page.merge_range(self.row, 0, self.row, across - 1, "")
            self.page.set_row(self.row, LINE_POINTS * len(lines))
            self.cell(self.row, 0, "".join(lines), text_wrap=True, **properties)
            self.row += 1

    def table(
        self, columns: Sequence[Column[Shown]], rows: Sequence[Shown], total: bool = False
    ) -> None:
        lines = max(len(textwrap.wrap(column.header, _HEADER_WIDTH)) for column in columns)
        self.page.set_row(self.row, 2 + 15 * max(2, lines))
        body = [line for row in rows for line in _continued([c.value(row) for c in columns])]
        for index, column in enumerate(columns):
            values = [*(line[index] for line in body), *([column.total] if total else [])]
            is_text = any(isinstance(value, str | bool) for value in values)
            align = "left" if is_text or not values else "right"
            texts = {value for value in values if isinstance(value, str)}
            width = min(_WIDEST, math.ceil(max(map(width_of, texts), default=0)) + _PADDING)
            wraps = width == _WIDEST or any("\n" in text for text in texts)
            self._widths[index] = max(self._widths.get(index, _NARROWEST), width)
            self.page.set_column(index, index, self._widths[index])
            header = {"bold": True, "font_color": "white", "bg_color": NAVY, "text_wrap": True}
            self.cell(self.row, index, column.header, align=align, indent=1, **header)
            for offset, value in enumerate(values, start=1):
                is_total = offset > len(body)
                self.cell(
                    self.row + offset,
                    index,
                    value,
                    num_format="@" if is_text else column.number_format,
                    align=align,
                    indent=1,
                    text_wrap=wraps,
                    bold=is_total,
                    bottom=1,
                    bottom_color=NAVY if is_total else "#DDDDDD",
                )
        self.row += 1 + len(body) + total

    def only_table(self, columns: Sequence[Column[Shown]], rows: Sequence[Shown]) -> None:
        """A table whose header stays in view, filters, and repeats on every printed page."""
        header = self.row
        self.page.freeze_panes(header + 1, 0)
        self.page.repeat_rows(header)
        self.table(columns, rows)
        self.page.autofilter(header, 0, self.row - 1, len(columns) - 1)


def _continued(values: list[object]) -> list[tuple[object, ...]]:
    """One row, or several if a text is more than a row can show."""
    parts = (_parts(value) if isinstance(value, str) else [value] for value in values)
    return list(zip_longest(*parts))


@lru_cache(maxsize=1000)
def _parts(text: str) -> Sequence[object]:
    return ["".join(lines) for lines in row_by_row(text, _WIDEST - _PADDING)]
