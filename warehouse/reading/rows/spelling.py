"""One spelling for each language and course, across all the tables."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from model.extract import RequirementRow
from model.faults import Place
from model.names import bare_name, loose_key, name_key
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.grid import text_of
from warehouse.reading.layout.records import Record
from warehouse.reading.schema import label_key
from warehouse.reading.values.numbers import year_in

Name = tuple[str, str]  # what it belongs to, and its spelling


class Spellings:
    """The requirements' spelling wins. Then one with no mark, ordinary capitals, the commonest.

    Names that differ only by punctuation are one, unless both stand in one year's requirements.
    """

    def __init__(self, requirements: Sequence[Record], others: Iterable[Record]) -> None:
        tables = [Counter(map(_names, records)) for records in (requirements, others)]
        self._languages = _chosen(
            [_tally((("", language), n) for (language, _), n in pairs.items()) for pairs in tables],
            ((("", _names(r)[0]), (loose_key(_names(r)[1]), *_when(r))) for r in requirements),
        )
        self._courses = _chosen(
            [_tally(((self.language(a), b), n) for (a, b), n in pairs.items()) for pairs in tables],
            (((self.language(_names(r)[0]), _names(r)[1]), _when(r)) for r in requirements),
        )

    def language(self, written: str) -> str:
        return self._languages.get(("", written), written)

    def course(self, language: str, written: str) -> str:
        return self._courses[self.language(language), written]


def _names(record: Record) -> tuple[str, str]:
    return text_of(record.cells["language"]), text_of(record.cells.get("course", ""))


def _when(record: Record) -> tuple[object, ...]:
    return year_in(text_of(record.cells["fiscal_year"])), record.service


def _tally(counts: Iterable[tuple[Name, int]]) -> Counter[Name]:
    tally: Counter[Name] = Counter()
    for name, count in counts:
        tally[name] += count
    return tally


def _chosen(tables: list[Counter[Name]], uses: Iterable[tuple[Name, object]]) -> dict[Name, str]:
    """`uses` are gone through only if some names are alike."""
    required, others = tables
    loose = {name: (name[0], loose_key(name[1])) for name in (*required, *others)}
    strict = {name: (name[0], name_key(bare_name(name[1]))) for name in loose}
    apart = set()
    if len(set(loose.values())) < len(set(strict.values())):
        first: dict[tuple[Name, object], Name] = {}
        for name, use in uses:
            if first.setdefault((loose[name], use), strict[name]) != strict[name]:
                apart.add(loose[name])
    keys = {name: (*key, strict[name] if key in apart else None) for name, key in loose.items()}

    def merit(name: Name) -> tuple[bool, bool, bool, int]:
        text = name[1]
        is_ordinary = not text.isupper() and not text.islower()
        return (
            name in required,
            text == bare_name(text).rstrip(".,:;"),
            is_ordinary,
            required[name] or others[name],
        )

    best: dict[object, str] = {}
    for name in sorted(loose, key=merit, reverse=True):
        best.setdefault(keys[name], name[1])
    return {name: best[key] for name, key in keys.items()}


def warn_of_like_courses(rows: Sequence[RequirementRow], log: FaultLog) -> None:
    places = {(row.language, row.course): row.place for row in reversed(rows)}
    first: dict[Name, str] = {}
    for (language, course), place in reversed(places.items()):
        if (like := first.setdefault((language, loose_key(course)), course)) != course:
            log.warn(
                f"The {language} course {quoted(course)} looks like {quoted(like)}. Both have a "
                "row for the same year, so they are planned as two. Are they one?",
                "If they are, keep one row for each year.",
                place,
            )


def warn_of_near_duplicates(languages: Mapping[str, Place], log: FaultLog) -> None:
    """Names that one slip of the keyboard, an accent or a punctuation mark sets apart."""
    earlier: dict[str, str] = {}
    for language, place in languages.items():
        plain = label_key("".join(filter(str.isalnum, unicodedata.normalize("NFKD", language))))
        forms = [plain or language]
        if len(plain) >= 5 and plain.isalpha():
            forms += [plain[:at] + plain[at + 1 :] for at in range(len(plain))]
        if like := next((earlier[form] for form in forms if form in earlier), None):
            log.warn(
                f"{quoted(language)} looks like {quoted(like)}, but is planned as another "
                "language, with its own instructors.",
                "If they are one language, spell them alike.",
                place,
            )
        earlier.update(dict.fromkeys(forms, language))
