"""A web page's tables as one grid. Text between them becomes a row of one cell."""

import email
import re
from html.parser import HTMLParser

from model.faults import Place, refusal
from warehouse.reading import file_limits
from warehouse.reading.formats.grid import Cell, Grid, text_cell, too_large
from warehouse.reading.formats.looks import Look, Runs, Scan

_BLOCKS = {"p", "div", "br", "caption", "li", *(f"h{level}" for level in range(1, 7))}
_UNSEEN = {"script", "style", "title", "xml"}
_EMPTY = {"br", "col", "hr", "img", "input", "link", "meta", "wbr"}
_DEEPEST = 100


def page_in_archive(content: bytes) -> bytes:
    """Excel's 'single file web page' is a mail message, with the page as one of its parts."""
    parts = email.message_from_bytes(content).walk()
    pages = (
        part.get_payload(decode=True) for part in parts if part.get_content_type() == "text/html"
    )
    return b"".join(page for page in pages if isinstance(page, bytes))


def read_web_page(text: str, file: str) -> Grid:
    page = _Page(Place(file))
    try:
        # It is never closed: on an unfinished tag, closing takes time by the square of the rest.
        page.feed(text)
        is_whole = "<" not in page.rawdata and not page.open_tables
    except (AssertionError, ValueError):  # how the parser rejects a malformed declaration
        is_whole = False
    page.end_row()
    if not page.has_cells:
        raise refusal(
            "The file is a web page or XML with no table in it.",
            "It may be a sign-in page, or keep its sheets in a folder beside it. Open it, and "
            "save the table as an Excel workbook (.xlsx) or as CSV.",
            Place(file),
        )
    if not is_whole:
        raise refusal(
            "The web page breaks off before its table ends, so rows may be missing.",
            "Fetch it again, or open it in Excel and save it as an Excel workbook (.xlsx).",
            Place(file),
        )
    return page.scan.grid(Place(file), page.cells)


class _Page(HTMLParser):
    def __init__(self, place: Place) -> None:
        super().__init__()
        self.scan, self.has_cells, self.open_tables = Scan(), False, 0
        self.cells: dict[int, list[Cell]] = {}
        self._place, self._number, self._column, self._declared = place, 1, 0, 0
        self._classes: dict[str, str] = {}  # each class's style
        self._open: list[tuple[str, Look, bool]] = [("", Look(), False)]  # tag, look, hidden
        self._runs: Runs = []
        self._size: tuple[int, int] | None = None  # of the open cell, in rows and columns
        self._covered_until: dict[int, int] = {}  # by a cell above, for each column

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {name: value or "" for name, value in attrs}
        self._at_edge(tag)
        if tag in ("td", "th", "tr"):  # their end tags are optional
            self._close({"tr"} if tag == "tr" else {"td", "th"})
        styles = [self._classes.get(name, "") for name in said.get("class", "").split()]
        style = "".join([*styles, said.get("style", "")]).replace(" ", "").lower()
        _, outer, hidden = self._open[-1]
        is_hidden = "display:none" in style or "hidden" in said
        if tag == "table":
            self.open_tables, self._declared = self.open_tables + 1, 0
        elif tag == "col":
            self.scan.hide_columns(self._declared, _count(said, "span") if is_hidden else 0)
            self._declared += _count(said, "span")
        elif tag == "tr" and (is_hidden or hidden):
            self.scan.hidden_rows.add(self._number)
        elif tag in ("td", "th"):
            while self._covered_until.get(self._column, 0) >= self._number:
                self._column += 1
            self._size, self.has_cells = (_count(said, "rowspan"), _count(said, "colspan")), True
            self.scan.hide_columns(self._column, int(is_hidden))
        if tag not in _EMPTY and len(self._open) < _DEEPEST:
            struck = outer.struck or tag in ("s", "del", "strike") or "line-through" in style
            raised = outer.raised or tag == "sup" or "vertical-align:super" in style
            self._open.append((tag, Look(struck, raised), hidden or is_hidden))

    def handle_endtag(self, tag: str) -> None:
        self._at_edge(tag)
        self._close({tag})
        if tag == "table":
            self.open_tables = max(0, self.open_tables - 1)
            self._covered_until.clear()

    def handle_data(self, data: str) -> None:
        tag, look, _ = self._open[-1]
        if tag == "style":
            for rule in data.split("}"):
                selectors, _, style = rule.partition("{")
                self._classes |= dict.fromkeys(re.findall(r"\.([\w-]+)", selectors), style[:2000])
        elif tag not in _UNSEEN:
            self._runs.append((data, look))

    def _close(self, tags: set[str]) -> None:
        for depth in range(len(self._open) - 1, 0, -1):
            if self._open[depth][0] in tags:
                del self._open[depth:]
                return
            if self._open[depth][0] == "table":
                return

    def _at_edge(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table") or (tag in _BLOCKS and not self._size and not self._column):
            self.end_row()
        elif tag in _BLOCKS:
            self._runs.append((" ", Look()))

    def _end_cell(self) -> None:
        number, column, runs = self._number, self._column, self._runs
        cell = text_cell("".join(text for text, _ in runs))
        down, across = self._size or (1, int(cell != ""))
        self._runs, self._size, self._column = [], None, column + across
        if self._column > file_limits.MAX_COLUMNS:
            raise too_large(self._place)
        if down > 1:
            self._covered_until |= dict.fromkeys(range(column, self._column), number + down - 1)
        if cell != "":
            row = self.cells.setdefault(number, [])
            row += [""] * (column - len(row)) + [cell]
            self.scan.add_runs(number, column, runs)
            if down > 1 or across > 1:
                self.scan.blocks.append((number, column, number + down - 1, self._column - 1))

    def end_row(self) -> None:
        self._end_cell()
        if self._number in self.cells:
            self.scan.count_row(self._number, len(self.cells[self._number]), self._place)
        self._number, self._column = self._number + bool(self._column), 0


def _count(said: dict[str, str], name: str) -> int:
    digits = said.get(name, "").strip()
    return max(1, int(digits)) if digits.isdecimal() and len(digits) < 6 else 1
