"""The Office page's form for what really happened to a class. It gives rows of `actual_starts`."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

import streamlit as st

from dashboard.common import blocks, cached
from model import limits
from model.books import Book
from model.calendar import WEEK, calendar_from, monday_of
from model.extract import StartRow
from model.load import weeks_between
from model.names import counted
from model.problem import Problem
from model.schedule import Slot
from warehouse.office.entries import recorded_starts
from warehouse.storage.rows import BOOKS
from warehouse.storage.runs import problem_in
from warehouse.views.history import LanguageInput, OfficeEntry
from warehouse.views.plans import ScheduledStart

SLIPPED, OTHER_COUNT, OTHER_END, UNPLANNED = (
    "A published start began in another week",
    "A published start had more or fewer sections, or none",
    "A class runs longer, or has ended early",
    "A class started that was not published",
)
Lengths = dict[int, float]  # a week's sections, by their length


@dataclass(frozen=True)
class Recorded:
    sentence: str
    rows: tuple[StartRow, ...]


def what_happened(language: LanguageInput, waiting: list[OfficeEntry]) -> Recorded | None:
    """Draws the form. None while it says nothing that can be recorded, and then it says why."""
    problem = problem_in(language)
    earlier = BOOKS.validate_json(language.books).earlier if language.books else ()
    known = _known_starts(language, problem, earlier, waiting)
    # Last year's closed weeks lengthened its classes, though they are no longer among the rules.
    rules = [problem.calendar_rules, *(book.problem.calendar_rules for book in earlier)]
    closed = tuple(sorted({monday for each in rules for monday in each.closed_weeks}))
    problem = replace(problem, calendar_rules=replace(rules[0], closed_weeks=closed))
    choices = (SLIPPED, OTHER_COUNT, OTHER_END, UNPLANNED) if known else (UNPLANNED,)
    what = st.radio("What happened?", choices)
    found = _other_end(problem, known) if what == OTHER_END else _other_start(what, problem, known)
    if isinstance(found, str):
        blocks.text(found, quiet=True)
        return None
    return found


def _known_starts(
    language: LanguageInput, problem: Problem, earlier: tuple[Book, ...], waiting: list[OfficeEntry]
) -> dict[Slot, Lengths]:
    """Last year's classes, the carry-over and the master schedule, with the waiting entries."""
    which = {"run_id": language.run_id, "language": language.language, "plan": "model"}
    usual = {offering.course: offering.length_weeks for offering in problem.offerings[::-1]}
    layers = (
        [(s.slot, s.length_weeks, s.sections) for book in earlier[-1:] for s in book.starts],
        [(s.slot, s.length_weeks, s.sections) for c in problem.carryover if (s := c.start)],
        [
            ((s.course, s.start_date), s.length_weeks, s.sections)
            for s in cached.rows(ScheduledStart, **which)
        ],
        [
            ((r.course, r.monday), r.length_weeks or usual.get(r.course, 1), r.sections)
            for r in recorded_starts(waiting)
            if r.language == language.language
        ],
    )
    known: dict[Slot, Lengths] = {}
    for layer in layers:
        own: dict[Slot, Lengths] = defaultdict(lambda: defaultdict(float))
        for slot, length, sections in layer:
            own[slot][length] += sections
        known |= own
    in_order = sorted(known, key=lambda slot: slot[::-1])
    return {slot: known[slot] for slot in in_order if any(known[slot].values())}


def _count(known: dict[Slot, Lengths], slot: Slot) -> float:
    return sum(known.get(slot, {}).values())


def _pick_start(known: dict[Slot, Lengths]) -> Slot:
    weeks = list(known)
    return st.selectbox(
        "Published start",
        weeks,
        max((n for n, slot in enumerate(weeks) if slot[1] <= date.today()), default=0),
        lambda slot: f"{blocks.day(slot[1])}: {slot[0]}, {counted(_count(known, slot), 'section')}",
    )


def _pick_week(label: str, usual: date, earliest: date) -> date:
    latest = date(limits.LAST_YEAR, 1, 1)
    return monday_of(st.date_input(label, usual, earliest, latest, format="YYYY-MM-DD"))


def _other_start(what: str, problem: Problem, known: dict[Slot, Lengths]) -> Recorded | str:
    name, (which, when, many) = problem.language, st.columns(3)
    opens, was = problem.calendar_rules.first_monday(problem.first_year), None
    with which:
        if what == UNPLANNED:
            course = st.selectbox("Course", sorted({o.course for o in problem.offerings}))
        else:
            course, was = _pick_start(known)
    monday = was or opens
    if what != OTHER_COUNT:
        earliest = min([opens, *(day - 4 * WEEK for _, day in known if day < opens)])
        with when:
            monday = _pick_week("It began in the week of", monday, earliest)
    had = _count(known, (course, was)) if was else 1.0
    most = had if what == SLIPPED else float(limits.MAX_SECTIONS)
    sections = many.number_input("Sections", 0.0, most, had, 0.5, format="%g")

    already = 0 if what == OTHER_COUNT else _count(known, (course, monday))
    totals = {monday: sections + already}
    began = f"{name}: {course}: {counted(sections, 'section')} began in the week of "
    began += blocks.day(monday)
    if what == SLIPPED and was:
        totals[was] = had if monday == was else had - sections
        began += f", not {blocks.day(was)}"
    if sections % 0.5:
        return "Sections are whole or half."
    if sections and monday > date.today():
        if what == SLIPPED and problem.weeks_between_sections:
            return "Record it once it has begun. It then uses up its weeks between sections first."
        return "That week has not begun. Move a coming start on the Schedule page."
    if course is None or all(_count(known, (course, m)) == n for m, n in totals.items()):
        return "So far, that is what the master schedule says."
    return Recorded(began, tuple(StartRow(name, course, week, n) for week, n in totals.items()))


def _other_end(problem: Problem, known: dict[Slot, Lengths]) -> Recorded | str:
    which, when, many = st.columns(3)
    with which:
        course, monday = _pick_start(known)
    lengths = dict(known[course, monday])
    was = max(lengths, key=lengths.__getitem__)
    calendar = calendar_from(problem.calendar_rules, problem.year_of(monday))
    with when:
        last_week = _pick_week("Its last week is that of", calendar.end_date(monday, was), monday)
    sections = many.number_input("Sections", 0.5, lengths[was], lengths[was], 0.5, format="%g")
    length = weeks_between(problem, monday, last_week + WEEK)
    if sections % 0.5:
        return "Sections are whole or half."
    if monday > date.today():
        return "That class has not begun. Change a course's length in the extract or a what-if."
    if not 1 <= length <= limits.MAX_LENGTH_WEEKS:
        return f"A class runs from 1 to {limits.MAX_LENGTH_WEEKS} teaching weeks."
    if length == was:
        return "So far, that is what the master schedule says."
    lengths[was] -= sections
    lengths[length] = lengths.get(length, 0) + sections
    sentence = (
        f"{problem.language}: {course} of {blocks.day(monday)} runs "
        f"{counted(length, 'teaching week')}, not {was}, in {counted(sections, 'section')}"
    )
    rows = (StartRow(problem.language, course, monday, n, weeks) for weeks, n in lengths.items())
    return Recorded(sentence, tuple(row for row in rows if row.sections))
