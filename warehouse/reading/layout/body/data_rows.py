"""Telling a table's data from the totals, notes and repeated headers among it."""

import re
from collections.abc import Iterator, Mapping
from typing import Literal

from model.names import name_key
from warehouse.reading.fault_log import FaultLog, quoted, rows_named
from warehouse.reading.formats.grid import Cell, Grid, Row, UnreadableCell, column_letter, text_of
from warehouse.reading.layout.account import TableAccount
from warehouse.reading.layout.body.fill_down import FillDown
from warehouse.reading.layout.columns import Header
from warehouse.reading.layout.office_words import MARKING, PIVOT_BLANK, TOTAL, TOTAL_OF, is_language
from warehouse.reading.layout.vocabulary import Vocabulary
from warehouse.reading.schema import label_key

_HINT_OF_TOTAL = re.compile("total|sum|overall|all ", re.IGNORECASE)
_EVERYTHING = re.compile(r"all( languages| courses)?|students|sections|(fy ?)?\d+", re.IGNORECASE)
_RULE = re.compile(r"[-=_*+: \u2500-\u257f]+")
_NOTE = re.compile(
    r"[#*\u2020\u2021\u00b9\u00b2\u00b3]|[(\[]\w[)\]] "
    r"|(notes?|source|page|printed|generated|prepared|end of|run date|as of)\b",
    re.IGNORECASE,
)
_OF_A_DIVISION = re.compile(
    r"(?i)([\w&'-]+ ){0,4}(school|department|division|directorate|campus)( [\w&'-]+){0,4}:?"
)
_NOTHING = ("", "0", "-", "#ERROR", PIVOT_BLANK)  # what a formula shows on a row with no data
_OTHER_DELIMITER = re.compile(r"[;,|]\d[^;,|]*[;,|] ?[\d.]|[;|] ?\d|( [\d.]+){2}$")


class Body:
    """The rows of data, each with the names that it leaves to the rows above filled in."""

    def __init__(
        self,
        grid: Grid,
        header: Header,
        words: Vocabulary,
        log: FaultLog,
        account: TableAccount | None = None,
        details: Mapping[str, int] | None = None,
    ) -> None:
        self._grid, self._header, self._words, self._log = grid, header, words, log
        self._columns = header.columns
        self._language = self._columns["language"]
        self._fill = FillDown(grid, header, words.table)
        self._read = {*self._columns.values(), *header.years, *header.weeks}
        # Below a language's heading, a person's name or a class's start may be all of a row.
        self._telling = self._read | {at for at in (details or {}).values() if at}
        self._account = account or TableAccount()
        self.headings = self._fill.headings
        self.totals: list[Row] = []  # those that a label calls so
        self._width = max(len(each.cells) for each in header.rows)
        # Columns past the file's own hold what a heading or the sheet's name gave.
        self._supplied = min((at for at in self._read if at not in header.titles), default=None)
        self._heading: Row | None = None

    def rows(self) -> Iterator[tuple[Row, dict[str, Cell]]]:
        above = (*self._header.banners, *self._header.rows)
        titled = {*self._header.titles, *self._columns.values()}
        # A language above the header heads the first group, and may come again on a later page.
        opening = [row for row in self._header.banners[-1:] if self._is_language_line(row)]
        self._heading = opening[0] if opening else None
        repeats = {self._shape(row) for row in above if row not in opening}
        first_cells = {shape[0] for shape in repeats}
        hidden = []
        untitled: dict[int, int] = {}
        for row in self._grid.rows[len(above) :]:
            filled = row.filled()
            at, first = next(iter(filled.items()))
            if (at, name_key(text_of(first))) in first_cells and self._shape(row) in repeats:
                self._drop_page_heading()
                self._account.put_aside(row, "heading", "it repeats the top of the table")
                continue
            if self._is_total(row, filled):
                self.totals.append(row)
                continue
            if self._is_aside(row, filled) or self._is_askew(row):
                continue
            for position in filled.keys() - titled:
                untitled.setdefault(position, row.number)
            if row.hidden:
                hidden.append(row.number)
            yield row, self._fill.completed(row, self._heading)
            if self._heading and self._heading in self.headings[-1:]:
                self._account.put_aside(self._heading, "heading")
                self._heading = None
            self._drop_heading()
        self._drop_heading()
        if hidden:
            self._log.warn(
                f"Hidden rows were read like the others: {rows_named(hidden)}.",
                "Delete them if they should not count.",
                self._grid.at(hidden[0]),
            )
        for position, number in untitled.items():
            self._log.warn(
                "This column has no header, so it was not read.",
                "Give it a header if the plan needs it.",
                self._grid.at(number, column_letter(position)),
            )

    def _is_language_line(self, row: Row) -> bool:
        below = self._grid.rows[self._header.height : self._header.height + 1]
        is_needed = bool(below) and below[0][self._language] == ""
        return is_needed and list(row.filled()) == [self._language] and is_language(row.text)

    @staticmethod
    def _shape(row: Row) -> tuple[tuple[int, str], ...]:
        return tuple((at, name_key(text_of(cell))) for at, cell in row.filled().items())

    def _is_total(self, row: Row, filled: dict[int, Cell]) -> bool:
        for position, cell in filled.items():
            if not isinstance(cell, str) or not _HINT_OF_TOTAL.search(cell):
                continue
            bare, of = TOTAL.fullmatch(cell), TOTAL_OF.fullmatch(cell[:200])
            if bare and not re.search("(?i)total|sum", cell) and self._has_length_or_date(row):
                continue  # 'All courses', with a length of its own
            if position == self._columns.get("course"):
                is_total = bool(bare or (of and self._is_total_of_courses(of, row)))
            elif position in self._read and position != self._columns.get("service"):
                is_total = bool(bare or of)
            else:
                is_total = bool(bare or of) and self._is_total_of_services(row, bool(bare))
            if is_total:
                self._fill.close_group(position)
                return True
        return False

    def _has_length_or_date(self, row: Row) -> bool:
        own = (
            self._columns.get(name) for name in ("start_date", "weeks_remaining", "length_weeks")
        )
        return next((row[at] != "" for at in own if at is not None), False)

    def _is_total_of_courses(self, of: re.Match[str], row: Row) -> bool:
        """'German total' is a total. 'Total Immersion' is a course, as 'Total German' may be."""
        if of["after"] is not None and self._has_length_or_date(row):
            return False
        subject = (of["after"] or of["before"] or "").strip(" :-()")
        known = name_key(subject) in (*self._fill.names, name_key(text_of(row[self._language])))
        return known or bool(_EVERYTHING.fullmatch(subject))

    def _is_total_of_services(self, row: Row, is_bare: bool) -> bool:
        """A complete row of requirements is judged later, beside the rows that it may sum."""
        needed = (self._columns.get(name) for name in self._words.table.required)
        if not is_bare:  # 'Army total' stands to the left of any names, and a remark to the right
            first = text_of(next(iter(row.filled().values())))
            is_named = row[self._columns.get("course", self._language)] != ""
            has_label = bool(TOTAL_OF.fullmatch(first[:200]))
            return has_label and not is_named and not self._has_length_or_date(row)
        if any(at is not None and row[at] == "" for at in needed):
            return True
        if "service" in self._words.table.columns:
            return False
        self._pass_over(row, "total")
        return True

    def _is_aside(self, row: Row, filled: dict[int, Cell]) -> bool:
        position, first = next(iter(filled.items()))
        text = text_of(first)
        if (
            isinstance(first, UnreadableCell)
            and position in self._read
            and not self._is_empty(filled)
        ):
            return False
        if _RULE.fullmatch(text) and all(_RULE.fullmatch(text_of(c)) for c in filled.values()):
            self._account.put_aside(row, "heading", "it is a ruled line")
            return True
        if position not in self._read and all(
            (row.number, at) in self._grid.merged for at in self._read
        ):
            return False  # such as a second section, beside cells merged with the first one's
        if (text in _NOTHING or position not in self._read) and self._is_empty(filled):
            self._account.put_aside(row, "empty row")
            return True
        if len(filled) <= 2 and self._is_furniture(filled):
            self._account.put_aside(row, "heading")
            return True
        if len(filled) == 1 and position in (0, self._language) and isinstance(first, str):
            if _OTHER_DELIMITER.search(text) and not _NOTE.match(text):
                self._log.fault(
                    f"The row {quoted(text)} is not divided into cells like the header.",
                    "Separate its cells in the same way as the other rows'.",
                    self._grid.at(row.number),
                )
                return True
            if position == self._language and not _NOTE.match(text):
                self._drop_heading()
                self._heading = row
                return True
        elif not self._telling.isdisjoint(filled) and not (
            _NOTE.match(text) and _no_figures(filled)
        ):
            return False
        if position == self._columns.get("course") and len(filled) == 1 and not _NOTE.match(text):
            return False
        self._pass_over(row)
        return True

    def _is_empty(self, filled: dict[int, Cell]) -> bool:
        """Formulas and line numbers are often filled in far below the data."""
        names = (filled.get(self._columns.get(name, -1)) for name in ("language", "course"))
        return not any(isinstance(cell, UnreadableCell) for cell in names) and all(
            text_of(cell) in _NOTHING or (at not in self._telling and text_of(cell).isdigit())
            for at, cell in filled.items()
        )

    def _is_furniture(self, filled: dict[int, Cell]) -> bool:
        """A page's marking or number, or the year over a block of dated rows."""
        texts = [text_of(cell) for cell in filled.values()]
        is_dated = self._header.weeks or "start_date" in self._columns
        if is_dated and len(texts) == 1 and re.fullmatch(r"FY ?\d+", texts[0]):
            return True
        titles = {text_of(cell) for row in self._header.banners for cell in row.cells}
        return any(map(MARKING.fullmatch, texts)) and all(
            MARKING.fullmatch(text) or text in titles for text in texts
        )

    def _drop_page_heading(self) -> None:
        """A lone line just above a repeated header belongs to the page, unless it is a language."""
        if self._heading and not is_language(self._heading.text):
            self._drop_heading()

    def _pass_over(self, row: Row, kind: Literal["note", "total"] = "note") -> None:
        text = row.text
        self._account.put_aside(row, kind)
        self._log.warn(
            f"The row {quoted(text)} was taken for a {kind} and not read.",
            "If it is data, write it like the other rows.",
            self._grid.at(row.number),
        )

    def _drop_heading(self) -> None:
        if self._heading and _OF_A_DIVISION.fullmatch(self._heading.text):
            self._account.put_aside(self._heading, "heading")
        elif self._heading:
            self._pass_over(self._heading)
        self._heading = None

    def _is_askew(self, row: Row) -> bool:
        """Report a row whose cells do not line up with the header."""
        language = row[self._language]
        if (
            isinstance(language, str)
            and label_key(language) == label_key(self._header.title(self._language)) != ""
        ):
            self._log.fault(
                "This row is a second header, and differs from the first.",
                "Keep one table to a file or sheet, under one header.",
                self._grid.at(row.number),
            )
            return True
        if not self._grid.delimiter or len(row.cells) <= (width := self._width):
            return False
        own = row.cells[: self._supplied]
        if self._supplied is not None and not any(own[width:]):
            return False
        # An unquoted 1,200 or 2,5 may push no more than an empty last cell past the header.
        split = self._grid.delimiter == "," and any(
            text_of(row[at]).isdigit() and re.fullmatch(r"\d{3}|5", text_of(row[at + 1]))
            for at in self._read
            if at + 1 not in self._read
        )
        if split or any(own[width:]):
            self._log.fault(
                f"The row has {len(own)} cells, but the header has {width}.",
                "Remove the extra cell. A name or number that holds the separator, such as "
                '"1,200", needs quotation marks around it.',
                self._grid.at(row.number),
            )
            return True
        return False


def _no_figures(filled: dict[int, Cell]) -> bool:
    return not any(re.fullmatch(r"[\d.,]+", text_of(cell)) for cell in filled.values())
