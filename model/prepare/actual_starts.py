"""What really started, as corrections to what was published."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from model import limits
from model.books import Book, Corrections, Terms, records_by_week, terms_on
from model.extract import Extract, StartRow
from model.faults import Fault, InputError
from model.load import carried_into, still_taught
from model.names import counted, find_name, name_key
from model.prepare.build import length_unknown, start_from_row
from model.prepare.delays import with_delays
from model.problem import Problem
from model.schedule import Slot, Start


def corrections_in(
    extract: Extract,
    problem: Problem,
    books: Sequence[Book],
    terms: tuple[Terms, ...],
    recorded: Iterable[StartRow],
    notes: list[str],
) -> Corrections:
    """A week's rows replace what was published for their course in that week.

    `books` are the institute's, with the master schedule last. `recorded` are the rows that it has
    taken in, which may stay in the extract.
    """
    known, master = records_by_week(books), books[-1]
    taken_in = _rows_by_week(recorded, problem.language, known)
    years = {problem.year_of(monday) for _, monday in known}
    started = {row.place for row in extract.actual_starts if row.sections and row.place.row}
    corrections: dict[Slot, tuple[Start, ...]] = {}
    faults = []
    for slot, rows in _rows_by_week(extract.actual_starts, problem.language, known).items():
        if _facts(rows) == _facts(taken_in.get(slot, ())):
            continue
        first, was, sections = rows[0], known.get(slot, []), sum(row.sections for row in rows)
        like = was[0] if was else _like(replace(first, course=slot[0]), problem, terms, known)
        length = first.length_weeks or (like.length_weeks if like else limits.MAX_LENGTH_WEEKS)
        runs_on = _runs_into(problem, first, length)
        if not _can_be_placed(slot, books, runs_on):
            if runs_on and extract.carryover_rows(problem.language):
                notes.append(f"{first.place} is not used, since the carryover rows speak for it.")
            elif runs_on:
                faults.append(_before_the_master_schedule(first, master.problem.first_year))
        elif not sections and not was:
            if first.place in started:  # a tracker's planned date, beside the actual one
                notes.append(
                    f"{first.place}: the master schedule has no start of {first.course} in the "
                    f"planned week of {first.monday}, so only the actual start was taken in."
                )
            elif problem.year_of(first.monday) in years:  # else it only says that none has begun
                faults.append(_cancels_nothing(first))
        elif sections and problem.as_of and first.monday >= problem.as_of:
            message = f"The week of {first.monday} has not begun before {problem.as_of}."
            faults.append(
                Fault(message, "Remove the row, or re-plan at a later date.", first.place)
            )
        elif like is None:
            faults.append(length_unknown(first))
        elif len({row.length_weeks or like.length_weeks for row in rows}) < len(rows):
            faults.append(_said_twice(rows[-1]))
        elif sections == sum(s.sections for s in was) and not any(r.length_weeks for r in rows):
            corrections[slot] = tuple(replace(start, paired=0) for start in was)  # it is confirmed
        else:
            real = (
                replace(like, sections=r.sections, length_weeks=r.length_weeks or like.length_weeks)
                for r in rows
            )
            corrections[slot] = tuple(sorted(start for start in real if start.sections))
            notes += _on_new_lengths(was, corrections[slot])
    if faults:
        raise InputError(faults)
    return with_delays(corrections, known, problem)


def _on_new_lengths(was: list[Start], real: Iterable[Start]) -> Iterator[str]:
    """The change list has starts alone, so a section that ends in another week gets a note."""
    lengths = {start.length_weeks for start in was}
    for start in real:
        if lengths and start.length_weeks not in lengths:
            yield (
                f"{start.course} of {start.monday} is recorded as running "
                f"{counted(start.length_weeks, 'week')}, not {min(lengths)}, in "
                f"{counted(start.sections, 'section')}."
            )


def _rows_by_week(
    rows: Iterable[StartRow], language: str, known: Iterable[Slot]
) -> dict[Slot, list[StartRow]]:
    courses, weeks = {course for course, _ in known}, defaultdict(list)
    for row in rows:
        if name_key(row.language) == name_key(language):
            weeks[find_name(row.course, courses) or row.course, row.monday].append(row)
    return weeks


def _like(
    row: StartRow, problem: Problem, terms: tuple[Terms, ...], known: dict[Slot, list[Start]]
) -> Start | None:
    """A section that was not published has the length and team of its day."""
    if then := terms_on(terms, row.course, problem.year_of(row.monday), row.monday):
        return Start(row.monday, row.course, row.sections, then.length_weeks, then.team_size)
    same_course = (starts[0] for (course, _), starts in known.items() if course == row.course)
    like = start_from_row(row, problem) or next(same_course, None)
    return like and replace(like, monday=row.monday, source="")


def _can_be_placed(slot: Slot, books: Sequence[Book], runs_on: bool) -> bool:
    """Whether the books can tell if they hold this section already."""
    master, monday = books[-1], slot[1]
    if monday >= master.opens or slot in {start.slot for start in master.records}:
        return True
    carried = still_taught(master.problem.carryover)
    if not all(section.start for section in carried):
        return False
    return monday >= books[0].opens or (runs_on and bool(carried))


def _facts(rows: Iterable[StartRow]) -> Counter[tuple[float, int | None]]:
    return Counter((row.sections, row.length_weeks) for row in rows)


def _runs_into(problem: Problem, row: StartRow, length: int) -> bool:
    start = Start(row.monday, row.course, 1, length)
    carried = carried_into(replace(problem, carryover=()), [start], problem.first_year)
    return bool(still_taught(carried))


def _before_the_master_schedule(row: StartRow, first_year: int) -> Fault:
    return Fault(
        f"The week of {row.monday} is before the master schedule's first year, FY{first_year}, "
        f"and its carry-over names no section of {row.course} from that week.",
        "Correct the date if it is another week's. Otherwise remove the row, and give all of "
        f"{row.language}'s carryover rows: osi export writes them as carryover.csv.",
        row.place,
    )


def _cancels_nothing(row: StartRow) -> Fault:
    return Fault(
        f"The master schedule has no start of {row.course} in the week of {row.monday}, so this "
        "row cancels nothing.",
        "Give the date that was published, or remove the row.",
        row.place,
    )


def _said_twice(row: StartRow) -> Fault:
    return Fault(
        f"{row.course} has two rows for the week of {row.monday}.",
        "Give the week's total in one row, or one row for each length.",
        row.place,
    )
