"""Names that a row leaves to the rows above it."""

from collections import Counter

from model.names import name_key
from warehouse.reading.formats.grid import Cell, Grid, Row, text_of
from warehouse.reading.layout.columns import Header
from warehouse.reading.schema import COUNTS, TableSchema

_DITTO = ('"', "''", "\u201d", "\u3003", "ditto")


class FillDown:
    def __init__(self, grid: Grid, header: Header, table: TableSchema) -> None:
        self._grid, self._columns = grid, header.columns
        self._language = self._columns["language"]
        self._course = "course" if "course" in self._columns else "length_weeks"
        keys = ["language", "course", "fiscal_year"]
        if "length_weeks" in table.required:
            keys.append("length_weeks")
        # The columns that a row may leave to the rows above.
        self.keys = {name: at for name, at in self._columns.items() if name in keys}
        # A pivot table also leaves blank the repeats of whatever stands before the language.
        self._outer = [
            name
            for name, at in sorted(self._columns.items(), key=lambda item: item[1])
            if name in (*keys, "service")
            and at < self._language
            and self._language in header.titles
        ]
        self.names: set[str] = set()
        self.headings: list[Row] = []  # the lines that gave a group its language
        self._above: dict[str, Cell] = {}
        self._outer_above: dict[str, Cell] = {}  # a total of one language does not end these
        self._outermost: set[Cell] = set()
        self._times_written: Counter[str] = Counter()  # in a run of rows with the same name

    def close_group(self, position: int) -> None:
        """What follows a total does not belong to the group that it closed."""
        if position == self._language:
            self._above = {}
        elif position == self._columns.get(self._course):
            self._above = {"language": self._above.get("language", "")}

    def completed(self, row: Row, heading: Row | None) -> dict[str, Cell]:
        """`heading` is a lone line just above, which may name the language."""
        cells = {name: row[at] for name, at in self._columns.items()}
        for name, at in self._columns.items():
            if cells[name] in _DITTO and name not in COUNTS:
                cells[name] = self._above.get(name, "")
            elif name not in COUNTS:
                cells[name] = self._grid.shown(row, at)
        if self._outer:
            self._fill_outer(row, cells)
        if cells["language"] == "":
            cells["language"] = self._language_above(row, heading)
        if not self._same_as_above(cells, "language"):
            self._times_written["language"] = self._times_written[self._course] = 0
        elif self._continues_course(cells) and not self._is_oversight(self._course, row):
            for name in self.keys:
                if cells[name] == "":
                    cells[name] = self._above.get(name, "")
        for name in cells.keys() & {"language", self._course, *self._outer}:
            before = self._times_written[name] if self._same_as_above(cells, name) else 0
            self._times_written[name] = before + 1 if row[self._columns[name]] != "" else 0
            self.names.add(name_key(text_of(cells[name])))
        self._count_merged_once(row, cells)
        self._above = self._outer_above = cells
        return cells

    def _count_merged_once(self, row: Row, cells: dict[str, Cell]) -> None:
        """Over the rows of two courses, it might be each one's. Its lower cell then stays empty."""
        for name in cells.keys() & set(COUNTS) if self._grid.merged else ():
            is_same = all(
                self._same_as_above(cells, n) for n in cells if n not in (*COUNTS, "service")
            )
            if is_same and (row.number, self._columns[name]) in self._grid.merged:
                cells[name] = 0.0

    def _fill_outer(self, row: Row, cells: dict[str, Cell]) -> None:
        for name in self._outer:
            if cells[name] != "" or self._times_written[name] >= 2:
                break
            cells[name] = self._outer_above.get(name, "")
        if any(cells[name] != self._outer_above.get(name) for name in self._outer):
            self._times_written["language"] = self._times_written[self._course] = 0
        # A pivot table writes each outermost name once. Any other table leaves none to the reader.
        if (outermost := row[self._columns[self._outer[0]]]) in self._outermost:
            self._outer = []
        elif outermost != "":
            self._outermost.add(outermost)

    def _same_as_above(self, cells: dict[str, Cell], name: str) -> bool:
        own, above = cells[name], self._above.get(name, "")
        return own == above or name_key(text_of(own)) == name_key(text_of(above))

    def _is_oversight(self, name: str, row: Row) -> bool:
        """Where row after row spells a name out, a lone gap does not mean 'as above'."""
        return (
            self._times_written[name] >= 2 and sum(row[at] == "" for at in self.keys.values()) == 1
        )

    def _language_above(self, row: Row, heading: Row | None) -> Cell:
        """Empty where the rows above leave doubt, which makes the cell a fault."""
        if heading:
            # Among groups that are named in their first row, a lone line is more likely a note.
            if self.names and not self.headings:
                return ""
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
