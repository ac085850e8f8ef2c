"""The sections that the manual plan has started, as a past of its own.

It rolls forward from the manual book of the master schedule. What really started counts in it only
for as long as the two books hold the same sections.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from model import limits
from model.books import Corrections, ManualBook, last_year_written, terms_on
from model.extract import Extract
from model.prepare.manual_opening import opened, with_staff_kept
from model.prepare.published import PublishedPlan
from model.prepare.rolling import has_skipped_a_year
from model.prepare.seats import Seating, by_course_year
from model.prepare.shared_corrections import in_both_books
from model.problem import Problem
from model.schedule import CourseYear, ManualStart, Slot, Start, by_slot
from model.variants import need_alone

Written = tuple[ManualStart, ...]


@dataclass(frozen=True)
class ManualPast:
    book: ManualBook  # with only the sections that have started
    seating: Seating
    written: Written  # for the run's years, with what really started in both plans
    as_of: date = date.min
    notice_until: date = date.min
    unrecorded: frozenset[CourseYear] = frozenset()  # whose past weeks the estimate must settle
    notes: tuple[str, ...] = ()
    corrections: Corrections = field(default_factory=dict)  # those that both books take

    @property
    def is_as_written(self) -> bool:
        """False once a section has started that the office did not write."""
        started = {slot: start.sections for slot, start in by_slot(self.book.starts).items()}
        return started == {s.slot: s.sections for s in self.written if not self.is_to_come(s)}

    def is_to_come(self, start: ManualStart) -> bool:
        key = start.course, self.book.problem.year_of(start.monday)
        return start.monday >= self.as_of or key in self.unrecorded

    def under(self, demand: Problem, started: Iterable[Start] | None = None) -> Problem:
        """That demand and its rules, with this past."""
        own = self.book.problem
        problem = replace(
            need_alone(demand),
            carryover=own.carryover,
            prior_staff=own.prior_staff,
            hired_staff=own.hired_staff,
            max_let_go=own.max_let_go,
        )
        return self.seating.with_started(problem, self.book.starts if started is None else started)


def first_past(
    problem: Problem, last: Written, seating: Seating, payroll: Mapping[int, int]
) -> ManualPast:
    """Before anything has started, the two books have the same past."""
    hired = {year: staff for year, staff in payroll.items() if year == problem.first_year}
    book = ManualBook(need_alone(problem), adopted_with=hired)
    return ManualPast(book, seating, _within(problem, last))


def manual_past(
    wanted: Problem,
    problem: Problem,
    last: Written,
    extract: Extract,
    master: PublishedPlan | None,
    corrections: Corrections,
    seating: Seating,
) -> ManualPast:
    """`wanted` has the run's demand, and `problem` has the institute's past as well."""
    as_of = problem.as_of or date.min
    if master and master.books.manual and not has_skipped_a_year(problem, master):
        old, before = master.books.manual, master.last_manual_schedule
        # A manual plan with no schedule has no sections that could agree.
        parts_on = old.parts_from(master.book) if before else date.min
        shared = in_both_books(corrections, master, old, parts_on) if before else {}
    else:  # no plan of OSI's has been followed, so the books open together
        old, before = ManualBook(need_alone(problem), problem.started), last
        parts_on, shared = date.max, {}
    old = old.corrected(shared)

    rewritten = {start.slot for start in {*before} ^ {*last}}
    really = {start.slot: start for start in old.really_started if start.slot not in rewritten}
    for (course, monday), own in shared.items():
        really[course, monday] = ManualStart(monday, course, sum(s.sections for s in own))
    written = _within(problem, ({start.slot: start for start in last} | really).values())
    written = tuple(start for start in written if start.sections)

    # What both books started really did, whatever the office writes of it afterwards.
    rewritten = {(course, monday) for course, monday in rewritten if monday >= parts_on}
    own_part = tuple(start for start in written if start.monday >= parts_on)
    started, unrecorded = _started(wanted, problem, old, own_part, rewritten, seating, parts_on)
    book, notes = opened(problem, old, parts_on, last, before, extract)
    book = replace(
        book, starts=started if last else (), really_started=_within(problem, really.values())
    )
    kept_until = _kept_until(old.problem, parts_on, before)
    book = with_staff_kept(book, old, problem, kept_until, extract.payroll(problem.language))
    notice_until = problem.notice_until or as_of
    return ManualPast(book, seating, written, as_of, notice_until, unrecorded, notes, shared)


def _kept_until(problem: Problem, parts_on: date, written: Written) -> int:
    """The first year that is OSI's. All are, once it has changed anything that the office wrote."""
    opens = problem.calendar_rules.first_monday(last_year_written(problem, written) + 1)
    if parts_on < opens:
        return problem.first_year
    return problem.year_of(min(parts_on, date(limits.LAST_YEAR, 1, 1)))


def _within(problem: Problem, starts: Iterable[ManualStart]) -> Written:
    return tuple(sorted(s for s in starts if problem.year_of(s.monday) in problem.horizon))


def _started(
    wanted: Problem,
    problem: Problem,
    old: ManualBook,
    written: Written,
    rewritten: set[Slot],
    seating: Seating,
    parts_on: date,
) -> tuple[tuple[Start, ...], frozenset[CourseYear]]:
    """The manual book's starts before the date, but where the office has rewritten those weeks."""
    as_of, last_year = problem.as_of or date.min, old.problem.last_year
    past = [s for s in problem.in_horizon(old.starts) if s.monday < as_of]
    # In a year that the master schedule did not cover, what really started was the office's doing.
    past = [s for s in past if problem.year_of(s.monday) <= last_year]
    past += [s for s in problem.started if problem.year_of(s.monday) > last_year]
    started = by_course_year(problem, past)
    demand = {(o.course, o.fiscal_year): o.sections for o in wanted.offerings}
    unrecorded = set()
    for key in {(course, problem.year_of(day)) for course, day in rewritten if day < as_of}:
        if key[1] > last_year or key[1] not in problem.horizon:
            continue
        own = [s for s in written if (s.course, problem.year_of(s.monday)) == key]
        own, had = [s for s in own if s.monday < as_of], started.pop(key, [])
        shared = [start for start in had if start.monday < parts_on]
        again = shared + [start for s in own for start in as_it_started(s, had, problem, seating)]
        if sum(s.sections for s in again) <= max(demand.get(key, 0), sum(s.sections for s in had)):
            started[key] = again
        elif shared:
            started[key] = had
        else:
            unrecorded.add(key)  # sections that nobody needed are no charge on the manual plan
    return tuple(sorted(s for own in started.values() for s in own)), frozenset(unrecorded)


def as_it_started(
    start: ManualStart, records: Iterable[Start], problem: Problem, seating: Seating
) -> list[Start]:
    """A past week's sections, on the terms of their day. There are none if those are unknown."""
    if own := [record for record in records if record.slot == start.slot]:
        is_whole = sum(record.sections for record in own) == start.sections
        return own if is_whole else [replace(own[0], sections=start.sections)]
    then = terms_on(seating.terms, start.course, problem.year_of(start.monday), start.monday)
    if then is None:
        return []
    return [Start(start.monday, start.course, start.sections, then.length_weeks, then.team_size)]
