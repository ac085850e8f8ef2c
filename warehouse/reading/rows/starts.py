"""The manual schedule and the actual starts."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from datetime import date

from model.calendar import WEEK, calendar_from, monday_of, week_after, weeks_between
from model.extract import RequirementRow, StartRow
from model.faults import NOWHERE
from model.names import name_key
from model.prepare.course_rules import CourseRules
from model.settings import Settings
from model.working_days import WorkingDays
from warehouse.reading.fault_log import FaultLog, listed, quoted
from warehouse.reading.layout.records import TO_COME, Record
from warehouse.reading.rows.classes import with_sections
from warehouse.reading.rows.requirements import Splits, split_name
from warehouse.reading.rows.spelling import Spellings
from warehouse.reading.rows.timing import LEEWAY, Dates
from warehouse.reading.rows.working_days import only_the_start_moved, warn_of_edited_days
from warehouse.reading.schema import ACTUAL_STARTS

_YEARS_BACK = 7  # more than the longest course


def start_rows(
    records: Sequence[Record],
    spellings: Spellings,
    splits: Splits,
    date_order: str | None,
    log: FaultLog,
    settings: Settings | None = None,
    requirements: Sequence[RequirementRow] = (),
    exported_under: Settings | None = None,
) -> Iterator[StartRow]:
    """`exported_under` are the settings of the run whose export this is, where that is known."""
    rules, dates = CourseRules(settings or Settings(), requirements), Dates(records, date_order)
    export_rules = CourseRules(exported_under, ()) if exported_under else rules
    export_days = WorkingDays(exported_under.holidays) if exported_under else None
    split_names = {
        (language, name_key(split_name(course, length))): split_name(course, length)
        for (language, course), lengths in splits.items()
        for length in lengths
    }
    found, awaited = [], set()
    for written in records:
        record = replace(written, log=FaultLog()) if written.meaning == TO_COME else written
        language = spellings.language(name) if (name := record.name("language")) else ""
        length = record.whole("length_weeks") if record.has("length_weeks") else None
        if "course" not in record.cells:
            course = _only_course(record, language, length, rules)
        elif (course := record.name("course")) and language:
            course = split_names.get((language, name_key(course))) or spellings.course(
                language, course
            )
        if course and (lengths := splits.get((language, course))):
            course = _of_that_length(record, language, course, length, lengths)
        monday = _monday(record, language, course, length, dates, rules)
        if record.meaning == TO_COME:
            awaited.add((language, course, monday))
        elif language and course and monday:
            row = StartRow(language, course, monday, 0, length, record.place)
            moved = only_the_start_moved(row, record, dates, export_rules.calendar(language))
            warn_of_edited_days(row, record, dates, moved, export_days)
            found.append((record, _checked(row, record, dates, rules, moved)))
        elif "sections" in record.cells:
            record.number("sections")  # so that all of its faults are known at once
    classes = list(with_sections(found, rules))
    if records and records[0].table is ACTUAL_STARTS:
        yield from _sparing(awaited, _by_week(classes, dates), log)
    else:
        yield from (row for _, row in classes)


def _only_course(
    record: Record, language: str, length: int | None, rules: CourseRules
) -> str | None:
    course = rules.only_course(language, length)
    if language and rules.first_year and not course:
        record.log.fault(
            f"The table has no column for course, and {language} has "
            f"{len(rules.lengths[language])} courses in the requirements.",
            "Add the column, or one with each course's length.",
            record.source,
        )
    return course


def _of_that_length(
    record: Record, language: str, course: str, length: int | None, lengths: list[int]
) -> str | None:
    if length and length in lengths:
        return split_name(course, length)
    record.log.fault(
        f"The {language} course {quoted(course)} has lengths of {listed(lengths)} weeks, and this "
        "row does not say which is meant.",
        "Give one of them in a length_weeks column, or write the course as "
        f"{quoted(split_name(course, lengths[0]))}.",
        record.at("course"),
    )
    return None


def _monday(
    record: Record,
    language: str,
    course: str | None,
    length: int | None,
    dates: Dates,
    rules: CourseRules,
) -> date | None:
    """As it is written, or else from the end and the length."""
    if "start_date" in record.cells:
        return record.monday(dates.day_first(record))
    if not (end := record.with_details().day("end_date", dates.day_first(record))):
        return None
    year = rules.calendar(language).fiscal_year(end)
    length = length or rules.length(language, course, year) or record.whole("length_weeks")
    message = "No column gives the starts, so they were worked out from the ends and lengths."
    record.log.warn(message, "Give the starts, to be sure.", record.source)
    calendar = calendar_from(rules.calendar(language), year - _YEARS_BACK)
    return calendar.monday(calendar.week(week_after(end)) - length) if length else None


def _checked(
    row: StartRow, record: Record, dates: Dates, rules: CourseRules, moved: bool
) -> StartRow:
    """Its length against its dates and its course's. If nothing else gives one, its dates do."""
    calendar, course = (
        rules.calendar(row.language),
        f"The {row.language} course {quoted(row.course)}",
    )
    year = calendar.fiscal_year(row.monday)
    required = rules.length(row.language, row.course, year)
    written = rules.lengths[row.language].get(row.course, {}).get(year)
    if (
        written
        and row.length_weeks not in (None, written, required)
        and not record.table.is_of_facts
    ):
        record.log.warn(
            f"{course} lasts {row.length_weeks} weeks here, and {required} in the requirements. "
            f"Both plans use {required}.",
            "Correct the one that is wrong.",
            record.source,
        )
    stated = record.quietly().year() if "fiscal_year" in record.details else None
    if stated and stated not in (year, calendar.fiscal_year(row.monday + WEEK)):
        message = f"The week of {row.monday} is in FY{year}, but its row says FY{stated}."
        record.log.warn(message, "Correct the date, if it is wrong.", record.at("start_date"))
    ends = [week_after(end) for end in dates.readings(record, "end_date")]
    if moved or not ends:  # a start that was moved in an export still has its old end beside it
        return row
    taught = weeks_between(row.monday, ends[0], calendar)
    if not (length := row.length_weeks or required):
        return replace(row, length_weeks=taught) if rules.first_year and taught > 0 else row
    spans = (taught, *((end - row.monday) // WEEK for end in ends))
    if (written or row.length_weeks) and all(abs(span - length) > LEEWAY for span in spans):
        record.log.warn(
            f"{course} was read as {length} weeks long, but its dates here span {taught} teaching "
            "weeks.",
            "Correct the one that is wrong. A real start's own length goes in length_weeks.",
            record.at("end_date"),
        )
    return row


def _by_week(classes: list[tuple[Record, StartRow]], dates: Dates) -> list[StartRow]:
    """A week's classes add up. One that slipped says that none started in its planned week."""
    weeks: dict[StartRow, StartRow] = {}
    seen, repeated = set(), []
    for record, row in classes:
        week = replace(row, sections=0, place=NOWHERE)
        mark = week, record.service, *map(record.details.get, ("class_number", "planned_start"))
        if mark in seen and not record.meaning:
            repeated.append(row)  # nothing tells it apart, so a re-plan will refuse it
        elif earlier := weeks.get(week):
            weeks[week] = replace(earlier, sections=earlier.sections + row.sections)
        else:
            weeks[week] = row
        seen.add(mark)
    rows = {(row.language, row.course, row.monday) for row in weeks}
    slipped = {}
    for record, row in classes:
        actual = weeks[replace(row, sections=0, place=NOWHERE)]
        for monday in map(monday_of, dates.readings(record, "planned_start")[:1]):
            if (slot := (row.language, row.course, monday)) not in rows:
                slipped[slot] = replace(actual, monday=monday, sections=0)
    return [*slipped.values(), *weeks.values(), *repeated]


def _sparing(awaited: Container[object], rows: list[StartRow], log: FaultLog) -> Iterator[StartRow]:
    """A 0 speaks for its whole week, so it would also cancel the classes that are still to come."""
    for row in rows:
        if row.sections or (row.language, row.course, row.monday) not in awaited:
            yield row
        else:
            log.warn(
                f"Other classes of {quoted(row.course)} are still to come in the week of "
                f"{row.monday}, so that week stands as planned.",
                "To take one section out of it now, edit the schedule.",
                row.place,
            )
