"""Zip archives and the XML inside them. Nothing is written to disk, and no entity is expanded."""

import posixpath
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from xml.etree.ElementTree import Element, fromstring
from xml.parsers import expat
from zipfile import ZipFile, ZipInfo

from model.faults import InputError, Place, refusal
from warehouse.reading import file_limits

# The first bytes of the two containers in which office programs save.
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
OLD_OFFICE = b"\xd0\xcf\x11\xe0"


@contextmanager
def refusing_damage(place: Place) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is not an Exception
        raise refusal(
            "The file cannot be read: it is damaged or cut short.",
            "Fetch it again, or open it and save it as an Excel workbook (.xlsx).",
            place,
        ) from error


class _RootReached(Exception):
    """A document type can be declared only before the first element."""


def without_entities(xml: bytes, place: Place) -> bytes:
    def refuse(*_: object) -> None:
        raise refusal(
            "The file's XML declares a document type or entities, which OSI does not expand.",
            "Open it in Excel and save it as an Excel workbook (.xlsx).",
            place,
        )

    def stop(*_: object) -> None:
        raise _RootReached

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    with suppress(_RootReached):
        parser.Parse(xml, True)
    return xml


def local(name: str) -> str:
    """An XML name without its namespace."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name).lower(): value for name, value in element.items()}


def _name(part: ZipInfo) -> str:
    """A Mac writes UTF-8 without the flag that says so, and accents apart from their letters."""
    name = part.filename
    if not part.flag_bits & 0x800:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return unicodedata.normalize("NFC", name).replace("\\", "/")


class Archive:
    """Parts are found whatever the case of their names, and whichever way their slashes lean."""

    def __init__(self, file: str, content: bytes) -> None:
        self.place = Place(file)
        with refusing_damage(self.place):
            self._zip = ZipFile(BytesIO(content))
        parts = self._zip.infolist()
        if sum(part.file_size for part in parts) > file_limits.MAX_UNPACKED_BYTES:
            raise refusal(
                "Unpacked, the file is larger than the limit of "
                f"{file_limits.MAX_UNPACKED_BYTES // file_limits.MEGABYTE} MB.",
                "Copy the tables that the plan needs into a new workbook or folder.",
                self.place,
            )
        if any(part.flag_bits & 1 for part in parts):
            raise refusal(
                "The zip archive has a password.", "Unpack it, and give OSI the files.", self.place
            )
        named = ((_name(part), part) for part in parts)
        files = {name.lstrip("/"): part for name, part in named if not name.endswith("/")}
        self.names = list(files)
        self._parts = {name.lower(): part for name, part in files.items()}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str) -> bytes:
        part = self._parts[name.lower()]
        # Asking for a length stops a part that lies about its size from unpacking further.
        with refusing_damage(self.place), self._zip.open(part) as file:
            return file.read(part.file_size + 1)

    def xml(self, name: str) -> Element:
        return fromstring(without_entities(self.read(name), self.place))

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that an Office part refers to, by the link's id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for link in self.xml(listing) if listing in self else ():
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            kind = link.get("Type", "").rpartition("/")[2]
            if (inside := posixpath.normpath(target).lstrip("/")) in self:
                links[link.get("Id", "")] = kind, inside
        return links

    def main_part(self) -> str | None:
        """The part at the head of an Office file."""
        with refusing_damage(self.place):
            linked = [name for kind, name in self.links("").values() if kind == "officeDocument"]
        usual = [name for name in ("xl/workbook.xml", "xl/workbook.bin") if name in self]
        return next(iter(linked + usual), None)
