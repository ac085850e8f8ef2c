"""What a flow reports while it runs. The terminal and the pages each show it in their own way."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal, get_args

from model.result import LanguageStatus

# A command that finds this variable also appends its events to the file that it names.
EVENTS_FILE = "OSI_EVENTS_FILE"


@dataclass(frozen=True)
class StartingPrefect:
    pass


@dataclass(frozen=True)
class SharingOut:
    languages: int


@dataclass(frozen=True)
class Solving:
    languages: int
    kept: int
    synthetic: bool


@dataclass(frozen=True)
class TradingOff:
    language: str


@dataclass(frozen=True)
class LanguageDone:
    done: int
    of: int
    language: str
    status: LanguageStatus
    instructor_years: int | None
    seconds: float


@dataclass(frozen=True)
class WorkerDied:
    unfinished: int


@dataclass(frozen=True)
class WorkerRefused:
    why: str


@dataclass(frozen=True)
class AwaitingWorker:
    seconds: int


@dataclass(frozen=True)
class Stored:
    what: Literal["run", "trade-off"]
    number: int


Event = (
    StartingPrefect
    | SharingOut
    | Solving
    | TradingOff
    | LanguageDone
    | WorkerDied
    | WorkerRefused
    | AwaitingWorker
    | Stored
)
_KINDS = {kind.__name__: kind for kind in get_args(Event)}


def append_event(file: Path, event: Event) -> None:
    with file.open("a", encoding="utf-8") as lines:
        lines.write(json.dumps([type(event).__name__, asdict(event)]) + "\n")


def read_events(file: Path) -> list[Event]:
    """A last line that is still being written is left for the next reading."""
    lines = file.read_text(encoding="utf-8").split("\n")[:-1] if file.exists() else []
    return [_KINDS[kind](**fields) for kind, fields in map(json.loads, lines)]
