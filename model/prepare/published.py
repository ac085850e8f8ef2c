"""What a re-plan knows of the master schedule."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from model.books import AnyBook, Book, Books
from model.extract import Extract
from model.left_out import LeftOut
from model.problem import Carryover, Problem
from model.schedule import ManualStart, Schedule
from model.settings import Settings


def merged(starts: Iterable[ManualStart]) -> tuple[ManualStart, ...]:
    """One for each course and week: a manual schedule may give a row for each class."""
    sections: dict[tuple[date, str], float] = {}
    for start in starts:
        key = start.monday, start.course
        sections[key] = sections.get(key, 0) + start.sections
    return tuple(sorted(ManualStart(*key, count) for key, count in sections.items()))


@dataclass(frozen=True)
class Counterpart:
    """The manual plan that a run was set against, with the carry-over that it began from."""

    carryover: tuple[Carryover, ...]
    prior_staff: int | None
    schedule: Schedule


@dataclass(frozen=True)
class PublishedPlan:
    """One language of the master schedule, without its look-ahead years."""

    problem: Problem
    schedule: Schedule
    extract: Extract  # that it was planned from
    manual_left_out: LeftOut | None
    own_settings: Settings = field(default_factory=Settings)  # of that extract
    last_manual_schedule: tuple[ManualStart, ...] = ()  # as the office last wrote it
    books: Books = field(default_factory=Books)
    former_names: tuple[str, ...] = ()
    knew_carryover: bool = False

    @property
    def book(self) -> Book:
        return Book(self.problem, tuple(replace(s, paired=0) for s in self.schedule.starts))

    def with_names(self, today: Callable[[str], str]) -> "PublishedPlan":
        """The plan and its books, with each course under the name that it has today."""

        def each(items: Iterable[Any]) -> tuple[Any, ...]:
            return tuple(replace(item, course=today(item.course)) for item in items)

        def carried(section: Carryover) -> Carryover:
            course = section.course and today(section.course)
            return replace(section, course=course, start=section.start and each([section.start])[0])

        def in_book(book: AnyBook) -> AnyBook:
            problem = replace(
                book.problem,
                offerings=each(book.problem.offerings),
                carryover=tuple(map(carried, book.problem.carryover)),
                last_starts={today(c): day for c, day in book.problem.last_starts.items()},
            )
            return replace(book, problem=problem, starts=each(book.starts))

        books, own = self.books, in_book(Book(self.problem, self.schedule.starts))
        if manual := books.manual:
            manual = replace(in_book(manual), really_started=each(manual.really_started))
        books = replace(
            books,
            terms=each(books.terms),
            earlier=tuple(map(in_book, books.earlier)),
            manual=manual,
            earlier_manual=tuple(map(in_book, books.earlier_manual)),
        )
        cut = replace(self.problem.cut, unmet=each(self.problem.cut.unmet))
        return replace(
            self,
            problem=replace(own.problem, cut=cut),
            schedule=replace(self.schedule, starts=own.starts),
            last_manual_schedule=each(self.last_manual_schedule),
            books=books,
        )

    def reaches(self, fiscal_year: int) -> bool:
        """Whether it has instructors in this year or later, or has just had them."""
        return any(staff for year, staff in self.schedule.staff.items() if year >= fiscal_year - 1)
