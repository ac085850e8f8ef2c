"""The starts added, cancelled and moved between two schedules."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import product
from typing import Literal

from model.names import counted
from model.problem import Problem
from model.schedule import ManualStart, Start

DatedStart = tuple[str, int, date, float]  # course, fiscal year, Monday, sections


@dataclass(frozen=True)
class Change:
    course: str
    fiscal_year: int
    change: Literal["added", "cancelled", "moved"]
    from_date: date | None
    to_date: date | None
    sections: float
    reason: str = ""  # a sentence
    short_notice: bool = False


def change_in_words(
    change: str, sections: float, from_date: date | None, to_date: date | None
) -> str:
    if change == "moved":
        return f"{counted(sections, 'section')} moved from {from_date} to {to_date}"
    return f"{counted(sections, 'section')} {change} on {from_date or to_date}"


def dated(problem: Problem, starts: Iterable[Start | ManualStart]) -> list[DatedStart]:
    return [(s.course, problem.year_of(s.monday), s.monday, s.sections) for s in starts]


def changes_between(before: Iterable[DatedStart], after: Iterable[DatedStart]) -> list[Change]:
    """Lists what differs. A section counts in its starting year, so no move leaves a year."""
    gained: dict[tuple[str, int], dict[date, float]] = defaultdict(lambda: defaultdict(float))
    for sign, starts in ((-1, before), (1, after)):
        for course, year, monday, sections in starts:
            gained[course, year][monday] += sign * sections
    changes = [change for key, by_week in gained.items() for change in _matched(*key, by_week)]
    return sorted(changes, key=lambda c: (c.from_date or c.to_date, c.course, c.change))


def _matched(course: str, year: int, gained: dict[date, float]) -> Iterator[Change]:
    """Pairs the weeks that lose with the weeks that gain, nearest first."""
    lost = Counter({monday: round(-2 * n) for monday, n in sorted(gained.items()) if n < 0})
    won = Counter({monday: round(2 * n) for monday, n in sorted(gained.items()) if n > 0})
    for old, new in sorted(product(lost, won), key=lambda move: abs(move[1] - move[0])):
        if halves := min(lost[old], won[new]):
            lost[old] -= halves
            won[new] -= halves
            yield Change(course, year, "moved", old, new, halves / 2)
    for old, halves in (+lost).items():
        yield Change(course, year, "cancelled", old, None, halves / 2)
    for new, halves in (+won).items():
        yield Change(course, year, "added", None, new, halves / 2)
