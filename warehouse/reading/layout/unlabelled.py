"""Rows that no label calls a total, but that equal the sum of other rows."""

import re
from collections import defaultdict
from collections.abc import Sequence

from model.names import name_key
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Row, text_of
from warehouse.reading.layout.exclusions import BLANK, stated_verdicts
from warehouse.reading.layout.office_words import TOTAL, is_service
from warehouse.reading.layout.sheet import Line, Sheet
from warehouse.reading.layout.totals import KEYS, Sums
from warehouse.reading.layout.vocabulary import as_yaml
from warehouse.reading.values.numbers import figure

_ALL = re.compile(r"all( \w+)?|combined|.*\btotals?\b.*", re.IGNORECASE)
_JOINT = re.compile(
    r"(?i)(?!.*civ).*\b(do[dw]|joint|military|mil|defense|forces|services|both|aggregate|dli|dliflc)\b.*"
)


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
    sums = Sums(data, [*totals, *(lines[index][0] for index in suspects)], sheet)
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
                and _is_sum(row, above, [at, *sheet.counts], sheet)
            ):
                _say(row, sheet)
                found.append(row)
                taken.add(row.number)
    return found


def _say(row: Row, sheet: Sheet) -> None:
    sheet.report.warn(
        f"The row {quoted(row.text)} equals the sum of other rows, so it was taken for a total.",
        "If it is data, fill in all of its cells.",
        sheet.grid.at(row.number),
    )


def _is_sum(row: Row, others: Sequence[Row], columns: Sequence[int], sheet: Sheet) -> bool:
    own = [figure(row[at], sheet.mark) or 0 for at in columns]
    return any(own) and all(
        round(sum(figure(other[at], sheet.mark) or 0 for other in others) - number, 6) == 0
        for at, number in zip(columns, own, strict=True)
    )


def totals_of_services(lines: Sequence[Line], sheet: Sheet) -> list[Row]:
    """Complete rows that sum their course's other rows: by label, or else it is asked."""
    header = sheet.header
    apart = [*header.positions("service"), *sheet.unread()]
    if "service" not in sheet.words.table.columns or not apart:
        return []
    names = [name for name in KEYS if name in header.columns and name != "service"]
    groups: dict[tuple[object, ...], list[Line]] = defaultdict(list)
    for line in lines:
        groups[tuple([line[1][name] for name in names])].append(line)
    several = [group for group in groups.values() if 1 < len(group) <= 200]
    totals: dict[int, Row] = {}
    for position in apart:
        several = [[line for line in group if line[0].number not in totals] for group in several]
        totals |= {row.number: row for row in _totals_by(position, several, sheet)}
    return list(totals.values())


def _totals_by(position: int, groups: list[list[Line]], sheet: Sheet) -> list[Row]:
    is_service_column = position == sheet.header.columns.get("service")
    counts, stated = sheet.counts, stated_verdicts(position, sheet)
    totals: list[Row] = []
    seen: dict[str, list[tuple[Row, bool]]] = defaultdict(list)
    for group in groups:
        labels = [text_of(c["service"] if is_service_column else r[position]) for r, c in group]
        rows = [
            row for (row, _), label in zip(group, labels, strict=True) if not TOTAL.fullmatch(label)
        ]
        if len(set(labels)) < 2 or not rows:
            continue
        for (row, _), label in zip(group, labels, strict=True):
            if TOTAL.fullmatch(label):
                totals.append(row)
            elif not is_service(label) and name_key(label or BLANK) not in stated:
                at = rows.index(row)
                is_hinted = bool(_ALL.fullmatch(label) or _JOINT.fullmatch(label))
                is_hinted = is_hinted or (is_service_column and not label)
                sides = [
                    side for side in (rows[:at], rows[at + 1 :]) if is_hinted and len(side) > 1
                ]
                others = rows[:at] + rows[at + 1 :]
                if is_hinted or len(others) > 1:
                    sums = any(_is_sum(row, each, counts, sheet) for each in (others, *sides))
                    seen[label].append((row, sums))
    for label, cases in seen.items():
        equal = [row for row, sums in cases if sums]
        is_hinted = bool(_ALL.fullmatch(label) or _JOINT.fullmatch(label) or not label)
        if _ALL.fullmatch(label) and len(equal) * 2 > len(cases):
            totals += [row for row, _ in cases]
        elif equal and (is_hinted or len(equal) * 2 > len(cases)):
            _ask(label, equal[0], position, sheet)
    return totals


def _ask(label: str, row: Row, position: int, sheet: Sheet) -> None:
    value, title = label[:200] or BLANK, sheet.header.setting_name(position)
    sheet.report.fault(
        f"This row, with {quoted(value)} under {quoted(title)}, equals the sum of its course's "
        "other rows. Is it their total?",
        f"If so, put 'row_values: {{{as_yaml(title)}: {{{as_yaml(value)}: leave_out}}}}' in the "
        "settings. If it is demand of its own, write 'count' there.",
        sheet.grid.at(row.number),
        (
            sheet.verdicts(
                f"Rows of {value} are totals: leave them out", position, {value: "leave_out"}
            ),
            sheet.verdicts("They are demand of their own: count them", position, {value: "count"}),
        ),
    )
