"""Which run's calendars are the newest. Their `SEQUENCE` follows the clock, and always rises."""

from datetime import datetime, timedelta

from warehouse.database import Database, now
from warehouse.storage.runs import published_id
from warehouse.views.history import CalendarIssue

# Seconds since then fit iCalendar's signed 32 bits until 2088. The migration counts from it too.
_EPOCH = datetime(2020, 1, 1)
# Issues in quick succession run ahead of the clock, and another machine's clock may be ahead too.
_MARGIN = timedelta(days=1)


def _on_the_clock(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(seconds=1)


def issue(db: Database, run_id: int, above: int = 0) -> None:
    """Makes the run's calendars win over all that were exported before."""
    moment = now()
    at_least = max(_on_the_clock(moment), above + 1)
    db.run("issue_calendars", run_id=run_id, at_least=at_least, now=moment)


def last_issues(db: Database) -> dict[int, CalendarIssue]:
    """Each run's last issue."""
    in_order = sorted(db.rows(CalendarIssue), key=lambda each: each.sequence)
    return {each.run_id: each for each in in_order}


def issue_again(db: Database, lost_sequence: int | None) -> None:
    """Puts a restored master schedule, and the drafts since, above all that the lost runs issued.

    `lost_sequence` is the highest of those, or None if it is not known.
    """
    if lost_sequence is None:
        lost_sequence = _on_the_clock(now() + _MARGIN)
    issues, master = last_issues(db), published_id(db)
    since = issues[master].sequence if master else 0
    for each in sorted(issues.values(), key=lambda each: each.sequence):
        if each.sequence >= since:
            issue(db, each.run_id, above=lost_sequence)
