"""One file or sheet while it is being read."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from zlib import crc32

from model.faults import Choice, Place
from model.names import lookup
from model.settings import Settings
from warehouse.reading.fault_log import FaultLog
from warehouse.reading.formats.grid import Cell, Grid, Row, name_of, text_of
from warehouse.reading.layout.account import TableAccount
from warehouse.reading.layout.columns import Header
from warehouse.reading.layout.vocabulary import LONGEST, Vocabulary, split_year
from warehouse.reading.schema import COUNTS, standing_of
from warehouse.reading.values.dates import as_of_in, first_and_last, is_date, lacks_its_year
from warehouse.reading.values.numbers import decimal_mark, figure

# The columns that tell one row from another.
KEYS = ("language", "course", "fiscal_year", "service", "start_date", "length_weeks")
_SAMPLE = 200  # rows, by which to judge what a column holds

Line = tuple[Row, dict[str, Cell]]  # a row of data, and its cells by what they are


@dataclass
class Sheet:
    grid: Grid
    header: Header
    words: Vocabulary
    settings: Settings
    log: FaultLog
    account: TableAccount = field(default_factory=TableAccount)
    uses: dict[int, str] = field(default_factory=dict)  # of the columns that only qualify others
    # Each column that should equal the sum of others, with the sets of columns that it may sum.
    sums: dict[int, list[list[int]]] = field(default_factory=dict)
    details: dict[str, int] = field(default_factory=dict)  # the columns that say more of a row
    # Rows that do not count, by number: the column of the latest date, and what it says instead.
    undated: dict[int, tuple[int, str]] = field(default_factory=dict)
    to_come: list[Line] = field(default_factory=list)  # among actual starts
    numbered: list[int] = field(default_factory=list)  # those that number its class

    @property
    def below_header(self) -> tuple[Row, ...]:
        return self.grid.rows[self.header.height :]

    def keep_below_header(self, rows: Iterable[Row]) -> None:
        self.grid = replace(self.grid, rows=(*self.grid.rows[: self.header.height], *rows))

    @property
    def title(self) -> str:
        return " | ".join(row.text[:LONGEST] for row in self.header.banners)

    @cached_property
    def heading(self) -> str:
        """With a mark of its rows, so that a year once chosen does not hold for the next report."""
        text = "".join(row.text for row in self.account.rows)
        return f"{self.name[:190]} ({crc32(text.encode(errors='replace')) % 10_000:04})"

    @property
    def stated_year(self) -> int | None:
        years = self.settings.years
        return (lookup(self.heading, years) or lookup(self.name, years)) if years else None

    @cached_property
    def as_of(self) -> str | None:
        """The day of the report, from a header, the title, the foot or the source's name."""
        name = self.grid.place.file.rpartition(".")[0]
        read = map(self.header.title, self.header.columns.values())
        foot = (row.text[:LONGEST] for row in self.below_header[-3:] if len(row.filled()) == 1)
        return next(
            filter(None, map(as_of_in, (*read, self.title, *foot, self.grid.place.sheet, name))),
            None,
        )

    @property
    def counts(self) -> list[int]:
        """The columns whose figures can be added up."""
        named = [at for name, at in self.header.columns.items() if name in COUNTS]
        return sorted({*named, *self.header.years, *self.header.weeks})

    @cached_property
    def mark(self) -> str | None:
        columns = self.header.columns
        lengths = [columns[name] for name in ("length_weeks", "weeks_remaining") if name in columns]
        numeric = [*self.counts, *lengths]
        cells = {row[at] for row in self.below_header for at in numeric}
        return decimal_mark(cells, self.grid.delimiter)

    @property
    def name(self) -> str:
        return name_of(self.grid.place)

    @property
    def sampled_rows(self) -> tuple[Row, ...]:
        """Without the notes and headings that stand alone in the first column."""
        rows = self.grid.rows[self.header.height : self.header.height + _SAMPLE]
        return tuple(row for row in rows if any(row.cells[1:]) or figure(row[0]) is not None)

    @property
    def stated_meaning(self) -> str:
        """What the settings say that a row is."""
        table = self.words.table
        stated = (said for name, said in self.settings.rows.items() if name == table.name)
        return next((said for said in stated if said in table.row_meanings), "")

    @property
    def is_roster(self) -> bool:
        return "person" in self.details or self.stated_meaning == "instructor"

    def standing(self, position: int) -> str:
        return standing_of(split_year(self.header.title(position))[1])[0]

    def unread(self) -> dict[int, str]:
        return {at: title for at, title in self.header.unread().items() if at not in self.uses}

    def sample(self, position: int) -> list[Cell]:
        title = self.header.rows[-1][position]
        cells = (row[position] for row in self.sampled_rows)
        return [cell for cell in cells if cell not in ("", title)]

    def is_numeric(self, position: int) -> bool:
        cells = self.sample(position)
        return sum(figure(cell) is not None for cell in cells) * 2 > len(cells)

    def holds_dates(self, position: int) -> bool:
        """Any at all: a column of revisions may be mostly words such as 'no change'."""
        texts = set(map(text_of, self.sample(position)))
        return any(is_date(t) or lacks_its_year(t) or first_and_last(t) for t in texts)

    def holds_figures(self, position: int) -> bool:
        """Words such as 'n/a' may stand among them, but no codes such as A12."""
        others = (text_of(cell) for cell in self.sample(position) if figure(cell) is None)
        is_mixed = not self.is_numeric(position) and any(re.search(r"\d", text) for text in others)
        return any(self.figures(position)) and not is_mixed

    def figures(self, position: int) -> list[float]:
        return [figure(row[position], self.mark) or 0 for row in self.sampled_rows]

    def at(self, position: int, row: Row | None = None) -> Place:
        """A cell, or with no row a column's header."""
        return self.grid.at((row or self.header.rows[-1]).number, self.header.title(position))

    def key(self, position: int) -> str:
        return self.words.key(self.header.setting_name(position))

    def mapping(self, label: str, target: str, *positions: int) -> Choice:
        return Choice(label, {"columns": {self.key(position): target for position in positions}})

    def verdicts(self, label: str, position: int, by_value: dict[str, str]) -> Choice:
        return Choice(label, {"row_values": {self.key(position): by_value}})
