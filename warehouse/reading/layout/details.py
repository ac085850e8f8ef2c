"""Columns that say more about a row, and have no say in which rows are read."""

from collections import defaultdict
from dataclasses import replace

from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Cell, Row, text_of
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.schema import ANY_TABLE, BEGINNINGS, CARRYOVER, LOOSEST, VAGUE, label_key

_VAGUE = VAGUE, LOOSEST
_LATEST_FIRST = {"actual": 0, "revised": 1}


def find_details(sheet: Sheet) -> None:
    """A detail that two columns name equally well is not read."""
    header, table = sheet.header, sheet.words.table
    _settle_vague_weeks(sheet)
    found: dict[str, list[tuple[bool, int, int, int]]] = defaultdict(list)
    for position in sheet.unread() if table.details else ():
        if named := sheet.words.detail(header.setting_name(position)):
            name, rank = named
            standing = _LATEST_FIRST.get(sheet.standing(position), len(_LATEST_FIRST))
            found[name].append((rank > 0, standing, rank, position))
    for name, rivals in found.items():
        first, *others = sorted(rivals)
        if not others or others[0][:-1] > first[:-1]:
            sheet.details[name] = first[-1]
    for position, title in sheet.unread().items() if needs_its_length(sheet) else ():
        if replace(sheet.words, table=ANY_TABLE).in_other_unit(title, "length_weeks"):
            sheet.details.setdefault("length_weeks", position)
    # Beside the column that it could stand in for, a column is a check on that one.
    for stand_in, name in table.stand_ins.items():
        if name in header.candidates and stand_in in header.candidates:
            sheet.details[stand_in] = header.columns[stand_in]
            sheet.uses |= dict.fromkeys(header.positions(stand_in), "")
            sheet.uses[sheet.details[stand_in]] = f"a check on {name}"
            del header.candidates[stand_in]


def needs_its_length(sheet: Sheet) -> bool:
    ends = {"weeks_remaining", "end_date"}
    return sheet.words.table is CARRYOVER and ends.isdisjoint(sheet.header.candidates)


def _settle_vague_weeks(sheet: Sheet) -> None:
    """The thesis heads the weeks left 'Length'. Beside a date, that is the whole length."""
    header = sheet.header
    found = header.candidates.get("weeks_remaining", [])
    vague = [at for rank, at in found if rank in _VAGUE]
    if not vague:
        return
    others = {(sheet.words.detail(title) or ("",))[0] for title in sheet.unread().values()}
    is_length = label_key(header.title(vague[0])).startswith("length")
    is_dated = "end_date" in header.candidates or (is_length and not others.isdisjoint(BEGINNINGS))
    if len(vague) < len(found) or is_dated:
        found[:] = [(rank, at) for rank, at in found if rank not in _VAGUE]
    elif others:
        sheet.log.ask(
            f"{quoted(header.title(vague[0]))} could be the weeks that remain or the course's "
            "whole length.",
            sheet.at(vague[0]),
            (
                sheet.mapping("It is the weeks that remain", "weeks_remaining", vague[0]),
                sheet.mapping("It is the whole length", "length_weeks", vague[0]),
            ),
            blocks=True,
        )
    if not found:
        del header.candidates["weeks_remaining"]


def detail_cells(row: Row, sheet: Sheet) -> dict[str, Cell]:
    """A blank cell is unknown, and is never taken to mean 'as above'."""
    cells: dict[str, Cell] = {"as_of": sheet.as_of} if sheet.as_of else {}
    if sheet.numbered:
        numbers = (text_of(sheet.grid.shown(row, at)) for at in sheet.numbered)
        cells["class_number"] = "|".join(filter(None, numbers))
    return cells | {name: sheet.grid.shown(row, at) for name, at in sheet.details.items()}
