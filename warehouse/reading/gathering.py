"""One table's records, from its one source or from a file or sheet for each language or year."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from model.faults import Choice, InputError, Place
from model.names import lookup, loose_key, name_key
from model.settings import Settings
from warehouse.reading.answers import KeptAnswers, shape_of_name
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.grid import Grid, name_of, text_of
from warehouse.reading.formats.text import read_text
from warehouse.reading.layout.account import TableAccount
from warehouse.reading.layout.body.implied import language_in, names_a_part, part_named
from warehouse.reading.layout.header.headers import likely_header, looks_like_one, shape_of
from warehouse.reading.layout.records import Record
from warehouse.reading.layout.table import read_records
from warehouse.reading.layout.vocabulary import Vocabulary, split_year
from warehouse.reading.schema import (
    ACTUAL_STARTS,
    REQUIREMENTS,
    TableSchema,
    site_headers,
    table_and_part,
    table_named,
)
from warehouse.reading.sources import Sources, TextFile, stem_of
from warehouse.reading.values.numbers import year_in


@dataclass
class _Candidate:
    source: TextFile | Grid
    grid: Grid
    words: Vocabulary
    settings: Settings  # the extract's, and under them the answers kept for this shape
    shape: str
    found: FaultLog  # in turning it into a grid

    @property
    def name(self) -> str:
        return self.grid.place.sheet or self.grid.place.file

    @cached_property
    def part(self) -> str:
        """A sheet's name, with what the file's name adds if the sheet's does not name the table."""
        place = self.grid.place
        own, outer = part_named(place.sheet), part_named(stem_of(place.file))
        if not place.sheet:
            return outer
        if own != place.sheet:
            return own
        (year, rest), (outer_year, outer_rest) = split_year(own), split_year(outer)
        rest = outer_rest if names_a_part(outer_rest) and not names_a_part(rest) else rest
        return f"{rest} FY{year or outer_year}".strip() if year or outer_year else rest

    @property
    def fits(self) -> bool:
        table = self.words.table
        lacking = set(likely_header(self.grid, self.words).missing(table, hopeful=True))
        if language_in(self.part, is_one_of_several=True):
            lacking.discard("language")
        if split_year(self.part)[0]:
            lacking.discard("fiscal_year")
        return lacking <= {"sections", "fiscal_year"}.intersection(table.presumed)


@dataclass
class Gatherer:
    sources: Sources
    settings: Settings
    kept: KeptAnswers
    log: FaultLog
    accounts: list[TableAccount] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.sources.place_by_name(self._verdict_on)

    def _verdict_on(self, place: Place) -> str | None:
        self.kept.note_use(shape := shape_of_name(place), place)
        said = self.kept.under(self.settings, shape).sources
        return lookup(name_of(place), said) or (
            None if place.sheet else lookup(stem_of(place.file), said)
        )

    def records(self, table: TableSchema) -> list[Record]:
        chosen = self._chosen(table)
        verdicts = {name_key(n): v for each in chosen for n, v in each.settings.sources.items()}
        is_several = sum(bool(candidate.grid.rows) for candidate in chosen) > 1
        found: list[tuple[_Candidate, list[Record]]] = []
        for candidate in chosen:
            grid = candidate.grid
            account = TableAccount(grid.place, table.name, candidate.shape)
            self.accounts += [account] if grid.rows else []
            self.kept.note_use(candidate.shape, grid.place)
            said = (verdicts.get(name_key(name)) for name in (candidate.name, name_of(grid.place)))
            if "leave_out" in said or grid.place in self.sources.left_out:
                account.notes.append("As the settings say, it was not read.")
                continue
            self.log.faults += candidate.found.faults
            self.log.warnings += candidate.found.warnings
            with self.log.carrying_on():
                how = candidate.words, candidate.settings, self.log, account, candidate.part
                if grid.rows and (records := read_records(grid, *how, is_several)):
                    found.append((candidate, records))
                elif account.has_excluded_all:
                    message = "None of its rows counts."
                    self.log.warn(message, "Check that it is the right version.", grid.place)
                elif table is ACTUAL_STARTS and grid.rows:
                    account.notes.append("It lists no starts.")
                elif isinstance(candidate.source, TextFile) and table is not REQUIREMENTS:
                    message = "The file has no rows."
                    self.log.warn(message, "Check that it was saved whole.", grid.place)
        return found[0][1] if len(found) == 1 else self._joined(found, verdicts)

    def _chosen(self, table: TableSchema) -> list[_Candidate]:
        chosen = self._opened(self.sources.tables[table.name], table)
        for name, grids in self.sources.unnamed_sheets:
            sheets = self._opened([*grids], table) if name == table.name else []
            fitting = [each for each in sheets if each.fits]
            files = {each.grid.place.file for each in sheets}
            if not fitting and files.isdisjoint(each.grid.place.file for each in chosen):
                # A sheet is read all the same, to say what it lacks. An office's one workbook may
                # hold every table, though, so there it is asked which is which.
                tables = [e for e in sheets if looks_like_one(likely_header(e.grid, e.words))]
                is_asked = len(tables) > 1 and table is REQUIREMENTS and not chosen
                fitting = [] if is_asked else (tables or sheets)[:1]
            chosen += self._or_passed_over(sheets, fitting, with_parts=True)
        is_alone = not any(candidate.grid.rows for candidate in chosen)
        possible = self._opened(self.sources.possible_parts[table.name], table, is_sure=False)
        wanted = []
        for each in possible:
            is_named = _is_named_for_a_part(each.grid.place)
            # 'requirements Dutch' is surely a part. 'Dutch' or 'requirements old' only may be.
            is_likely = is_alone and (table is REQUIREMENTS or len(possible) > 1)
            if (is_named and names_a_part(each.part)) or (
                is_likely and each.grid.rows and each.fits
            ):
                wanted.append(each)
        return chosen + self._or_passed_over(possible, wanted, with_parts=is_alone)

    def _or_passed_over(
        self, candidates: list[_Candidate], wanted: list[_Candidate], with_parts: bool
    ) -> list[_Candidate]:
        """Beside its fellows, a part that does not fit is read all the same, to say why not."""
        has_parts = with_parts and any(names_a_part(each.part) for each in wanted)
        kept = []
        for each in candidates:
            own = part_named(each.grid.place.sheet or stem_of(each.grid.place.file))
            if any(each is other for other in wanted) or (has_parts and names_a_part(own)):
                kept.append(each)
            else:
                self.sources.pass_over(each.grid.place, may_be_chosen=True)
        return kept

    def _opened(
        self, sources: list[TextFile | Grid], table: TableSchema, is_sure: bool = True
    ) -> list[_Candidate]:
        candidates = []
        for source in sources:
            try:
                words = Vocabulary(table, site_headers(self.settings.columns)[0])
                grid, found = _grid(source, words, self.settings)
                shape = shape_of(grid, words) if grid.rows else ""
                settings = self.kept.under(self.settings, shape)
                if settings is not self.settings:
                    words = Vocabulary(table, site_headers(settings.columns)[0])
                if settings.encoding != self.settings.encoding:
                    grid, found = _grid(source, words, settings)
                candidates.append(_Candidate(source, grid, words, settings, shape, found))
            except InputError as error:
                if is_sure or names_a_part(part_named(stem_of(source.place.file))):
                    self.log.faults += error.faults
                else:  # such as 'staff notes.txt'
                    self.sources.pass_over(source.place)
        return candidates

    def _joined(
        self, found: list[tuple[_Candidate, list[Record]]], verdicts: Mapping[str, str]
    ) -> list[Record]:
        """Parts must not overlap: two sources for the same thing are two versions of it."""
        holders: dict[tuple[object, ...], _Candidate] = {}
        joined: list[Record] = []
        for (candidate, records), subjects in zip(found, _subjects(found), strict=True):
            rival = next((holders[each] for each in holders if each in subjects), None)
            if rival and verdicts.get(name_key(candidate.name)) == "count":
                joined += [replace(r, service=f"{r.service} {candidate.name}") for r in records]
            elif rival:
                self._ask_which(rival, candidate)
            else:
                holders |= dict.fromkeys(subjects, candidate)
                joined += records
        return joined

    def _ask_which(self, first: _Candidate, second: _Candidate) -> None:
        pairs = (first.name, second.name), (second.name, first.name)
        self.log.ask(
            f"This is a second source of the {first.words.table.name}, besides {first.grid.place}.",
            second.grid.place,
            [
                *(
                    Choice(f"Read only {quoted(a)}", {"sources": {b: "leave_out"}})
                    for a, b in pairs
                ),
                Choice("Both count: add them up", {"sources": {second.name: "count"}}),
            ],
            blocks=True,
        )


def _is_named_for_a_part(place: Place) -> bool:
    names = (place.sheet, stem_of(place.file))
    return any(table_and_part(name) and not table_named(name) for name in names)


def _grid(source: TextFile | Grid, words: Vocabulary, settings: Settings) -> tuple[Grid, FaultLog]:
    found = FaultLog()
    if isinstance(source, Grid):
        return source, found
    place: Place = source.place
    return read_text(source.content, place.file, settings.encoding, words.knows, found), found


def _subjects(found: list[tuple[_Candidate, list[Record]]]) -> Iterator[set[tuple[object, ...]]]:
    """What each source speaks of. A year or a service sets them apart only if each has just one."""
    years = [
        {year_in(text_of(r.cells.get("fiscal_year", ""))) or split_year(c.part)[0] for r in records}
        for c, records in found
    ]
    services = [{name_key(record.service) for record in records} for _, records in found]
    by_year = all(len(own) == 1 and all(own) for own in years)
    for (candidate, records), year, service in zip(found, years, services, strict=True):
        fellows = (
            own for own, its in zip(services, years, strict=True) if its == year or not by_year
        )
        by_service = all(len(own) == 1 and all(own) for own in fellows)
        apart = (*year,) * by_year + (*service,) * by_service
        columns = ("language", "course") if candidate.words.table is REQUIREMENTS else ("language",)
        names = {tuple(record.cells.get(name, "") for name in columns) for record in records}
        yield {(*(loose_key(text_of(cell)) for cell in own), *apart) for own in names}
