"""Telling a table's data from the totals, notes and repeated headers among it."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Literal

from model.names import name_key
from warehouse.reading.fault_log import Report, quoted, rows_named
from warehouse.reading.formats.grid import Cell, Grid, Row, column_letter, text_of
from warehouse.reading.layout.account import TableAccount
from warehouse.reading.layout.headers import Header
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
_NOTHING = ("", "0", "-", "#ERROR", PIVOT_BLANK)  # what a formula shows on a row with no data
_OTHER_DELIMITER = re.compile(r"[;,|]\d[^;,|]*[;,|] ?[\d.]|[;|] ?\d|( [\d.]+){2}$")
_DITTO = ('"', "''", "\u201d", "\u3003", "ditto")


class Body:
    """The rows of data, each with the names that it leaves to the rows above filled in."""

    def __init__(
        self,
        grid: Grid,
        header: Header,
        words: Vocabulary,
        report: Report,
        account: TableAccount | None = None,
    ) -> None:
        self._grid, self._header, self._words, self._report = grid, header, words, report
        self._columns = header.columns
        self._language = self._columns["language"]
        self._course = "course" if "course" in self._columns else "length_weeks"
        keys = ["language", "course", "fiscal_year"]
        if "length_weeks" in words.table.required:
            keys.append("length_weeks")
        # The columns that a row may leave to the rows above.
        self._keys = {name: at for name, at in self._columns.items() if name in keys}
        self._read = {*self._columns.values(), *header.years, *header.weeks}
        self._account = account or TableAccount()
        self.headings: list[Row] = []  # the lines that gave a group its language
        self.totals: list[Row] = []  # those that a label calls so
        self._width = max(len(each.cells) for each in header.rows)
        # Columns past the file's own hold what a heading or the sheet's name gave.
        self._supplied = min((at for at in self._read if at not in header.titles), default=None)
        # A pivot table also leaves blank the repeats of whatever stands before the language.
        self._outer = [
            name
            for name, at in sorted(self._columns.items(), key=lambda item: item[1])
            if name in (*keys, "service") and at < self._language < self._width
        ]
        self._names: set[str] = set()
        self._above: dict[str, Cell] = {}
        self._outer_above: dict[str, Cell] = {}  # a total of one language does not end these
        self._times_written: Counter[str] = Counter()  # in a run of rows with the same name
        self._heading: Row | None = None
        self._has_headings = False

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
            yield row, self._completed(row)
        self._drop_heading()
        if hidden:
            self._report.warn(
                f"Hidden rows were read like the others: {rows_named(hidden)}.",
                "Delete them if they should not count.",
                self._grid.at(hidden[0]),
            )
        for position, number in untitled.items():
            self._report.warn(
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
            if position == self._columns.get("course"):
                is_total = bool(bare or (of and self._is_total_of_courses(of, row)))
            elif position in self._read and position != self._columns.get("service"):
                is_total = bool(bare or of)
            else:
                is_total = bool(bare or of) and self._is_total_of_services(row, bool(bare))
            if is_total:
                # What follows a total does not belong to the group that it closed.
                if position == self._language:
                    self._above = {}
                elif position == self._columns.get(self._course):
                    self._above = {"language": self._above.get("language", "")}
                return True
        return False

    def _is_total_of_courses(self, of: re.Match[str], row: Row) -> bool:
        """'German total' is a total. 'Total Immersion' is a course, as 'Total German' may be."""
        at = self._columns.get("start_date", self._columns.get("length_weeks"))
        if of["after"] is not None and at is not None and row[at] != "":
            return False
        subject = (of["after"] or of["before"] or "").strip(" :-()")
        known = name_key(subject) in (*self._names, name_key(text_of(row[self._language])))
        return known or bool(_EVERYTHING.fullmatch(subject))

    def _is_total_of_services(self, row: Row, is_bare: bool) -> bool:
        """A complete row of requirements is judged later, beside the rows that it may sum."""
        needed = (self._columns.get(name) for name in self._words.table.required)
        if not is_bare:  # 'Army total' stands to the left of any names, and a remark to the right
            names = [at for at in self._keys.values() if at in self._header.titles]
            return isinstance(first := next(iter(row.filled().values())), str) and (
                bool(TOTAL_OF.fullmatch(first[:200])) and any(row[at] == "" for at in names)
            )
        if any(at is not None and row[at] == "" for at in needed):
            return True
        if "service" in self._words.table.columns:
            return False
        self._pass_over(row, "total")
        return True

    def _is_aside(self, row: Row, filled: dict[int, Cell]) -> bool:
        position, first = next(iter(filled.items()))
        text = text_of(first)
        if _RULE.fullmatch(text) and all(_RULE.fullmatch(text_of(c)) for c in filled.values()):
            self._account.put_aside(row, "heading", "it is a ruled line")
            return True
        if (text in _NOTHING or position not in self._read) and self._is_empty(filled):
            self._account.put_aside(row, "empty row")
            return True
        if len(filled) <= 2 and self._is_furniture(filled):
            self._account.put_aside(row, "heading")
            return True
        if len(filled) == 1 and position in (0, self._language) and isinstance(first, str):
            if _OTHER_DELIMITER.search(text) and not _NOTE.match(text):
                self._report.fault(
                    f"The row {quoted(text)} is not divided into cells like the header.",
                    "Separate its cells in the same way as the other rows'.",
                    self._grid.at(row.number),
                )
                return True
            if position == self._language and not _NOTE.match(text):
                self._drop_heading()
                self._heading = row
                return True
        elif not self._read.isdisjoint(filled) and not (_NOTE.match(text) and _no_figures(filled)):
            return False
        if position == self._columns.get("course") and len(filled) == 1 and not _NOTE.match(text):
            return False
        self._pass_over(row)
        return True

    def _is_empty(self, filled: dict[int, Cell]) -> bool:
        """Formulas and line numbers are often filled in far below the data."""
        return all(
            text_of(cell) in _NOTHING or (at not in self._read and text_of(cell).isdigit())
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
        self._report.warn(
            f"The row {quoted(text)} was taken for a {kind} and not read.",
            "If it is data, write it like the other rows.",
            self._grid.at(row.number),
        )

    def _drop_heading(self) -> None:
        if self._heading:
            self._pass_over(self._heading)
        self._heading = None

    def _is_askew(self, row: Row) -> bool:
        """Report a row whose cells do not line up with the header."""
        language = row[self._language]
        if (
            isinstance(language, str)
            and label_key(language) == label_key(self._header.title(self._language)) != ""
        ):
            self._report.fault(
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
            self._report.fault(
                f"The row has {len(own)} cells, but the header has {width}.",
                "Remove the extra cell. A name or number that holds the separator, such as "
                '"1,200", needs quotation marks around it.',
                self._grid.at(row.number),
            )
            return True
        return False

    def _completed(self, row: Row) -> dict[str, Cell]:
        cells = {name: row[at] for name, at in self._columns.items()}
        for name in cells.keys() & {*self._keys, "service"}:
            if cells[name] in _DITTO:
                cells[name] = self._above.get(name, "")
            elif cells[name] == "":
                cells[name] = self._grid.merged.get((row.number, self._columns[name]), "")
        for name in self._outer:
            if cells[name] != "" or self._times_written[name] >= 2:
                break
            cells[name] = self._outer_above.get(name, "")
        if cells["language"] == "":
            cells["language"] = self._language_above(row)
        self._drop_heading()
        if not self._same_as_above(cells, "language"):
            self._times_written["language"] = self._times_written[self._course] = 0
        elif self._continues_course(cells) and not self._is_oversight(self._course, row):
            for name in self._keys:
                if cells[name] == "":
                    cells[name] = self._above.get(name, "")
        for name in cells.keys() & {"language", self._course, *self._outer}:
            before = self._times_written[name] if self._same_as_above(cells, name) else 0
            self._times_written[name] = before + 1 if row[self._columns[name]] != "" else 0
            self._names.add(name_key(text_of(cells[name])))
        self._above = self._outer_above = cells
        return cells

    def _same_as_above(self, cells: dict[str, Cell], name: str) -> bool:
        own, above = cells[name], self._above.get(name, "")
        return own == above or name_key(text_of(own)) == name_key(text_of(above))

    def _is_oversight(self, name: str, row: Row) -> bool:
        """Where row after row spells a name out, a lone gap does not mean 'as above'."""
        return (
            self._times_written[name] >= 2 and sum(row[at] == "" for at in self._keys.values()) == 1
        )

    def _language_above(self, row: Row) -> Cell:
        """Empty where the rows above leave doubt, which makes the cell a fault."""
        if heading := self._heading:
            # Among groups that are named in their first row, a lone line is more likely a note.
            if self._names and not self._has_headings:
                return ""
            self._heading, self._has_headings = None, True
            self._account.put_aside(heading, "heading")
            self.headings.append(heading)
            return heading[self._language]
        return "" if self._is_oversight("language", row) else self._above.get("language", "")

    def _continues_course(self, cells: dict[str, Cell]) -> bool:
        """Without a service, date or year of its own, the row may be an unlabelled total."""
        detail = next((n for n in ("service", "start_date", "fiscal_year") if n in cells), None)
        return (
            cells.get(self._course) == ""
            and (detail is not None and cells[detail] != "")
            and (cells.get("length_weeks", "") == "" or self._same_as_above(cells, "length_weeks"))
        )


def _no_figures(filled: dict[int, Cell]) -> bool:
    return not any(re.fullmatch(r"[\d.,]+", text_of(cell)) for cell in filled.values())
