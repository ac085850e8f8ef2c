"""Units: lengths that are not in weeks, and a column that names each row's unit."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from model.faults import Choice, InputError, refusal
from warehouse.reading.fault_log import question, quoted
from warehouse.reading.formats.grid import Cell, UnreadableCell, text_of
from warehouse.reading.layout.office_words import unit_in, unit_named
from warehouse.reading.layout.sheet import Line, Sheet
from warehouse.reading.schema import REQUIREMENTS, label_key
from warehouse.reading.values.numbers import figure

_DAYS_IN_A_WEEK = {"days": 5, "teaching_days": 5, "calendar_days": 7}
_COUNTS = ("students", "sections")
_UNIT_HEADER = re.compile(r"(?i)(?<![a-z])(uom|u/m|um|measure)(?![a-z])|unit")
_ODD_DAYS = re.compile(r"(length|duration|course|plus|extra|and|add|additional|odd)*(days?|dys|d)")
_WEEKS_AND_DAYS = re.compile(
    r"(?i)(\d{1,3}) ?(?:w|wks?|weeks?)\.?[ ,/+&]*(?:and |plus )?(\d) ?(?:d|dys?|days?)\.?"
)
_WITH_UNIT = re.compile(r"(\d[\d.,]{0,9})[ -]?([^\W\d].{0,24})")
_NO_COUNT = re.compile(r"(?i)usd|dollar|eur|h(ou)?rs?\b|days?\b|w(ee)?ks?\b|months?\b")
_TITLE_SAYS = re.compile(r"(?i)\b(?:length|duration)s?\b[^.;|]{0,30}")


def find_unit_columns(sheet: Sheet) -> dict[str, int]:
    """Those with the unit of 'time', the unit of the 'count', and a length's odd 'days'."""
    found: dict[str, int] = {}
    has_length = not sheet.header.columns.keys().isdisjoint(("length_weeks", "weeks_remaining"))
    for position, title in sheet.unread().items():
        cells = set(map(text_of, sheet.sample(position)))
        is_titled = bool(_UNIT_HEADER.search(title))
        units = [unit for c in cells if (is_titled or len(c) > 1) and (unit := unit_named(c))]
        is_unit = units and (is_titled or len(units) * 2 > len(cells))
        if is_unit and units[0] in _COUNTS and sheet.words.table is REQUIREMENTS:
            found["count"], sheet.uses[position] = position, "the unit of the figures"
        elif is_unit and has_length and units[0] not in _COUNTS:
            found["time"], sheet.uses[position] = position, "the unit of the length"
        elif has_length and _ODD_DAYS.fullmatch(label_key(title)):
            days = {figure(cell) or 0 for cell in cells}
            if days and max(days) < 7 and days != {5}:  # not the whole length, nor days a week
                found["days"], sheet.uses[position] = position, "the days beyond the whole weeks"
    return found


def without_idle_units(sheet: Sheet) -> None:
    """A count's format may add a word such as 'pax'. Only time or money changes what it is."""
    if not sheet.grid.unformatted:
        return
    plain: dict[int, dict[int, Cell]] = defaultdict(dict)
    counts, rows = sheet.counts, {row.number: row for row in sheet.below_header}
    for (number, at), cell in sheet.grid.unformatted.items():
        text = text_of(rows[number][at]) if number in rows and at in counts else ""
        if _WITH_UNIT.fullmatch(text) and figure(text) is None and not _NO_COUNT.search(text):
            plain[number][at] = cell
    if plain:
        sheet.keep_below_header(row.with_cells(plain[row.number]) for row in sheet.below_header)


def as_counted(
    cells: dict[str, Cell], titles: dict[str, str], unit_cell: Cell
) -> tuple[dict[str, Cell], dict[str, str]]:
    """A row's one figure, as the students or the sections that its unit says it is."""
    given = [name for name in _COUNTS if name in cells]
    unit = unit_named(text_of(unit_cell))
    if len(given) != 1 or unit == given[0]:
        return cells, titles
    if unit not in _COUNTS:
        said = f"The row's unit, {quoted(text_of(unit_cell))}, is neither students nor sections."
        return cells | {given[0]: UnreadableCell(said, "Write one of the two.")}, titles
    moved = {unit if name == given[0] else name: cell for name, cell in cells.items()}
    return moved, titles | {unit: titles[given[0]]}


def lengths_in_weeks(lines: Sequence[Line], unit_columns: dict[str, int], sheet: Sheet) -> None:
    """A part of a week holds its team for the whole week."""
    columns = sheet.header.columns
    name = "weeks_remaining" if "weeks_remaining" in columns else "length_weeks"
    if name not in columns:
        return
    position = columns[name]
    stated = sheet.words.entries(sheet.settings.units, sheet.header.setting_name(position))
    usual = stated[-1] if stated else _unit_of_column(position, sheet)
    if usual not in ("weeks", *_DAYS_IN_A_WEEK) and "time" not in unit_columns:
        raise refusal(
            f"The {sheet.words.table.name} table has no column for {name}: "
            f"{quoted(sheet.header.title(position))} is in {usual}, which do not say how many "
            "weeks are taught.",
            "Add a column with the length in teaching weeks or days.",
            sheet.at(position),
        )
    measure = cache(lambda cell, unit, days: _measure(cell, unit, days, usual, sheet.mark))
    unit_at, days_at = unit_columns.get("time"), unit_columns.get("days")
    measured = []
    unit: Cell = ""
    for row, cells in lines:
        if unit_at is not None and (row[position] != "" or row[unit_at] != ""):
            unit = sheet.grid.shown(row, unit_at)
        found = measure(cells[name], unit, "" if days_at is None else row[days_at])
        if isinstance(found, UnreadableCell):
            cells[name] = found
        elif found:
            measured.append((row, cells, *found))
    bare_days = {number for _, _, number, unit, _ in measured if unit == "days"}
    if bare_days and usual not in ("teaching_days", "calendar_days"):
        _require_teaching_days(bare_days, name, position, sheet)
    said = set()
    for row, cells, number, unit, written in measured:
        unit = usual if unit == "days" and usual in _DAYS_IN_A_WEEK else unit
        cells[name] = weeks = float(math.ceil(number / _DAYS_IN_A_WEEK.get(unit, 1)))
        if unit in said:
            continue
        said.add(unit)
        if unit == "weeks":
            sheet.account.notes.append(
                f"A part of a week counts whole: {written} is {weeks:g} weeks."
            )
            continue
        length = "seven days, with no break taken out" if unit == "calendar_days" else "five days"
        message = f"Lengths are in days: {number:g} days is {weeks:g} weeks of {length}."
        if stated:
            sheet.account.notes.append(message)
        else:
            sheet.log.ask(message, sheet.at(position, row), unit_choices(sheet.key(position)))


def _unit_of_column(position: int, sheet: Sheet) -> str:
    """From its header, or else from a title or a note that speaks of the lengths."""
    if unit := unit_in(sheet.header.title(position)):
        return unit
    aside = sheet.account.set_aside
    notes = (r for r in sheet.account.rows if aside.get(r.number, ("",))[0] == "note")
    text = " | ".join(row.text for row in (*sheet.header.banners, *notes))
    return next(filter(None, map(unit_in, _TITLE_SAYS.findall(text))), "weeks")


def _measure(
    cell: Cell, unit_cell: Cell, odd_days: Cell, usual: str, mark: str | None
) -> tuple[float, str, str] | UnreadableCell | None:
    """The number, its unit, and how it was written. None where the cell can be read as it is."""
    text = text_of(cell)
    if both := _WEEKS_AND_DAYS.fullmatch(text):
        return int(both[1]) + math.ceil(int(both[2]) / 7), "weeks", quoted(text)
    number, unit = figure(cell, mark), unit_named(text_of(unit_cell)) if unit_cell != "" else usual
    if number is None and (own := _WITH_UNIT.fullmatch(text)) and unit_named(own[2]):
        number, unit = figure(own[1], mark), unit_named(own[2])
    if number is None or number < 0:
        return None
    if unit == "weeks":
        if (days := figure(odd_days, mark)) is None and odd_days != "":
            return UnreadableCell(
                f"{quoted(text_of(odd_days))} is not a number of days.", "Correct it."
            )
        if days:
            return number + math.ceil(days / 7), unit, f"{number:g} weeks and {days:g} days"
        return (number, unit, text) if round(number, 9) % 1 else None
    if unit in _DAYS_IN_A_WEEK:
        return number, unit, text
    return UnreadableCell(
        f"{quoted(f'{text} {text_of(unit_cell)}'.strip())} is not a number of weeks or days.",
        "Write the length in teaching weeks.",
    )


def _require_teaching_days(days: set[float], name: str, position: int, sheet: Sheet) -> None:
    """Plain days are taken five to a week only where the figures bear that out."""
    fives, sevens = (sum(number % size == 0 for number in days) for size in (5, 7))
    if not fives or sevens > fives:
        message = (
            f"The {sheet.words.table.name} table has no column for {name}, only days under "
            f"{quoted(sheet.header.title(position))}. Are they teaching days or calendar days?"
        )
        choices = unit_choices(sheet.key(position))[1:]
        raise InputError([question(message, sheet.at(position), choices)])


def unit_choices(key: str) -> tuple[Choice, ...]:
    labels = {
        "weeks": "Weeks",
        "teaching_days": "Teaching days, five to a week",
        "calendar_days": "Calendar days, seven to a week",
    }
    return tuple(Choice(label, {"units": {key: unit}}) for unit, label in labels.items())
