"""Columns that are lacking, that compete for one meaning, or that would be left out unnoticed."""

import re
from collections import defaultdict
from collections.abc import Iterator

from model.faults import Choice, Fault, InputError, refusal
from warehouse.reading.fault_log import listed, quoted
from warehouse.reading.formats.grid import UnreadableCell, column_letter, text_of
from warehouse.reading.layout.columns import Header
from warehouse.reading.layout.header.headers import looks_like_one
from warehouse.reading.layout.office_words import PIVOT_BLANK
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.layout.vocabulary import as_yaml
from warehouse.reading.schema import CARRYOVER, IGNORE, REQUIREMENTS, label_key
from warehouse.reading.values.numbers import figure

_MOST_CHOICES = 50
_SETTLE = "Remove or rename the wrong one, or map it to 'ignore' under 'columns' in the settings."
# Headers of numbers that say nothing about how much is to be taught.
_NO_QUANTITY = re.compile(
    r"(?<![a-z])(line|row|item|date|"
    r"seq|id|code|ref|key|rank|priority|cost|price|rate|room|bldg|building"
    r"|phone|ext|cat|category|level|phase|quarter|qtr|size|percent|pct|page|school|index|uic"
    r"|days?|hours?|hrs|weeks?|wks|months?|length|duration|fy|year|version|rev|revision|team)(?![a-z])"
    r"|^(no|nr|#)\.?$|[%$]",
    re.IGNORECASE,
)
_DEMAND = re.compile(r"(?i)student|seat|quota|sections|classes|instructor|teacher")
_RATIO = re.compile(r"(?i)\b(per|size|cost|rate|max|min|avg|average|id)\b|[%$]")
CLASS_NUMBER = re.compile(
    r"(class|cls|section|sect?|serial|session|iteration|cohort|group|offering)"
    r"(no|nr|nbr|num|number|id|code|name)?"
)


def may_be_demand(title: str) -> bool:
    if _DEMAND.search(title):
        return not _RATIO.search(title)
    return not (_NO_QUANTITY.search(title) or CLASS_NUMBER.fullmatch(label_key(title)))


def require_columns(sheet: Sheet) -> None:
    header, grid, table = sheet.header, sheet.grid, sheet.words.table
    lacking = [name for name in header.missing(table) if not _may_presume(name, sheet)]
    if not lacking:
        return
    if "rowlabels" in map(label_key, map(text_of, header.rows[-1].cells)):
        raise refusal(
            "This is a pivot table in the compact layout: languages, courses and lengths share "
            "one column, 'Row Labels'.",
            "In Excel, click in the pivot table and choose Design > Report Layout > Show in "
            "Tabular Form. Then save it again.",
            grid.at(header.rows[-1].number),
        )
    if not looks_like_one(header):
        needed = listed(Header((), ()).missing(table))
        raise refusal(
            f"No header row was found for the {table.name} table.",
            f"Put a row above the data that names the columns {needed}, or map your own headers "
            "under 'columns' in the settings.",
            grid.place,
        )
    seen = " or ".join(listed(map(quoted, header.titles.values())).rsplit(" and ", 1))
    raise InputError(
        Fault(
            f"The {table.name} table has no column for {name}. Which of its headers is it: {seen}?",
            "Add the column, or map your own header onto it in the settings, as in "
            f"'columns: {{Your header: {name.split()[0]}}}'."
            + " If each row is one section, map the other numbers to 'ignore'."
            * (name == "sections"),
            grid.at(header.rows[0].number),
            tuple(_columns_for(name, sheet)),
        )
        for name in lacking
    )


def _possible_counts(sheet: Sheet) -> list[int]:
    return [
        at for at, title in sheet.unread().items() if sheet.is_numeric(at) and may_be_demand(title)
    ]


def _may_presume(name: str, sheet: Sheet) -> bool:
    """Only where no column could be the one that is lacking."""
    if name not in sheet.words.table.presumed:
        return False
    if name == "sections":
        return not _possible_counts(sheet)
    cells = (text_of(cell) for at in sheet.unread() for cell in sheet.sample(at))
    return not any(re.search(r"(?i)fy ?\d\d|^(19|20)\d\d$", text) for text in cells)


def _columns_for(name: str, sheet: Sheet) -> Iterator[Choice]:
    header = sheet.header
    open_to_it = {**sheet.unread(), **{at: header.title(at) for at in header.totals}}
    stand_ins = [other for other, own in sheet.words.table.stand_ins.items() if own == name]
    for at, title in list(open_to_it.items())[:_MOST_CHOICES]:
        examples = ", ".join(list(dict.fromkeys(map(text_of, sheet.sample(at))))[:3])[:50]
        for target in (*name.split(" or "), *stand_ins):
            which = f", as {target.replace('_', ' ')}" if target != name else ""
            yield sheet.mapping(f"{title} ({examples}){which}", target, at)
    if name == "sections":
        yield sheet.mapping("None: each row is one section", IGNORE, *_possible_counts(sheet))
    if name == "fiscal_year" and name in sheet.words.table.presumed:
        yield sheet.mapping("None: it is the year before the plan", IGNORE, *open_to_it)


def check_columns(sheet: Sheet) -> None:
    header, table = sheet.header, sheet.words.table
    _check_rivals(sheet)
    unread = sheet.unread()
    for position, title in unread.items():
        _check_unread(position, title, sheet)
    if unread and "course" in table.optional and "course" not in header.candidates:
        sheet.log.warn(
            "There is no course column, so courses are named by their length. "
            f"Not read: {listed(map(quoted, unread.values()))}.",
            "If one of those names the course, map it under 'columns' in the settings.",
            sheet.grid.at(header.rows[-1].number),
            (*_columns_for("course", sheet), sheet.mapping("None of them", IGNORE, *unread)),
        )
    if table is CARRYOVER and "weeks_remaining" in header.candidates:
        rank, position = min(header.candidates["weeks_remaining"])
        if rank == 4 and "end_date" in header.candidates:
            del header.candidates["weeks_remaining"]
        elif rank == 4 and unread:
            sheet.log.fault(
                f"{quoted(header.title(position))} could be the weeks that remain or the "
                "course's whole length.",
                "Head the weeks that remain 'weeks_remaining', or map their header under "
                "'columns' in the settings.",
                sheet.at(position),
                (
                    sheet.mapping("It is the weeks that remain", "weeks_remaining", position),
                    sheet.mapping("It is the whole length", IGNORE, position),
                ),
            )
    for stand_in, name in table.stand_ins.items():
        if name in header.candidates:
            sheet.uses |= dict.fromkeys(header.positions(stand_in), "")
            header.candidates.pop(stand_in, None)
    read = {*header.columns.values(), *sheet.counts}
    for position in sorted(read & sheet.grid.hidden_columns):
        sheet.log.warn(
            f"The column {quoted(header.title(position))} is hidden, but was read.",
            "If it should not count, delete it, or map it to 'ignore' under 'columns' in the "
            "settings.",
            sheet.at(position),
            [sheet.mapping("Leave it out", IGNORE, position)],
        )


def _check_rivals(sheet: Sheet) -> None:
    header = sheet.header
    rivals: dict[str, list[tuple[int, int]]] = defaultdict(list, header.candidates)
    for position, dated in header.years.items():
        words = (f"FY{dated.year}" if dated.year else "", dated.service, dated.amount)
        rivals[" ".join(filter(None, words))].append((0, position))
    unneeded = [s for s, name in sheet.words.table.stand_ins.items() if name in header.candidates]
    for name, found in rivals.items():
        if len(found) == 1 or name in (IGNORE, "service", *unneeded):
            continue
        (rank, chosen), (next_rank, _), *_ = sorted(found)
        named = {at: f"{column_letter(at)} ({quoted(header.title(at))})" for _, at in found}
        choices = [
            sheet.mapping(f"Column {label}", IGNORE, *(named.keys() - {at}))
            for at, label in list(named.items())[:8]
        ]
        message = f"Columns {listed(named.values())} could each be the {name}."
        if rank == next_rank:
            sheet.log.fault(message, _SETTLE, sheet.at(chosen), choices)
        elif rank:
            message += f" {column_letter(chosen)} was read."
            sheet.log.warn(message, _SETTLE, sheet.at(chosen), choices)


def _check_unread(position: int, title: str, sheet: Sheet) -> None:
    header, table = sheet.header, sheet.words.table
    cell = header.rows[-1][position]
    ignore = sheet.mapping("Leave it out", IGNORE, position)
    spread = header.has_years or header.weeks
    has_figures = sheet.is_numeric(position) and any(map(figure, sheet.sample(position)))
    if spread and isinstance(cell, UnreadableCell):
        place = sheet.grid.at(header.rows[-1].number, column_letter(position))
        sheet.log.fault(cell.message, cell.remedy, place)
    elif header.weeks and has_figures and not re.search("(?i)total|sum", title):
        if may_be_demand(title) or re.search(r"\d", title):
            sheet.log.fault(
                f"The header {quoted(title)} is not a date, but there are figures under it.",
                "Write the week's date, or map the header to 'ignore' under 'columns' in the "
                "settings.",
                sheet.at(position),
                [ignore],
            )
    elif header.has_years and (re.search(r"\d\d", title) or (cell == PIVOT_BLANK and has_figures)):
        sheet.log.fault(
            f"The header {quoted(title)} is not clearly one fiscal year.",
            "Write the year alone, such as FY2028, or map the header to 'ignore' under "
            "'columns' in the settings.",
            sheet.at(position),
            [
                ignore,
                *(sheet.mapping(f"It is that year's {a}", a, position) for a in table.amounts),
            ],
        )
    elif has_figures and table.amounts and may_be_demand(title):
        amount = next((a for a in table.amounts if a in header.candidates), None)
        choices = [ignore]
        if amount:
            choices.append(sheet.mapping(f"Read it as the {amount} instead", amount, position))
        if amount and table is REQUIREMENTS:
            both = position, header.columns[amount]
            choices.append(sheet.mapping(f"Add it to the {amount}", f"{amount}_part", *both))
        sheet.log.warn(
            f"The column {quoted(title)} holds figures, and was not read.",
            "If they count, add them to the others. If not, put "
            f"'columns: {{{as_yaml(title)}: ignore}}' in the settings.",
            sheet.at(position),
            choices,
        )
