"""The folder in which new extracts arrive."""

from datetime import datetime
from pathlib import Path

from model.faults import Place
from model.names import lookup
from model.settings import Settings
from warehouse.reading.answers import KeptAnswers, shape_of_name
from warehouse.reading.formats.kinds import BOOK_ENDINGS, TEXT_ENDINGS
from warehouse.reading.layout.body.implied import language_in
from warehouse.reading.schema import REQUIREMENTS, SETTINGS, table_and_part, table_named

_TABLES = {*TEXT_ENDINGS, *BOOK_ENDINGS, ".zip"}


def _entries(folder: Path) -> list[Path]:
    return [entry for entry in folder.iterdir() if not entry.name.startswith((".", "~$"))]


def saved_at(extract: Path) -> datetime:
    """A folder is as new as its newest file."""
    files = [e for e in _entries(extract) if e.is_file()] if extract.is_dir() else []
    return datetime.fromtimestamp(max(file.stat().st_mtime for file in files or [extract]))


def _table_of(file: Path, kept: KeptAnswers) -> str | None:
    """By its name, or as it was answered on the Data page."""
    answered = kept.under(Settings(), shape_of_name(Place(file.name))).sources
    return lookup(file.name, answered) or table_named(file.stem)


def newest_extract(inbox: Path) -> Path | None:
    """The newest folder, archive or workbook, or the inbox itself if it holds loose tables."""
    entries = _entries(inbox) if inbox.is_dir() else []
    extracts = [entry for entry in entries if entry.is_dir() or entry.suffix.lower() in _TABLES]
    newest = max(extracts, key=lambda entry: (saved_at(entry), entry.name), default=None)
    if not newest or newest.is_dir() or newest.suffix.lower() == ".zip":
        return newest
    kept = KeptAnswers.load()
    loose = {_table_of(entry, kept) for entry in extracts if entry.is_file()}
    is_one_language = language_in((table_and_part(newest.stem) or ("", newest.stem))[1], False)
    is_part = is_one_language and sum(entry.is_file() for entry in extracts) > 1
    return inbox if is_part or loose - {None, "leave_out", REQUIREMENTS.name, SETTINGS} else newest
