"""Rows that no label calls a total, but that equal the sum of other rows."""

from collections.abc import Sequence

from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Row
from warehouse.reading.layout.sheet import KEYS, Line, Sheet
from warehouse.reading.layout.totals.service_totals import without_sums_of_services
from warehouse.reading.layout.totals.sums import Sums, is_sum


def unlabelled_totals(lines: Sequence[Line], labelled: Sequence[Row], sheet: Sheet) -> list[Row]:
    """Only a row that is not complete in itself can be one."""
    columns, table = sheet.header.columns, sheet.words.table
    counts = sheet.counts
    needed = [
        n
        for n in (*table.required, "course", "end_date")
        if n in columns and columns[n] not in counts
    ]
    if not (
        partial := [
            n
            for n, (row, _) in enumerate(lines)
            if any(row[columns[name]] == "" for name in needed)
        ]
    ):
        return []
    broken = {n for n in partial if any(lines[n][1][name] == "" for name in needed)}
    bare = [n for n in partial if n not in broken and _has_no_name(lines[n][0], sheet)]
    repeats = _repeats(lines, bare, sheet)
    suspects = broken | repeats | _beside(repeats, bare, lines)
    found = _proven(suspects, broken, lines, labelled, sheet) if suspects else []
    return found + _with_lengths_summed(lines, bare, [*labelled, *found], sheet)


def _has_no_name(row: Row, sheet: Sheet) -> bool:
    columns = sheet.header.columns
    named = [columns[name] for name in ("course", "service", "start_date") if name in columns]
    named += [] if "course" in columns else [columns["language"]]
    return all(row[at] == "" for at in named)


def _repeats(lines: Sequence[Line], bare: list[int], sheet: Sheet) -> set[int]:
    """Those that would say again what an earlier row says, if they took its names."""
    names = [name for name in KEYS if name in sheet.header.columns and name != "service"]
    if "weeks_remaining" in sheet.words.table.required or not bare:
        return set()
    unread = list(sheet.unread())
    first: dict[tuple[object, ...], int] = {}
    earliest = [first.setdefault(tuple(c[n] for n in names), i) for i, (_, c) in enumerate(lines)]
    return {n for n in bare if earliest[n] < n and all(lines[n][0][at] == "" for at in unread)}


def _beside(repeats: set[int], bare: list[int], lines: Sequence[Line]) -> set[int]:
    """Of the totals by year below a group, one may be for a year that its last course lacks."""
    runs: list[list[int]] = []
    for index in bare if repeats else ():
        if not runs or runs[-1][-1] != index - 1:
            runs.append([])
        runs[-1].append(index)
    beside = set()
    for run in runs:
        if years := {lines[n][1].get("fiscal_year") for n in run if n in repeats}:
            beside |= {n for n in run if lines[n][1].get("fiscal_year") not in years}
    return beside


def _proven(
    suspects: set[int], broken: set[int], lines: Sequence[Line], totals: Sequence[Row], sheet: Sheet
) -> list[Row]:
    data = [line for index, line in enumerate(lines) if index not in suspects]
    sums = Sums(
        without_sums_of_services(data), [*totals, *(lines[index][0] for index in suspects)], sheet
    )
    sure, of_one_row = [], []
    for index in sorted(suspects):
        row = lines[index][0]
        if not (match := sums.nearest(row)) or not match.holds:
            continue
        names, has_other_name = sums.names_in(row)
        if has_other_name:
            # With a language or year of its own, it is a course that lacks a cell.
            if match.rows > 1 and not names and any(match.stated.values()):
                _say(row, sheet)
                sure.append(row)
        elif match.rows > 1 or (index in broken and "course" not in names):
            sure.append(row)
        else:
            of_one_row.append(row)
    return sure + of_one_row if sure else []


def _with_lengths_summed(
    lines: Sequence[Line], bare: list[int], totals: Sequence[Row], sheet: Sheet
) -> list[Row]:
    """AutoSum across a whole row adds up the weeks too, and the row then looks like a course."""
    columns = sheet.header.columns
    at = columns.get("weeks_remaining", columns.get("length_weeks"))
    last = {
        n
        for n in bare
        if at is not None
        and lines[n][0][at] != ""
        and (n + 1 == len(lines) or lines[n + 1][0][columns["language"]] != "")
    }
    if at is None or not last:
        return []
    taken = {row.number for row in totals}
    found = []
    for index in sorted(last):
        row, cells = lines[index]
        first = index
        while first and lines[first - 1][1]["language"] == cells["language"]:
            first -= 1
        for start in {first, 0 if index + 1 == len(lines) else first}:
            above = [r for r, _ in lines[start:index] if r.number not in taken]
            if (
                row.number not in taken
                and len(above) > 1
                and is_sum(row, above, [at, *sheet.counts], sheet)
            ):
                _say(row, sheet)
                found.append(row)
                taken.add(row.number)
    return found


def _say(row: Row, sheet: Sheet) -> None:
    sheet.log.warn(
        f"The row {quoted(row.text)} equals the sum of other rows, so it was taken for a total.",
        "If it is data, fill in all of its cells.",
        sheet.grid.at(row.number),
    )
