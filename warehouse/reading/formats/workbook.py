"""Reading the sheets of an Excel workbook (.xlsx, .xlsb or .xls) as grids."""

from datetime import date, datetime
from html import escape
from io import BytesIO
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from model.faults import Place
from warehouse.reading import file_limits
from warehouse.reading.formats.archive import OLD_OFFICE, ZIP, Archive, refusing_damage
from warehouse.reading.formats.grid import Cell, Grid, text_cell, too_large
from warehouse.reading.formats.looks import Scan
from warehouse.reading.formats.sheet_scan import Scanner
from warehouse.reading.formats.xlsb_scan import BinaryScanner, with_full_cells

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def is_workbook(content: bytes) -> bool:
    """For released scripts. OSI asks `kinds.opened`."""
    return content.startswith((*ZIP, OLD_OFFICE))


class Workbook:
    def __init__(self, file: str, content: bytes) -> None:
        self.file = file
        self.is_old_format = content.startswith(OLD_OFFICE)
        self._scanner: Scanner | BinaryScanner | None = None
        with refusing_damage(Place(file)):
            if not self.is_old_format:
                archive = Archive(file, content)
                main = archive.main_part() or "xl/workbook.xml"
                is_binary = main.lower().endswith(".bin")
                self._scanner = (BinaryScanner if is_binary else Scanner)(archive, main)
                content = _repacked(archive, main, "bin" if is_binary else "xml")
            self._book = CalamineWorkbook.from_filelike(BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.hidden = {s.name for s in sheets if s.visible != SheetVisibleEnum.Visible}

    def grid(self, name: str) -> Grid:
        place = Place(self.file, name)
        with refusing_damage(place):
            scan = self._scanner.scan(place) if self._scanner else Scan()
            sheet = self._book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            if (last_row + 1) * (last_column + 1) > file_limits.MAX_CELLS:
                raise too_large(place)
            values = sheet.to_python(skip_empty_area=False)
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or []:
                scan.blocks.append((top + 1, left, bottom + 1, right))
        return scan.grid(place, {n: list(map(_cell, row)) for n, row in enumerate(values, 1)})


def _repacked(archive: Archive, main: str, ending: str) -> bytes:
    """The parts under Excel's own names, where calamine looks for them. Others name them freely.

    So calamine also sees no byte that was not held to the limit on size.
    """
    parts = {f"xl/workbook.{ending}": main}
    for kind in ("styles", "sharedStrings"):
        if (usual := f"xl/{kind}.{ending}") in archive:
            parts[usual] = usual
    links = []
    names: dict[str, str] = {}
    for link, (kind, part) in archive.links(main).items():
        if kind in ("styles", "sharedStrings"):
            name = f"{kind}.{ending}"
        elif kind.endswith(("sheet", "Macrosheet")):
            name = names.setdefault(part, f"{kind}s/sheet{len(names) + 1}.{ending}")
        else:
            continue
        parts[f"xl/{name}"] = part
        links.append((link, kind, name))
    packed = BytesIO()
    with ZipFile(packed, "w") as output:
        for name, part in parts.items():
            content = archive.read(part)
            is_binary_sheet = ending == "bin" and name.startswith("xl/worksheets/")
            output.writestr(name, with_full_cells(content) if is_binary_sheet else content)
        output.writestr(f"xl/_rels/workbook.{ending}.rels", _listing(links))
        output.writestr("_rels/.rels", _listing([("r", "officeDocument", f"xl/workbook.{ending}")]))
    return packed.getvalue()


def _listing(links: list[tuple[str, str, str]]) -> str:
    lines = (
        f'<Relationship Id="{escape(link)}" Type="{_OFFICE}/{escape(kind)}" '
        f'Target="{escape(name)}"/>'
        for link, kind, name in links
    )
    return f'<Relationships xmlns="{_PACKAGE}">{"".join(lines)}</Relationships>'


def _cell(value: object) -> Cell:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, date):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return text_cell(str(value)) if value != "" else ""
