"""Settings on a sheet: a name and a value in each row."""

import re
from datetime import date
from typing import Any

from model.faults import refusal
from model.names import find_name
from model.settings import CourseSettings, Settings
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.document import Document
from warehouse.reading.formats.grid import Cell, Grid, Row, UnreadableCell, text_of
from warehouse.reading.formats.settings_yaml import parse_yaml
from warehouse.reading.schema import label_key

_KEYS = {label_key(key): key for key in (*Settings.model_fields, *CourseSettings.model_fields)}
_KEY_HEADERS = ("setting", "settings", "key", "name", "parameter", "option")
_LISTS = ("closed_weeks", "stages", "barred", "away", "demand")
_DAYS_OF_THE_YEAR = ("fiscal_year_start", "no_start_from", "no_start_until")
_MONEY = re.compile(r"\$? ?(\d{1,3}(,\d{3})+|\d+)(\.\d+)?")


def is_setting(cell: Cell) -> bool:
    return label_key(text_of(cell)) in (*_KEYS, *_KEY_HEADERS, "value")


def sheet_document(grid: Grid, log: FaultLog) -> Document:
    data: dict[str, Any] = {}
    document = Document(grid.place, data)
    header = next((row for row in grid.rows if _is_header(row)), None)
    rows = [row for row in grid.rows if header is None or row.number > header.number]
    first = min((min(row.filled()) for row in ([header] if header else rows)), default=0)
    for row in rows:
        # Without a header to set notes apart, a third cell may be the rest of the value.
        last = max(header.filled()) if header else first + 1
        with log.carrying_on():
            if max(row.filled()) > last or (row[first] == "" and row[first + 1] != ""):
                raise refusal(
                    "This row is not a name followed by one value.",
                    "Put the setting's name in the first column and its whole value in the second.",
                    grid.at(row.number),
                )
            if row[first + 1] != "":
                path = _path(text_of(row[first]))
                cell = grid.unformatted.get((row.number, first + 1), row[first + 1])
                value = _value(cell, path[-1], grid, row.number, log)
                _put(data, path, value, grid, row.number)
                for length in range(1, len(path) + 1):
                    document.rows.setdefault(path[:length], row.number)
            elif re.search(r"[:=] ?\S", text_of(row[first])):
                log.warn(
                    f"The row {quoted(text_of(row[first]))} has no value and was not read.",
                    "If it is a setting, put the value in the next cell.",
                    grid.at(row.number),
                )
    return document


def _is_header(row: Row) -> bool:
    keys = [label_key(text_of(cell)) for cell in row.filled().values()]
    return len(keys) > 1 and keys[0] in _KEY_HEADERS and keys[1] in ("value", "values")


def _path(key: str) -> tuple[str, ...]:
    """Dots lead into groups, as in languages.Arabic.section_size."""
    top, _, rest = (part.strip() for part in key.partition("."))
    top = _KEYS.get(label_key(top), top)
    if not rest:
        return (top,)
    if top == "columns":
        return top, rest
    parts = [part.strip() for part in rest.split(".")]
    if top == "languages" and len(parts) > 1:
        parts[1] = _KEYS.get(label_key(parts[1]), parts[1])
    return top, *parts


def _value(cell: Cell, key: str, grid: Grid, row: int, log: FaultLog) -> object:
    if isinstance(cell, UnreadableCell):
        raise refusal(cell.message, cell.remedy, grid.at(row))
    text = text_of(cell)
    if isinstance(cell, date) and key in _DAYS_OF_THE_YEAR:
        return f"{cell:%m-%d}"  # Excel adds a year to 11-17
    if key == "instructor_year_cost" and _MONEY.fullmatch(text):
        return re.sub("[$, ]", "", text)
    if key in _LISTS and not text.startswith("["):
        items = re.sub(r"}\s*{", "}, {", text.replace(";", ","))  # a cell may have one to a line
        text = f"[{items}]"
    if key != "name" and (text.startswith(("[", "{")) or text == "null"):
        return parse_yaml(text, grid.at(row), log).data
    return text


def _put(data: dict[str, Any], path: tuple[str, ...], value: object, grid: Grid, row: int) -> None:
    group: Any = data
    for key in path[:-1]:
        if isinstance(group, dict):
            group = group.setdefault(find_name(key, group) or key, {})
    key = path[-1]
    if isinstance(group, dict) and key not in group:
        group[key] = value
    elif isinstance(group, dict) and key in _LISTS and isinstance(group[key], list):
        group[key] += value
    else:
        raise refusal(f"{quoted('.'.join(path))} is given twice.", "Keep one row.", grid.at(row))
