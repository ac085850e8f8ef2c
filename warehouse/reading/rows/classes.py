"""Rows of carry-over or of starts, added up into classes and then counted into sections."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from model.extract import CarryoverRow, StartRow
from model.faults import NOWHERE
from model.names import counted
from model.prepare.demand import rounded_up
from model.settings import SectionRules
from warehouse.reading.fault_log import rows_named
from warehouse.reading.formats.grid import text_of
from warehouse.reading.layout.body.class_rows import classes_in
from warehouse.reading.layout.header.header_checks import row_choices
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.course_rules import CourseRules
from warehouse.reading.schema import IGNORE

_CROWDED = 1.5  # times its size. A section may be a little over, but not so far.
ClassRow = TypeVar("ClassRow", CarryoverRow, StartRow)


def with_sections(
    found: Sequence[tuple[Record, ClassRow]], rules: CourseRules
) -> Iterator[tuple[Record, ClassRow]]:
    """Each class, with its first record. The rows come with all but their sections."""
    alike: dict[ClassRow, list[Record]] = defaultdict(list)
    for record, row in found:
        alike[replace(row, place=NOWHERE)].append(record)
    counts: dict[int, float | None] = {}
    for row, records in alike.items():
        own = rules.of(row.language, row.course)
        classes = _classes(records)
        is_settled = records[0].table.name in rules.settings.rows
        counts |= {id(each[0]): _sections(each, own, is_settled) for each in classes}
        if not is_settled:
            _check(classes, own)
    for record, row in found:
        if (sections := counts.get(id(record))) is not None:
            yield record, replace(row, sections=sections)


def _number(record: Record) -> str:
    return text_of(record.details.get("class_number", ""))


def _classes(alike: list[Record]) -> list[list[Record]]:
    classes: dict[object, list[Record]] = defaultdict(list)
    for index, record in enumerate(alike):
        is_whole = "sections" in record.cells or record.meaning == "section"
        is_part = _number(record) or record.meaning in ("part", "student")
        classes[_number(record) if is_part and not is_whole else index].append(record)
    return list(classes.values())


def _sections(records: list[Record], rules: SectionRules, is_settled: bool = False) -> float | None:
    first = records[0]
    if "sections" in first.cells:
        return first.number("sections")
    least = classes_in(_number(first)) if _number(first) else 0
    if first.meaning == "section" or "students" not in first.cells:
        return float(least or 1)
    students = sum((r.quietly() if least else r).whole("students") or 0 for r in records)
    if students <= _CROWDED * least * rules.section_size and not is_settled:
        return float(least)
    return float(max(least, _needed(students, rules)))


def _needed(students: int, rules: SectionRules) -> float:
    return rounded_up(Fraction(students, rules.section_size), rules)


def _check(classes: list[list[Record]], rules: SectionRules) -> None:
    """Asks where the students of rows that are alike say something else than their sections."""
    records = [record for each in classes for record in each]
    first = records[0]
    if "students" not in (*first.cells, *first.details):
        return
    quiet = [[record.quietly() for record in each] for each in classes]
    students = sum(record.whole("students") or 0 for each in quiet for record in each)
    read, needed = sum(_sections(each, rules) or 0 for each in quiet), _needed(students, rules)
    choices = row_choices(first.table, "class", "section", "part")
    if "students" in first.details:
        is_by_service = len({record.service for record in records}) > 1
        is_crowded = students > _CROWDED * read * rules.section_size > 0
        has_doubt = is_crowded or (is_by_service and read > needed > 0)
        choices = [
            first.mapping("The sections hold", IGNORE, "students"),
            first.mapping("Count the students into sections", IGNORE, "sections"),
        ]
    elif _number(first):
        has_doubt = read < needed or read > sum(classes_in(_number(each[0])) for each in classes)
    else:
        has_doubt = read > needed
    if has_doubt:
        first.log.ask(
            f"The {counted(students, 'student')} of {rows_named(r.place.row for r in records)} "
            f"were read as {counted(read, 'section')}. At {rules.section_size} to a section they "
            f"need {needed:g}.",
            first.place,
            choices,
        )
