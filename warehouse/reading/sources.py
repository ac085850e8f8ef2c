"""Finding which files or sheets hold each table."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from model.faults import Choice, InputError, Place, refusal
from model.names import suggest
from warehouse.reading import file_limits
from warehouse.reading.fault_log import FaultLog, as_yaml, quoted
from warehouse.reading.folders import Entry, in_archive, in_folder, on_disk
from warehouse.reading.formats.archive import Archive
from warehouse.reading.formats.files import cannot_open
from warehouse.reading.formats.grid import Grid, name_of
from warehouse.reading.formats.kinds import BOOK_ENDINGS, TEXT_ENDINGS, Book, opened
from warehouse.reading.layout.body.implied import names_a_part, part_named
from warehouse.reading.schema import (
    MANUAL_SCHEDULE,
    REQUIREMENTS,
    SETTINGS,
    TABLES,
    label_key,
    table_and_part,
    table_named,
)

INSTRUCTIONS = "Instructions"

_YAML = (".yaml", ".yml")
_ENDINGS = (*TEXT_ENDINGS, *BOOK_ENDINGS, *_YAML, ".zip")
_EXPORTED_SHEETS = {
    "summary",
    "grid",
    "staffing",
    "teams",
    "adjustments",
    "changes",
    "stages",
    "findings",
}


@dataclass(frozen=True)
class TextFile:
    """It cannot be split into cells until the settings are known."""

    place: Place
    content: bytes

    @property
    def is_yaml(self) -> bool:
        return self.place.file.lower().endswith(_YAML)


def stem_of(file: str) -> str:
    """Windows hides a file's ending, so people type it a second time."""
    stem = PurePosixPath(PurePosixPath(file).stem)
    return stem.stem if stem.suffix.lower() in _ENDINGS else stem.name


class Sources:
    def __init__(self, path: Path, log: FaultLog, lone_table: str = REQUIREMENTS.name) -> None:
        self._log, self._lone_table = log, lone_table
        self.files: dict[str, bytes] = {}
        self.tables: dict[str, list[TextFile | Grid]] = defaultdict(list)
        # A workbook's own name says what it holds, but not on which of these sheets.
        self.unnamed_sheets: list[tuple[str, list[Grid]]] = []
        # Names such as 'requirements Dutch', or 'Dutch' alone, may each be a part of a table.
        self.possible_parts: dict[str, list[TextFile | Grid]] = defaultdict(list)
        self._spare: list[TextFile | Grid] = []  # opened, but named for no table
        self.left_out: set[Place] = set()  # as the settings say
        self._contents: dict[str, bytes] = {}
        try:
            if path.is_dir():
                self._add_folder(in_folder(path))
            else:
                self._add_lone_file(path)
        except OSError as error:
            raise cannot_open(path, error) from None

    def _add_folder(self, entries: list[Entry], is_zipped: bool = False) -> None:
        # Beside other tables, an archive is more likely an earlier extract than this one.
        tables = [e for e in entries if e.read and not e.name.lower().endswith(_YAML)]
        for entry in entries:
            with self._log.carrying_on():
                if tables == [entry] and is_zipped and not table_named(stem_of(entry.name)):
                    self._add_file(entry, self._lone_table, may_unpack=False)
                else:
                    self._add_from_folder(entry, may_unpack=tables == [entry] and not is_zipped)

    def _add_from_folder(self, entry: Entry, may_unpack: bool) -> None:
        stem, suffix = stem_of(entry.name), PurePosixPath(entry.name).suffix.lower()
        table = table_named(stem)
        if not entry.read:
            self._log.warn(
                "This folder was not read.", "Move any tables out of it.", Place(entry.name)
            )
        elif suffix in _YAML:
            if table == SETTINGS:
                self._add_file(entry, table, may_unpack=False)
            else:
                self.pass_over(Place(entry.name))
        elif (
            (suffix in BOOK_ENDINGS and suffix != ".xml")
            or (suffix == ".zip" and may_unpack)
            or (suffix in (*TEXT_ENDINGS, ".xml", "") and (table or _part_of(stem)))
        ):
            self._add_file(entry, table, may_unpack)
        elif suffix in TEXT_ENDINGS:
            try:
                self._add_file(entry, None, may_unpack=False)
            except InputError:  # it may be no part of the extract
                self.pass_over(Place(entry.name))
        else:
            self.pass_over(Place(entry.name))

    def _add_lone_file(self, path: Path) -> None:
        if path.suffix.lower() in _YAML:
            raise refusal(
                "This is a settings file, not an extract.",
                "Name the folder, workbook or requirements file.",
                Place(path.name),
            )
        self._add_file(on_disk(path), self._lone_table, may_unpack=True)
        for neighbour in sorted(path.parent.glob("[Ss][Ee][Tt][Tt][Ii][Nn][Gg][Ss].*")):
            if neighbour.name.lower() in ("settings.yaml", "settings.yml") and neighbour.is_file():
                with self._log.carrying_on():
                    self._add_file(on_disk(neighbour), SETTINGS, may_unpack=False)

    def _add_file(self, entry: Entry, table: str | None, may_unpack: bool) -> None:
        assert entry.read, "A folder is not a file."
        is_yaml = entry.name.lower().endswith(_YAML)
        limit = file_limits.MAX_SETTINGS_BYTES if is_yaml else file_limits.MAX_FILE_BYTES
        content, place = entry.read(limit), Place(entry.name)
        found = None if is_yaml else opened(entry.name, content)
        part_of = None if table else _part_of(stem_of(entry.name))
        if isinstance(found, Archive):
            if not may_unpack:
                raise refusal(
                    "This is a zip archive, among other files or inside another.",
                    "Unpack it, or give it to OSI by itself.",
                    place,
                )
            self._add_folder(in_archive(found), is_zipped=True)
            return
        if found:
            used = self._add_workbook(found, table, part_of)
        elif used := bool(table or part_of):
            holder = self.tables[table] if table else self.possible_parts[part_of or ""]
            holder.append(TextFile(place, content))
        else:
            self._spare.append(TextFile(place, content))
        self._contents[entry.name] = content
        if used:
            self.files[entry.name] = content

    def _add_workbook(self, book: Book, table: str | None, part_of: str | None) -> bool:
        named = {sheet: table_named(sheet) for sheet in book.sheets if sheet != INSTRUCTIONS}
        is_of_starts = (
            table in (MANUAL_SCHEDULE.name, self._lone_table) and table != REQUIREMENTS.name
        )
        if is_of_starts and "schedule" in map(label_key, named):
            named = {
                sheet: table if label_key(sheet) == "schedule" else own
                for sheet, own in named.items()
                if label_key(sheet) not in _EXPORTED_SHEETS
            }
        # In a file of one table, a sheet named for a language is a part of that table.
        parts = {sheet: _part_of(sheet, table or part_of) or part_of for sheet in named}
        is_used = bool(table or any((*named.values(), *parts.values())))
        if book.is_old_format and is_used:
            self._log.warn(
                "In the old .xls format, OSI cannot tell an error cell from an empty one, nor see "
                "number formats or what is hidden, struck out or raised.",
                "Save the workbook as .xlsx to have those checked.",
                Place(book.file),
            )
        unnamed: list[Grid] = []
        is_unplaced = bool(table) and table not in named.values()
        for sheet, own in named.items():
            with self._log.carrying_on():
                if own:
                    self._add_sheet(book, sheet, own)
                elif sheet in book.hidden or not (is_unplaced or parts[sheet]):
                    try:
                        self._spare.append(book.grid(sheet))
                    except InputError:
                        self.pass_over(Place(book.file, sheet))
                elif (grid := book.grid(sheet)).rows:
                    is_own = is_unplaced and parts[sheet] in (None, table)
                    (unnamed if is_own else self.possible_parts[parts[sheet] or ""]).append(grid)
        if table and is_unplaced:
            self.unnamed_sheets.append((table, unnamed))
        return is_used

    def _add_sheet(self, book: Book, sheet: str, table: str) -> None:
        grid = book.grid(sheet)
        self.tables[table].append(grid)
        if sheet in book.hidden and grid.rows:
            self._log.warn(
                "This sheet is hidden, but was read.",
                "Delete or rename it if it should not count.",
                grid.place,
            )

    def place_by_name(self, verdict_on: Callable[[Place], str | None]) -> None:
        """The settings may say which table a file or sheet is, whatever its name."""
        holders: list[list[Any]] = [*self.tables.values(), *self.possible_parts.values()]
        holders += [self._spare, *(grids for _, grids in self.unnamed_sheets)]
        for holder, source in [(own, each) for own in holders for each in own]:
            verdict = verdict_on(source.place)
            if verdict and verdict not in ("count", "leave_out"):
                holder.remove(source)
                self.tables[verdict].append(source)
                self.files[source.place.file] = self._contents[source.place.file]
            elif verdict == "leave_out":
                self.left_out.add(source.place)
        for source in self._spare:
            self.pass_over(source.place, may_be_chosen=True)

    def pass_over(self, place: Place, may_be_chosen: bool = False) -> None:
        name = place.sheet or PurePosixPath(place.file).stem
        hint = suggest(name, [*(table.name for table in TABLES), SETTINGS])
        if not place.sheet and table_named(name):
            remedy = "If it is part of the extract, save it as .csv or .xlsx (settings as .yaml)."
        else:
            remedy = f"If it is part of the extract, name it for its table. {hint}".strip()
        if may_be_chosen:
            remedy += f" Or set it, as in 'sources: {{{as_yaml(name_of(place))}: staff}}'."
        if not place.sheet:
            self.files.pop(place.file, None)
        message = f"This {'sheet' if place.sheet else 'file'} was not read."
        if may_be_chosen:
            message += f" Which table is {quoted(name)}?"
        if place not in self.left_out:
            self._log.warn(message, remedy, place, table_choices(place) if may_be_chosen else ())


def table_choices(place: Place) -> list[Choice]:
    labels = {table.name: f"It is the {table.name.replace('_', ' ')}" for table in TABLES}
    labels["leave_out"] = "It is no part of the extract"
    return [Choice(label, {"sources": {name_of(place): said}}) for said, label in labels.items()]


def _part_of(name: str, table: str | None = None) -> str | None:
    """The table of which a name may stand for a part."""
    if named := table_and_part(name):
        return named[0]
    return (table or REQUIREMENTS.name) if names_a_part(part_named(name)) else None
