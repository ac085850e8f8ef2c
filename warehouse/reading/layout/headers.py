"""Finding a table's header below any banners, and what each column holds."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from model.faults import Fault, InputError, refusal
from warehouse.reading import file_limits
from warehouse.reading.fault_log import Report, listed, quoted
from warehouse.reading.formats.grid import Broken, Cell, Grid, Row, column_letter, text_of
from warehouse.reading.schema import CARRYOVER, IGNORE, Table, label_key
from warehouse.reading.values.numbers import year_in

_YEAR_IN_HEADER = re.compile(
    r"(?:f\.?y\.?|fiscal[ _]?year)[ _'\u2019-]*(?:\d{4}|\d{2})(?!\d)|(?<!\d)(?:19|2\d)\d\d(?!\d)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class YearColumn:
    year: int
    amount: str | None  # None if the column's own header does not say


@dataclass(frozen=True)
class Vocabulary:
    """What headers mean in one table, at one site."""

    table: Table
    site: Mapping[str, str]

    def column(self, header: str) -> tuple[str, int] | None:
        mapped = self.site.get(label_key(header) or header)
        if mapped is not None and mapped in (*self.table.columns, IGNORE):
            return mapped, 0
        return self.table.column_for(header)

    def amount(self, header: str) -> str | None:
        named = self.column(header)
        return named[0] if named and named[0] in self.table.amounts else None

    def year(self, header: str) -> YearColumn | None:
        if not self.table.amounts:
            return None
        if year := year_in(header):
            return YearColumn(year, None)
        found = _YEAR_IN_HEADER.search(header)
        if not found or not (year := year_in(found[0])):
            return None
        rest = header.replace(found[0], " ", 1)
        amount = self.amount(rest)
        return YearColumn(year, amount) if amount or not label_key(rest) else None

    def knows(self, cell: Cell) -> bool:
        text = text_of(cell)
        return bool(text and (self.column(text) or (len(text) > 2 and self.year(text))))


@dataclass
class Header:
    rows: tuple[Row, ...]  # one, or two where the header is stacked
    banners: tuple[Row, ...]
    titles: dict[int, str] = field(default_factory=dict)  # as written
    candidates: dict[str, list[tuple[int, int]]] = field(default_factory=dict)  # rank, position
    years: dict[int, YearColumn] = field(default_factory=dict)

    @property
    def columns(self) -> dict[str, int]:
        return {name: min(found)[1] for name, found in self.candidates.items() if name != IGNORE}

    def positions(self, name: str) -> list[int]:
        return [position for _, position in self.candidates.get(name, ())]

    def title(self, position: int) -> str:
        return self.titles.get(position) or column_letter(position)

    def missing(self, table: Table) -> list[str]:
        have = {*self.candidates, *(("fiscal_year", *table.amounts) if self.years else ())}
        lacking = [name for name in table.required if name not in have]
        if table.amounts and have.isdisjoint(table.amounts):
            lacking.append(" or ".join(table.amounts))
        return lacking


def find_header(grid: Grid, words: Vocabulary) -> Header:
    """The first row, or stacked pair of rows, that names every required column."""
    tried = []
    for index, row in enumerate(grid.rows[: file_limits.MAX_BANNER_ROWS + 1]):
        options = [_header(grid.rows[:index], (row,), words)]
        below = grid.rows[index + 1 : index + 2]
        if below and _continues(options[0], below[0], words):
            options.insert(0, _header(grid.rows[:index], (row, *below), words))
        for header in options:
            if not header.missing(words.table):
                return header
            tried.append(header)
    raise _lacking(min(tried, key=lambda each: len(each.missing(words.table))), grid, words.table)


def _continues(upper: Header, row: Row, words: Vocabulary) -> bool:
    """Whether a row is the lower half of a header, and not the first row of data."""
    if not upper.candidates or any(row[at] != "" for at in upper.positions("language")):
        return False
    cells = row.filled().values()
    unknown = [text_of(cell) for cell in cells if not words.knows(cell)]
    if any(re.search(r"\d", text) for text in unknown):
        return False
    return len(unknown) * 2 <= len(cells) or all(text.startswith("(") for text in unknown)


def _header(banners: tuple[Row, ...], rows: tuple[Row, ...], words: Vocabulary) -> Header:
    header = Header(rows, banners)
    stacked = len(rows) == 2
    above = rows[0] if stacked else banners[-1] if banners else Row(0, ())
    spanning = ""  # a heading above reaches right until the next one
    for position in range(max(len(row.cells) for row in rows)):
        own, upper = text_of(rows[-1][position]), text_of(above[position])
        spanning = upper or spanning
        readings = [f"{upper} {own}".strip(), own] if stacked else [own]
        # "Length" above "(months)" must not be read as "Length".
        if stacked and not own.startswith("("):
            readings.append(upper)
        if not readings[0]:
            continue
        header.titles[position] = readings[0]
        named = next(filter(None, map(words.column, filter(None, readings))), None)
        dated = words.year(own or readings[0])
        if dated and not (named and named[1] == 0 and words.column(own)):
            # A heading that begins over the names is a title, not a heading of the years.
            over_years = spanning != text_of(above[0]) or position == 0
            amount = dated.amount or (words.amount(spanning) if over_years else None)
            header.years[position] = YearColumn(dated.year, amount)
            header.titles[position] = own or upper
        elif (over := words.year(spanning)) and words.amount(own) and spanning != above[0]:
            header.years[position] = YearColumn(over.year, words.amount(own))
            header.titles[position] = f"{spanning} {own}"
        elif named:
            header.candidates.setdefault(named[0], []).append((named[1], position))
    if "fiscal_year" in header.candidates:
        _drop_year_columns(header, words)
    elif header.years:
        for amount in words.table.amounts:  # beside the years, such a column is their total
            header.candidates.pop(amount, None)
    return header


def _drop_year_columns(header: Header, words: Vocabulary) -> None:
    """With a column that gives each row's year, a year in a header is only a remark."""
    for position in header.years:
        if amount := words.amount(text_of(header.rows[-1][position])):
            header.candidates.setdefault(amount, []).append((3, position))
    header.years.clear()


def _lacking(best: Header, grid: Grid, table: Table) -> InputError:
    if not best.candidates:
        needed = listed(Header((), ()).missing(table))
        return refusal(
            f"No header row was found for the {table.name} table.",
            f"Put a row above the data that names the columns {needed}, or map your own headers "
            "under 'columns' in the settings.",
            grid.place,
        )
    seen = listed(map(quoted, best.titles.values()))
    return InputError(
        Fault(
            f"The {table.name} table has no column for {name}. Its headers are {seen}.",
            "Add the column, or map your own header onto it in the settings, as in "
            f"'columns: {{Your header: {name.split()[0]}}}'.",
            grid.at(best.rows[0].number),
        )
        for name in best.missing(table)
    )


def check_header(header: Header, grid: Grid, table: Table, report: Report) -> None:
    """Report columns that compete for one meaning, or that would be left out unnoticed."""
    row = header.rows[-1].number
    settle = (
        "Remove or rename the wrong one, or map it to 'ignore' under 'columns' in the settings."
    )
    rivals: dict[str, list[tuple[int, int]]] = defaultdict(list, header.candidates)
    for position, dated in header.years.items():
        rivals[f"FY{dated.year} {dated.amount or ''}".strip()].append((0, position))
    for name, found in rivals.items():
        if len(found) == 1 or name in (IGNORE, "service"):
            continue
        (rank, chosen), (next_rank, _), *_ = sorted(found)
        both = listed(f"{column_letter(at)} ({quoted(header.title(at))})" for _, at in found)
        place = grid.at(row, header.title(chosen))
        if rank == next_rank:
            report.fault(f"Columns {both} could each be the {name}.", settle, place)
        elif rank:
            message = f"Columns {both} could each be the {name}. {column_letter(chosen)} was read."
            report.warn(message, settle, place)

    known = {*header.years, *(at for name in header.candidates for at in header.positions(name))}
    unread = {at: title for at, title in header.titles.items() if at not in known}
    for position, title in unread.items():
        cell = header.rows[-1][position]
        if header.years and isinstance(cell, Broken):
            report.fault(cell.message, cell.remedy, grid.at(row, column_letter(position)))
        elif header.years and re.search(r"\d\d", title) and "total" not in title.casefold():
            report.fault(
                f"The header {quoted(title)} is not clearly one fiscal year.",
                "Write the year alone, such as FY2028, or map the header to 'ignore' under "
                "'columns' in the settings.",
                grid.at(row, title),
            )
    if unread and "course" in table.optional and "course" not in header.candidates:
        report.warn(
            "There is no course column, so courses are named by their length. "
            f"Not read: {listed(map(quoted, unread.values()))}.",
            "If one of those names the course, map it under 'columns' in the settings.",
            grid.at(row),
        )
    if table is CARRYOVER and unread:
        rank, position = min(header.candidates["weeks_remaining"])
        if rank == 4:
            report.fault(
                f"{quoted(header.title(position))} could be the weeks that remain or the "
                "course's whole length.",
                "Head the weeks that remain 'weeks_remaining', or map their header under "
                "'columns' in the settings.",
                grid.at(row, header.title(position)),
            )
