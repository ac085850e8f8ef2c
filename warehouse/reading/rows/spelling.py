"""One spelling for each language and course, across all the tables."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from model.faults import Place
from model.names import name_key
from warehouse.reading.fault_log import Report, quoted
from warehouse.reading.formats.grid import text_of
from warehouse.reading.layout.records import Record
from warehouse.reading.schema import label_key


class Spellings:
    """The requirements' spelling wins. Then ordinary capitals, and then the commonest."""

    def __init__(self, requirements: Sequence[Record], others: Iterable[Record]) -> None:
        self._chosen = _choose(others) | _choose(requirements)

    def language(self, written: str) -> str:
        return self._chosen[name_key(written), ""]

    def course(self, language: str, written: str) -> str:
        return self._chosen[name_key(language), name_key(written)]


def _choose(records: Iterable[Record]) -> dict[tuple[str, str], str]:
    pairs = Counter(
        (text_of(record.cells["language"]), text_of(record.cells.get("course", "")))
        for record in records
    )
    seen: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for (language, course), count in pairs.items():
        seen[name_key(language), ""][language] += count
        if course:
            seen[name_key(language), name_key(course)][course] += count
    return {key: _best(counts) for key, counts in seen.items()}


def _best(counts: Counter[str]) -> str:
    return max(counts, key=lambda name: (not name.isupper() and not name.islower(), counts[name]))


def warn_of_near_duplicates(languages: Mapping[str, Place], report: Report) -> None:
    """Names that one slip of the keyboard, an accent or a punctuation mark sets apart."""
    earlier: dict[str, str] = {}
    for language, place in languages.items():
        plain = label_key("".join(filter(str.isalnum, unicodedata.normalize("NFKD", language))))
        forms = [plain or language]
        if len(plain) >= 5 and plain.isalpha():
            forms += [plain[:at] + plain[at + 1 :] for at in range(len(plain))]
        if like := next((earlier[form] for form in forms if form in earlier), None):
            report.warn(
                f"{quoted(language)} looks like {quoted(like)}, but is planned as another "
                "language, with its own instructors.",
                "If they are one language, spell them alike.",
                place,
            )
        earlier.update(dict.fromkeys(forms, language))
