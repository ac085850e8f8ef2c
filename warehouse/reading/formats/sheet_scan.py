"""What an .xlsx sheet's XML tells and its values do not.

Calamine reads an error or an uncalculated formula as an empty cell, knows nothing of units or
of hidden, raised or struck-out text, and reserves memory for every cell up to the farthest. So a
sheet is scanned first.
"""

from io import BytesIO
from xml.etree.ElementTree import Element, iterparse

from model.faults import Place
from warehouse.reading.formats.archive import Archive, attributes, without_entities
from warehouse.reading.formats.grid import error_cell, no_result
from warehouse.reading.formats.looks import BUILT_IN_FORMATS, PLAIN, Look, Runs, Scan

_TRUE = ("1", "true")


class Scanner:
    def __init__(self, archive: Archive, main: str) -> None:
        self._archive = archive
        book, links = archive.xml(main), archive.links(main)
        sheets = map(attributes, book.iterfind("{*}sheets/{*}sheet"))
        self._parts = {s["name"]: links[s["id"]][1] for s in sheets if s.get("id") in links}
        # Programs that cannot calculate store 0 for each formula, and leave the work to Excel.
        self._stale = any(c.get("fullCalcOnLoad") in _TRUE for c in book.iterfind("{*}calcPr"))
        self._from_1904 = any(p.get("date1904") in _TRUE for p in book.iterfind("{*}workbookPr"))
        shared = {"styles": "xl/styles.xml", "sharedStrings": "xl/sharedStrings.xml"}
        shared |= dict(links.values())
        styles, texts = (self._if_marked(shared[part]) for part in ("styles", "sharedStrings"))
        fonts = [_look(font) for font in styles.iterfind("{*}fonts/{*}font")]
        struck = {str(index) for index, font in enumerate(fonts) if font.struck}
        codes = {str(key): code for key, code in BUILT_IN_FORMATS.items()}
        for own in styles.iterfind("{*}numFmts/{*}numFmt"):
            codes[own.get("numFmtId", "")] = own.get("formatCode", "")
        used = {str(n): style for n, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))}
        self._struck_styles = {n for n, style in used.items() if style.get("fontId") in struck}
        self._formats = {n: codes.get(style.get("numFmtId", "0")) for n, style in used.items()}
        items = enumerate(texts.iterfind("{*}si"))
        self._rich = {str(index): runs for index, item in items if (runs := _runs(item))}

    def _if_marked(self, part: str) -> Element:
        """A part with no marked text and no number formats need not be parsed."""
        if part in self._archive:
            xml = without_entities(self._archive.read(part), self._archive.place)
            if b"strike" in xml or b"superscript" in xml or b"numFmtId" in xml:
                return self._archive.xml(part)
        return Element("none")

    def scan(self, place: Place) -> Scan:
        scan = Scan(counts_from_1904=self._from_1904)
        xml = without_entities(self._archive.read(self._parts[place.sheet]), place)
        has_looks = self._struck_styles or self._rich or b"rPr" in xml
        number = 0
        for _, element in iterparse(BytesIO(xml)):
            if element.tag.endswith("}row"):
                number = int(element.get("r") or number + 1)
                if element.get("hidden") in _TRUE or element.get("ht") == "0":
                    scan.hidden_rows.add(number)
                if width := self._scan_row(element, number, bool(has_looks), scan):
                    scan.count_row(number, width, place)
                element.clear()
            elif element.tag.endswith("}col") and (
                element.get("hidden") in _TRUE or element.get("width") == "0"
            ):
                first, last = int(element.attrib["min"]), int(element.attrib["max"])
                scan.hide_columns(first - 1, last + 1 - first)
        return scan

    def _scan_row(self, row: Element, number: int, has_looks: bool, scan: Scan) -> int:
        """Returns how many columns reach the row's last value."""
        namespace = row.tag.removesuffix("row")
        column, width = -1, 0
        for cell in row:
            column = _column(address) if (address := cell.get("r")) else column + 1
            if len(cell) == 0:
                continue
            width = max(width, column + 1)
            value, kind = cell.findtext(namespace + "v"), cell.get("t")
            if kind == "e":
                scan.retyped[number, column] = error_cell(value or "#N/A")
            elif cell.find(namespace + "f") is not None:
                no_value = value is None or (not value and kind != "str")
                if no_value or (self._stale and value == "0"):
                    scan.retyped[number, column] = no_result("the workbook in Excel")
            if code := self._formats.get(cell.get("s", "0")):
                scan.formats[number, column] = code
            if has_looks:
                own = Look(struck=cell.get("s") in self._struck_styles)
                inline = cell.find(namespace + "is")
                runs = self._rich.get(value or "", []) if kind == "s" else _runs(inline)
                if runs:  # a piece with no font of its own has the cell's
                    pieces = [(text, own if look is PLAIN else look) for text, look in runs]
                    scan.add_runs(number, column, pieces)
                elif own.struck:
                    scan.struck[number].add(column)
        return width


def _look(font: Element | None) -> Look:
    if font is None:
        return PLAIN
    return Look(
        any(mark.get("val", "1") in _TRUE for mark in font.iterfind("{*}strike")),
        any(mark.get("val") == "superscript" for mark in font.iterfind("{*}vertAlign")),
    )


def _runs(text: Element | None) -> Runs:
    pieces = () if text is None else text.iterfind("{*}r")
    return [(piece.findtext("{*}t") or "", _look(piece.find("{*}rPr"))) for piece in pieces]


def _column(address: str) -> int:
    count = 0
    for letter in address.rstrip("0123456789").upper():
        count = count * 26 + ord(letter) - ord("A") + 1
    return count - 1
