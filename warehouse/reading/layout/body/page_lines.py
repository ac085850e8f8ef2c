"""Among lines that each name a language, one that does not may belong to the printed page."""

import re

from model.faults import Choice
from model.names import bare_name, name_key
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Row
from warehouse.reading.layout.office_words import is_language
from warehouse.reading.layout.sheet import Sheet

_HEADINGS = "headings"  # in the `row_values` setting, in place of a column's header


def _verdicts(sheet: Sheet) -> dict[str, str]:
    entries = sheet.words.entries(sheet.settings.row_values, _HEADINGS)
    return {name_key(text): verdict for entry in entries for text, verdict in entry.items()}


def without_page_lines(sheet: Sheet) -> None:
    if not (verdicts := _verdicts(sheet)):
        return
    kept = []
    for row in sheet.below_header:
        if len(row.filled()) == 1 and verdicts.get(name_key(row.text[:200])) == "leave_out":
            sheet.account.put_aside(row, "note", "the settings say that it is no language")
        else:
            kept.append(row)
    sheet.keep_below_header(kept)


def check_headings(headings: list[Row], sheet: Sheet) -> None:
    names = {bare_name(row.text): row for row in headings}
    known = [name for name in names if is_language(name)]
    for name, row in names.items() if len(known) * 2 >= len(names) else ():
        text = row.text[:200]
        if name in known or name_key(text) in _verdicts(sheet):
            continue
        is_unlike = name.isupper() != known[0].isupper() or re.search(r"\d|:| ", name)
        sheet.log.ask(
            f"The line {quoted(name)} stands where a language would, and is none that OSI knows. "
            + ("Is it one?" if is_unlike else "It was read as one."),
            sheet.grid.at(row.number),
            [
                Choice(label, {"row_values": {sheet.words.key(_HEADINGS): {text: verdict}}})
                for label, verdict in (("It is a language", "count"), ("It is not", "leave_out"))
            ],
            blocks=bool(is_unlike),
        )
