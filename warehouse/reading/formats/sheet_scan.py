"""What an .xlsx sheet's XML tells and its values do not.

Calamine reads an error or an uncalculated formula as an empty cell, does not know which rows are
hidden, and reserves memory for every cell up to the farthest. So a sheet is scanned first.
"""

import posixpath
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from model.faults import Place
from warehouse.reading import file_limits
from warehouse.reading.formats.grid import Broken, column_letter, error_cell, too_large

_TRUE = ("1", "true")
_UNCALCULATED = Broken(
    "The cell holds a formula that has not been calculated.",
    "Open the workbook in Excel and save it again, or type the value in.",
)


@dataclass
class Scan:
    hidden_rows: set[int] = field(default_factory=set)
    broken: dict[tuple[int, int], Broken] = field(default_factory=dict)  # by row number, column


def scan_sheet(archive: ZipFile, place: Place) -> Scan:
    book = fromstring(archive.read("xl/workbook.xml"))
    # Programs that cannot calculate store 0 for each formula, and ask Excel to do it on opening.
    stale = any(calc.get("fullCalcOnLoad") in _TRUE for calc in book.iterfind("{*}calcPr"))
    scan = Scan()
    number = rows = widest = 0
    with archive.open(_part(archive, book, place.sheet)) as part:
        for _, row in iterparse(part):
            if not row.tag.endswith("}row"):
                continue
            number = int(row.get("r") or number + 1)
            if row.get("hidden") in _TRUE:
                scan.hidden_rows.add(number)
            if width := _scan_row(row, number, stale, scan):
                rows, widest = rows + 1, max(widest, width)
                too_many = rows > file_limits.MAX_ROWS or number * widest > file_limits.MAX_CELLS
                if too_many or widest > file_limits.MAX_COLUMNS:
                    raise too_large(
                        Place(place.file, place.sheet, number, column_letter(width - 1))
                    )
            row.clear()
    return scan


def _scan_row(row: Element, number: int, stale: bool, scan: Scan) -> int:
    """Returns how many columns reach the row's last value."""
    namespace = row.tag.removesuffix("row")
    column, width = -1, 0
    for cell in row:
        column = _column(address) if (address := cell.get("r")) else column + 1
        if len(cell) == 0:
            continue
        width = max(width, column + 1)
        value = cell.findtext(namespace + "v")
        if cell.get("t") == "e":
            scan.broken[number, column] = error_cell(value or "#N/A")
        elif cell.find(namespace + "f") is not None:
            no_value = value is None or (not value and cell.get("t") != "str")
            if no_value or (stale and value == "0"):
                scan.broken[number, column] = _UNCALCULATED
    return width


def _column(address: str) -> int:
    count = 0
    for letter in address.rstrip("0123456789").upper():
        count = count * 26 + ord(letter) - ord("A") + 1
    return count - 1


def _part(archive: ZipFile, book: Element, name: str) -> str:
    sheet = {each.get("name"): each for each in book.iterfind("{*}sheets/{*}sheet")}[name]
    (link,) = (value for key, value in sheet.items() if key.endswith("}id"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {each.get("Id"): each.attrib["Target"] for each in links}[link]
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
