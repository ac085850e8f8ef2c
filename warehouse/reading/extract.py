"""Reading an extract: a folder, a zip archive, a workbook or a lone requirements file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from model.calendar import CalendarRules
from model.extract import Extract, RequirementRow, StartRow
from model.faults import Fault, InputError, Place
from model.prepare.renaming import Names
from model.settings import Settings
from warehouse.reading import schema
from warehouse.reading.answers import Answer, KeptAnswers, shape_of_name
from warehouse.reading.fault_log import FaultLog
from warehouse.reading.formats.grid import Grid
from warehouse.reading.formats.settings_yaml import yaml_document
from warehouse.reading.formats.text import read_text
from warehouse.reading.gathering import Gatherer
from warehouse.reading.layout.account import TableAccount
from warehouse.reading.layout.records import Record
from warehouse.reading.layout.settings_sheet import is_setting, sheet_document
from warehouse.reading.loaded import LoadedExtract
from warehouse.reading.rows import optional, sense
from warehouse.reading.rows.carryover import carryover_rows
from warehouse.reading.rows.excesses import ask_about_excesses
from warehouse.reading.rows.old_names import unexplained
from warehouse.reading.rows.requirements import read_requirements, with_column_sizes
from warehouse.reading.rows.spelling import Spellings
from warehouse.reading.rows.starts import start_rows
from warehouse.reading.settings import checked_settings
from warehouse.reading.sources import Sources


@dataclass(frozen=True)
class Review:
    """What was made of an extract, whether or not it can be planned."""

    loaded: LoadedExtract | None  # None if there are faults
    faults: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
    tables: tuple[TableAccount, ...] = ()
    settings: Settings = field(default_factory=Settings)
    answers: Mapping[str, list[Answer]] = field(default_factory=dict)  # those kept, by shape
    requirements: tuple[RequirementRow, ...] = ()  # those that could be read

    def shape_for(self, place: Place) -> str:
        """Under what an answer about this place is kept."""
        own = (
            t.shape
            for t in self.tables
            if (t.place.file, t.place.sheet) == (place.file, place.sheet)
        )
        return next(own, None) or shape_of_name(place)

    def accepted(self) -> LoadedExtract:
        if self.loaded is None:
            raise InputError(self.faults, self.warnings)
        return self.loaded


def read_extract(path: Path) -> LoadedExtract:
    """Raises InputError with every fault that can be found."""
    return review_extract(path).accepted()


def review_extract(path: Path) -> Review:
    log, name = FaultLog(), path.resolve().name
    try:
        sources = Sources(path, log)
    except InputError as error:
        return Review(None, error.faults, error.warnings)
    some_unopened = bool(log.faults)
    own, kept = _settings(sources, log), KeptAnswers.load()
    gatherer = Gatherer(sources, own, kept, log)

    records: dict[str, list[Record]] = {}
    for table in schema.TABLES:
        faults_before = len(log.faults)
        records[table.name] = gatherer.records(table)
        is_unexplained = len(log.faults) == faults_before and not some_unopened
        if table is schema.REQUIREMENTS and not records[table.name] and is_unexplained:
            _report_no_requirements(gatherer, name)

    settings = kept.under(own, *kept.used)
    extract = _extract(records, settings, log)
    log.warnings += kept.warnings(own)
    faults = log.ordered_faults()
    warnings = unexplained(log.ordered_warnings(), Names(settings, extract.requirements))
    loaded = None if faults else LoadedExtract(name, sources.files, extract, settings, warnings)
    answers = {shape: kept.by_shape[shape] for shape in kept.used}
    accounts = tuple(gatherer.accounts)
    return Review(loaded, faults, warnings, accounts, settings, answers, extract.requirements)


def read_starts(
    path: Path, exported_under: Settings | None = None
) -> tuple[tuple[StartRow, ...], tuple[Fault, ...]]:
    """One file of any name, such as an edited export, as starts and warnings.

    Rows of 0 sections are kept, and a cancelled row becomes one. With the settings of the run that
    it was exported from, every edit to a working day is noticed. Raises InputError.
    """
    log, table = FaultLog(), schema.EDITED_STARTS
    if path.is_dir():
        log.fault("This is a folder.", "Name one file of starts.", Place(path.name))
        log.raise_faults()
    sources = Sources(path, log, lone_table=table.name)
    own, kept = _settings(sources, log), KeptAnswers.load()
    if not sources.tables[table.name] and sources.tables[schema.MANUAL_SCHEDULE.name]:
        sources.tables[table.name], sources.unnamed_sheets = sources.tables["manual_schedule"], []
    records = Gatherer(sources, own, kept, log).records(table)
    if not records and not log.faults:
        log.fault("The file has no starts.", "Check that it is the right one.", Place(path.name))
    rows = tuple(
        start_rows(records, Spellings((), records), {}, None, log, own, (), exported_under)
    )
    log.warnings += kept.warnings(own)
    log.raise_faults()
    return rows, log.ordered_warnings()


def _settings(sources: Sources, log: FaultLog) -> Settings:
    unnamed = [g for table, own in sources.unnamed_sheets if table == schema.SETTINGS for g in own]
    documents = []
    for source in (*sources.tables[schema.SETTINGS], *unnamed):
        with log.carrying_on():
            if isinstance(source, Grid):
                documents.append(sheet_document(source, log))
            elif source.is_yaml:
                documents.append(yaml_document(source.content, source.place.file, log))
            else:
                grid = read_text(source.content, source.place.file, None, is_setting, log)
                documents.append(sheet_document(grid, log))
    documents = [document for document in documents if document.data != {}]
    for document in documents[1:]:
        log.fault(
            f"This is a second source of the settings, besides {documents[0].place}.",
            "Keep one of them, and remove or rename the other.",
            document.place,
        )
    return checked_settings(documents[0], log) if documents else Settings()


def _report_no_requirements(gatherer: Gatherer, name: str) -> None:
    places = [source.place for source in gatherer.sources.tables[schema.REQUIREMENTS.name]]
    if places := places + [account.place for account in gatherer.accounts]:
        gatherer.log.fault(
            "The requirements have no rows.",
            "Add a row for each course and fiscal year, below the header.",
            places[0],
        )
    else:
        # Until one is the requirements, it blocks the plan that a source is of no known table.
        gatherer.log.faults += [warning for warning in gatherer.log.warnings if warning.choices]
        gatherer.log.warnings[:] = [each for each in gatherer.log.warnings if not each.choices]
        gatherer.log.fault(
            "The extract has no requirements.",
            "Add a file or sheet named 'requirements', or say which one holds them. "
            "'osi template' writes one to fill in.",
            Place(name),
        )


def _extract(records: Mapping[str, list[Record]], settings: Settings, log: FaultLog) -> Extract:
    required = records[schema.REQUIREMENTS.name]
    others = [r for name, own in records.items() if name != schema.REQUIREMENTS.name for r in own]
    spellings = Spellings(required, others)
    requirements, splits = read_requirements(required, spellings, settings, log)
    if required:
        sense.warn_of_unknown_languages(required, others, spellings, log)
    settings = with_column_sizes(required, spellings, settings)
    years = Extract(requirements).years if requirements else range(0)
    manual, actual = (
        start_rows(records[table.name], spellings, splits, None, log, settings, requirements)
        for table in (schema.MANUAL_SCHEDULE, schema.ACTUAL_STARTS)
    )
    calendar = CalendarRules(settings.fiscal_year_start)
    staff = records[schema.STAFF.name]
    extract = Extract(
        requirements,
        tuple(carryover_rows(records[schema.CARRYOVER.name], spellings, settings, requirements)),
        tuple(optional.staff_rows(staff, spellings, min(years, default=None), calendar)),
        tuple(row for row in manual if row.sections),
        tuple(optional.manual_total_rows(records[schema.MANUAL_TOTALS.name], spellings, years)),
        tuple(actual),
    )
    if requirements and not log.faults:
        sense.warn_of_nonsense(extract, settings, log)
        ask_about_excesses(extract, settings, log)
    return extract
