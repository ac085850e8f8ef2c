"""Reading the sheets of an Excel workbook as grids."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from io import BytesIO
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from model.faults import InputError, Place, refusal
from warehouse.reading import file_limits
from warehouse.reading.formats.grid import Cell, Grid, Row, text_cell, too_large
from warehouse.reading.formats.sheet_scan import Scan, scan_sheet

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


class Workbook:
    """Sheets are read only when asked for, so one that OSI has no use for cannot be at fault."""

    def __init__(self, file: str, content: bytes) -> None:
        self.file = file
        self.is_old_format = content.startswith(_OLD_EXCEL)
        with _refusing_damage(Place(file)):
            self._archive = None if self.is_old_format else _archive(file, content)
            self._book = CalamineWorkbook.from_filelike(BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.hidden = {s.name for s in sheets if s.visible != SheetVisibleEnum.Visible}

    def grid(self, name: str) -> Grid:
        place = Place(self.file, name)
        with _refusing_damage(place):
            scan = scan_sheet(self._archive, place) if self._archive else Scan()
            sheet = self._book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            if (last_row + 1) * (last_column + 1) > file_limits.MAX_CELLS:
                raise too_large(place)
            values = sheet.to_python(skip_empty_area=False)
            blocks = sheet.merged_cell_ranges or []
        cells = {number: list(map(_cell, row)) for number, row in enumerate(values, 1)}
        for (number, column), broken in scan.broken.items():
            row = cells.setdefault(number, [])
            row.extend([""] * (column + 1 - len(row)))
            row[column] = broken
        rows = {
            number: Row(number, tuple(row), number in scan.hidden_rows)
            for number, row in sorted(cells.items())
            if row.count("") < len(row)
        }
        if len(rows) > file_limits.MAX_ROWS:
            raise too_large(place)
        return Grid(place, tuple(rows.values()), merged=_merged(blocks, rows))


def _archive(file: str, content: bytes) -> ZipFile:
    archive = ZipFile(BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > file_limits.MAX_UNPACKED_BYTES:
        raise refusal(
            "Unpacked, the workbook is larger than the limit of "
            f"{file_limits.MAX_UNPACKED_BYTES // file_limits.MEGABYTE} MB.",
            "Copy the tables that the plan needs into a new workbook.",
            Place(file),
        )
    if archive.testzip() or "xl/workbook.xml" not in archive.namelist():
        raise _unreadable(Place(file))
    return archive


def _unreadable(place: Place) -> InputError:
    return refusal(
        "The workbook cannot be read: it is damaged, has a password, or is not an Excel workbook.",
        "Open it and save it as an Excel workbook (.xlsx) without a password.",
        place,
    )


@contextmanager
def _refusing_damage(place: Place) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is not an Exception
        raise _unreadable(place) from error


def _cell(value: object) -> Cell:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, date):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return text_cell(str(value)) if value != "" else ""


def _merged(
    blocks: Sequence[tuple[tuple[int, int], tuple[int, int]]], rows: dict[int, Row]
) -> dict[tuple[int, int], Cell]:
    last = max(rows, default=0)
    return {
        (number, column): rows[top + 1][column]
        for (top, column), (bottom, _) in blocks
        if top + 1 in rows and rows[top + 1][column] != ""
        for number in range(top + 2, min(bottom + 1, last) + 1)
    }
