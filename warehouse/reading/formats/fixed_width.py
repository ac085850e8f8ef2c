"""A printed report, whose columns are lined up with spaces."""

import re
from bisect import bisect_left
from collections.abc import Callable

from model.faults import Place
from warehouse.reading import file_limits
from warehouse.reading.formats.grid import Cell, Grid, Row, text_cell, too_large

Span = tuple[int, int]

_PHRASE = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+")
_RULE = re.compile(r" *[-=_]{2,}( +[-=_]+)+ *")
_LONGEST_LINE = 2_000


def read_fixed_width(text: str, file: str, is_header: Callable[[Cell], bool]) -> Grid | None:
    """None if no line near the top has columns."""
    lines = [line.lstrip("\f").expandtabs() for line in text.split("\n")]
    written = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if any(len(line) > _LONGEST_LINE for _, line in written):
        return None
    top = [line for _, line in written[: file_limits.MAX_BANNER_ROWS + 2]]
    columns = _columns(top, is_header)
    if len(columns) < 2:
        return None
    if (
        len(written) > file_limits.MAX_ROWS
        or len(columns) > file_limits.MAX_COLUMNS
        or len(written) * len(columns) > file_limits.MAX_CELLS
        or sum(len(line.split()) for _, line in written) > file_limits.MAX_CELLS
    ):
        raise too_large(Place(file))
    under = {at: index for index, span in enumerate(columns) for at in range(*span)}
    rows = (Row(number, _cells(line, columns, under)) for number, line in written)
    return Grid(Place(file), tuple(row for row in rows if any(row.cells)))


def _columns(lines: list[str], is_header: Callable[[Cell], bool]) -> list[Span]:
    """From a rule of dashes under the header, or else from the header itself."""
    for line in lines:
        if _RULE.fullmatch(line):
            return [found.span() for found in _WORD.finditer(line)]
    best: tuple[tuple[int, int], list[Span]] = (0, 0), []
    for line in lines:
        phrases = list(_PHRASE.finditer(line))
        pieces = [piece for phrase in phrases for piece in _headers_in(phrase, is_header)]
        fit = sum(is_header(line[slice(*piece)]) for piece in pieces), len(pieces)
        if len(pieces) > 1 and (fit[0] > 1, fit) > (best[0][0] > 1, best[0]):
            best = fit, pieces
    return best[1]


def _headers_in(phrase: re.Match[str], is_header: Callable[[Cell], bool]) -> list[Span]:
    """One space may be all that parts two headers."""
    words = list(_WORD.finditer(phrase.string, *phrase.span()))
    if is_header(phrase[0]) or not all(is_header(word[0]) for word in words):
        return [phrase.span()]
    return [word.span() for word in words]


def _cells(line: str, columns: list[Span], under: dict[int, int]) -> tuple[Cell, ...]:
    def column_of(piece: re.Match[str]) -> int | None:
        touched = [under[at] for at in range(*piece.span()) if at in under]
        return touched[len(touched) // 2] if touched else None

    def nearest(piece: re.Match[str]) -> int:
        after = bisect_left(columns, piece.span())
        beside = range(max(0, after - 1), min(after + 1, len(columns)))
        return min(
            beside, key=lambda n: max(columns[n][0] - piece.end(), piece.start() - columns[n][1])
        )

    cells = [""] * len(columns)
    phrases = list(_PHRASE.finditer(line))
    for phrase in phrases:
        words = list(_WORD.finditer(line, *phrase.span()))
        homes = [column_of(word) for word in words]
        column = next((home for home in homes if home is not None), None)
        column = nearest(phrase) if column is None else column
        # A title, a note or a total's label runs across the columns without belonging to them.
        is_label = phrase is phrases[0] and len(phrases) <= 2 and not _ends_in_figures(words)
        is_label = is_label and not _fits(line, under, len(columns))
        if cells[column] and phrase[0][0].isdigit():
            cells[column] += " |"  # two figures under one header must not pass for one
        for word, home in zip(words, homes, strict=True):
            column = column if home is None or is_label else home
            cells[column] += f" {word[0]}"
    return tuple(map(text_cell, cells))


def _ends_in_figures(words: list[re.Match[str]]) -> bool:
    return len(words) > 1 and all(word[0][0].isdigit() for word in words[-2:])


def _fits(line: str, under: dict[int, int], columns: int) -> bool:
    """Whether every column has a word, and no word crosses from one column into another."""
    homes = [{under[at] for at in range(*w.span()) if at in under} for w in _WORD.finditer(line)]
    return all(len(own) < 2 for own in homes) and len(set().union(*homes)) == columns
