"""Dates as people write them, and whether a column puts the day or the month first."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from model import limits
from model.calendar import CalendarRules
from model.faults import Choice, Place
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.grid import Cell, text_of
from warehouse.reading.values.numbers import Unreadable, full_year

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_WEEKDAY = re.compile(r"^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?|(week|wk)( of)?|w/[cb]) ")
_TIME = re.compile(r"(t|,? )\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d(:?\d\d)?)?$")
_YEAR = r"'?(?P<year>\d{4}|\d{2})"
_DAY = r"(?P<day>\d{1,2})(st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})"
_PLAIN_FORMS = tuple(
    re.compile(form)
    for form in (
        r"(?P<year>\d{4})[-/. ](?P<month>\d{1,2}|[a-z]{3,9})[-/. ](?P<day>\d{1,2})",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_DAY}[-/. ]*{_MONTH}[-/., ]*{_YEAR}",
        rf"{_MONTH}[-/. ]*{_DAY}[-/., ]+{_YEAR}",
    )
)
_EITHER_ORDER = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d{2})")
_NO_DAY = re.compile(rf"{_MONTH}[-/., ]*{_YEAR}")
_NO_DAY_IN_FIGURES = re.compile(r"(?P<month>\d\d?)[-/.](?P<year>\d{4})")
_NO_YEAR = re.compile(r"\d\d?(/\d\d?|[-/. ]*[a-z]+)|[a-z]+[-/. ]*\d\d?(st|nd|rd|th)?")
_UNTIL = re.compile(r" ?[\u2013\u2014] ?| (?:-|to|through|thru|until) |-", re.IGNORECASE)
AS_OF = re.compile(r"(?i)(?<![a-z])(?:as[ _-](?:of|at)(?![a-z])|report date:)[ _:]*")
_SERIAL = re.compile(r"([1-9]\d{4})([.,]\d+)?")

_ORDERS = (
    Choice("The month comes first", {"date_order": "month_first"}),
    Choice("The day comes first", {"date_order": "day_first"}),
)


def is_date(cell: Cell) -> bool:
    """In either order. A bare number is not taken for one."""
    if not isinstance(cell, str):
        return isinstance(cell, date)
    text = _bare(cell[:60])
    day = _from_text(text, False) or _from_text(text, True) or month_in(text)
    return bool(day) and not _SERIAL.fullmatch(text)


def month_in(cell: Cell) -> date | None:
    """The first of the month, for a month with no day."""
    found = _NO_DAY.fullmatch(_bare(cell)) or _NO_DAY_IN_FIGURES.fullmatch(_bare(cell))
    return found and _date(found["year"], found["month"], "1")


def lacks_its_year(text: str) -> bool:
    return bool(_NO_YEAR.fullmatch(_bare(text)) and _from_text(f"{_bare(text)} 2000", False))


def in_fiscal_year(cell: Cell, year: int, rules: CalendarRules, day_first: bool) -> Cell:
    """Gives a day its year, if it has none. Near 2028, Feb-28 is how Excel shows a month."""
    if not _NO_YEAR.fullmatch(text := _bare(cell)):
        return cell
    if (month := month_in(cell)) and abs(month.year - year) <= 2 and " " not in text:
        return cell
    whole = (f"{text}{'/' if '/' in text else ' '}{own}" for own in (year - 1, year))
    days = ((each, _from_text(each, day_first)) for each in whole)
    return next((each for each, day in days if day and rules.fiscal_year(day) == year), cell)


def first_and_last(cell: Cell) -> tuple[str, str] | None:
    """For two dates in one cell."""
    text = text_of(cell)[:80]
    pairs = ((text[: found.start()], text[found.end() :]) for found in _UNTIL.finditer(text))
    return next(((a, b) for a, b in pairs if is_date(a) and is_date(b)), None)


def as_of_in(text: str) -> str | None:
    """The date after 'as of', as it is written."""
    words = re.split(r"[ _]", "".join(AS_OF.split(text)[1:2]))
    tried = (" ".join(words[:count]).rstrip(")].,;|") for count in (4, 3, 2, 1))
    return next(filter(is_date, tried), None)


def from_1904(cell: Cell) -> Cell:
    """A date that a workbook of the 1904 system has left as a number of days."""
    serial = _SERIAL.fullmatch(text_of(cell))
    return date(1904, 1, 1) + timedelta(days=int(serial[1])) if serial else cell


def read_date(cell: Cell, day_first: bool) -> date:
    day = cell if isinstance(cell, date) else _from_text(_bare(cell), day_first)
    if day is None:
        order = "day" if day_first else "month"
        how = f" with the {order} first" if _EITHER_ORDER.fullmatch(_bare(cell)) else ""
        raise Unreadable(
            f"{quoted(text_of(cell))} is not a date{how}.",
            "Write it as YYYY-MM-DD, such as 2027-10-04.",
        )
    if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
        raise Unreadable(
            f"The date {day} is outside the limits.",
            f"Use a date from {limits.FIRST_YEAR} to {limits.LAST_YEAR}.",
        )
    return day


def is_day_first(
    column: Sequence[tuple[Cell, Place]], log: FaultLog, beside: Sequence[tuple[Cell, Place]] = ()
) -> bool:
    """Judge a column whose order the settings do not give. The dates beside it may show it."""
    readings = _both_ways(column)
    open_to_doubt = [(a, b, text, place) for a, b, text, place in readings if a and b and a != b]
    for proofs in (readings, _both_ways(beside if open_to_doubt else ())):
        if any(us and not other for us, other, _, _ in proofs):
            return False  # any day-first dates among them are then faults of their own
        for us, other, text, place in proofs:
            if other and not us:
                _report_day_first(text, place, [cell for cell, _ in column], log)
                return True
    if not open_to_doubt:
        return False
    us_mondays = sum(us.weekday() == 0 for us, _, _, _ in open_to_doubt)
    other_mondays = sum(other.weekday() == 0 for _, other, _, _ in open_to_doubt)
    us, other, text, place = open_to_doubt[0]
    doubt = f"{quoted(text)} could be {us.day} {us:%B %Y} or {other.day} {other:%B %Y}"
    if other_mondays > max(us_mondays, len(open_to_doubt) / 2):
        log.ask(f"{doubt}, and day first the dates fall on Mondays.", place, _ORDERS, blocks=True)
    elif "." in _bare(text):  # dots are not an American habit
        log.ask(f"{doubt}.", place, _ORDERS, blocks=True)
    elif us_mondays < max(len(open_to_doubt), 3):  # a Monday or two may be chance
        log.ask(f"{doubt}. The column was read month first.", place, _ORDERS)
    return False


def _both_ways(
    column: Sequence[tuple[Cell, Place]],
) -> list[tuple[date | None, date | None, str, Place]]:
    return [
        (_from_text(_bare(cell), False), _from_text(_bare(cell), True), text_of(cell), place)
        for cell, place in column
        if _EITHER_ORDER.fullmatch(_bare(cell))
    ]


def _report_day_first(proof: str, place: Place, cells: list[Cell], log: FaultLog) -> None:
    # An American Excel converts the day-first dates that it can, wrongly, and leaves the rest.
    if any(isinstance(cell, date) and cell.month != cell.day <= 12 for cell in cells):
        log.fault(
            f"{quoted(proof)} has the day first, so Excel may have swapped day and month in the "
            "column's other dates.",
            "Check every date in the column, and write this one as YYYY-MM-DD.",
            place,
        )
    else:
        log.ask(f"The column was read day first, because of {quoted(proof)}.", place, _ORDERS)


def _bare(cell: Cell) -> str:
    return _TIME.sub("", _WEEKDAY.sub("", text_of(cell).casefold().lstrip("'")))


def _from_text(text: str, day_first: bool) -> date | None:
    if found := _EITHER_ORDER.fullmatch(text):
        first, _, second, year = found.groups()
        return _date(year, second, first) if day_first else _date(year, first, second)
    for form in _PLAIN_FORMS:
        if found := form.fullmatch(text):
            return _date(found["year"], found["month"], found["day"])
    serial = _SERIAL.fullmatch(text)
    return _EXCEL_DAY_ZERO + timedelta(days=int(serial[1])) if serial else None


def month_number(text: str) -> int:
    named = (number for number, name in enumerate(_MONTHS, 1) if name.startswith(text))
    return next(named, 0) if len(text) > 2 else 0


def _date(year: str, month: str, day: str) -> date | None:
    try:
        return date(full_year(year), month_number(month) or int(month), int(day))
    except ValueError:
        return None
