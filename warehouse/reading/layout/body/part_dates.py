"""Dates that are not one whole day: two in a cell, a day with no year, a month with no day."""

from calendar import monthrange
from datetime import timedelta

from model.calendar import CalendarRules, monday_of
from model.faults import Choice
from warehouse.reading.formats.grid import Cell, text_of
from warehouse.reading.layout.details import needs_its_length
from warehouse.reading.layout.sheet import Sheet
from warehouse.reading.schema import DATES
from warehouse.reading.values.dates import first_and_last, from_1904, in_fiscal_year, month_in
from warehouse.reading.values.numbers import year_in

_WEEKS = ("first_week", "last_week")
_CHOICES = [Choice(f"Take the month's {w.replace('_', ' ')}", {"month_dates": w}) for w in _WEEKS]


def complete_dates(
    cells: dict[str, Cell], details: dict[str, Cell], titled_year: int | None, sheet: Sheet
) -> None:
    def holder(name: str) -> dict[str, Cell]:
        return cells if name in cells else details

    for name in DATES:
        if span := first_and_last(holder(name).get(name, "")):
            for end, day in zip(DATES, span, strict=True):
                if end == name or not holder(end).get(end):
                    holder(end)[end] = day
    for own in (cells, details) if sheet.grid.counts_from_1904 else ():
        own.update({name: from_1904(own[name]) for name in own.keys() & set(DATES)})
    year = year_in(text_of(details.get("fiscal_year", ""))) or titled_year
    needed = cells.keys() & set(DATES)
    if year:
        rules = CalendarRules(sheet.settings.fiscal_year_start)
        day_first = sheet.settings.date_order == "day_first"
        cells.update({n: in_fiscal_year(cells[n], year, rules, day_first) for n in needed})
    if needs_its_length(sheet):
        needed = {"start_date"}
    for name in needed:
        if first := month_in(holder(name).get(name, "")):
            last = first.replace(day=monthrange(first.year, first.month)[1])
            is_last = name == "end_date" or sheet.settings.month_dates == "last_week"
            holder(name)[name] = monday_of(last if is_last else first + timedelta(days=6))
            _say_it_is_a_month(name, sheet)


def _say_it_is_a_month(name: str, sheet: Sheet) -> None:
    """A graduation is safe at its latest. For a start, no week is safe."""
    position = sheet.header.columns.get(name, sheet.details.get(name))
    place = sheet.grid.place if position is None else sheet.at(position)
    if name == "end_date":
        message = "Graduations are given only as months, so each was put in its month's last week."
        sheet.log.warn(message, "Give the days, to be exact.", place)
    elif not sheet.settings.month_dates:
        sheet.log.ask("Starts are given as months, not weeks.", place, _CHOICES, blocks=True)
