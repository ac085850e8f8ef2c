"""An export's working days, read back. They set nothing, so an edit to one must be pointed out."""

from datetime import date

from model.calendar import CalendarRules, monday_of, week_after, weeks_between
from model.extract import StartRow
from model.working_days import WorkingDays
from warehouse.reading.layout.records import Record
from warehouse.reading.rows.timing import Dates

_FIRST, _LAST = "first_working_day", "last_working_day"
_REMEDIES = {
    _FIRST: "To move the start to another week, change its start date.",
    _LAST: "A class ends when its weeks are taught, so change its start date to move its end.",
}


def only_the_start_moved(
    row: StartRow, record: Record, dates: Dates, calendar: CalendarRules
) -> bool:
    """Whether the start date was changed, and the row's other dates were left as exported.

    Where it and the first working day are in different weeks, one of them was edited. The other
    is the one that still lies the course's length before the end.
    """
    firsts, ends = dates.readings(record, _FIRST), dates.readings(record, "end_date")
    if not (firsts and ends and row.length_weeks) or row.monday in map(monday_of, firsts):
        return False
    length, end = row.length_weeks, week_after(ends[0])

    def weeks_off(monday: date) -> int:
        return abs(weeks_between(monday, end, calendar) - length)

    return weeks_off(monday_of(firsts[0])) < weeks_off(row.monday)


def warn_of_edited_days(
    row: StartRow, record: Record, dates: Dates, start_moved: bool, exported: WorkingDays | None
) -> None:
    """Without the working days that the file was exported with, only the weeks are compared."""
    weeks = {
        _FIRST: dates.readings(record, _FIRST) if start_moved else [row.monday],
        _LAST: dates.readings(record, "end_date"),
    }
    for column, in_week in weeks.items():
        if not (record.details.get(column) and in_week):
            continue
        written = dates.readings(record, column)
        if exported:
            day_of = exported.first if column == _FIRST else exported.last
            agrees = any(day_of(day) in written for day in in_week)
        else:
            agrees = any(monday_of(day) in map(monday_of, written) for day in in_week)
        if not agrees:
            record.log.warn(
                f"The {column.replace('_', ' ')} does not go with the row's other dates, and was "
                f"not read. The start was read as the week of {row.monday}.",
                _REMEDIES[column],
                record.at(column),
            )
