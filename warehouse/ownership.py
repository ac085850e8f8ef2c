"""Giving a new file the owner, group and mode of another, so that root leaves nothing locked."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from warehouse.errors import storage_error

OWNER_MAY_WRITE = stat.S_IRUSR | stat.S_IWUSR


def _give_owner(file: Path, like: Path) -> None:
    """Only root may give a file away. Others can still give it a group that they are in."""
    if sys.platform != "win32":
        wanted = like.stat()
        with suppress(OSError):
            os.chown(file, -1, wanted.st_gid, follow_symlinks=False)
            os.chown(file, wanted.st_uid, -1, follow_symlinks=False)


def fit_in(file: Path, like: Path, at_least: int = 0) -> None:
    """Makes the file like the other or, while there is none, gives it to the folder's owner."""
    if like.exists():
        _give_owner(file, like)
        with suppress(OSError):  # some disks have no modes
            file.chmod(stat.S_IMODE(like.stat().st_mode) | at_least)
    else:
        _give_owner(file, like.parent)


def put_in_place(file: Path, target: Path) -> None:
    """Replaces the target, whose owner, group and mode stay as they were."""
    fit_in(file, target)
    file.replace(target)


def make_folder(folder: Path) -> None:
    """Each folder that has to be made belongs to the owner of the one above it."""
    if not folder.exists():
        make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        _give_owner(folder, folder.parent)


def write_whole(file: Path, content: bytes) -> None:
    """A reader finds the old content or the new, and never a part."""
    aside = file.with_suffix(f".{uuid4().hex}")
    try:
        make_folder(file.parent)
        aside.write_bytes(content)
        put_in_place(aside, file)
    except OSError as error:
        with suppress(OSError):
            aside.unlink()
        raise storage_error(file, error) from error
