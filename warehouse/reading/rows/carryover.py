"""The carry-over. Any two of start, end, length, weeks done and weeks left give the others."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from model import limits
from model.calendar import WEEK, CalendarRules, monday_of, week_after, weeks_between
from model.extract import CarryoverRow, RequirementRow
from model.faults import Choice
from model.names import find_name, loose_key
from model.prepare.course_rules import CourseRules
from model.settings import Settings
from warehouse.reading.fault_log import listed, quoted
from warehouse.reading.layout.header.header_checks import leaving_out
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.classes import with_sections
from warehouse.reading.rows.spelling import Spellings
from warehouse.reading.rows.timing import LEEWAY, Dates
from warehouse.reading.schema import IGNORE

_TOO_OLD = 40 * WEEK
_COUNTED_FROM = (
    Choice("They count from the report's date", {"weeks_counted_from": "report_date"}),
    Choice("They count from the plan's first week", {"weeks_counted_from": "first_week"}),
)


@dataclass(frozen=True)
class _Reckoning:
    """The weeks left by one of a row's columns. The first figure is the likeliest."""

    column: str
    weeks: list[int]

    def allows(self, weeks: int) -> bool:
        return any(abs(own - weeks) <= LEEWAY for own in self.weeks)


def carryover_rows(
    records: Sequence[Record],
    spellings: Spellings,
    settings: Settings,
    requirements: Sequence[RequirementRow],
) -> Iterator[CarryoverRow]:
    rules, dates = CourseRules(settings, requirements), Dates(records)
    found = []
    for record in records:
        language = spellings.language(name) if (name := record.name("language")) else ""
        if row := _row(record, language, dates, rules):
            found.append((record, row))
        elif "sections" in record.cells:
            record.number("sections")  # so that all of its faults are known at once
    for record, row in with_sections(found, rules):
        is_named = row.course is not None or row.monday is not None
        is_written = record.quietly().whole("weeks_remaining") == 0
        if row.sections and is_written and not row.weeks_remaining and not is_named:
            record.log.warn(
                "These sections have no weeks remaining, so they were left out.",
                "Count the horizon's first week as 1 if they are still taught in it.",
                record.at("weeks_remaining"),
            )
        yield row


def _row(record: Record, language: str, dates: Dates, rules: CourseRules) -> CarryoverRow | None:
    quiet, calendar = record.quietly(), rules.calendar(language)
    is_none = quiet.number("sections" if "sections" in record.cells else "students") == 0
    if not is_none and record.has("weeks_remaining") and record.whole("weeks_remaining") is None:
        return None
    if not (language and rules.first_year):
        return None
    first = calendar.first_monday(rules.first_year)
    course = _course(quiet.name("course"), sorted(rules.lengths[language]))
    starts = dates.readings(record, "start_date")
    monday = monday_of(starts[0]) if len(starts) == 1 and starts[0] < first else None
    usual = rules.length(language, course or rules.only_course(language, None), rules.first_year)
    as_of = None if rules.settings.weeks_counted_from == "first_week" else dates.as_of(record)
    heard = quiet if is_none else record
    weeks = _weeks_left(heard, dates, usual, as_of, first, calendar, rules.settings)
    if weeks is None and not is_none:
        return None
    length = quiet.whole("length_weeks") or usual
    _check_its_day(record, as_of, first, is_placed=bool(starts or length))
    is_later = bool(as_of and as_of > first)  # so it may list classes that have begun since
    if starts:
        is_within = starts[0] >= first and (is_later or "weeks_remaining" not in record.cells)
    else:
        is_within = is_later and bool(weeks and length and weeks >= length)
    if is_within:
        record.log.warn(
            "These sections start within the plan, so they are not carry-over and were left out.",
            "Count them in the requirements.",
            record.place,
        )
        weeks, course = 0, None  # with its name, the row would say that a class has ended
    team = quiet.whole("team_size")
    return CarryoverRow(
        language, 0, weeks or 0, record.place, course=course, monday=monday, team_size=team
    )


def _check_its_day(record: Record, as_of: date | None, first: date, is_placed: bool) -> None:
    if not as_of:
        return
    message = f"The list is as of {as_of}, and the plan begins on {first}."
    if as_of < first - _TOO_OLD:
        choices = leaving_out(record.source), _COUNTED_FROM[1]
        record.log.ask(f"{message} Is it last year's?", record.source, choices, blocks=True)
    elif as_of > first and not is_placed:
        remedy = "Give each class's course or start, or one that began since is counted twice."
        record.log.warn(message, remedy, record.source)


def _course(written: str | None, required: list[str]) -> str | None:
    if written is None:
        return None
    alike = [course for course in required if loose_key(course) == loose_key(written)]
    return find_name(written, required) or (alike[0] if len(alike) == 1 else written)


def _weeks_left(
    record: Record,
    dates: Dates,
    usual_length: int | None,
    as_of: date | None,
    first: date,
    calendar: CalendarRules,
    settings: Settings,
) -> int | None:
    """The teaching weeks from the plan's first to that of the graduation, both counted."""
    since = weeks_between(as_of, first, calendar) if as_of else 0
    ways = _reckonings(record, dates, usual_length, since, first, calendar)
    if not ways or (record.has("end_date") and not dates.readings(record, "end_date")):
        _report_unreadable(record, dates)
        return None
    weeks = ways[0].weeks[0]
    is_by_count = all(way.column in ("weeks_remaining", "weeks_done") for way in ways)
    for way in ways:
        if way.column == "weeks_remaining":  # the office's own count, where it is borne out
            weeks = next(filter(ways[0].allows, way.weeks), weeks)
    if not all(way.allows(weeks) for way in ways):
        _ask_which(ways, record)
    elif since and is_by_count and not settings.weeks_counted_from:
        record.log.ask(
            f"The report is as of {as_of}, and the plan begins on {first}. The weeks "
            f"remaining were made {abs(since)} {'fewer' if since > 0 else 'more'}.",
            record.source,
            _COUNTED_FROM,
        )
    if weeks > limits.MAX_LENGTH_WEEKS:
        message = f"These sections end more than {limits.MAX_LENGTH_WEEKS} weeks into the plan."
        record.log.fault(message, "Check the date.", record.at(ways[0].column))
    elif weeks < 0 or (not weeks and ways[0].column != "weeks_remaining"):
        record.log.warn(
            f"These sections end before the plan's first week, {first}, so they were left out.",
            "Check the date, if they are still taught then.",
            record.place,
        )
    return max(weeks, 0)


def _reckonings(
    record: Record,
    dates: Dates,
    usual_length: int | None,
    since: int,
    first: date,
    calendar: CalendarRules,
) -> list[_Reckoning]:
    """The surest first. A date holds whenever the report was made, and a count does not."""
    quiet = record.quietly()
    left, done = quiet.whole("weeks_remaining"), quiet.number("weeks_done")
    if done is None and (current := quiet.whole("current_week")):
        done = current - 1
    length = quiet.whole("length_weeks")
    whole = None if left is None or done is None else math.floor(done) + left
    ends = [week_after(day) for day in dates.readings(record, "end_date")]
    starts = dates.readings(record, "start_date")
    has_only_its_beginning = not ends and left is None and (starts or done is not None)
    if has_only_its_beginning and not length and (length := usual_length):
        message = "Where a class has no end or length, its course's length was used."
        record.log.warn(message, "Give the graduation, to be sure.", record.source)
    by_start = []
    for start in map(monday_of, starts):
        if weeks := length or whole:  # of teaching, or else of the calendar
            by_start.append(weeks - weeks_between(start, first, calendar))
            by_start.append(weeks_between(first, start + weeks * WEEK, calendar))
    by_done = [length - math.floor(done) - since] if length and done is not None else []
    by_count = _Reckoning("weeks_remaining", [] if left is None else [left - since, left])
    by_length = _Reckoning("start_date", by_start)
    is_stale = whole is not None and length in (None, whole)
    ways = [
        _Reckoning("end_date", [weeks_between(first, end, calendar) for end in ends]),
        *([by_length, by_count] if is_stale else [by_count, by_length]),
        _Reckoning("weeks_done", by_done),
    ]
    return [way for way in ways if way.weeks]


def _report_unreadable(record: Record, dates: Dates) -> None:
    loud = record.with_details()
    if "weeks_remaining" in record.cells:
        loud.whole("weeks_remaining")
    elif "end_date" in record.cells:
        loud.day("end_date", dates.day_first(record))
    elif loud.whole("length_weeks") and "start_date" in loud.cells:
        loud.day("start_date", dates.day_first(record))
    else:
        loud.number("current_week" if "current_week" in loud.cells else "weeks_done")


def _ask_which(ways: list[_Reckoning], record: Record) -> None:
    titles = {way.column: record.titles[way.column] for way in ways if way.column in record.titles}
    said = (
        f"{max(way.weeks[0], 0)} by {quoted(titles.get(way.column, 'its dates'))}" for way in ways
    )
    record.log.ask(
        f"The weeks left in the plan's first week are {listed(said)}. The first was used.",
        record.place,
        [
            record.mapping(
                f"{title} holds", IGNORE, *(other for other in titles if other != column)
            )
            for column, title in titles.items()
        ],
    )
