"""Collecting faults and warnings, so that all of them are reported at once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from model.faults import Choice, Fault, InputError, Place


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

    @contextmanager
    def carrying_on(self) -> Iterator[None]:
        """Note a refusal inside the block, and go on after it."""
        try:
            yield
        except InputError as error:
            self.faults.extend(error.faults)

    def ordered_warnings(self) -> tuple[Fault, ...]:
        return _in_reading_order(self.warnings)

    def ordered_faults(self) -> tuple[Fault, ...]:
        return _in_reading_order(self.faults)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self.ordered_faults(), self.ordered_warnings())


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
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def rows_named(numbers: Iterable[int | None]) -> str:
    distinct = list(dict.fromkeys(numbers))
    return f"row{'' if len(distinct) == 1 else 's'} {listed(distinct)}"
