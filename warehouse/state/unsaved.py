"""Edits that are not saved yet. Each person has a file of them for each run, so none is lost."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from uuid import uuid4

from pydantic import TypeAdapter, ValidationError

from model.desk.edits import Edit
from model.faults import Place, refusal
from warehouse.errors import storage_error
from warehouse.home import osi_home
from warehouse.ownership import write_whole

SUFFIX = ".osi-edits"


@dataclass(frozen=True)
class Unsaved:
    steps: tuple[tuple[Edit, ...], ...] = ()  # each is undone as one
    # The run that stores just these edits gets it, so they are known to be saved, and only once.
    token: str = field(default_factory=lambda: uuid4().hex)

    @property
    def edits(self) -> list[Edit]:
        return [edit for step in self.steps for edit in step]

    @property
    def content(self) -> bytes:
        return _UNSAVED.dump_json(self)


_UNSAVED = TypeAdapter(Unsaved)


def file_of(user: str, run_token: str) -> Path:
    """A person's file for a run. It goes by the token, since a restore can reuse a number."""
    name = hashlib.sha256(f"{user.lower()} {run_token}".encode()).hexdigest()[:32]
    return osi_home() / "edits" / f"{name}{SUFFIX}"


def read_unsaved(file: Path) -> Unsaved:
    try:
        return _UNSAVED.validate_json(file.read_bytes())
    except OSError as error:
        raise storage_error(file, error) from error
    except ValidationError:
        message = "These unsaved edits are damaged."
        raise refusal(message, "Delete the file, and make them again.", Place(str(file))) from None


def write_unsaved(file: Path, unsaved: Unsaved) -> None:
    if unsaved.steps:
        return write_whole(file, unsaved.content)
    try:
        file.unlink(missing_ok=True)
    except OSError as error:
        raise storage_error(file, error) from error
