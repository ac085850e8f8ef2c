"""Columns that say more about a row, and have no say in which rows are read."""

from collections import defaultdict

from warehouse.reading.formats.grid import Cell, Row
from warehouse.reading.layout.sheet import Sheet


def detail_columns(sheet: Sheet) -> dict[str, int]:
    """A detail that two columns name equally well is not read."""
    found: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for position in sheet.unread() if sheet.words.table.details else ():
        if named := sheet.words.detail(sheet.header.setting_name(position)):
            name, rank = named
            found[name].append((rank, position))
    columns = {}
    for name, rivals in found.items():
        (rank, position), *others = sorted(rivals)
        if not others or others[0][0] > rank:
            columns[name] = position
    return columns


def detail_cells(row: Row, columns: dict[str, int], sheet: Sheet) -> dict[str, Cell]:
    """A blank cell is unknown, and is never taken to mean 'as above'."""
    return {
        name: sheet.grid.merged.get((row.number, at), "") if row[at] == "" else row[at]
        for name, at in columns.items()
    }
