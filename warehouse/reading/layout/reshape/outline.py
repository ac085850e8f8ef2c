"""Outlines: each name on a line of its own, above and to the left of the rows that it covers."""

from warehouse.reading.formats.grid import Cell, Row, text_of
from warehouse.reading.layout.office_words import MARKING, TOTAL_OF
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.values.numbers import figure

_LEVELS = ("language", "course", "fiscal_year", "service", "start_date")


def flatten_outline(sheet: Sheet) -> list[Row]:
    """Writes those names into the rows below. Returns the lines that carry a group's total."""
    columns, table = sheet.header.columns, sheet.words.table
    names = (*_LEVELS, *(["length_weeks"] if "length_weeks" in table.required else []))
    levels = sorted(
        at for name, at in columns.items() if name in names and at in sheet.header.titles
    )
    rows = sheet.below_header
    if len(levels) < 2 or all(row[levels[-1]] != "" for row in rows):
        return []
    required = [at for name, at in columns.items() if name in (*table.required, "course")]
    counts = sheet.counts
    kept, totals = [], []
    covering: dict[int, Cell] = {}
    for index, row in enumerate(rows):
        own = [at for at in levels if row[at] != ""]
        is_step = bool(own) and index + 1 < len(rows) and _opens(row, own, rows[index + 1], levels)
        if not (is_step or covering) or _is_furniture(row, own):
            kept.append(row)
            continue
        covering = (
            {at: cell for at, cell in covering.items() if own and at < own[0]} if own else covering
        )
        full = row.with_cells(covering) if covering and own else row
        has_figures = any(row[at] != "" for at in counts)
        if is_step and has_figures and all(full[at] != "" for at in required):
            is_step = _sums_next(index, rows, own[-1], levels, counts[0])
        # A language alone on its line is left to the rules for headings.
        is_lone = not covering and not has_figures and own == [columns["language"]]
        if is_step and not (is_lone and len(row.filled()) == 1):
            covering = covering | {at: row[at] for at in own}
            sheet.account.put_aside(row, "heading")
            totals += [full] if has_figures else []
        else:
            kept.append(full)
    sheet.keep_below_header(kept)
    return totals


def _is_furniture(row: Row, own: list[int]) -> bool:
    return any(
        MARKING.fullmatch(t := text_of(row[at])) or TOTAL_OF.fullmatch(t[:200]) for at in own
    )


def _opens(row: Row, own: list[int], below: Row, levels: list[int]) -> bool:
    """Whether the row below takes up its names where this one leaves off."""
    deeper = levels[levels.index(own[-1]) + 1 :]
    return bool(deeper) and next((at for at in levels if below[at] != ""), None) == deeper[0]


def _sums_next(index: int, rows: tuple[Row, ...], level: int, levels: list[int], at: int) -> bool:
    """A row that is complete in itself heads the rows below only if it is their sum."""
    total = 0.0
    for below in range(index + 1, len(rows)):
        own = [each for each in levels if rows[below][each] != ""]
        if not own or own[0] <= level:
            break
        total += figure(rows[below][at]) or 0
    return total == figure(rows[index][at])
