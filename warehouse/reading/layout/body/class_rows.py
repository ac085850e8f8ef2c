"""A schedule with a row for each class, and no count of sections."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Cell, text_of
from warehouse.reading.layout.header.header_checks import CLASS_NUMBER
from warehouse.reading.layout.sheet import Line, Sheet
from warehouse.reading.schema import label_key
from warehouse.reading.values.numbers import figure


def one_section_each(lines: Sequence[Line], sheet: Sheet) -> None:
    header, columns = sheet.header, sheet.header.columns
    if "sections" not in sheet.words.table.presumed or header.weeks or not lines:
        return
    numbered = [at for at, t in sheet.unread().items() if CLASS_NUMBER.fullmatch(label_key(t))]
    if "sections" in columns:
        position = columns["sections"]
        if not _holds_class_numbers(position, lines, sheet):
            return
        examples = ", ".join(text_of(row[position]) for row, _ in lines[:3])
        cause = f"{quoted(header.title(position))} holds class numbers ({examples}), not counts"
        numbered = [position]
    elif "students" in columns and not numbered:
        sheet.account.notes.append("Each row's students were counted into sections.")
        return
    else:
        cause = "No column counts the sections"
    for position in numbered:
        sheet.uses[position] = "the class's number: each row is one section"
    _check_repeats(lines, numbered, sheet)
    for _, cells in lines:
        cells.setdefault("sections", 1.0)
        if "sections" in columns and cells["sections"] != 0.0:
            cells["sections"] = 1.0
    sheet.log.warn(
        f"{cause}, so each row was read as one section.",
        "If a row can stand for more, give their number in a column headed 'sections'.",
        sheet.grid.at(header.rows[-1].number),
    )


def _holds_class_numbers(position: int, lines: Sequence[Line], sheet: Sheet) -> bool:
    """001 and 002, unless the header is plainly a count. Under 'Class', also 28-A, or 1, 2, 3."""
    title = sheet.header.title(position)
    texts = [text_of(row[position]) for row, _ in lines]
    is_padded = any(re.fullmatch(r"00\d+", text) for text in texts)
    if not CLASS_NUMBER.fullmatch(label_key(title)):
        return (
            is_padded and not sheet.words.table.column_for(title) and _runs_on(position, lines, 1)
        )
    is_code = any(re.fullmatch(r"0\d+|\w+-\w+|\d*[A-Z]\d*|\d{3,}", text) for text in texts)
    return is_code or _runs_on(position, lines, 2)


def _runs_on(position: int, lines: Sequence[Line], least_steps: int) -> bool:
    courses: dict[tuple[Cell, Cell], list[float]] = defaultdict(list)
    for row, own in lines:
        courses[own["language"], own.get("course", "")].append(figure(row[position]) or 0)
    steps = [step for own in courses.values() for step in pairwise(own)]
    return sum(b == a + 1 for a, b in steps) >= least_steps and all(
        b in (a + 1, 1) for a, b in steps
    )


def _check_repeats(lines: Sequence[Line], numbered: list[int], sheet: Sheet) -> None:
    """A class that is listed once for each service or student is still one class."""
    seen: dict[tuple[Cell, ...], int] = {}
    for row, cells in lines if numbered else ():
        names = (cell for name, cell in cells.items() if name not in ("students", "sections"))
        first = seen.setdefault((*names, *(row[at] for at in numbered)), row.number)
        if first != row.number and row[numbered[0]] != "":
            sheet.log.fault(
                f"This row is the same class as row {first}, so a row is not always one section.",
                "Keep one row for each class, or count them in a column headed 'sections'.",
                sheet.at(numbered[0], row),
            )
            return
