"""Splitting CSV and TSV text into a grid.

The standard `csv` module either lets an unclosed quote swallow the rows below it or refuses a
space after a closing quote, so the splitting is done here.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from model.faults import InputError, Place, refusal
from warehouse.reading import file_limits
from warehouse.reading.formats.grid import Cell, Grid, Row, text_cell, too_large

DELIMITERS = ",;\t|"

_DECLARED = re.compile(r'"?sep=([,;\t|])"?[,;\t]*\n', re.IGNORECASE)
_FORMULA_GUARD = re.compile(r"'+[=+\-@]")
_FORCED_TEXT = re.compile(r'="([^"]*)"')


def read_delimited(text: str, file: str, is_header: Callable[[Cell], bool]) -> Grid:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]  # Excel does not show this line
    else:
        delimiter, _ = best_delimiter(text, is_header)
    return Grid(Place(file), tuple(_rows(text, delimiter, file)), delimiter)


def best_delimiter(text: str, is_header: Callable[[Cell], bool]) -> tuple[str, tuple[int, int]]:
    """With how many headers and cells it finds at the top of the text."""
    fits = ((mark, _fit(text[:50_000], mark, is_header)) for mark in DELIMITERS)
    return max(fits, key=lambda each: each[1])


def _fit(text: str, delimiter: str, is_header: Callable[[Cell], bool]) -> tuple[int, int]:
    """The right delimiter brings out the headers, whatever punctuation the banners have."""
    headers = cells = 0
    with suppress(InputError):
        for row in islice(_rows(text, delimiter, ""), file_limits.MAX_BANNER_ROWS + 2):
            if len(row.cells) > 1:
                cells += len(row.cells)
                if headers < 4:  # no banner has so many
                    headers = max(headers, sum(map(is_header, row.cells)))
    return headers, cells


def _rows(text: str, delimiter: str, file: str) -> Iterator[Row]:
    mark = re.escape(delimiter)
    field = re.compile(rf' *+"((?:[^"]++|"")*+)" *+(?={mark}|\n)|([^{mark}\n]*+)')
    text = text.rstrip("\n") + "\n"
    position = number = kept = cells = 0
    while position < len(text):
        number += 1
        end = text.index("\n", position)
        if '"' in (line := text[position:end]):
            fields, end = _quoted_fields(text, position, field, delimiter, Place(file, row=number))
        else:
            fields = line.split(delimiter)
        position = end + 1
        cells += len(fields)
        row = None
        if len(fields) <= file_limits.MAX_COLUMNS and line.strip(delimiter):
            row = Row(number, tuple(map(_cell, fields)))
        if row and any(row.cells):
            kept += 1
            yield row
        if (
            kept > file_limits.MAX_ROWS
            or cells > file_limits.MAX_CELLS
            or len(fields) > file_limits.MAX_COLUMNS
        ):
            raise too_large(Place(file, row=number))


def _quoted_fields(
    text: str, position: int, field: re.Pattern[str], delimiter: str, place: Place
) -> tuple[list[str], int]:
    fields: list[str] = []
    while found := field.match(text, position):
        inside, bare = found.groups()
        if inside is None:
            unclosed = bare.lstrip().startswith('"') and bare.count('"') % 2
        else:
            unclosed = "\n" in inside and _holds_rows(inside, delimiter)
        if unclosed:
            raise refusal(
                'A quotation mark (") opens a cell and is not closed at its end.',
                "Close the quotation or remove the mark.",
                place,
            )
        fields.append(bare if inside is None else inside.replace('""', '"'))
        position = found.end() + 1
        if text[found.end()] == "\n" or len(fields) > file_limits.MAX_COLUMNS:
            break
    return fields, position - 1


def _holds_rows(inside: str, delimiter: str) -> bool:
    """Two stray quotes pair up across lines. Unlike a wrapped note, that takes in number cells."""
    cells = re.split(f"[{re.escape(delimiter)}\n]", inside)
    return inside.count(delimiter) >= 2 and any(cell.isdigit() for cell in cells)


def _cell(text: str) -> Cell:
    text = text.strip()
    if text.startswith("'") and _FORMULA_GUARD.match(text):
        text = text[1:]
    elif text.startswith("=") and (forced := _FORCED_TEXT.fullmatch(text)):
        text = forced[1]
    return text_cell(text)
