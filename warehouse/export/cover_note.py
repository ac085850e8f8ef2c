"""A department's cover note: plain text, which anybody can open and print in any script."""

import textwrap
from collections.abc import Collection, Iterator
from datetime import date

from model.changes import Change
from model.names import counted
from model.working_days import WorkingDays
from warehouse.database import Database
from warehouse.export.calendar_file import CALENDAR_NAME, CANCELLED_NAME
from warehouse.export.department_schedule import SCHEDULE_NAME, standing_of
from warehouse.export.folder import WORKBOOK_NAME
from warehouse.reports.coming import coming_from, next_start_sentence, still_to_start, with_weekday
from warehouse.reports.cuts import turned_away
from warehouse.reports.days import day
from warehouse.reports.department_changes import DepartmentChanges, OtherDays, department_changes
from warehouse.reports.plain_text import plain
from warehouse.reports.quarters import Cohort, calendar_of, working_days_of
from warehouse.reports.results import cuts_of
from warehouse.reports.run_names import SYNTHETIC_WARNING, horizon
from warehouse.views.history import Run

NOTE_NAME = "cover_note.txt"
_WIDTH = 76  # prints on Letter and A4 without breaking again
_NEXT_STARTS = 5
_ITEM = "- "


def cover_note(
    db: Database, run_id: int, language: str, files: Collection[str], today: date
) -> bytes:
    """`files` are the names of those that go with it."""
    run = db.one(Run, run_id=run_id)
    since = coming_from(run, today)
    cohorts = [c for c in calendar_of(db, run_id).cohorts if c.language == language]
    changes = department_changes(db, run_id, language)
    parts = {
        f"{language}: schedule for {horizon(run)}": [
            SYNTHETIC_WARNING if run.synthetic else "",
            f"{standing_of(run)} This note was written on {day(today)}.",
            turned_away(cuts_of(db, run_id).of(language)),
        ],
        "What changed": [*_what_changed(run, language, changes, working_days_of(db, run_id))],
        "The next starts": [*_next_starts(still_to_start(cohorts, since), since)],
        "The other files": [*_other_files(run, language, files)],
    }
    text = "\n\n".join(_section(title, lines) for title, lines in parts.items())
    # The mark and the line ends are for Windows, whose editors otherwise guess at both.
    return f"{text}\n".replace("\n", "\r\n").encode("utf-8-sig")


def _section(title: str, paragraphs: list[str]) -> str:
    lines = [_filled(title), "=" * min(len(title), _WIDTH)]
    return "\n".join([*lines, *map(_filled, filter(None, paragraphs))]) + "\n"


def _filled(paragraph: str) -> str:
    indent = " " * len(_ITEM) if paragraph.startswith(_ITEM) else ""
    return textwrap.fill(plain(paragraph), _WIDTH, subsequent_indent=indent, break_on_hyphens=False)


def _what_changed(
    run: Run, language: str, found: DepartmentChanges | None, days: WorkingDays
) -> Iterator[str]:
    if found is None:
        if run.state == "draft":
            yield f"{language} has had no master schedule yet, so there is nothing to compare."
        else:
            yield f"This is the first master schedule for {language}."
        return
    before = f"the master schedule of {day(found.before.published_at)} (run {found.before.run_id})"
    if not found.any:
        yield f"No start of {language} has changed since {before}."
        return
    yield f"This is what differs for {language} from {before}."
    for old, new in found.renamed:
        yield f"{_ITEM}{old} is now called {new}."
    for change in found.changes:
        yield f"{_ITEM}{change.course}: {_change(change, found.days_before, days)} {change.reason}"
    for other in found.other_days:
        yield f"{_ITEM}{other.course}: {_other_days(other)} {other.reason}"
    for year, sections in found.new_years.items():
        yield f"{_ITEM}FY{year} is new in this schedule, with {counted(sections, 'section')}."


def _change(change: Change, days_before: WorkingDays, days: WorkingDays) -> str:
    sections = counted(change.sections, "section")
    old = with_weekday(change.from_date and days_before.first(change.from_date))
    new = with_weekday(change.to_date and days.first(change.to_date))
    verb = "is" if change.sections == 1 else "are"
    if change.change == "moved":
        return f"{sections} {verb} moved from {old} to {new}."
    return f"{sections} {verb} {change.change} on {old or new}."


def _other_days(other: OtherDays) -> str:
    (old_first, old_last), (first, last) = other.before, other.now
    differs = []
    if first != old_first:
        differs.append(f"begins on {with_weekday(first)}")
    if last != old_last:
        differs.append(f"ends on {with_weekday(last)}, not {with_weekday(old_last)}")
    return f"the start of {with_weekday(old_first)} now {' and '.join(differs)}."


def _next_starts(coming: list[Cohort], since: date) -> Iterator[str]:
    if not coming:
        yield next_start_sentence(coming, since)
        return
    for cohort in coming[:_NEXT_STARTS]:
        verb = "runs" if cohort.sections == 1 else "run"
        yield (
            f"{_ITEM}{cohort.course}: {counted(cohort.sections, 'section')} {verb} from "
            f"{with_weekday(cohort.first_day)} to {with_weekday(cohort.last_day)}."
        )
    if later := coming[_NEXT_STARTS:]:
        yield f"The schedule has {counted(len(later), 'later start')}."


def _other_files(run: Run, language: str, files: Collection[str]) -> Iterator[str]:
    if SCHEDULE_NAME in files:
        yield (
            f"{_ITEM}{SCHEDULE_NAME} lists every class with its first and last working day, and "
            "begins with those that are still to come."
        )
    if WORKBOOK_NAME in files:
        yield (
            f"{_ITEM}{WORKBOOK_NAME} has the schedule with its staff and teams. The CSV files hold "
            "the figures for other programs."
        )
    if CALENDAR_NAME not in files:
        yield f"{_ITEM}{language} has no starts in this schedule, so there is no calendar."
    else:
        if run.state == "published":
            where = "the same calendar as last time, if there was one, so that moved starts move"
        else:
            where = "a calendar of its own, so that it does not alter the master schedule's events"
        yield (
            f"{_ITEM}{CALENDAR_NAME} has an event for each start. Choose Import in your calendar "
            f"program, and put it into {where}."
        )
    if CANCELLED_NAME in files:
        where = "a calendar" if run.state == "published" else "a calendar for drafts"
        yield (
            f"{_ITEM}{CANCELLED_NAME} cancels the events of starts that are gone. If you imported "
            f"earlier starts into {where}, import this file there too."
        )
