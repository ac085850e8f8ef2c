"""The two books of sections: the institute's, and the one that the manual plan would have kept.

A section that has started is a record, which no later setting changes. Each run hands its books
on to the next.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self, TypeVar

from model.load import as_carryover, carried_into, still_held
from model.problem import Carryover, Problem
from model.schedule import ManualStart, Schedule, Slot, Start
from model.staffing import staffed, taught_need
from model.unmet import Cut

Corrections = Mapping[Slot, tuple[Start, ...]]  # what really started, in place of what is written


@dataclass(frozen=True)
class Terms:
    """How a course's sections of one fiscal year were taught, if they started before `until`."""

    course: str
    fiscal_year: int
    length_weeks: int
    team_size: int
    section_size: int
    until: date = date.max


def terms_on(terms: Iterable[Terms], course: str, year: int, monday: date) -> Terms | None:
    """The terms of that day, from a list that has the oldest first."""
    own = (t for t in terms if (t.course, t.fiscal_year) == (course, year))
    return next((t for t in own if monday < t.until), None)


@dataclass(frozen=True)
class Book:
    """The sections of a run's years. Its problem has their calendar, carry-over and rules."""

    problem: Problem
    starts: tuple[Start, ...] = ()

    @property
    def opens(self) -> date:
        return self.problem.calendar_rules.first_monday(self.problem.first_year)

    @property
    def records(self) -> list[Start]:
        """Every section whose course and start are known, the carry-over's too."""
        return [*(c.start for c in self.problem.carryover if c.start), *self.starts]

    def needs(self) -> dict[int, int]:
        return taught_need(self.problem, self.starts)

    def until(self, year: int) -> Self:
        """Only what it takes to measure its years before that one."""
        old = self.problem
        problem = replace(old, offerings=(), pins=(), started=(), published=(), look_ahead_years=0)
        problem = replace(problem, waiting=(), cut=Cut())
        starts = tuple(start for start in self.starts if old.year_of(start.monday) < year)
        last_year = min(old.last_year, year - 1)
        return replace(self, problem=replace(problem, last_year=last_year), starts=starts)

    def carried_into(self, new: Problem) -> tuple[Carryover, ...]:
        """What is left of its sections in the first week of that problem."""
        rules, old = new.calendar_rules, self.problem
        first_monday = rules.first_monday(new.first_year)
        # An extract may leave out the closed weeks of years that it no longer covers.
        earlier = (monday for monday in old.calendar_rules.closed_weeks if monday < first_monday)
        rules = replace(rules, closed_weeks=tuple(sorted({*rules.closed_weeks, *earlier})))
        old = replace(old, calendar_rules=rules).with_time_out(new.time_out, new.earlier_time_out)
        return carried_into(old, self.starts, new.first_year)

    def corrected(self, corrections: Corrections) -> Self:
        problem = self.problem
        carried = [c for c in problem.carryover if not (c.start and c.start.slot in corrections)]
        starts = [start for start in self.starts if start.slot not in corrections]
        for start in (start for own in corrections.values() for start in own):
            if start.monday < self.opens:
                carried += self._left_of(start)
            else:
                starts.append(start)
        problem = replace(problem, carryover=still_held(problem, carried))
        return replace(self, problem=problem, starts=tuple(sorted(starts)))

    def _left_of(self, start: Start) -> Iterable[Carryover]:
        """The carry-over knows how many weeks its own sections have had, whatever was closed."""
        for was in self.problem.carryover:
            if was.start and was.start.slot == start.slot:
                longer = start.length_weeks - was.start.length_weeks
                return as_carryover(start, was.weeks_remaining + longer)
        return carried_into(replace(self.problem, carryover=()), [start], self.problem.first_year)

    def parts_from(self, other: "Book") -> date:
        """The first Monday on which the two books hold different sections."""
        if self.problem.carryover != other.problem.carryover:
            return date.min
        own, others = _halves(self.starts), _halves(other.starts)
        return min((key[0] for key in (own - others) + (others - own)), default=date.max)

    def agrees_through(self, year: int, other: "Book") -> bool:
        return self.parts_from(other) >= self.problem.calendar_rules.first_monday(year + 1)


def records_by_week(books: Iterable[Book]) -> dict[Slot, list[Start]]:
    """Each week's sections, from the latest book that has any."""
    known: dict[Slot, list[Start]] = {}
    for book in books:
        own = defaultdict(list)
        for start in book.records:
            own[start.slot].append(start)
        known |= own
    return known


def _halves(starts: Iterable[Start]) -> Counter[tuple[date, str, int, int]]:
    halves: Counter[tuple[date, str, int, int]] = Counter()
    for s in starts:
        halves[s.monday, s.course, s.length_weeks, s.team_size] += round(2 * s.sections)
    return halves


@dataclass(frozen=True)
class ManualBook(Book):
    """Its problem's `hired_staff` is what the next two fields come to in the years that began."""

    adopted_with: Mapping[int, int] = field(default_factory=dict)  # staff charged to both plans
    kept_on: Mapping[int, int] = field(default_factory=dict)  # by max_let_go, as the year began
    agreed_until: date = date.max  # before its first year, the institute's book is the same
    really_started: tuple[ManualStart, ...] = ()  # in place of what the office wrote

    @property
    def shares_past(self) -> bool:
        return self.agreed_until >= self.opens

    def needs(self) -> dict[int, int]:
        """Each year's staff, without any who are there only because they were hired already."""
        taught = super().needs()
        begun = {y: max(need, self.kept_on[y]) for y, need in taught.items() if y in self.kept_on}
        return {**staffed(self.problem, self.starts).staff, **begun}


AnyBook = TypeVar("AnyBook", bound=Book)


@dataclass(frozen=True)
class Books:
    """What a run knows of one language's past, besides its own problem and schedule."""

    terms: tuple[Terms, ...] = ()  # the oldest first, and today's last
    earlier: tuple[Book, ...] = ()  # the institute's, of the years before the run's first
    corrected: Mapping[int, int] = field(default_factory=dict)  # what closed years really needed
    manual: ManualBook | None = None
    earlier_manual: tuple[ManualBook, ...] = ()
    corrected_manual: Mapping[int, int] = field(default_factory=dict)
    # The first and last year that a cut has made cheaper, though the run no longer shows it.
    cut_years: tuple[int, int] | None = None


def last_year_written(problem: Problem, written: Iterable[ManualStart]) -> int:
    """The last of the problem's years that the office scheduled itself, or else its first."""
    years = {problem.year_of(start.monday) for start in written}
    return max(years & {*problem.horizon}, default=problem.first_year)


def alike_if_the_same(
    faced: Problem, manual: Schedule, problem: Problem, schedule: Schedule
) -> Schedule:
    """The manual schedule, with the institute's own staff if it is the institute's schedule.

    Fixed staff is a choice, and so is charged to the institute's plan alone.
    """
    own = Book(problem, problem.in_horizon(schedule.starts))
    if problem.fixed_staff or own.parts_from(Book(faced, manual.starts)) != date.max:
        return manual
    need = taught_need(faced, manual.starts)
    return replace(manual, staff={y: max(schedule.staff[y], need[y]) for y in manual.staff})
