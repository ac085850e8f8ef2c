"""What really started, laid over what was published."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date

from model import limits
from model.extract import Extract, StartRow
from model.faults import Fault, InputError
from model.load import carried_into
from model.names import find_name, name_key
from model.prepare.build import length_unknown, start_from_row
from model.problem import Problem
from model.schedule import Start


def with_actual_starts(
    problem: Problem,
    published: Sequence[Start],
    first_published_year: int,
    extract: Extract,
    recorded: Collection[StartRow],
) -> list[Start]:
    """A row replaces what was published for its course and week.

    `recorded` are the rows that the master schedule has taken in. They may stay in the extract.
    """
    planned = {(start.course, start.monday): start for start in published}
    courses = {start.course for start in published}
    taken_in = set(map(_fact, recorded))
    has_carryover = bool(extract.carryover_rows(problem.language))
    actual: dict[tuple[str, date], Start] = {}
    faults: list[Fault] = []
    for row in extract.actual_starts:
        if row.language != problem.language:
            continue
        key = find_name(row.course, courses) or row.course, row.monday
        same_course = [start for start in published if start.course == key[0]]
        like = planned.get(key) or start_from_row(row, problem) or next(iter(same_course), None)
        length = row.length_weeks or (like.length_weeks if like else limits.MAX_LENGTH_WEEKS)
        is_new = _fact(row) not in taken_in
        if problem.year_of(row.monday) < first_published_year:
            if is_new and not has_carryover and _runs_into(problem, row, length):
                faults.append(_before_the_master_schedule(row, first_published_year))
        elif not row.sections and key not in planned:
            if is_new:
                faults.append(_cancels_nothing(row))
        elif row.sections and problem.as_of and row.monday >= problem.as_of:
            message = f"The week of {row.monday} has not begun before {problem.as_of}."
            faults.append(Fault(message, "Remove the row, or re-plan at a later date.", row.place))
        elif like is None:
            faults.append(length_unknown(row))
        elif key in actual:
            message = f"{row.course} has two rows for the week of {row.monday}."
            faults.append(Fault(message, "Give the week's total in one row.", row.place))
        else:
            actual[key] = Start(row.monday, key[0], row.sections, length, like.team_size)
    if faults:
        raise InputError(faults)
    return sorted(start for start in (planned | actual).values() if start.sections)


def _fact(row: StartRow) -> tuple[str, str, date, float]:
    return name_key(row.language), name_key(row.course), row.monday, row.sections


def _runs_into(problem: Problem, row: StartRow, length: int) -> bool:
    start = Start(row.monday, row.course, 1, length)
    return bool(carried_into(replace(problem, carryover=()), [start], problem.first_year))


def _before_the_master_schedule(row: StartRow, first_year: int) -> Fault:
    return Fault(
        f"The week of {row.monday} is before the master schedule's first year, FY{first_year}, "
        "so there is no telling whether its carry-over already holds this section.",
        f"If it does, remove the row. If not, give all of {row.language}'s carryover rows.",
        row.place,
    )


def _cancels_nothing(row: StartRow) -> Fault:
    return Fault(
        f"The master schedule has no start of {row.course} in the week of {row.monday}, so this "
        "row cancels nothing.",
        "Give the date that was published, or remove the row.",
        row.place,
    )
