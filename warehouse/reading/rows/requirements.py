"""The requirements: one row for each language, course and year."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from model import limits
from model.extract import RequirementRow
from model.faults import Place
from model.names import counted, name_key
from model.prepare.course_rules import CourseRules
from model.prepare.demand import sections_needed
from model.prepare.overlay import overlay
from model.settings import Settings
from warehouse.reading.fault_log import FaultLog, listed, quoted, rows_named
from warehouse.reading.formats.grid import text_of
from warehouse.reading.layout.header.header_checks import row_choices
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.spelling import Spellings, warn_of_like_courses, warn_of_near_duplicates
from warehouse.reading.schema import IGNORE
from warehouse.reading.values.numbers import figure, year_in

# The lengths of each course that is planned as several, by language and course.
Splits = dict[tuple[str, str], list[int]]
_TAKEN_BACK = re.compile(r"[-\u2212](.+)|\((.+)\)")


@dataclass(frozen=True)
class _Line:
    """A row as it was written, which may have both students and sections."""

    row: RequirementRow
    record: Record

    @property
    def amount(self) -> float:
        return (self.row.sections or 0) if self.row.students is None else self.row.students


def split_name(course: str, length_weeks: int) -> str:
    return f"{course} ({counted(length_weeks, 'week')})"


def read_requirements(
    records: Sequence[Record], spellings: Spellings, settings: Settings, log: FaultLog
) -> tuple[tuple[RequirementRow, ...], Splits]:
    lines = [line for record in records if (line := _line(record, spellings))]
    splits = _split_courses(lines, log)
    groups: dict[tuple[str, str, int], list[_Line]] = defaultdict(list)
    for line in lines:
        row = line.row
        if (row.language, row.course) in splits:
            row = replace(row, course=split_name(row.course, row.length_weeks))
        groups[row.language, name_key(row.course), row.fiscal_year].append(_Line(row, line.record))
    rules = CourseRules(settings)
    rows = [_by_its_own_size(_added_up(own, log), own[0].record, rules) for own in groups.values()]
    _check_years(records, log)
    if _within_limits(rows, log):
        warn_of_near_duplicates(_first_places(rows), log)
        warn_of_like_courses(rows, log)
        _compare_sections(rows, rules, log)
    return tuple(r if r.students is None else replace(r, sections=None) for r in rows), splits


def _by_its_own_size(row: RequirementRow, record: Record, courses: CourseRules) -> RequirementRow:
    """A class size may be a limit or an average, so it is used only once it is mapped."""
    if not row.students or record.details.keys().isdisjoint(("section_size", "class_size")):
        return row
    rules = courses.of(row.language, row.course)
    if record.details.get("section_size", "") != "":
        size = record.with_details().whole("section_size") or rules.section_size
        sections = sections_needed(row, rules.model_copy(update={"section_size": size}))
        return row if size == rules.section_size else replace(row, students=None, sections=sections)
    if (cell := record.details.get("class_size", "")) != "" and figure(cell) != rules.section_size:
        record.log.ask(
            f"The column {quoted(record.titles['class_size'])} was not read. It says "
            f"{text_of(cell)}, where section_size puts {rules.section_size} in a section.",
            record.at("class_size"),
            [
                record.mapping("Count each row's sections by it", "section_size", "class_size"),
                record.mapping("Leave it out", IGNORE, "class_size"),
            ],
        )
    return row


def with_column_sizes(
    records: Sequence[Record], spellings: Spellings, settings: Settings
) -> Settings:
    """For counting the other tables' students as the requirements' were. No run keeps these."""
    languages: dict[str, dict[str, Any]] = {}
    for record in (each.quietly() for each in records if "section_size" in each.details):
        if (name := record.name("language")) and (size := record.whole("section_size")):
            own = languages.setdefault(
                spellings.language(name), {"section_size": size, "courses": {}}
            )
            if course := record.name("course"):
                own["courses"].setdefault(spellings.course(name, course), {"section_size": size})
    if not languages:
        return settings
    return overlay(settings, Settings.model_validate({"languages": languages}))


def _line(record: Record, spellings: Spellings) -> _Line | None:
    language, length, year = record.name("language"), record.whole("length_weeks"), record.year()
    course = record.name("course") if "course" in record.cells else ""
    offered = [amount for amount in ("students", "sections") if amount in record.cells]
    given = [amount for amount in offered if record.has(amount)] or offered[:1]
    amounts = {amount: _signed(record, amount) for amount in given}
    if not (language and length and year) or course is None or None in amounts.values():
        return None
    language = spellings.language(language)
    students = amounts.get("students")
    row = RequirementRow(
        language,
        spellings.course(language, course) if course else f"{language} {length}-week",
        length,
        year,
        None if students is None else int(students),
        amounts.get("sections"),
        record.place,
    )
    return _Line(row, record)


def _signed(record: Record, amount: str) -> float | None:
    """An amendment may take seats back, as -6 or (6)."""
    back = _TAKEN_BACK.fullmatch(text_of(record.cells[amount]))
    if not back or not (number := figure(back[1] or back[2], record.decimal_mark)):
        return record.number(amount)
    taken = replace(record, cells={amount: number}).number(amount)
    return taken and -taken


def _split_courses(lines: list[_Line], log: FaultLog) -> Splits:
    courses: dict[tuple[str, str], list[_Line]] = defaultdict(list)
    for line in lines:
        courses[line.row.language, line.row.course].append(line)
    splits = {}
    for (language, course), own in courses.items():
        lengths = sorted({line.row.length_weeks for line in own})
        if len(lengths) == 1:
            continue
        offerings = {(line.row.fiscal_year, line.row.length_weeks) for line in own}
        outcome = "Each year keeps its own length."
        if len(offerings) > len({year for year, _ in offerings}):
            splits[language, course] = lengths
            names = listed(quoted(split_name(course, length)) for length in lengths)
            outcome = f"It is planned as separate courses, which settings must name: {names}."
        odd = next(line for line in own if line.row.length_weeks != own[0].row.length_weeks)
        log.warn(
            f"The {language} course {quoted(course)} has lengths of {listed(lengths)} weeks. "
            + outcome,
            "Correct the length if it is a mistake.",
            odd.record.at("length_weeks"),
        )
    return splits


def _about(row: RequirementRow) -> str:
    return f"the {row.language} course {quoted(row.course)} in FY{row.fiscal_year}"


def _added_up(group: list[_Line], log: FaultLog) -> RequirementRow:
    total = sum(line.amount for line in group)
    for line in (line for line in group if line.amount < 0):
        column = "sections" if line.row.students is None else "students"
        if total < 0:
            line.record.number(column)  # which is outside the limits
            return replace(line.row, students=None, sections=0)
        message = (
            f"This row takes {-line.amount:g} from {_about(line.row)}, which leaves {total:g}."
        )
        log.warn(message, "If it is no amendment, correct it.", line.record.at(column))
    if len(group) == 1:
        return group[0].row
    _check_told_apart([line for line in group if line.amount >= 0 and not line.record.meaning], log)
    first = group[0].row
    students = [line.row.students for line in group if line.row.students is not None]
    sections = [line.row.sections for line in group if line.row.sections is not None]
    where = rows_named(line.row.place.row for line in group)
    # A row of no sections adds nothing, whatever the others count.
    if students and any(line.row.students is None and line.row.sections for line in group):
        log.fault(
            f"Some rows for {_about(first)} give students and some only sections: {where}.",
            "Give students in all of them, or sections in all of them.",
            first.place,
        )
    if any(line.row.length_weeks != first.length_weeks for line in group):
        log.fault(
            f"Two courses of different lengths would both be {_about(first)}: {where}.",
            "Rename one of them.",
            first.place,
        )
    for noun, total, most in (
        ("students", sum(students), limits.MAX_STUDENTS),
        ("sections", sum(sections), limits.MAX_SECTIONS),
    ):
        if total > most:
            log.fault(
                f"The {noun} of {_about(first)} add up to {total:,g}: {where}.",
                f"Check the numbers. The limit is {most:,}.",
                first.place,
            )
    return replace(
        first,
        students=sum(students) if students else None,
        sections=sum(sections) if len(sections) == len(group) else None,
    )


def _check_told_apart(group: list[_Line], log: FaultLog) -> None:
    seen: dict[tuple[str, ...], _Line] = {}
    by_service: dict[str, _Line] = {}
    for line in group:
        record, service = line.record, name_key(line.record.service)
        twin = seen.setdefault((service, *record.others.values()), line)
        fellow = by_service.setdefault(service, line)
        if twin is not line:
            log.fault(
                f"This row repeats row {twin.row.place.row} for {_about(line.row)}, and nothing "
                "tells them apart.",
                "Delete one of them. If both count, add them up in one row, or name each one's "
                "service or agency in a 'service' column.",
                record.place,
                row_choices(record.table, "part"),
            )
        elif fellow is not line:
            apart = [
                t for t, value in record.others.items() if value != fellow.record.others.get(t)
            ]
            log.ask(
                f"This row was added to row {fellow.row.place.row} for {_about(line.row)}. They "
                f"differ in {listed(map(quoted, apart))}.",
                record.place,
                row_choices(record.table, "part"),
            )


def _check_years(records: Sequence[Record], log: FaultLog) -> None:
    """A row's year counts even if its other cells are at fault."""
    by_year: dict[int, list[Record]] = defaultdict(list)
    for record in records:
        by_year[year_in(text_of(record.cells["fiscal_year"])) or 0].append(record)
    some_unreadable = by_year.pop(0, None)
    if not by_year:
        return
    first, last = min(by_year), max(by_year)
    # The end with fewer rows is the likelier slip.
    place = min(by_year[last], by_year[first], key=len)[0].at("fiscal_year")
    if last - first >= limits.MAX_YEARS:
        log.fault(
            f"The requirements run from FY{first} to FY{last}, and OSI plans at most "
            f"{limits.MAX_YEARS} years.",
            "Correct any mistyped year, or remove the years that are not to be planned.",
            place,
        )
    elif not some_unreadable and len(by_year) <= last - first:
        gaps = listed(f"FY{year}" for year in range(first, last) if year not in by_year)
        log.fault(
            f"The requirements run from FY{first} to FY{last}, but have nothing for {gaps}.",
            "Correct any mistyped year, or add the missing year, with 0 if nothing starts in it.",
            place,
        )


def _first_places(rows: list[RequirementRow]) -> dict[str, Place]:
    places: dict[str, Place] = {}
    for row in rows:
        places.setdefault(row.language, row.place)
    return places


def _within_limits(rows: list[RequirementRow], log: FaultLog) -> bool:
    courses: dict[str, dict[str, Place]] = defaultdict(dict)
    for row in rows:
        courses[row.language].setdefault(row.course, row.place)
    counts = [("languages", _first_places(rows), limits.MAX_LANGUAGES)]
    counts += [(f"{name} courses", own, limits.MAX_COURSES) for name, own in courses.items()]
    over = [(noun, places, most) for noun, places, most in counts if len(places) > most]
    for noun, places, most in over:
        log.fault(
            f"There are {len(places):,} {noun}, and the limit is {most:,}.",
            "Check that the right column holds their names.",
            list(places.values())[most],
        )
    return not over


def _compare_sections(rows: list[RequirementRow], courses: CourseRules, log: FaultLog) -> None:
    for row in rows:
        if row.students is None or row.sections is None:
            continue
        rules = courses.of(row.language, row.course)
        needed = sections_needed(row, rules)
        if needed != row.sections:
            log.warn(
                f"For {_about(row)}, the row says {counted(row.sections, 'section')}, but the "
                f"plan uses its {counted(row.students, 'student')}, which at "
                f"{rules.section_size} to a section make {needed:g}.",
                "To plan the sections as written, empty the students. Or change section_size in "
                "the settings.",
                row.place,
            )
