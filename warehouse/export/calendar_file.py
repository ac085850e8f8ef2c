"""One language's starts as iCalendar files."""

from datetime import UTC, timedelta
from functools import partial

from icalendar import Calendar, Event

from model.names import counted
from model.working_days import WorkingDays
from warehouse.database import Database
from warehouse.reports.coming import course_in_full
from warehouse.reports.days import day
from warehouse.reports.plain_text import plain
from warehouse.reports.quarters import working_days_of
from warehouse.reports.run_names import SYNTHETIC_WARNING
from warehouse.reports.start_history import StartHistory, Starts, start_history
from warehouse.views.history import Run

CALENDAR_NAME = "calendar.ics"
CANCELLED_NAME = "cancelled.ics"
_HIGHEST_SEQUENCE = 2**31 - 1


def calendar_files(db: Database, run_id: int, language: str) -> dict[str, bytes]:
    """Importing never removes an event that a file leaves out, so a cancellation has to be sent.

    It goes in a file of its own, and the calendar holds exactly the starts of the schedule. A file
    that would have no event is left out, since RFC 5545 forbids it.
    """
    run, history = db.one(Run, run_id=run_id), start_history(db, run_id, language)
    calendar = partial(_calendar, run, language, history, working_days_of(db, run_id))
    files = {}
    if history.starts:
        files[CALENDAR_NAME] = calendar(history.starts, cancelled=False)
    if history.cancelled:
        files[CANCELLED_NAME] = calendar(history.cancelled, cancelled=True)
    return files


def _calendar(
    run: Run,
    language: str,
    history: StartHistory,
    days: WorkingDays,
    starts: Starts,
    cancelled: bool,
) -> bytes:
    is_master = run.state == "published"
    made_up = "[Synthetic] " if run.synthetic else ""
    marks = made_up if is_master else f"{made_up}[{run.state.capitalize()}] "
    calendar = Calendar()
    calendar.add("prodid", "-//OSI//Master schedule//EN")
    calendar.add("version", "2.0")
    calendar.add("method", "PUBLISH")
    calendar.add("x-wr-calname", plain(f"{made_up}{language} starts"))
    for identity, start in sorted(starts.items(), key=lambda s: (s[1].start_date, s[1].course)):
        what, first_day = course_in_full(language, start.course), days.first(start.start_date)
        if cancelled:
            summary, status = f"Cancelled: {what}", "CANCELLED"
            about = "No section of this course starts in this week any more."
        else:
            summary = f"{what}: start of {counted(start.sections, 'section')}"
            status = "CONFIRMED" if is_master else "TENTATIVE"
            about = (
                f"{counted(start.length_weeks, 'teaching week')}, to graduation on "
                f"{day(days.last(start.end_date))}."
            )
        lines = about, f"From OSI's run {run.run_id}.", SYNTHETIC_WARNING * run.synthetic
        event = Event()
        event.add("uid", identity)
        event.add("sequence", min(history.revision, _HIGHEST_SEQUENCE))
        event.add("dtstamp", history.issued_at.replace(tzinfo=UTC))
        event.add("last-modified", history.issued_at.replace(tzinfo=UTC))
        event.add("dtstart", first_day)
        event.add("dtend", first_day + timedelta(days=1))
        event.add("summary", plain(marks + summary))
        event.add("description", "\n".join(filter(None, lines)))
        event.add("status", status)
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    return bytes(calendar.to_ical())
