"""What a binary workbook's records tell and its values do not. The format is [MS-XLSB]."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from struct import pack, unpack_from

from model.faults import Place
from warehouse.reading.formats.archive import Archive
from warehouse.reading.formats.grid import error_cell
from warehouse.reading.formats.looks import BUILT_IN_FORMATS, PLAIN, Look, Runs, Scan

_ROW, _SHARED_TEXT, _TEXT_ITEM, _FONT, _STYLE, _COLUMNS = 0, 7, 19, 43, 47, 60
_PROPERTIES, _SHEET, _MERGED, _CELL_STYLES, _FORMAT = 153, 156, 176, 617, 44
_VALUES, _ERRORS = (*range(2, 12), 62), (3, 11)
_BLANK, _SHORT_CELLS = 1, range(12, 19)
_ERROR_NAMES = {0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0

    def number(most_bytes: int) -> int:
        nonlocal at
        value = 0
        for shift in range(0, 7 * most_bytes, 7):
            byte, at = data[at], at + 1
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return value

    while at < len(data):
        kind, size = number(2), number(4)
        yield kind, data[at : at + size]
        at += size


def with_full_cells(sheet: bytes) -> bytes:
    """A short record stands for the next cell to the right, and calamine would pass it over."""
    output, column = bytearray(), -1
    for kind, record in _records(sheet):
        if kind in _SHORT_CELLS:
            kind, record = kind - 11, pack("<I", column + 1) + record
        if kind == _ROW:
            column = -1
        elif kind == _BLANK or kind in _VALUES:
            column = unpack_from("<I", record)[0]
        for number in (kind, len(record)):
            while number >= 0x80:
                output.append(number & 0x7F | 0x80)
                number >>= 7
            output.append(number)
        output += record
    return bytes(output)


def _text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", record, at)[0]
    return record[at + 4 : end].decode("utf-16-le"), end


class BinaryScanner:
    def __init__(self, archive: Archive, main: str) -> None:
        self._archive = archive
        links = archive.links(main)
        self._parts: dict[str, str] = {}
        self._from_1904 = False
        for kind, record in _records(archive.read(main)):
            if kind == _PROPERTIES:
                self._from_1904 = bool(record[0] & 1)
            elif kind == _SHEET:
                link, end = _text(record, 8)
                self._parts[_text(record, end)[0]] = links[link][1]
        shared = dict(links.values())
        styles, texts = (
            archive.read(shared[part]) if part in shared else b""
            for part in ("styles", "sharedStrings")
        )
        codes = dict(BUILT_IN_FORMATS)
        self._fonts: dict[int, Look] = {}
        self._styles: dict[int, Look] = {}
        for kind, record in _records(styles):
            if kind == _FONT:
                self._fonts[len(self._fonts)] = Look(bool(record[2] & 0x08), record[6] == 1)
            elif kind == _FORMAT:
                codes[unpack_from("<H", record)[0]] = _text(record, 2)[0]
            elif kind == _CELL_STYLES:  # those before it are the named styles
                self._styles.clear()
            elif kind == _STYLE:
                code, font = unpack_from("<HH", record, 2)
                look = replace(self._fonts.get(font, PLAIN), number_format=codes.get(code, ""))
                self._styles[len(self._styles)] = look
        items = (record for kind, record in _records(texts) if kind == _TEXT_ITEM)
        self._rich = {index: self._runs(item) for index, item in enumerate(items) if item[0] & 1}

    def _runs(self, item: bytes) -> Runs:
        text, end = _text(item, 1)
        count = unpack_from("<I", item, end)[0]
        starts = [unpack_from("<HH", item, end + 4 + 4 * n) for n in range(count)]
        edges = pairwise([(0, 0), *starts, (len(text), 0)])
        return [(text[at:to], self._fonts.get(font, PLAIN)) for (at, font), (to, _) in edges]

    def scan(self, place: Place) -> Scan:
        scan = Scan(counts_from_1904=self._from_1904)
        widths: dict[int, int] = {}
        number = 1
        for kind, record in _records(with_full_cells(self._archive.read(self._parts[place.sheet]))):
            if kind == _ROW:
                number = unpack_from("<I", record)[0] + 1
                if record[11] & 0x10:
                    scan.hidden_rows.add(number)
            elif kind == _COLUMNS and record[16] & 1:
                first, last = unpack_from("<II", record)
                scan.hide_columns(first, last + 1 - first)
            elif kind == _MERGED:
                top, bottom, left, right = unpack_from("<IIII", record)
                scan.blocks.append((top + 1, left, bottom + 1, right))
            elif kind in _VALUES:
                column, style = unpack_from("<II", record)
                widths[number] = max(widths.get(number, 0), column + 1)
                if (look := self._styles.get(style & 0xFFFFFF, PLAIN)).struck:
                    scan.struck[number].add(column)
                if look.number_format:
                    scan.formats[number, column] = look.number_format
                if kind in _ERRORS:
                    scan.retyped[number, column] = error_cell(_ERROR_NAMES.get(record[8], "#N/A"))
                elif kind == _SHARED_TEXT:
                    runs = self._rich.get(unpack_from("<I", record, 8)[0], [])
                    scan.add_runs(number, column, runs)
        for number, width in sorted(widths.items()):
            scan.count_row(number, width, place)
        return scan
