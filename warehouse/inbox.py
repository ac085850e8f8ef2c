"""The folder in which new extracts arrive."""

from datetime import datetime
from pathlib import Path

from warehouse.reading.schema import REQUIREMENTS, SETTINGS, table_named

_TABLES = {".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"}


def _entries(folder: Path) -> list[Path]:
    return [entry for entry in folder.iterdir() if not entry.name.startswith((".", "~$"))]


def saved_at(extract: Path) -> datetime:
    """A folder is as new as its newest file."""
    files = [e for e in _entries(extract) if e.is_file()] if extract.is_dir() else []
    return datetime.fromtimestamp(max(file.stat().st_mtime for file in files or [extract]))


def newest_extract(inbox: Path) -> Path | None:
    """Each folder and workbook is an extract. Loose tables together are one, the inbox itself."""
    entries = _entries(inbox) if inbox.is_dir() else []
    extracts = [entry for entry in entries if entry.is_dir() or entry.suffix.lower() in _TABLES]
    newest = max(extracts, key=lambda entry: (saved_at(entry), entry.name), default=None)
    loose = {table_named(entry.stem) for entry in extracts if entry.is_file()}
    if newest and newest.is_file() and loose - {None, REQUIREMENTS.name, SETTINGS}:
        return inbox
    return newest
