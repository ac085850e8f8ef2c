"""Reading an extract: a folder, a workbook or a lone requirements file."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from model.extract import Extract
from model.faults import InputError, Place
from model.names import name_key, suggest
from model.settings import Settings
from warehouse.reading import schema
from warehouse.reading.fault_log import Report, quoted
from warehouse.reading.formats.decoding import decode
from warehouse.reading.formats.delimited import read_delimited
from warehouse.reading.formats.grid import Grid, text_of
from warehouse.reading.formats.settings_yaml import yaml_document
from warehouse.reading.layout.headers import Vocabulary, find_header
from warehouse.reading.layout.records import Record, read_records
from warehouse.reading.layout.settings_sheet import is_setting, sheet_document
from warehouse.reading.loaded import LoadedExtract
from warehouse.reading.rows import optional
from warehouse.reading.rows.requirements import read_requirements
from warehouse.reading.rows.spelling import Spellings
from warehouse.reading.settings import checked_settings
from warehouse.reading.sources import Sources, TextFile


def read_extract(path: Path) -> LoadedExtract:
    """Raises InputError with every fault that can be found."""
    report = Report()
    name = path.resolve().name
    sources = Sources(path, report)
    some_unopened = bool(report.faults)
    settings = _settings(sources, report)

    site, _ = schema.site_headers(settings.columns)
    records: dict[str, list[Record]] = {}
    for table in schema.TABLES:
        faults_before = len(report.faults)
        records[table.name] = _records(sources, Vocabulary(table, site), settings, report)
        unexplained = len(report.faults) == faults_before and not some_unopened
        if table is schema.REQUIREMENTS and not records[table.name] and unexplained:
            _report_no_requirements(sources, name, report)

    extract = _extract(records, settings, report)
    report.raise_faults()
    return LoadedExtract(name, sources.files, extract, settings, report.ordered_warnings())


def _settings(sources: Sources, report: Report) -> Settings:
    unnamed = [g for table, own in sources.unnamed_sheets if table == schema.SETTINGS for g in own]
    documents = []
    for source in (*sources.tables[schema.SETTINGS], *unnamed):
        with report.carrying_on():
            if isinstance(source, Grid):
                documents.append(sheet_document(source, report))
            elif source.is_yaml:
                documents.append(yaml_document(source.content, source.place.file, report))
            else:
                text = decode(source.content, source.place.file, None, report)
                grid = read_delimited(text, source.place.file, is_setting)
                documents.append(sheet_document(grid, report))
    documents = [document for document in documents if document.data != {}]
    _check_one_source(schema.SETTINGS, [document.place for document in documents], report)
    return checked_settings(documents[0], report) if documents else Settings()


def _records(
    sources: Sources, words: Vocabulary, settings: Settings, report: Report
) -> list[Record]:
    name = words.table.name
    candidates = list(sources.tables[name])
    for table, sheets in sources.unnamed_sheets:
        if table == name:
            fitting = [grid for grid in sheets if _has_header(grid, words)] or sheets[:1]
            candidates += fitting
            for grid in sheets:
                if grid not in fitting:
                    sources.pass_over(grid.place)
    found = []
    for source in candidates:
        with report.carrying_on():
            grid = _grid(source, words, settings, report)
            if grid.rows and (records := read_records(grid, words, settings, report)):
                found.append((grid.place, records))
            elif isinstance(source, TextFile) and words.table is not schema.REQUIREMENTS:
                report.warn("The file has no rows.", "Check that it was saved whole.", grid.place)
    _check_one_source(name, [place for place, _ in found], report)
    return found[0][1] if found else []


def _grid(source: TextFile | Grid, words: Vocabulary, settings: Settings, report: Report) -> Grid:
    if isinstance(source, Grid):
        return source
    text = decode(source.content, source.place.file, settings.encoding, report)
    return read_delimited(text, source.place.file, words.knows)


def _has_header(grid: Grid, words: Vocabulary) -> bool:
    try:
        find_header(grid, words)
    except InputError:
        return False
    return True


def _check_one_source(table: str, places: list[Place], report: Report) -> None:
    for place in places[1:]:
        report.fault(
            f"This is a second source of the {table}, besides {places[0]}.",
            "Keep one of them, and remove or rename the other.",
            place,
        )


def _report_no_requirements(sources: Sources, name: str, report: Report) -> None:
    if empty := sources.tables[schema.REQUIREMENTS.name]:
        report.fault(
            "The requirements have no rows.",
            "Add a row for each course and fiscal year, below the header.",
            empty[0].place,
        )
    else:
        report.fault(
            "The extract has no requirements.",
            "Add a file or sheet named 'requirements'. 'osi template' writes one to fill in.",
            Place(name),
        )


def _extract(records: Mapping[str, list[Record]], settings: Settings, report: Report) -> Extract:
    required = records[schema.REQUIREMENTS.name]
    others = [r for name, own in records.items() if name != schema.REQUIREMENTS.name for r in own]
    spellings = Spellings(required, others)
    requirements, splits = read_requirements(required, spellings, settings, report)
    if required:
        _warn_of_unknown_languages(required, others, report)
    manual, actual = (
        optional.start_rows(records[table.name], spellings, splits, settings.date_order, report)
        for table in (schema.MANUAL_SCHEDULE, schema.ACTUAL_STARTS)
    )
    return Extract(
        requirements,
        tuple(optional.carryover_rows(records[schema.CARRYOVER.name], spellings)),
        tuple(optional.staff_rows(records[schema.STAFF.name], spellings)),
        tuple(row for row in manual if row.sections),
        tuple(optional.manual_total_rows(records[schema.MANUAL_TOTALS.name], spellings)),
        tuple(actual),
    )


def _warn_of_unknown_languages(
    required: Sequence[Record], others: Sequence[Record], report: Report
) -> None:
    written = dict.fromkeys(text_of(record.cells["language"]) for record in required)
    known = {name_key(language): language for language in written}
    unknown: dict[tuple[str, str, str], Record] = {}
    for record in others:
        key = name_key(text_of(record.cells["language"]))
        if key and key not in known:
            unknown.setdefault((record.place.file, record.place.sheet, key), record)
    for count, record in enumerate(unknown.values()):
        language = text_of(record.cells["language"])
        # Finding the nearest name is slow, and a flood of unknown ones has some other cause.
        hint = suggest(language, known.values()) if count < 50 else ""
        report.warn(
            f"The language {quoted(language)} is not in the requirements.",
            f"Check its spelling, or add its requirements. {hint}".strip(),
            record.at("language"),
        )
