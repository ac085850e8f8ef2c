"""Columns that are lacking, and headers that cannot be read."""

import re
from collections.abc import Iterator
from datetime import date

from model.faults import Choice, Fault, InputError, Place, refusal
from warehouse.reading.fault_log import as_yaml, listed, quoted
from warehouse.reading.formats.grid import UnreadableCell, column_letter, name_of, text_of
from warehouse.reading.layout.columns import Header
from warehouse.reading.layout.excluded.statuses import STATUS_HEADER, is_flag
from warehouse.reading.layout.header.headers import looks_like_one
from warehouse.reading.layout.office_words import is_class_number, is_service
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.layout.vocabulary import YEAR_IN_TEXT
from warehouse.reading.schema import (
    BEGINNINGS,
    IGNORE,
    MANUAL_TOTALS,
    STAFF,
    TableSchema,
    label_key,
)

_MOST_CHOICES = 50
_COUNTED_BY_ROW = ("sections", "instructors", "students or sections")
_TIMES = ("start_date", "end_date", "length_weeks", "weeks_done")
_ONE_EACH = ("section", "student", "instructor")
_ROW_MEANINGS = {
    "section": "Each row is one section",
    "class": "Each row is a class, with the sections that its students need",
    "part": "Rows that are alike add up, such as each service's seats",
    "student": "Each row is one student",
    "instructor": "Each row is one instructor",
}
# Headers of numbers that say nothing about how much is to be taught.
_NO_QUANTITY = re.compile(
    r"(?<![a-z])(line|row|item|date|"
    r"seq|id|code|ref|key|rank|priority|cost|price|rate|(class)?room|bldg|building|floor"
    r"|phone|ext|cat|category|level|phase|quarter|qtr|size|percent|pct|page|school|index|uic"
    r"|days?|hours?|hrs|weeks?|wks|months?|length|duration|fy|year|version|rev|revision|team)(?![a-z])"
    r"|semester|\bpara\b|(\b(no|nr)|#)\.?$|[%$]",
    re.IGNORECASE,
)
_DEMAND = re.compile(r"(?i)student|seat|quota|sections|classes|instructor|teacher")
_MONEY = re.compile(r"(?i)[$]|dollars|\b(usd|costs?|salar\w+|wages)\b")
_NO_COURSE = re.compile(rf"{STATUS_HEADER.pattern}|note|remark|comment|room|service|school|total")
_RATIO = re.compile(r"(?i)\b(per|size|cost|rate|max|min|avg|average|id)\b|[%$]")


def row_choices(table: TableSchema, *only: str) -> list[Choice]:
    meanings = only or table.row_meanings
    return [Choice(_ROW_MEANINGS[each], {"rows": {table.name: each}}) for each in meanings]


def year_choices(years: range, heading: str) -> list[Choice]:
    return [Choice(f"It is all FY{year}", {"years": {heading: year}}) for year in years]


def leaving_out(place: Place) -> Choice:
    return Choice("Do not read this table", {"sources": {name_of(place): "leave_out"}})


def may_be_demand(title: str) -> bool:
    if _DEMAND.search(title):
        return not _RATIO.search(title)
    return not (_NO_QUANTITY.search(title) or is_class_number(title))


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
            f"'columns: {{Your header: {name.split()[0]}}}'.{_other_way(name, sheet)}",
            grid.at(header.rows[0].number),
            tuple(_columns_for(name, sheet)),
        )
        for name in lacking
    )


def _other_way(name: str, sheet: Sheet) -> str:
    table, amount = sheet.words.table, name.split()[0]
    if name == "fiscal_year":
        return f" If it is all one year, put 'years: {{{as_yaml(sheet.name)}: 2028}}'."
    if f"{amount}_part" not in table.parts:
        return ""
    return f" Map each of several that add up to '{amount}_part', or say what a row is in 'rows'."


def _possible(name: str, sheet: Sheet) -> list[int]:
    """The unread columns that could be the one that is lacking."""
    unread = {at: t for at, t in sheet.unread().items() if at not in sheet.details.values()}
    numeric = [at for at in unread if sheet.sample(at) and sheet.is_numeric(at)]
    dated = [at for at in unread if sheet.holds_dates(at)]
    if name == "fiscal_year":
        texts = ((at, text_of(cell)) for at in unread for cell in sheet.sample(at))
        years = (at for at, text in texts if at not in dated and YEAR_IN_TEXT.fullmatch(text))
        return list(dict.fromkeys(years))
    if name == "course":
        others = (at for at, t in unread.items() if not (is_flag(t) or _NO_COURSE.search(t)))
        return [
            at for at in others if at not in dated + numeric and not is_class_number(unread[at])
        ]
    if name == "weeks_remaining":
        return dated + [
            at for at in numeric if not (is_service(t := unread[at]) or _DEMAND.search(t))
        ]
    if name == "start_date":
        return dated
    return [at for at in numeric if may_be_demand(unread[at])]


def _has_another_way(name: str, sheet: Sheet) -> bool:
    details = sheet.details.keys()
    if name == "weeks_remaining":
        return not details.isdisjoint(BEGINNINGS)
    if name == "start_date":
        return "end_date" in details
    return name in sheet.words.table.presumed and (name != "instructors" or "person" in details)


def _may_presume(name: str, sheet: Sheet) -> bool:
    """Only where no column could be the one that is lacking."""
    if name in _COUNTED_BY_ROW and sheet.stated_meaning in _ONE_EACH:
        return True
    if name not in sheet.words.table.presumed or not _has_another_way(name, sheet):
        return False
    is_given = name == "weeks_remaining" and "length_weeks" in sheet.details
    return is_given or not _possible(name, sheet)


def _columns_for(name: str, sheet: Sheet) -> Iterator[Choice]:
    header = sheet.header
    open_to_it = {**sheet.unread(), **{at: header.title(at) for at in header.totals}}
    table, possible = sheet.words.table, _possible(name, sheet)
    targets = [*name.split(" or "), *(t for t, own in table.stand_ins.items() if own == name)]
    if name in ("weeks_remaining", "start_date"):  # or what it can be worked out from
        targets += [each for each in table.details if each in _TIMES]
    for amount in targets:
        if len(possible) > 1 and f"{amount}_part" in table.parts:
            label = f"Add up {listed(map(header.title, possible))}, as {amount.replace('_', ' ')}"
            yield sheet.mapping(label, f"{amount}_part", *possible)
    for at, title in sorted(open_to_it.items(), key=lambda each: each[0] not in possible)[
        :_MOST_CHOICES
    ]:
        examples = ", ".join(list(dict.fromkeys(map(text_of, sheet.sample(at))))[:3])[:50]
        for target in targets:
            which = f", as {target.replace('_', ' ')}" if target != name else ""
            yield sheet.mapping(f"{title} ({examples}){which}", target, at)
    if name in _COUNTED_BY_ROW:
        yield from row_choices(table, *(each for each in table.row_meanings if each in _ONE_EACH))
    elif possible and name in table.presumed and _has_another_way(name, sheet):
        yield sheet.mapping("None of them: work it out", IGNORE, *possible)
    elif name == "fiscal_year":
        yield from year_choices(range(date.today().year - 1, date.today().year + 4), sheet.heading)


def check_columns(sheet: Sheet) -> None:
    header, table = sheet.header, sheet.words.table
    unread = sheet.unread()
    for position in unread if header.has_years or header.weeks else ():
        if isinstance(cell := header.rows[-1][position], UnreadableCell):
            place = sheet.grid.at(header.rows[-1].number, column_letter(position))
            sheet.log.fault(cell.message, cell.remedy, place)
            sheet.uses[position] = ""
    if unread and "course" in table.optional and "course" not in header.candidates:
        sheet.log.ask(
            "There is no course column, so courses are named by their length. "
            f"Not read: {listed(map(quoted, unread.values()))}.",
            sheet.grid.at(header.rows[-1].number),
            (*_columns_for("course", sheet), sheet.mapping("None of them", IGNORE, *unread)),
        )
    money = _MONEY.search(sheet.title)
    if table in (STAFF, MANUAL_TOTALS) and money and not _DEMAND.search(sheet.title):
        message = f"The title says {quoted(money[0])}, and the figures were read as people."
        sheet.log.ask(message, sheet.grid.place, [leaving_out(sheet.grid.place)])
    read = {*header.columns.values(), *sheet.counts}
    for position in sorted(read & sheet.grid.hidden_columns):
        sheet.log.ask(
            f"The column {quoted(header.title(position))} is hidden, but was read.",
            sheet.at(position),
            [sheet.mapping("Leave it out", IGNORE, position)],
        )
