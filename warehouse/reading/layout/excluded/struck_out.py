"""Rows and cells that are struck out. Whether they count is asked."""

from model.faults import Choice
from warehouse.reading.fault_log import quoted, rows_named
from warehouse.reading.formats.grid import UnreadableCell
from warehouse.reading.layout.sheet import Line, Sheet

_STRUCK = UnreadableCell("The cell is struck out.", "Type in the value that holds.")


def judge_struck(lines: list[Line], out: dict[int, str], sheet: Sheet) -> list[Line]:
    """Adds the whole rows to `out`, which says by row number why each does not count."""
    if not sheet.grid.struck or sheet.settings.struck_out == "count":
        return lines
    columns, counts = sheet.header.columns, set(sheet.counts)
    names = {columns[name] for name in ("language", "course", "start_date") if name in columns}
    judged, marked = [], []
    for row, cells in lines:
        filled = row.filled().keys() & {*columns.values(), *counts}
        struck = filled & sheet.grid.struck.get(row.number, set())
        if struck and row.number not in out:
            marked.append(row)
            if struck & names or struck >= filled & counts != set():
                out[row.number] = "it is struck out"
            elif sheet.settings.struck_out:  # one year's figure, or one cell of the row
                spread = counts.difference(columns.values())
                row = row.with_cells({at: 0.0 if at in spread else _STRUCK for at in struck})
                cells = cells | {name: _STRUCK for name, at in columns.items() if at in struck}
        judged.append((row, cells))
    where = rows_named(row.number for row in marked)
    if marked and sheet.settings.struck_out:
        sheet.account.notes.append(
            f"As the settings say, what is struck out in {where} is left out."
        )
    elif marked:
        sheet.log.ask(
            f"There are struck-out cells in {where}, such as {quoted(marked[0].text)}. Does what "
            "is struck out count?",
            sheet.grid.at(marked[0].number),
            (
                Choice("Leave it out", {"struck_out": "leave_out"}),
                Choice("It counts", {"struck_out": "count"}),
            ),
            blocks=True,
        )
    return judged
