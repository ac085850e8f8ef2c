"""Collecting faults and warnings, so that all of them are reported at once."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from model import names
from model.faults import Choice, Fault, InputError, Place

_MOST_SHOWN = 4


@dataclass
class FaultLog:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    def fault(
        self, message: str, remedy: str, place: Place, choices: Iterable[Choice] = ()
    ) -> None:
        self.faults.append(Fault(message, remedy, place, tuple(choices)))

    def warn(self, message: str, remedy: str, place: Place, choices: Iterable[Choice] = ()) -> None:
        self.warnings.append(Fault(message, remedy, place, tuple(choices)))

    def ask(
        self, message: str, place: Place, choices: Iterable[Choice], blocks: bool = False
    ) -> None:
        """Unless it blocks, OSI has taken the likeliest answer and warns."""
        (self.faults if blocks else self.warnings).append(question(message, place, choices))

    @contextmanager
    def carrying_on(self) -> Iterator[None]:
        """Note a refusal inside the block, and go on after it."""
        try:
            yield
        except InputError as error:
            self.faults.extend(error.faults)

    def ordered_warnings(self) -> tuple[Fault, ...]:
        """What is said of several rows of one source is said once."""
        alike: dict[tuple[str, ...], list[Fault]] = defaultdict(list)
        for each in _in_reading_order(self.warnings):
            place = each.place
            alike[each.message, each.remedy, place.file, place.sheet, place.column].append(each)
        return tuple(map(as_one, alike.values()))

    def ordered_faults(self) -> tuple[Fault, ...]:
        return _in_reading_order(self.faults)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.ordered_faults(), self.ordered_warnings())


def as_one(alike: list[Fault]) -> Fault:
    first, *others = alike
    more = f" So too in {rows_named(each.place.row for each in others)}." if others else ""
    return replace(first, message=first.message + more)


def question(message: str, place: Place, choices: Iterable[Choice]) -> Fault:
    """Its remedy is its answers, as settings, so the command offers what the Data page does."""
    choices = tuple(choices)
    answers = (f"'{_written(each.settings)}' ({each.label})" for each in choices[:_MOST_SHOWN])
    remedy = f"To answer, choose on the Data page, or put in the settings {' or '.join(answers)}."
    return Fault(message, remedy, place, choices)


def _written(settings: Mapping[str, Any], under: str = "") -> str:
    """Only under `columns` could a header without its table's name do harm in another table."""
    entries = []
    for key, own in settings.items():
        name = as_yaml(key.partition("/")[2] if under in ("row_values", "units") else key)
        entries.append(
            f"{name}: {{{_written(own, key)}}}" if isinstance(own, dict) else f"{name}: {own}"
        )
    return ", ".join(entries)


def as_yaml(name: str) -> str:
    """A user's text, as it must be written in a setting."""
    return name if re.fullmatch(r"\w[\w ()./-]*", name) else json.dumps(name, ensure_ascii=False)


def _in_reading_order(found: list[Fault]) -> tuple[Fault, ...]:
    def position(fault: Fault) -> tuple[str, str, int]:
        return fault.place.file, fault.place.sheet, fault.place.row or 0

    return tuple(sorted(dict.fromkeys(found), key=position))


def quoted(text: str) -> str:
    return f"'{text if len(text) <= 60 else text[:57] + '...'}'"


def listed(items: Iterable[object]) -> str:
    words = [str(item) for item in items]
    if len(words) > 8:
        words[7:] = [f"{len(words) - 7} more"]
    return names.listed(words)


def rows_named(numbers: Iterable[int | None]) -> str:
    distinct = list(dict.fromkeys(numbers))
    return f"row{'' if len(distinct) == 1 else 's'} {listed(distinct)}"
