"""Matching the names of languages, courses and keys as people type them."""

import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import TypeVar

Value = TypeVar("Value")


def name_key(name: str) -> str:
    """Two spellings are one name when they differ only in case and spacing."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def find_name(name: str, known: Iterable[str]) -> str | None:
    key = name_key(name)
    return next((candidate for candidate in known if name_key(candidate) == key), None)


def lookup(name: str, by_name: Mapping[str, Value]) -> Value | None:
    found = find_name(name, by_name)
    return None if found is None else by_name[found]


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, or else the choices."""
    by_key = {name_key(candidate): candidate for candidate in known}
    if close := get_close_matches(name_key(name), by_key, n=1):
        return f"Did you mean '{by_key[close[0]]}'?"
    return f"Use one of: {', '.join(sorted(by_key.values()))}." if by_key else "Remove it."


def counted(number: float, noun: str) -> str:
    return f"{number:,.10g} {noun}{'' if number == 1 else 's'}"
