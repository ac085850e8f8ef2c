"""The edits in a spreadsheet: how its rows differ from the schedule that it was exported from."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

from model.changes import changes_between, dated
from model.desk.base import Base, Slot
from model.desk.edits import Edit, edited_starts, gains
from model.extract import StartRow
from model.faults import NOWHERE, Fault, InputError, Place
from model.names import counted, find_name, suggest


def edits_in(
    rows: Iterable[StartRow], bases: Mapping[str, Base], so_far: Sequence[Edit] = ()
) -> list[Edit]:
    """A language with no rows is left alone. For a course that it changes, the file wins."""
    own: dict[str, list[StartRow]] = defaultdict(list)
    faults = []
    for row in rows:
        named = _named(row, bases)
        if isinstance(named, Fault):
            faults.append(named)
        else:
            own[named.language].append(named)
    if faults:
        raise InputError(faults)
    return [
        edit
        for language, its_rows in own.items()
        for edit in _edits(bases[language], its_rows, [e for e in so_far if e.language == language])
    ]


def _named(row: StartRow, bases: Mapping[str, Base]) -> StartRow | Fault:
    if not (language := find_name(row.language, bases)):
        message = f"The run has no schedule for '{row.language}'."
        return Fault(message, suggest(row.language, bases), row.place)
    base = bases[language]
    courses = {*base.courses, *(course for course, _ in base.starts)}
    if not (course := find_name(row.course, courses)):
        message = f"{language} has no course '{row.course}'."
        return Fault(message, suggest(row.course, courses), row.place)
    length = base.start(course, row.monday, 1).length_weeks
    lengths = {length, *(s.length_weeks for s in base.schedule.starts if s.course == course)}
    if row.sections and row.length_weeks not in (None, *lengths):
        return wrong_length(replace(row, language=language, course=course), length)
    return replace(row, language=language, course=course)


def wrong_length(row: StartRow, length: int) -> Fault:
    return Fault(
        f"{row.language}: {row.course} on {row.monday} breaks the rule 'length': the course takes "
        f"{counted(length, 'week')}, not {row.length_weeks}.",
        "Put the length back. To change it for the course, run a what-if.",
        row.place,
    )


def _edits(base: Base, rows: list[StartRow], so_far: list[Edit]) -> Iterator[Edit]:
    problem = base.problem
    wanted: dict[Slot, float] = defaultdict(float)
    for row in rows:
        wanted[row.course, row.monday] += row.sections
    in_file = [base.start(*slot, sections) for slot, sections in wanted.items()]
    ahead = [s for s in base.schedule.starts if problem.year_of(s.monday) > problem.last_year]
    courses = {course for course, _ in gains(base, [*ahead, *in_file])}
    courses |= {s.course for s in in_file if problem.year_of(s.monday) not in problem.horizon}
    before = dated(problem, (s for s in edited_starts(base, so_far) if s.course in courses))
    after = dated(problem, (s for s in (*ahead, *in_file) if s.course in courses))
    places: dict[tuple[str, object], Place] = {(r.course, r.monday): r.place for r in rows}
    whole_file = replace(rows[0].place, row=None, column="") if rows else NOWHERE
    edits = [
        Edit(base.language, c.course, c.sections, c.from_date, c.to_date)
        for c in changes_between(before, after)
    ]
    zeroed = {slot for slot, sections in wanted.items() if not sections}
    for edit in _joined_across_years(edits, zeroed):
        place = places.get((edit.course, edit.to_date or edit.from_date), whole_file)
        yield replace(edit, place=place)


def _joined_across_years(edits: list[Edit], zeroed: set[Slot]) -> list[Edit]:
    """A date typed in the wrong year must not pass for one section cancelled and one added.

    A row that is kept with 0 sections says that the cancellation is meant.
    """
    left = {position: edit.sections for position, edit in enumerate(edits)}
    lost = [
        n for n, e in enumerate(edits) if not e.to_date and (e.course, e.from_date) not in zeroed
    ]
    won = [n for n, e in enumerate(edits) if not e.from_date]
    moves = []
    for old, new in product(lost, won):
        if edits[old].course == edits[new].course and (sections := min(left[old], left[new])):
            moves.append(replace(edits[old], sections=sections, to_date=edits[new].to_date))
            left[old] -= sections
            left[new] -= sections
    return [*moves, *(replace(edits[n], sections=still) for n, still in left.items() if still)]
