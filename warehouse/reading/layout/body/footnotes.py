"""Footnote marks: 34* is 34, and its footnote is shown."""

import re
import unicodedata

from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Cell, Row
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.values.numbers import figure

_SYMBOLS = "*^\u2020\u2021\u00a7"
_RAISED = "\u00b9\u00b2\u00b3\u2070\u2074\u2075\u2076\u2077\u2078\u2079\u1d43\u1d47\u1d9c"
_MARK = rf"[{_SYMBOLS}]{{1,3}}|[{_RAISED}]{{1,2}}|\((?:\d\d?|[a-z])\)|\[(?:\d\d?|[a-z])\]"
_MARKED = re.compile(rf"(?P<value>.{{1,200}}?) ?(?P<mark>{_MARK})")
_FOOTNOTE = re.compile(rf"(?:Notes?:? )?({_MARK}|(?:\d\d?|[a-z])[.)/]? ) ?[^\W\d].* ", re.I)
_ENDINGS = tuple(f"{_SYMBOLS}{_RAISED})]")
_NAMES = ("language", "course", "service")


def _key(mark: str) -> str:
    return unicodedata.normalize("NFKC", mark).strip("()[]./ ").casefold()


def _mark_of(row: Row) -> str | None:
    """The mark with which a footnote begins. Commas may have split it into several cells."""
    cells = list(row.filled().values())
    if any(not isinstance(cell, str) or figure(cell) is not None for cell in cells[1:]):
        return None
    text = row.text
    found = _FOOTNOTE.match(f"{text} ") or re.match(rf"({_MARK}) ?\w", text)
    return _key(found[1]) if found else None


def without_marks(sheet: Sheet) -> None:
    """A number or a letter passes for a mark only if a footnote begins with it."""
    header = sheet.header
    names = {at for name, at in header.columns.items() if name in _NAMES}
    read = {*header.columns.values(), *sheet.counts, *header.totals}
    marked = [
        (row, at, found)
        for row in sheet.below_header
        for at, cell in enumerate(row.cells)
        if isinstance(cell, str) and cell.endswith(_ENDINGS) and at in read
        if (found := _MARKED.fullmatch(cell))
    ]
    if not marked:
        return
    notes = {mark: row for row in sheet.grid.rows if (mark := _mark_of(row))}
    changes: dict[int, dict[int, Cell]] = {}
    places: dict[str, list[tuple[Row, int, str]]] = {}
    for row, at, found in marked:
        mark = _key(found["mark"])
        note = notes.get(mark)
        if note is not row and (note or (mark[0] in _SYMBOLS and at not in names)):
            changes.setdefault(row.number, {})[at] = found["value"]
            places.setdefault(mark, []).append((row, at, found["value"]))
    shown = set()
    for mark, ((row, at, value), *others) in places.items():
        said = "The file has no footnote for the mark."
        if note := notes.get(mark):
            said = f"The footnote says: '{note.text[:300]}'."
            sheet.account.put_aside(note, "note", "a footnote")
            shown.add(note.number)
        alike = f", and {len(others)} more with that mark likewise" if others else ""
        sheet.log.warn(
            f"{quoted(str(row[at]))} was read as {quoted(value)}{alike}. {said}",
            "Correct the cell if the footnote changes it.",
            sheet.at(at, row),
        )
    rows = (
        row.with_cells(changes[row.number]) if row.number in changes else row
        for row in sheet.below_header
        if row.number not in shown
    )
    sheet.keep_below_header(rows)
