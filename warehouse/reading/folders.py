"""The files of an extract, in a folder on disk or in a zip archive."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from model.faults import Place, refusal
from warehouse.reading import file_limits
from warehouse.reading.formats.archive import Archive
from warehouse.reading.formats.files import read_bytes, within_limit

_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")


@dataclass(frozen=True)
class Entry:
    name: str
    read: Callable[[int], bytes] | None  # within a limit on its size; None for a folder


def _is_seen(name: str) -> bool:
    return not name.startswith((".", "~$")) and name.lower() not in _SYSTEM_FILES


def _few_enough(entries: list[Entry], folder: str) -> list[Entry]:
    if len(entries) > file_limits.MAX_FILES:
        raise refusal(
            f"The folder holds more than {file_limits.MAX_FILES} files.",
            "Put the extract in a folder of its own.",
            Place(folder),
        )
    return entries


def on_disk(path: Path) -> Entry:
    return Entry(path.name, None if path.is_dir() else partial(read_bytes, path))


def in_folder(folder: Path) -> list[Entry]:
    paths = (path for path in sorted(folder.iterdir()) if _is_seen(path.name))
    return _few_enough(list(map(on_disk, paths)), folder.name)


def in_archive(archive: Archive) -> list[Entry]:
    """Folders that only wrap the files are passed through. A name is never used as a path."""

    def read(name: str, limit: int) -> bytes:
        return within_limit(archive.read(name), limit, name.rpartition("/")[2])

    steps = {name: [s for s in name.split("/") if s.strip(".")] for name in sorted(archive.names)}
    steps = {name: own for name, own in steps.items() if own and all(map(_is_seen, own))}
    depth = 0
    while all(len(own) > depth + 1 for own in steps.values()):
        if len({own[depth] for own in steps.values()}) != 1:
            break
        depth += 1
    entries = {
        own[depth]: Entry(own[depth], partial(read, name) if len(own) == depth + 1 else None)
        for name, own in steps.items()
    }
    return _few_enough(list(entries.values()), archive.place.file)
