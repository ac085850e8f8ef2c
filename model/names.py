"""Matching the names of languages, courses and keys as people type them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import TypeVar

Value = TypeVar("Value")

_MARKS = " *^\u2020\u2021\u00a7\u00b9\u00b2\u00b3\u2070\u2074\u2075\u2076\u2077\u2078\u2079"
_CONTINUED = re.compile(
    r" ?[(\[]cont(inued|['\u2019.]?d)?\.?[)\]]$|(,| ?[-\u2013\u2014]) ?cont(inued|['\u2019]?d)?\.?$"
    r"| cont(\.|['\u2019]?d\.?)$| ?\[\w\]$",
    re.IGNORECASE,
)


def name_key(name: str) -> str:
    """Two spellings are one name when they differ only in case and spacing."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def bare_name(name: str) -> str:
    """The name without a footnote mark or a '(cont.)' at its end."""
    bare = name.rstrip(_MARKS)
    return _CONTINUED.sub("", bare).rstrip(_MARKS) or name


def loose_key(name: str) -> str:
    """A key that is also blind to punctuation, but for what tells 2 from 2+, or 1.1 from 11."""
    text = " ".join(unicodedata.normalize("NFKC", bare_name(name)).casefold().split())
    text = re.sub(r"(?<=\d)[^\w+]+(?=\d)", "#", text.replace("&", "and"))
    kept = (c for c in text if c in "+#" or unicodedata.category(c)[0] in "LNM")
    sign = text[0] if text.startswith(("-", "=", "@")) else ""
    return sign + "".join(kept) or name_key(name)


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


def listed(names: Sequence[str]) -> str:
    """As in a sentence: A, B and C."""
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def share(fraction: float) -> str:
    return {0.25: "a quarter", 0.5: "half"}.get(fraction, f"{fraction:.0%}")
