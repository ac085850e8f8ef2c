"""Workbooks that are plain XML: OpenDocument, and Excel 2003's XML spreadsheet.

Their looks and their size must be read from the XML in any case, so the values are too. A few
bytes of OpenDocument can repeat a cell a billion times, and calamine would unfold them all.
"""

from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element, fromstring

from model.faults import Place
from warehouse.reading import file_limits
from warehouse.reading.formats.archive import attributes, local, refusing_damage, without_entities
from warehouse.reading.formats.grid import Cell, Grid, error_cell, no_result, text_cell, too_large
from warehouse.reading.formats.looks import LONGEST_FORMAT, PLAIN, Look, Scan, shown

_NUMBERS = ("Number", "float", "currency", "percentage")
_ROWS_AND_COLUMNS = ("Row", "Column", "table-row", "table-column")
_FORMAT_PARTS = {"year": "y", "month": "mmm", "day": "d", "hours": "h", "number": "0"}
_HIDDEN = ("collapse", "filter")


class XmlBook:
    is_old_format = False

    def __init__(self, file: str, content: bytes, styles: bytes | None = None) -> None:
        self.file = file
        with refusing_damage(Place(file)):
            roots = [fromstring(without_entities(x, Place(file))) for x in (styles, content) if x]
            root = roots[-1]
        self._is_excel = local(root.tag) == "Workbook"
        self._looks: dict[str, Look] = {}
        self._hiding: set[str] = set()  # the styles that hide a sheet
        self._formats = {"Percent": "0.00%", "Currency": "$#,##0.00", "Euro Currency": "€#,##0.00"}
        for each in roots:
            for style in each.iterfind("*/*"):
                if style.tag.endswith("-style"):
                    self._add_format(style)
            for style in each.iterfind(".//{*}Style" if self._is_excel else ".//{*}style"):
                self._add_style(style)
        self._from_1904 = root.find(".//{*}Date1904") is not None or any(
            attributes(zero).get("date-value", "").startswith("1904")
            for zero in root.iterfind(".//{*}null-date")
        )
        found = root.iterfind("{*}Worksheet" if self._is_excel else ".//{*}spreadsheet/{*}table")
        self._sheets = {attributes(s).get("name", f"Sheet{n}"): s for n, s in enumerate(found, 1)}
        self.sheets = list(self._sheets)
        self.hidden = {
            name
            for name, sheet in self._sheets.items()
            if "Hidden" in sheet.findtext("{*}WorksheetOptions/{*}Visible", "")
            or attributes(sheet).get("style-name") in self._hiding
        }

    def _add_format(self, style: Element) -> None:
        """An OpenDocument number format, as Excel would write it."""
        sections = code = ""
        for part in style:
            said, tag = attributes(part), local(part.tag)
            if tag == "map":
                applied = self._formats.get(said.get("apply-style-name", ""), "")
                sections += f"[{said.get('condition', '').removeprefix('value()')}]{applied};"
            elif "display-factor" not in said:  # with no figure, a scaled number stays a number
                code += _FORMAT_PARTS.get(tag, f'"{part.text or ""}"')
        if style.tag.endswith("percentage-style"):
            code = code.replace("%", '"%"')  # it multiplies only outside the quotes
        self._formats[attributes(style).get("name", "")] = (sections + code)[:LONGEST_FORMAT]

    def _add_style(self, style: Element) -> None:
        said = {key: value for part in (*style, style) for key, value in attributes(part).items()}
        name = said.get("id", said.get("name", ""))
        inherited = said.get("parent", said.get("parent-style-name", ""))
        parent = self._looks.get(inherited, PLAIN)
        code = said.get("format", self._formats.get(said.get("data-style-name", "")))
        line = said.get("strikethrough", said.get("text-line-through-style"))
        position = said.get("text-position", "0")
        self._looks[name] = Look(
            parent.struck if line is None else line not in ("0", "none"),
            not position.startswith(("0", "-", "sub")),
            parent.number_format if code is None else self._formats.get(code, code),
        )
        if said.get("display") == "false":
            self._hiding.add(name)

    def grid(self, name: str) -> Grid:
        place, scan = Place(self.file, name), Scan(counts_from_1904=self._from_1904)
        cells: dict[int, list[Cell]] = {}
        column_styles: dict[int, str] = {}
        number = column = 0
        with refusing_damage(place):
            for element in self._sheets[name].iter():
                if (tag := local(element.tag)) not in _ROWS_AND_COLUMNS:
                    continue
                said = attributes(element)
                hidden = said.get("hidden") == "1" or said.get("visibility") in _HIDDEN
                count = _repeats(said) + int(said.get("span", 0))
                style = said.get("styleid", said.get("default-cell-style-name", ""))
                if tag in ("Column", "table-column"):
                    column = max(0, int(said.get("index", column + 1)) - 1)
                    scan.hide_columns(column, count * hidden)
                    covered = range(column, min(column + count, file_limits.MAX_COLUMNS))
                    column_styles |= dict.fromkeys(covered, style)
                    column += count
                    continue
                first = int(said.get("index", number + 1))
                for number in range(first, first + count):
                    if not (row := self._row(element, number, style, column_styles, scan, place)):
                        break
                    scan.count_row(number, len(row), place)
                    cells[number] = row
                    if hidden:
                        scan.hidden_rows.add(number)
                number = first + count - 1
        return scan.grid(place, cells)

    def _row(
        self, row: Element, number: int, style: str, styles: dict[int, str], scan: Scan, at: Place
    ) -> list[Cell]:
        cells: list[Cell] = []
        column = 0
        for element in row:
            said = attributes(element)
            column, count = max(0, int(said.get("index", column + 1)) - 1), _repeats(said)
            own = said.get("styleid", said.get("style-name", style or styles.get(column, "")))
            look = self._looks.get(own, PLAIN)
            texts = [part for part in element if local(part.tag) in ("Data", "p")]
            runs = [run for text in texts for run in (*self._runs(text, look), (" ", PLAIN))]
            said |= {key: value for text in texts for key, value in attributes(text).items()}
            value = _value(said, "".join(text for text, _ in runs))
            across = int(said.get("mergeacross", 0))
            if value != "" and local(element.tag) != "covered-table-cell":
                if column + count > file_limits.MAX_COLUMNS:
                    raise too_large(Place(at.file, at.sheet, number))
                cells += [""] * (column - len(cells)) + [shown(value, look.number_format)] * count
                for each in range(column, column + count):
                    scan.add_runs(number, each, runs)
            down = int(said.get("mergedown", 0)) + int(said.get("number-rows-spanned", 1)) - 1
            right = across + int(said.get("number-columns-spanned", 1)) - 1
            if (down or right) and local(element.tag) != "covered-table-cell":
                scan.blocks.append((number, column, number + down, column + right))
            column += count + across
        return cells

    def _runs(self, text: Element, outer: Look) -> Iterator[tuple[str, Look]]:
        tag, own = local(text.tag), self._looks.get(attributes(text).get("style-name", ""), PLAIN)
        look = Look(
            outer.struck or own.struck or tag == "S", outer.raised or own.raised or tag == "Sup"
        )
        yield " " if tag in ("s", "tab", "line-break") else text.text or "", look
        for inner in text:
            if local(inner.tag) != "annotation":
                yield from self._runs(inner, look)
            yield inner.tail or "", look


def _repeats(said: dict[str, str]) -> int:
    return max(1, int(said.get("number-rows-repeated", said.get("number-columns-repeated", 1))))


def _value(said: dict[str, str], text: str) -> Cell:
    kind = said.get("type", said.get("value-type"))
    if kind in ("Error", "error"):
        return error_cell(text.strip())
    try:
        if kind in _NUMBERS:
            return float(said.get("value", text))
        if kind in ("DateTime", "date"):
            return date.fromisoformat(said.get("date-value", text.strip())[:10])
    except ValueError:
        return text_cell(text)
    if kind is None and "formula" in said and not text:
        return no_result("the workbook")
    return text_cell(text or said.get("string-value", ""))
