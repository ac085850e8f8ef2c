"""What a file is, going by its content and never by its name."""

import codecs
import re
from typing import Protocol

from model.faults import InputError, Place, refusal
from warehouse.reading.formats.archive import OLD_OFFICE, ZIP, Archive
from warehouse.reading.formats.grid import Grid

# The endings of the files in a folder that may hold tables.
TEXT_ENDINGS = (".csv", ".tsv", ".tab", ".txt", ".prn", ".rpt", ".dat", ".htm", ".html", ".mht")
BOOK_ENDINGS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".fods", ".xml")

_SIGNATURES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"II*\x00": "a picture",
    b"{\\rtf": "a rich-text document",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"SQLite format": "an SQLite database",
    b"\x00\x01\x00\x00Standard ": "an Access database",
    b"ID;PWXL": "in the SYLK format",
    b"TABLE\r\n0,1": "in the Data Interchange Format",
    b"\x09\x00\x04\x00": "a worksheet of Excel 2",
    b"\x09\x02\x06\x00": "a worksheet of Excel 3",
    b"\x09\x04\x06\x00": "a worksheet of Excel 4",
    b"PAR1\x15": "a Parquet file",
    b"L\x00\x00\x00\x01\x14\x02": "a Windows shortcut",
}
_ZIPPED_FOLDERS = {
    "word/": "a Word document",
    "ppt/": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers or Pages document",
}
_OLD_OFFICE_STREAMS = {
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint presentation",
    "__substg1.0_": "an Outlook message",
}
_XML_SPREADSHEET = re.compile(
    r"\s*<(?=.*?<(\w+:)?(Workbook\b[^<>]*office:spreadsheet|document\b[^<>]*opendocument))",
    re.DOTALL,
)
_SAVE_AS = "Save or export the table as an Excel workbook (.xlsx) or as CSV."


class Book(Protocol):
    """Sheets are read only when asked for, so one that OSI has no use for cannot be at fault."""

    file: str
    sheets: list[str]
    hidden: set[str]
    is_old_format: bool

    def grid(self, name: str) -> Grid: ...


def opened(file: str, content: bytes) -> Book | Archive | None:
    """A workbook, a zipped folder, or None for text. Each format's reader is loaded on demand."""
    if content.startswith(ZIP):
        return _zipped(file, content)
    if content.startswith(OLD_OFFICE):
        return _old_office(file, content)
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            raise _not_a_table(kind, Place(file, row=1))
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if _XML_SPREADSHEET.match(
        content[:8000].decode("utf-16" if is_wide else "utf-8-sig", "ignore")
    ):
        from warehouse.reading.formats.xml_books import XmlBook

        return XmlBook(file, content if is_wide else content.lstrip())
    return None


def _zipped(file: str, content: bytes) -> Book | Archive:
    archive = Archive(file, content)
    is_office = "[Content_Types].xml" in archive
    for start, kind in _ZIPPED_FOLDERS.items():
        if start in archive or (is_office and any(n.startswith(start) for n in archive.names)):
            raise _not_a_table(kind, Place(file))
    if is_office or archive.main_part():
        from warehouse.reading.formats.workbook import Workbook

        return Workbook(file, content)
    if "content.xml" not in archive:
        return archive
    manifest = "META-INF/manifest.xml"
    if manifest in archive and b"encryption-data" in archive.read(manifest):
        raise _has_password(file)
    if "mimetype" in archive and b"spreadsheet" not in archive.read("mimetype"):
        raise _not_a_table("an OpenDocument text or presentation", Place(file))
    from warehouse.reading.formats.xml_books import XmlBook

    styles = archive.read("styles.xml") if "styles.xml" in archive else None
    return XmlBook(file, archive.read("content.xml"), styles)


def _old_office(file: str, content: bytes) -> Book:
    def has_stream(name: str) -> bool:
        return name.encode("utf-16-le") in content

    if has_stream("EncryptedPackage"):
        raise _has_password(file)
    for stream, kind in _OLD_OFFICE_STREAMS.items():
        if has_stream(stream) and not has_stream("Workbook"):
            raise _not_a_table(kind, Place(file))
    from python_calamine import PasswordError

    from warehouse.reading.formats.workbook import Workbook

    try:
        return Workbook(file, content)
    except InputError as error:
        if isinstance(error.__cause__, PasswordError):
            raise _has_password(file) from None
        raise


def _has_password(file: str) -> InputError:
    return refusal(
        "The workbook has a password, or is protected by rights management.",
        "Open it and save a copy without the protection.",
        Place(file),
    )


def _not_a_table(kind: str, place: Place) -> InputError:
    return refusal(
        f"The file holds something other than text or a workbook: it is {kind}.", _SAVE_AS, place
    )
