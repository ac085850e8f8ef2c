"""Rows of carry-over or of starts, added up into classes and then counted into sections."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from model.extract import CarryoverRow, StartRow
from model.faults import NOWHERE, Fault, Place
from model.names import counted
from model.prepare.course_rules import CourseRules
from model.prepare.demand import rounded_up
from model.settings import SectionRules
from warehouse.reading.fault_log import as_one, question, rows_named
from warehouse.reading.formats.grid import text_of
from warehouse.reading.layout.body.class_rows import classes_in
from warehouse.reading.layout.header.header_checks import row_choices
from warehouse.reading.layout.records import Record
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
    counts: dict[int, float] = {}
    doubts: dict[tuple[Place, str], list[Fault]] = defaultdict(list)
    for row, records in alike.items():
        own = rules.of(row.language, row.course)
        classes = _classes(records)
        is_settled = records[0].table.name in rules.settings.rows
        counts |= {id(each[0]): _sections(each, own, is_settled) for each in classes}
        read = sum(counts[id(each[0])] for each in classes)
        if not is_settled and (doubt := _doubt(classes, read, own)):
            doubts[records[0].source, doubt.remedy].append(doubt)
    for asked in doubts.values():
        found[0][0].log.warnings.append(as_one(asked))
    for record, row in found:
        if id(record) in counts:
            yield record, replace(row, sections=counts[id(record)])


def _number(record: Record) -> str:
    return text_of(record.details.get("class_number", ""))


def _classes(alike: list[Record]) -> list[list[Record]]:
    classes: dict[object, list[Record]] = defaultdict(list)
    for index, record in enumerate(alike):
        number, meaning = _number(record), record.meaning
        if number:
            is_part = meaning == "part" or ("sections" not in record.cells and meaning != "section")
        else:
            is_part = meaning in ("part", "student") and "sections" not in record.cells
        classes[number if is_part else index].append(record)
    return list(classes.values())


def _sections(records: list[Record], rules: SectionRules, is_settled: bool) -> float:
    first = records[0]
    if "sections" in first.cells:
        # Each service's row may repeat its class's count.
        counts = [record.number("sections") or 0 for record in records]
        return counts[0] if len(set(counts)) == 1 else sum(counts)
    least = classes_in(_number(first)) if _number(first) else 0
    if first.meaning == "section" or "students" not in first.cells:
        return float(least or 1)
    students = sum((r.quietly() if least else r).whole("students") or 0 for r in records)
    if students <= _CROWDED * least * rules.section_size and not is_settled:
        return float(least)
    return float(max(least, _needed(students, rules)))


def _needed(students: int, rules: SectionRules) -> float:
    return rounded_up(Fraction(students, rules.section_size), rules)


def _doubt(classes: list[list[Record]], read: float, rules: SectionRules) -> Fault | None:
    """A question, where rows that are alike could be counted in another way."""
    records = [record for each in classes for record in each]
    first = records[0]
    students = sum(record.quietly().whole("students") or 0 for record in records)
    needed, choices = _needed(students, rules), row_choices(first.table, "class", "section", "part")
    if "sections" in first.cells and len(classes) < len(records):
        has_doubt = read != needed
    elif "students" in first.details and "sections" in first.cells:
        is_by_service = len({record.service for record in records}) > 1
        is_crowded = students > _CROWDED * read * rules.section_size > 0
        has_doubt = is_crowded or (is_by_service and read > needed > 0)
        choices = [
            first.mapping("The sections hold", IGNORE, "students"),
            first.mapping("Count the students into sections", IGNORE, "sections"),
        ]
    elif _number(first) and "sections" not in first.cells:
        has_doubt = max(read, needed) > sum(classes_in(_number(each[0])) for each in classes)
    else:
        has_doubt = first.meaning == "class" and read > needed > 0
    if not has_doubt:
        return None
    where = rows_named(record.place.row for record in records)
    message = f"OSI read {counted(read, 'section')} in {where}"
    if students:
        message += f", for {counted(students, 'student')}. A section holds {rules.section_size}"
    return question(f"{message}. Is that right?", first.place, choices)
