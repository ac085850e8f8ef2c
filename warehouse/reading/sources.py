"""Finding which file or sheet holds each table."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from model.faults import Place, refusal
from model.names import suggest
from warehouse.reading import file_limits
from warehouse.reading.fault_log import Report
from warehouse.reading.formats.files import cannot_open, read_bytes
from warehouse.reading.formats.grid import Grid
from warehouse.reading.formats.workbook import Workbook, is_workbook
from warehouse.reading.schema import (
    MANUAL_SCHEDULE,
    REQUIREMENTS,
    SETTINGS,
    TABLES,
    label_key,
    table_named,
)

INSTRUCTIONS = "Instructions"

_YAML = (".yaml", ".yml")
_TEXT = (".csv", ".tsv", ".tab", ".txt")
_EXCEL = (".xlsx", ".xlsm", ".xls")
_OTHER_SPREADSHEETS = (".ods", ".xlsb", ".numbers")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")
_EXPORTED_SHEETS = {"summary", "grid", "staffing", "teams", "changes", "stages", "findings"}


@dataclass(frozen=True)
class TextFile:
    """It cannot be split into cells until the settings are known."""

    place: Place
    content: bytes

    @property
    def is_yaml(self) -> bool:
        return self.place.file.lower().endswith(_YAML)


class Sources:
    def __init__(self, path: Path, report: Report) -> None:
        self._report = report
        self.files: dict[str, bytes] = {}
        self.tables: dict[str, list[TextFile | Grid]] = defaultdict(list)
        # A workbook's own name says what it holds, but not on which of these sheets.
        self.unnamed_sheets: list[tuple[str, list[Grid]]] = []
        try:
            if path.is_dir():
                self._add_folder(path)
            else:
                self._add_lone_file(path)
        except OSError as error:
            raise cannot_open(path, error) from None

    def _add_folder(self, folder: Path) -> None:
        paths = [
            path
            for path in sorted(folder.iterdir())
            if not path.name.startswith((".", "~$")) and path.name.lower() not in _SYSTEM_FILES
        ]
        if len(paths) > file_limits.MAX_FILES:
            raise refusal(
                f"The folder holds more than {file_limits.MAX_FILES} files.",
                "Put the extract in a folder of its own.",
                Place(folder.name),
            )
        for path in paths:
            with self._report.carrying_on():
                self._add_from_folder(path)

    def _add_from_folder(self, path: Path) -> None:
        # Windows hides a file's ending, so people type it a second time.
        stem = Path(path.stem)
        table = table_named(
            stem.stem if stem.suffix.lower() in _TEXT + _EXCEL + _YAML else stem.name
        )
        suffix = path.suffix.lower()
        readable = _TEXT + _OTHER_SPREADSHEETS + (_YAML if table == SETTINGS else ())
        if path.is_dir():
            self._report.warn(
                "This folder was not read.", "Move any tables out of it.", Place(path.name)
            )
        elif suffix in _EXCEL or (table and suffix in readable):
            self._add_file(path, table)
        else:
            self.pass_over(Place(path.name))

    def _add_lone_file(self, path: Path) -> None:
        if path.suffix.lower() in _YAML:
            raise refusal(
                "This is a settings file, not an extract.",
                "Name the folder, workbook or requirements file.",
                Place(path.name),
            )
        self._add_file(path, REQUIREMENTS.name)
        for neighbour in sorted(path.parent.glob("[Ss][Ee][Tt][Tt][Ii][Nn][Gg][Ss].*")):
            if neighbour.name.lower() in ("settings.yaml", "settings.yml"):
                with self._report.carrying_on():
                    self._add_file(neighbour, SETTINGS)

    def _add_file(self, path: Path, table: str | None) -> None:
        suffix = path.suffix.lower()
        limit = file_limits.MAX_SETTINGS_BYTES if suffix in _YAML else file_limits.MAX_FILE_BYTES
        content = read_bytes(path, limit)
        # Some systems call their text reports .xls, so the content decides.
        if suffix not in _YAML and (is_workbook(content) or suffix in (".xlsx", ".xlsm")):
            used = self._add_workbook(Workbook(path.name, content), table)
        elif used := table is not None:
            self.tables[table].append(TextFile(Place(path.name), content))
        if used:
            self.files[path.name] = content
        else:
            self.pass_over(Place(path.name))

    def _add_workbook(self, book: Workbook, table: str | None) -> bool:
        named = {sheet: table_named(sheet) for sheet in book.sheets if sheet != INSTRUCTIONS}
        if table == MANUAL_SCHEDULE.name and "schedule" in map(label_key, named):
            named = {
                sheet: table if label_key(sheet) == "schedule" else own
                for sheet, own in named.items()
                if label_key(sheet) not in _EXPORTED_SHEETS
            }
        if table is None and not any(named.values()):
            return False
        if book.is_old_format:
            self._report.warn(
                "In the old .xls format, OSI cannot tell an error cell from an empty one, nor see "
                "which rows are hidden.",
                "Save the workbook as .xlsx to have those checked.",
                Place(book.file),
            )
        unnamed = []
        for sheet, own in named.items():
            if own:
                with self._report.carrying_on():
                    self._add_sheet(book, sheet, own)
            else:
                unnamed.append(sheet)
        if table and table not in named.values():
            grids = []
            for sheet in unnamed:
                if sheet in book.hidden:
                    self.pass_over(Place(book.file, sheet))
                else:
                    with self._report.carrying_on():
                        grids.append(book.grid(sheet))
            self.unnamed_sheets.append((table, [grid for grid in grids if grid.rows]))
        else:
            for sheet in unnamed:
                self.pass_over(Place(book.file, sheet))
        return True

    def _add_sheet(self, book: Workbook, sheet: str, table: str) -> None:
        grid = book.grid(sheet)
        self.tables[table].append(grid)
        if sheet in book.hidden and grid.rows:
            self._report.warn(
                "This sheet is hidden, but was read.",
                "Delete or rename it if it should not count.",
                grid.place,
            )

    def pass_over(self, place: Place) -> None:
        name = place.sheet or Path(place.file).stem
        hint = suggest(name, [*(table.name for table in TABLES), SETTINGS])
        if not place.sheet and table_named(name):
            remedy = "If it is part of the extract, save it as .csv or .xlsx (settings as .yaml)."
        else:
            remedy = f"If it is part of the extract, name it for its table. {hint}"
        self._report.warn(f"This {'sheet' if place.sheet else 'file'} was not read.", remedy, place)
