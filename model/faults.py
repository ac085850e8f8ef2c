"""What is wrong with the input, where, and how to put it right."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from model.unicode import valid_unicode


@dataclass(frozen=True)
class Place:
    """A spot in a user's file. Rows count from 1, as a spreadsheet shows them."""

    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "file", valid_unicode(self.file))

    def __str__(self) -> str:
        parts = (
            self.file,
            self.sheet and f"sheet {self.sheet}",
            f"row {self.row}" if self.row else "",
            self.column and f"column {self.column}",
        )
        return ", ".join(part for part in parts if part)


NOWHERE = Place()


@dataclass(frozen=True)
class Choice:
    """One answer to a question, with the settings that give it."""

    label: str
    settings: Mapping[str, Any]


@dataclass(frozen=True)
class Fault:
    """One error or warning. The message and the remedy are whole sentences."""

    message: str
    remedy: str
    place: Place = NOWHERE
    choices: tuple[Choice, ...] = field(
        default=(), compare=False, repr=False
    )  # if it is a question

    def __str__(self) -> str:
        where = str(self.place)
        return f"{where + ': ' if where else ''}{self.message} {self.remedy}".strip()


class InputError(Exception):
    """Bad input, with every fault found and any warnings met on the way."""

    def __init__(self, faults: Iterable[Fault], warnings: Iterable[Fault] = ()) -> None:
        self.faults = tuple(dict.fromkeys(faults))
        self.warnings = tuple(dict.fromkeys(warnings))
        super().__init__(self.faults, self.warnings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def refusal(message: str, remedy: str, place: Place = NOWHERE) -> InputError:
    return InputError([Fault(message, remedy, place)])
