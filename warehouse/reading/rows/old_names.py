"""The warning on a language that the requirements lack, which a rename answers."""

from collections.abc import Iterable
from dataclasses import dataclass

from model.faults import Fault
from model.names import find_name
from model.prepare.renaming import Names


@dataclass(frozen=True)
class UnknownLanguage(Fault):
    language: str = ""


def unexplained(warnings: Iterable[Fault], names: Names) -> tuple[Fault, ...]:
    """The warnings, less those on a language that has a new name or is said to have ended."""
    ended = [old for old, new in names.renames(None).items() if new is None]

    def is_explained(language: str) -> bool:
        return names.language(language) != language or bool(find_name(language, ended))

    return tuple(
        warning
        for warning in warnings
        if not (isinstance(warning, UnknownLanguage) and is_explained(warning.language))
    )
