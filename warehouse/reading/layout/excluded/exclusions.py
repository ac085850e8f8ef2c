"""Rows that do not count: cancelled, of another version, or struck out."""

from collections import defaultdict
from collections.abc import Sequence

from model.faults import Choice
from model.names import name_key
from warehouse.reading.fault_log import listed, quoted, rows_named
from warehouse.reading.formats.grid import Cell, Row, text_of
from warehouse.reading.layout.excluded import statuses
from warehouse.reading.layout.excluded.struck_out import judge_struck
from warehouse.reading.layout.office_words import DIVISION
from warehouse.reading.layout.sheet import KEYS, Line, Sheet
from warehouse.reading.schema import ACTUAL_STARTS, REQUIREMENTS
from warehouse.reading.values.numbers import figure

BLANK = "(blank)"  # in the `row_values` setting, for an empty cell
VERSION_USE = "which version counts"
_MOST_QUESTIONS = 12
_SAYS_NOTHING = ", which is no real start"

Values = dict[str, list[Row]]  # the rows that have each value in one column


def stated_verdicts(position: int, sheet: Sheet) -> dict[str, bool]:
    entries = sheet.words.entries(sheet.settings.row_values, sheet.header.setting_name(position))
    return {name_key(v): said == "count" for entry in entries for v, said in entry.items()}


def counting_lines(lines: list[Line], sheet: Sheet) -> list[Line]:
    """Among actual starts, a row that does not count stays: it says that nothing started."""
    out: dict[int, str] = {}
    unread = sheet.unread()
    names = [sheet.header.columns.get(name) for name in ("language", "course")]
    faults_before = len(sheet.log.faults)
    for position in sheet.header.titles:
        stated = stated_verdicts(position, sheet) if sheet.settings.row_values else {}
        if stated or position in unread or position in names:
            left = [line for line in lines if line[0].number not in out]
            _judge_column(position, stated, left, out, sheet)
    out |= _without_a_date(out, sheet)
    lines = judge_struck(lines, out, sheet)
    if len(sheet.log.faults) == faults_before:
        _ask_about_copies([line for line in lines if line[0].number not in out], unread, sheet)
    if sheet.words.table.name == ACTUAL_STARTS.name:
        cancelled = {number for number, why in out.items() if not why.endswith(_SAYS_NOTHING)}
        lines = [(r, c | {"sections": 0.0} if r.number in cancelled else c) for r, c in lines]
        out = {number: why for number, why in out.items() if number not in cancelled}
        if sheet.words.table is ACTUAL_STARTS:
            waiting = (line for line in lines if line[0].number in out)
            sheet.to_come = [line for line in waiting if not statuses.SAMPLE.search(line[0].text)]
    for row, _ in lines if out else ():
        if row.number in out:
            sheet.account.put_aside(row, "excluded row", out[row.number])
    return [line for line in lines if line[0].number not in out]


def _without_a_date(judged: dict[int, str], sheet: Sheet) -> dict[int, str]:
    out: dict[int, str] = {}
    for number, (position, word) in sheet.undated.items():
        why = f"{quoted(sheet.header.title(position))} is {quoted(word or BLANK)}"
        if number not in judged:
            out[number] = why if statuses.is_out(word) else why + _SAYS_NOTHING
    for why in dict.fromkeys(out.values()):
        numbers = [number for number in out if out[number] == why]
        remedy = "Until its row has a date or says 'Cancelled', a start stands as planned."
        sheet.log.warn(_left_out(why, numbers, sheet), remedy, sheet.grid.at(numbers[0]))
    return out


def _left_out(why: str, numbers: list[int], sheet: Sheet) -> str:
    is_zero = sheet.words.table.name == ACTUAL_STARTS.name and not why.endswith(_SAYS_NOTHING)
    return (
        f"{'Read as 0 sections' if is_zero else 'Left out'}, because {why}: {rows_named(numbers)}."
    )


def _ask_about_copies(lines: Sequence[Line], unread: dict[int, str], sheet: Sheet) -> None:
    """A column by which a course is given twice, and whose header does not say why."""
    if not sheet.words.table.amounts or not unread or sheet.stated_meaning or sheet.is_roster:
        return
    names = [name for name in KEYS if name in sheet.header.columns]
    first: dict[tuple[Cell, ...], Row] = {}
    pairs = [(row, first.setdefault(tuple([c[n] for n in names]), row)) for row, c in lines]
    twins = [(row, other) for row, other in pairs if other is not row]
    apart = [at for at in unread if twins and all(row[at] != other[at] for row, other in twins)]
    divides = statuses.DIVIDES if sheet.words.table is REQUIREMENTS else DIVISION
    if any(divides.search(unread[at]) for at in apart) or not apart:
        return
    position = min(apart, key=lambda at: len({row[at] for row, _ in lines}))
    values, stated = _values(position, lines, sheet), stated_verdicts(position, sheet)
    if 1 < len(values) <= _MOST_QUESTIONS and any(
        name_key(v or BLANK) not in stated for v in values
    ):
        sheet.uses[position] = VERSION_USE
        _ask_version(position, values, sheet)


def _values(position: int, lines: Sequence[Line], sheet: Sheet) -> Values:
    name = next((n for n, at in sheet.header.columns.items() if at == position), None)
    is_outer = position < sheet.header.columns["language"]  # a pivot table leaves repeats blank
    by_cell: dict[Cell, list[Row]] = defaultdict(list)
    above: Cell = ""
    for row, cells in lines:
        cell = cells[name] if name else row[position]
        if cell == "" and not name:
            is_inner = is_outer and statuses.VERSION_HEADER.search(sheet.header.title(position))
            cell = sheet.grid.merged.get((row.number, position), above if is_inner else "")
        by_cell[above := cell].append(row)
    values: Values = defaultdict(list)
    spelt: dict[str, str] = {}
    for cell, rows in by_cell.items():
        text = text_of(cell)[:200]
        values[spelt.setdefault(name_key(text), text)] += rows
    return values


def _judge_column(
    position: int, stated: dict[str, bool], lines: list[Line], out: dict[int, str], sheet: Sheet
) -> None:
    title, values = sheet.header.title(position), _values(position, lines, sheet)
    verdicts: dict[str, bool | None] = {v: stated.get(name_key(v or BLANK)) for v in values}
    unreal = {v for v in values if statuses.SAMPLE.search(v)}
    if sheet.words.table is ACTUAL_STARTS:
        unreal |= set(filter(statuses.is_to_come, values))
    verdicts |= {value: False for value in unreal if verdicts[value] is None}
    undecided = [value for value, verdict in verdicts.items() if verdict is None]
    is_unread, written = position in sheet.unread(), [value for value in values if value]
    is_status = bool(statuses.STATUS_HEADER.search(title)) or (
        statuses.is_flag(title) and all((figure(value) or 0) <= 1 for value in written)
    )
    if is_unread and len(values) > 1 and not is_status and _is_version(title, written, sheet):
        sheet.uses[position] = VERSION_USE
        if undecided:
            _ask_version(position, values, sheet)
    elif is_unread and is_status:
        sheet.uses[position] = "whether the row counts"
        has_yes = any(statuses.counts(value, title, False) for value in written)
        verdicts |= {value: statuses.counts(value, title, has_yes) for value in undecided}
        asked = [value for value in undecided if verdicts[value] is None]
        # One unknown word on every row sets no row apart.
        if len(values) > 1 or any(map(statuses.MENTIONS_OUT.search, asked)):
            _ask_each(asked, position, values, sheet)
        elif any(map(statuses.is_doubtful, asked)):
            _ask_each(asked, position, values, sheet, is_fault=False)
    else:
        verdicts |= {v: False for v in undecided if is_unread and statuses.is_out(v)}
        asked = [
            value
            for value in undecided
            if verdicts[value] is None
            and (statuses.MENTIONS_OUT.search(value) or (is_unread and statuses.is_doubtful(value)))
        ]
        _ask_each(asked, position, values, sheet, is_fault=len(values) > 1)
        if sheet.is_roster:
            doubtful = [v for v in statuses.may_not_teach(title, written) if verdicts[v] is None]
            _ask_each(doubtful, position, values, sheet, is_fault=False)
        if is_unread and not stated and len(values) > 1 and statuses.is_yes_or_no(written):
            _ask_each(
                [v for v in values if statuses.is_no(v)] or written,
                position,
                values,
                sheet,
                is_fault=False,
            )
    if is_unread and (stated or False in verdicts.values()):
        sheet.uses.setdefault(position, "whether the row counts")
    for value in (value for value, verdict in verdicts.items() if verdict is False):
        why = f"{quoted(title)} is {quoted(value or BLANK)}"
        if value in unreal and not sheet.words.table.amounts:
            why += _SAYS_NOTHING
        out |= dict.fromkeys((row.number for row in values[value]), why)
        if name_key(value or BLANK) in stated:
            sheet.account.notes.append(f"As the settings say, rows do not count where {why}.")
        else:
            message = _left_out(why, [row.number for row in values[value]], sheet)
            place = sheet.at(position, values[value][0])
            sheet.log.ask(message, place, _either_way(value, position, sheet))


def _is_version(title: str, written: list[str], sheet: Sheet) -> bool:
    if statuses.VERSION_HEADER.search(title):
        return True
    if len(written) < 2 or "priority" in title.casefold():
        return False
    # Carry-over of several years cannot all be under way in the plan's first week.
    is_undated = "weeks_remaining" in sheet.header.columns and "end_date" not in sheet.details
    if is_undated and _is_year(title):
        return True
    return sum(bool(statuses.VERSION.fullmatch(value)) for value in written) * 2 > len(written)


def _is_year(title: str) -> bool:
    return (REQUIREMENTS.column_for(title) or ("",))[0] == "fiscal_year"


def _ask_version(position: int, values: Values, sheet: Sheet) -> None:
    names = [value or BLANK for value in values]
    only = {
        name: {other: "count" if other == name else "leave_out" for other in names}
        for name in names[-_MOST_QUESTIONS:]
    }
    sheet.log.ask(
        f"The column {quoted(sheet.header.title(position))} holds {listed(map(quoted, names))}. "
        "Which of them counts?",
        sheet.at(position),
        [
            *(sheet.verdicts(f"Only {name}", position, own) for name, own in only.items()),
            sheet.verdicts("All of them", position, dict.fromkeys(names, "count")),
        ],
        blocks=True,
    )


def _either_way(value: str, position: int, sheet: Sheet) -> list[Choice]:
    return [
        sheet.verdicts(label, position, {value or BLANK: verdict})
        for label, verdict in (("They count", "count"), ("Leave them out", "leave_out"))
    ]


def _ask_each(
    asked: list[str], position: int, values: Values, sheet: Sheet, is_fault: bool = True
) -> None:
    for value in asked[:_MOST_QUESTIONS]:
        rows = values[value]
        sheet.log.ask(
            f"{quoted(sheet.header.title(position))} is {quoted(value or BLANK)} in "
            f"{rows_named(row.number for row in rows)}. "
            + ("Do such rows count?" if is_fault else "They were read."),
            sheet.at(position, rows[0]),
            _either_way(value, position, sheet),
            blocks=is_fault,
        )
