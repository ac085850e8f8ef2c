"""What a header means in one table, at one site."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from warehouse.reading.formats.grid import Cell, text_of
from warehouse.reading.layout.office_words import (
    TOTAL,
    UNIT_IN_TEXT,
    is_part_of_a_year,
    is_service,
    unit_named,
)
from warehouse.reading.schema import (
    ANY_TABLE,
    IGNORE,
    LOOSE,
    REQUIREMENTS,
    VAGUE,
    TableSchema,
    label_key,
    standing_of,
)
from warehouse.reading.values.dates import AS_OF
from warehouse.reading.values.numbers import year_in

Value = TypeVar("Value")

LONGEST = 300  # characters of a header that are looked at
YEAR_IN_TEXT = re.compile(
    r"(?:(?:f\.?y\.?|fiscal[ _]?year)[ _'\u2019-]*(?:\d{4}|\d{2})|(?<!\d)(?:19|2\d)\d\d)"
    r"(?: ?[-/\u2013] ?(?:\d{4}|\d{2}))?(?!\d)",
    re.IGNORECASE,
)
_RAISED = "\u00b9\u00b2\u00b3\u2070\u2074\u2075\u2076\u2077\u2078\u2079"
_QUALIFIED = re.compile(r"(.{1,80}?) ?[(\[]([^()\[\]]{1,40})[)\]]")
# What may follow a count's header without changing what is counted.
_PLAIN_COUNT = re.compile(
    r"(no|nr|nbr|num|number|count|qty|quantity|each|ea|total|all|input|heads?|people|persons"
    r"|projected|planned|required|per|a|fiscal|year|fy|annual|of|\d|[a-z]|)"
)
_OTHER_THAN = {"fiscal_year": "calendar|cy|start|begin|open", "start_date": "end|grad|report|old"}


@dataclass(frozen=True)
class YearColumn:
    """A column of figures, whose header gives their year or their service, or both."""

    year: int | None  # None where each row gives its own
    amount: str | None  # None if the column's own header does not say
    service: str = ""


@dataclass(frozen=True)
class Vocabulary:
    table: TableSchema
    site: Mapping[str, str]

    def mapped(self, header: str) -> str | None:
        """What the `columns` setting makes of it."""
        target = self._site_target(header)
        return target if target in (*self.table.readable, IGNORE, *self.table.parts) else None

    def _site_target(self, header: str) -> str | None:
        key = label_key(header) or header
        return self.site.get(label_key(self.table.name) + key) or self.site.get(key)

    def detail(self, header: str) -> tuple[str, int] | None:
        """The detail that a header names, and its rank. A vague header names none."""
        if (target := self._site_target(header)) and target in self.table.details:
            return target, 0
        named = Vocabulary(ANY_TABLE, {}).column(header)
        is_plain = named and (named[1] < VAGUE or named[1] == LOOSE)
        return named if named and is_plain and named[0] in self.table.details else None

    def column(self, header: str) -> tuple[str, int] | None:
        if self.site and (mapped := self.mapped(header)):
            return mapped, 0
        if self.site and self._site_target(header) in self.table.details:
            return None
        header = AS_OF.split(header.rstrip(_RAISED))[0].rstrip(" ([,") or header
        if named := self.table.column_for(header):
            return named
        qualified = _QUALIFIED.fullmatch(header)
        return self.qualified(*qualified.groups()) if qualified else None

    def qualified(self, header: str, remark: str) -> tuple[str, int] | None:
        """A header with a remark, such as its unit, in brackets or in the row below."""
        if not (named := self.column(header)):
            return None
        name, rank = named
        if name in ("language", "course", "service"):
            return name, rank and 4
        if name in _OTHER_THAN:
            fits = not re.search(_OTHER_THAN[name], remark, re.IGNORECASE)
        elif name in ("length_weeks", "weeks_remaining") and unit_named(remark):
            fits = unit_named(remark) == "weeks"
        else:
            same = (self.table.column_for(remark) or ("",))[0] == name
            fits = same or unit_named(remark) == name or is_plain_remark(remark)
        return named if fits else None

    def in_other_unit(self, header: str, name: str) -> int | None:
        """Its rank, if it heads a length, or what remains of one, in a unit other than weeks."""
        as_weeks = UNIT_IN_TEXT.sub(" weeks", header)
        named = None if as_weeks == header or self._site_target(header) else self.column(as_weeks)
        return max(named[1], 3) if named and named[0] == name and named[1] <= LOOSE else None

    def amount(self, header: str) -> str | None:
        named = self.column(header.strip())
        return named[0] if named and named[0] in self.table.amounts else None

    def year(self, header: str) -> YearColumn | None:
        year, rest = split_year(header)
        if not year or not self.table.amounts or AS_OF.search(header):
            return None
        standing, other_words = standing_of(rest)
        if self.table is REQUIREMENTS and standing and (standing == "actual" or not other_words):
            return None  # it may be a past year's, which would lengthen the plan
        amount = self.amount(rest)
        return YearColumn(year, amount) if amount or not other_words else None

    def service(self, header: str) -> YearColumn | None:
        """'Army', 'Navy students' or 'FY28 USAF'. A quarter or a month is a part like these."""
        if self.table is not REQUIREMENTS:
            return None
        year, rest = split_year(header)
        words = re.findall(r"[^\W_]+", rest)
        for cut in range(min(len(words), 5), -1, -1):
            halves = " ".join(words[:cut]), " ".join(words[cut:])
            for name, other in (halves, halves[::-1]):
                is_part = is_service(name) or is_part_of_a_year(name)
                if is_part and (not other or self.amount(other)):
                    return YearColumn(year, self.amount(other), name)
        return None

    def knows(self, cell: Cell) -> bool:
        text = text_of(cell)[:LONGEST]
        return bool(text and (self.column(text) or (len(text) > 2 and self.year(text))))

    def may_subhead(self, cell: Cell) -> bool:
        text = text_of(cell)[:LONGEST]
        return bool(self.knows(text) or unit_named(text) or self.service(text) or TOTAL.match(text))

    def key(self, title: str) -> str:
        return self.table.key(title)

    def entries(self, setting: Mapping[str, Value], title: str) -> list[Value]:
        """What a setting says of a column: first for any table, then for this one."""
        keys = label_key(title[:150]), label_key(self.key(title))
        return [value for key in keys for name, value in setting.items() if label_key(name) == key]


def is_plain_remark(remark: str) -> bool:
    return all(_PLAIN_COUNT.fullmatch(label_key(word)) for word in remark.split())


def split_year(header: str) -> tuple[int | None, str]:
    """The fiscal year in a header or a name, and the rest of it."""
    header = header.rstrip(_RAISED)
    if year := year_in(header):
        return year, ""
    found = YEAR_IN_TEXT.search(header)
    year = year_in(found[0]) if found else None
    return (year, header.replace(found[0], " ", 1).strip()) if found and year else (None, header)
