"""Totals among the rows: known by their arithmetic, and checked against the rows that they sum."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

from model.names import loose_key
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Cell, Row, text_of
from warehouse.reading.layout.office_words import TOTAL, TOTAL_OF
from warehouse.reading.layout.sheet import KEYS, Line, Sheet
from warehouse.reading.values.numbers import figure, year_in

_GRAND = re.compile("grand|overall", re.IGNORECASE)
_IN_LABEL = re.compile(
    r"(?i)\W*(?:grand )?total(?P<before> [a-z ]{1,30})?[:=] ?(?P<figure>[\d,.]+)(?P<after> \w+)?\W*"
)
_NEARBY = 8  # earlier totals, after any of which a total's own rows may begin
_MOST_WARNINGS = 20


@dataclass(frozen=True)
class Match:
    """The sum that comes nearest to a total."""

    stated: dict[int, float]
    found: dict[int, float]
    rows: int

    @property
    def gap(self) -> float:
        return round(sum(abs(self.stated[at] - self.found[at]) for at in self.stated), 6)

    @property
    def holds(self) -> bool:
        return self.rows > 0 and not self.gap


class Sums:
    """Any run of the lines, or those in it with certain names, summed without going through it."""

    def __init__(self, lines: Sequence[Line], totals: Sequence[Row], sheet: Sheet) -> None:
        self._lines, self._sheet = lines, sheet
        self._numbers = [row.number for row, _ in lines]
        self._totals = sorted({bisect_left(self._numbers, row.number) for row in totals})
        self._counts, self._columns = sheet.counts, sheet.header.columns
        self._key = cache(_key)
        names = [name for name in KEYS if name in self._columns]
        self._keys = {name: [self._key(name, cells[name]) for _, cells in lines] for name in names}
        self._known = {name: set(keys) for name, keys in self._keys.items()}
        self._changes = [
            [n for n in range(len(keys)) if not n or keys[n] != keys[n - 1]] + [len(keys)]
            for keys in self._keys.values()
        ]
        self._members = cache(self._members_by)
        self._running = cache(self._running_sum)

    def names_in(self, row: Row) -> tuple[dict[str, str], bool]:
        """The names to which a total is confined, and whether it has a label that is not one."""
        names, has_other = {}, False
        for own, position in self._columns.items():
            if own not in self._keys or (text := text_of(row[position])) == "":
                continue
            label = TOTAL_OF.fullmatch(text[:200])
            subject = (label["after"] or label["before"] or "") if label else text
            # A number among the names may be a sum, so only a label can name a length.
            places = (own, *self._keys) if label else (own,) * (own != "length_weeks")
            name = next((n for n in places if self._key(n, subject) in self._known[n]), None)
            if name and subject:
                names[name] = self._key(name, subject)
            elif own in ("language", "course", "service") or (
                own == "fiscal_year" and year_in(text)
            ):
                has_other = has_other or not (label or TOTAL.fullmatch(text))
        return names, has_other

    def nearest(self, row: Row, also: Sequence[int] = ()) -> Match | None:
        """None if the row has no figures. `also` are further columns that it must sum."""
        figures = ((at, figure(row[at], self._sheet.mark)) for at in (*self._counts, *also))
        stated = {at: number for at, number in figures if number is not None}
        if not stated and (said := self._figure_in_label(row)):
            stated = said
        if not stated:
            return None
        names, _ = self.names_in(row)
        group = tuple(names), tuple(names.values())
        members = self._members(group[0]).get(group[1], [])
        matches = []
        running = {at: self._running(*group, at) for at in stated}
        for start, end in self._ranges(row, bool(names)):
            first, last = bisect_left(members, start), bisect_left(members, end)
            found = {at: sums[last] - sums[first] for at, sums in running.items()}
            matches.append(Match(stated, found, last - first))
            if last - first > 1 and found == stated:
                return matches[-1]
        return min(matches, key=lambda match: (not match.rows, match.gap, -match.rows))

    def _figure_in_label(self, row: Row) -> dict[int, float]:
        """As in 'Total students: 134'."""
        found = _IN_LABEL.fullmatch(row.text[:200])
        if not found or len(row.filled()) > 1 or (number := figure(found["figure"])) is None:
            return {}
        noun = (found["before"] or found["after"] or "").strip()
        named = self._sheet.words.column(noun) if noun else None
        if named and self._columns.get(named[0]) in self._counts:
            return {self._columns[named[0]]: number}
        return {self._counts[0]: number} if not noun and len(self._counts) == 1 else {}

    def _ranges(self, row: Row, is_named: bool) -> Iterator[tuple[int, int]]:
        here, end = bisect_left(self._numbers, row.number), len(self._lines)
        yield from ((0, end), (0, here))
        if _GRAND.search(row.text) or (len(self._totals) < 2 and not is_named and here in (0, end)):
            return
        own = bisect_left(self._totals, here)
        yield from ((start, here) for start in self._totals[max(0, own - _NEARBY) : own][::-1])
        yield here, next((n for n in self._totals[own : own + 2] if n > here), end)
        for changes in self._changes:
            after = bisect_left(changes, here)
            yield changes[max(0, after - 1)], here
            yield here, next((n for n in changes[after : after + 2] if n > here), end)

    def _members_by(self, names: tuple[str, ...]) -> dict[tuple[str, ...], list[int]]:
        members = defaultdict(list)
        for index in range(len(self._lines)):
            members[tuple(self._keys[name][index] for name in names)].append(index)
        return members

    def _running_sum(self, names: tuple[str, ...], keys: tuple[str, ...], at: int) -> list[float]:
        rows = (self._lines[index][0] for index in self._members(names).get(keys, []))
        mark = self._sheet.mark
        return list(accumulate((figure(row[at], mark) or 0 for row in rows), initial=0.0))


def _key(name: str, cell: Cell) -> str:
    text = text_of(cell).strip(" :-")
    return str(year_in(text) or text) if name == "fiscal_year" else loose_key(text)


def is_sum(row: Row, others: Sequence[Row], columns: Sequence[int], sheet: Sheet) -> bool:
    own = [figure(row[at], sheet.mark) or 0 for at in columns]
    return any(own) and all(
        round(sum(figure(other[at], sheet.mark) or 0 for other in others) - number, 6) == 0
        for at, number in zip(columns, own, strict=True)
    )


def check_totals(totals: Sequence[Row], readings: Sequence[Sequence[Line]], sheet: Sheet) -> None:
    """A total may or may not take in the rows that do not count, so each reading is tried."""
    if not totals:
        return
    sums = [Sums(lines, totals, sheet) for lines in readings]
    warned = 0
    for row in sorted(totals, key=lambda row: row.number):
        matches = [match for each in sums if (match := each.nearest(row))]
        if not (match := min(matches, key=lambda match: match.gap, default=None)):
            sheet.account.put_aside(row, "total", "it has no figure to check")
            continue
        if not match.gap:
            sheet.account.put_aside(row, "total", "it agrees with its rows")
            continue
        at = next(at for at in match.stated if round(match.stated[at] - match.found[at], 6))
        said = f"is {match.stated[at]:,.10g}, and its rows add up to {match.found[at]:,.10g}"
        sheet.account.put_aside(row, "total", f"it {said}")
        if (warned := warned + 1) <= _MOST_WARNINGS:
            sheet.log.warn(
                f"The file's total {said}. The rows were read, and not {quoted(row.text)}.",
                "Check that no row is missing or mistyped, and that the total is up to date.",
                sheet.at(at, row),
            )
