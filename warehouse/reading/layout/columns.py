"""What each column holds, by its header and the headings that span it."""

import re
from dataclasses import dataclass, field, replace

from warehouse.reading.formats.grid import Cell, Grid, Row, column_letter, text_of
from warehouse.reading.layout.office_words import TOTAL, is_service
from warehouse.reading.layout.vocabulary import (
    LONGEST,
    YEAR_IN_TEXT,
    Vocabulary,
    YearColumn,
    is_plain_remark,
    split_year,
)
from warehouse.reading.schema import IGNORE, MANUAL_TOTALS, PARTS, TableSchema, label_key
from warehouse.reading.values.dates import is_date
from warehouse.reading.values.numbers import SEVERAL_YEARS, is_span

_PIVOT_VALUES = re.compile(r"sum of .*", re.IGNORECASE)
_YEARS = re.compile(rf"{YEAR_IN_TEXT.pattern}|\b(\w+[ -]|all )(years?|yrs?)\b", re.IGNORECASE)
SERIAL = re.compile(r"[3-7]\d{4}")  # a date that has lost its format
_NO_ROW = Row(0, ())


@dataclass
class Header:
    rows: tuple[Row, ...]  # one, or two where the header is stacked
    banners: tuple[Row, ...]
    titles: dict[int, str] = field(default_factory=dict)  # as written
    candidates: dict[str, list[tuple[int, int]]] = field(default_factory=dict)  # rank, position
    years: dict[int, YearColumn] = field(default_factory=dict)  # and services
    weeks: dict[int, Cell] = field(default_factory=dict)  # the dates over a grid of starts
    totals: dict[int, YearColumn] = field(default_factory=dict)  # columns that add others up
    headings: dict[int, YearColumn] = field(default_factory=dict)  # over a column of no known name

    @property
    def columns(self) -> dict[str, int]:
        return {name: min(found)[1] for name, found in self.candidates.items() if name != IGNORE}

    @property
    def height(self) -> int:
        return len(self.banners) + len(self.rows)

    @property
    def has_years(self) -> bool:
        return any(column.year for column in self.years.values())

    def positions(self, name: str) -> list[int]:
        return [position for _, position in self.candidates.get(name, ())]

    def title(self, position: int) -> str:
        return self.titles.get(position) or column_letter(position)

    def setting_name(self, position: int) -> str:
        """Its title, unless another column has the same."""
        key = label_key(self.titles.get(position, ""))
        is_unique = key and list(map(label_key, self.titles.values())).count(key) == 1
        return self.titles[position] if is_unique else f"column {column_letter(position)}"

    def unread(self) -> dict[int, str]:
        named = {at for name in self.candidates for at in self.positions(name)}
        known = {*named, *self.years, *self.weeks, *self.totals}
        return {at: title for at, title in self.titles.items() if at not in known}

    def missing(self, table: TableSchema, hopeful: bool = False) -> list[str]:
        """If hopeful, a heading is taken to hold for the columns below it."""
        spread = [*self.years.values(), *(self.headings.values() if hopeful else ())]
        have = {*self.candidates, *(table.amounts if spread else ())}
        have |= {column.amount for column in self.years.values() if column.amount}
        have |= {"fiscal_year"} if any(column.year for column in spread) else set()
        have |= {"start_date", "sections"} if self.weeks else set()
        have |= {name for stand_in, name in table.stand_ins.items() if stand_in in have}
        lacking = [name for name in table.required if name not in have]
        if table.amounts and have.isdisjoint(table.amounts):
            lacking.append(" or ".join(table.amounts))
        return lacking


def header_at(grid: Grid, index: int, rows: tuple[Row, ...], words: Vocabulary) -> Header:
    header = Header(rows, grid.rows[:index])
    stacked = len(rows) == 2
    *_, top, above, _ = (_NO_ROW, _NO_ROW, *header.banners[-2:], *rows)
    width = max(len(row.cells) for row in rows)
    near, far = (_spanning(row, width, grid) for row in (above, top))
    dates = {
        at: cell
        for at, cell in rows[-1].filled().items()
        if is_date(cell) or SERIAL.fullmatch(text_of(cell))
    }
    for position in range(width):
        own, upper = (
            text_of(row[position])[:LONGEST] for row in (rows[-1], above if stacked else _NO_ROW)
        )
        if own or upper:
            header.titles[position] = f"{upper} {own}".strip()
            _place(header, position, own, upper, (near[position], far[position]), words)
    if "start_date" in words.table.required and "start_date" not in header.candidates:
        header.weeks = {at: dates[at] for at in header.unread() if at in dates}
        header.weeks = header.weeks if header.candidates.keys() & {"course", "language"} else {}
    for name in {"length_weeks", "weeks_remaining"}.intersection(header.missing(words.table)):
        for position, title in header.unread().items():
            if rank := words.in_other_unit(title, name):
                header.candidates.setdefault(name, []).append((rank, position))
    _settle_years(header, words)
    return header


def _spanning(row: Row, width: int, grid: Grid) -> list[str]:
    """A heading reaches right until the next one, or to the end of its merged cells."""
    headings, heading, last = [], "", width
    for position in range(width):
        if row[position] != "":
            # One that begins over the names is a title, not a heading of the figures.
            heading = text_of(row[position])[:LONGEST] if position else ""
            last = grid.spans.get((row.number, position), width)
        headings.append(heading if position <= last else "")
    return headings


def _place(
    header: Header, position: int, own: str, upper: str, over: tuple[str, str], words: Vocabulary
) -> None:
    """Give one column its meaning, from its own header and the headings that span it."""
    title = header.titles[position]
    above = _heading(over, words)
    spanned = f"{over[0]} {own}".strip() if own else title
    names = (f"column {column_letter(position)}", title, spanned, own) if words.site else ()
    mapped = next(filter(None, map(words.mapped, filter(None, names))), None)
    named = words.column(title) or (words.column(own) if own else None)
    if not named and upper and own:
        named = words.qualified(upper, own.strip("()[]"))
    if own.startswith("(") and words.year(upper) and is_plain_remark(own):
        own, title = "", upper
    year, _ = split_year(own or title)
    amount = mapped if mapped in words.table.amounts else None if mapped else words.amount(own)

    if mapped in PARTS:
        header.years[position] = YearColumn(year or above.year, PARTS[mapped], title)
    elif mapped and not (amount and (year or above.year)):
        header.candidates.setdefault(mapped, []).append((0, position))
    elif dated := YearColumn(year, amount) if mapped and year else words.year(own or title):
        column = YearColumn(dated.year, dated.amount or above.amount, above.service)
        (header.totals if TOTAL.fullmatch(over[0]) else header.years)[position] = column
        header.titles[position] = f"{above.service} {own or upper}".strip()
    elif part := words.service(own or title):
        header.years[position] = YearColumn(
            part.year or above.year, part.amount or above.amount, part.service
        )
        header.titles[position] = spanned if above.year else title
    elif amount and (above.year or above.service or TOTAL.fullmatch(over[0])):
        column = replace(above, amount=amount)
        (header.years if above.year or above.service else header.totals)[position] = column
        header.titles[position] = spanned
    elif words.table.amounts and (total := _total(own or title, above)):
        header.totals[position] = total
    elif named:
        header.candidates.setdefault(named[0], []).append((named[1], position))
    elif above.year or above.amount:
        header.headings[position] = above
        header.titles[position] = spanned if above.year else title


def _total(title: str, above: YearColumn) -> YearColumn | None:
    """'Total', 'FY28 total', 'Total FY28-30' or '3-year total'."""
    year, _ = split_year(title)
    rest, years = _YEARS.subn(" ", title)
    if not TOTAL.fullmatch(rest):
        return None
    is_of_all = (
        "grand" in rest.casefold() or years > 1 or (years and "-" in title) or (years and not year)
    )
    return YearColumn(None if is_of_all else year or above.year, above.amount)


def _heading(over: tuple[str, str], words: Vocabulary) -> YearColumn:
    """What the headings over a column say of it. The nearer has the last word."""
    year, amount, service = None, None, ""
    for text in (text for text in reversed(over) if len(text) > 2 or text.isalpha()):
        said = words.service(text) or words.year(text) or YearColumn(None, words.amount(text))
        year, amount, service = said.year or year, said.amount or amount, said.service or service
    return YearColumn(year, amount, service if is_service(service) else "")


def _settle_years(header: Header, words: Vocabulary) -> None:
    cells = (text_of(c) for row in (*header.banners, *header.rows) for c in row.filled().values())
    pivoted = {words.amount(text) for text in cells if _PIVOT_VALUES.fullmatch(text)} - {None}
    for position, column in list(header.years.items()):
        if len(pivoted) == 1 and not column.amount:
            header.years[position] = replace(column, amount=next(iter(pivoted)))
    if words.table is MANUAL_TOTALS and len({c.year for c in header.years.values()}) < 2:
        # One total under FY28-29 may be that of both years. The plan's own years will tell.
        for position, title in header.titles.items():
            rest = SEVERAL_YEARS.sub("", title)
            mapped = words.mapped(title)
            is_total = words.amount(title if mapped else rest) or not (mapped or label_key(rest))
            if rest != title and is_total and position not in header.positions("instructor_years"):
                rank = 0 if mapped else 3
                header.candidates.setdefault("instructor_years", []).append((rank, position))
                header.years.pop(position, None)
    if "fiscal_year" in header.candidates:
        # With a column that gives each row's year, a year in a header is only a remark.
        for position, column in list(header.years.items()):
            header.years[position] = replace(column, year=None)
            if not column.service:
                del header.years[position]
                own = text_of(header.rows[-1][position])
                if amount := words.amount(own):
                    rank = 0 if words.mapped(own) else 3
                    header.candidates.setdefault(amount, []).append((rank, position))
        for columns in (header.totals, header.headings):
            columns.update({at: replace(column, year=None) for at, column in columns.items()})
    elif header.has_years:
        for amount in words.table.amounts:  # beside the years, such a column is their total
            for _, position in header.candidates.pop(amount, ()):
                header.totals[position] = YearColumn(None, amount)
        written = {at: YEAR_IN_TEXT.search(header.title(at)) for at in header.years}
        spans = [at for at, found in written.items() if found and is_span(found[0])]
        # Beside single years, 'FY28-29' may be two of them together.
        for position in spans if len(spans) < len(header.years) else ():
            if "total" in header.title(position).casefold():
                header.totals[position] = replace(header.years[position], year=None)
            del header.years[position]
    if len(pivoted) == 1 and not header.years:
        # A pivot table with no column field heads its figures 'Total'.
        amount = next(iter(pivoted))
        header.totals.update({at: replace(c, amount=amount) for at, c in header.totals.items()})
