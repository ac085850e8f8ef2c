"""Writing a run's files into a folder."""

import io
import tempfile
import zipfile
from pathlib import Path

from warehouse.database import Database, reading
from warehouse.errors import storage_error
from warehouse.export.csv_files import csv_files
from warehouse.export.workbook import workbook_of
from warehouse.ownership import make_folder, put_in_place

WORKBOOK_NAME = "master_schedule.xlsx"


def export_files(run_id: int) -> dict[str, bytes]:
    with reading() as db:
        return files_of(db, run_id)


def files_of(db: Database, run_id: int, language: str | None = None) -> dict[str, bytes]:
    return csv_files(db, run_id, language) | {WORKBOOK_NAME: workbook_of(db, run_id, language)}


def zipped(files: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def write_files(files: dict[str, bytes], folder: Path) -> None:
    """All are written aside first, so that a full disk spoils no earlier export."""
    try:
        make_folder(folder)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as aside:
            for name, content in files.items():
                Path(aside, name).write_bytes(content)
            for name in files:
                put_in_place(Path(aside, name), folder / name)
    except OSError as error:
        raise storage_error(folder, error) from error
