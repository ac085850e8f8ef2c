"""Numbers and years as people write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from model import limits
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Cell, text_of


class Unreadable(Exception):
    """A cell does not hold what its column needs. The caller knows where the cell is."""

    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(message, remedy)
        self.message = message
        self.remedy = remedy


@dataclass(frozen=True)
class Quantity:
    noun: str
    units: str  # a pattern for the words that may follow the number
    most: int
    least: int = 0
    step: float | None = 1

    def fits_step(self, number: float) -> bool:
        return self.step is None or number % self.step == 0


_WEEKS = r"w|wks?|weeks?"
QUANTITIES = {
    "length_weeks": Quantity("weeks", _WEEKS, limits.MAX_LENGTH_WEEKS, least=1),
    "weeks_remaining": Quantity("weeks", _WEEKS, limits.MAX_LENGTH_WEEKS),
    "weeks_done": Quantity("weeks", _WEEKS, limits.MAX_LENGTH_WEEKS, step=None),
    "current_week": Quantity("weeks", _WEEKS, limits.MAX_LENGTH_WEEKS, least=1),
    "section_size": Quantity("students", "students?", limits.MAX_SECTION_SIZE, least=1),
    "students": Quantity("students", "students?|seats?", limits.MAX_STUDENTS),
    "sections": Quantity("sections", "sections?|secs?", limits.MAX_SECTIONS, step=0.5),
    "instructors": Quantity("instructors", "instructors?|ftes?", limits.MAX_INSTRUCTORS, step=None),
    "team_size": Quantity("instructors", "instructors?", limits.MAX_TEAM_SIZE, least=1),
    "instructor_years": Quantity(
        "instructor-years",
        "instructor.years?",
        limits.MAX_INSTRUCTORS * limits.MAX_YEARS,
        step=None,
    ),
    "first_year_triple_starts": Quantity("triple starts", "starts?", limits.MAX_SECTIONS),
}

_ZEROS = ("-", "--", "\u2013", "\u2014", "none", "nil")
_DECIMAL = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?")
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([1-9]\d{0,2}([., '\u2019])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_HALF = re.compile(r"(?:(\d+) ?)?\u00bd|(?:(\d+) )?1/2")
_SHOWS_MARK = re.compile(r"\d*([.,])(\d{1,2}|\d{4,})|0([.,])\d{3}")
_YEAR = re.compile(r"(?:f\.?y\.?|fiscal ?year)?[ _'\u2019-]*(\d{4}|\d{2})(?:[.,]0+)?", re.I)

_SPAN = re.compile(
    r"(?:fy|fiscal ?year)?[ _']*(\d{4}|\d{2}) ?[-/\u2013\u2014] ?(\d{4}|\d{2})", re.IGNORECASE
)
SEVERAL_YEARS = re.compile(
    r"(?i)(?:fy[ _']?|(?<!\d)(?=\d{4}))(\d{4}|\d{2}) ?(?:[-/\u2013]|to|through) ?"
    r"(?:fy[ _']?)?(\d{4}|\d{2})(?![-/]?\d)"
)
_PLAIN_FIGURE = Quantity("", "students?|seats?|sections?|secs?|instructors?", 10**9, step=None)


def is_span(text: str) -> bool:
    """2027-28 is the fiscal year that ends in 2028."""
    return bool(_SPAN.fullmatch(text))


def years_spanned(text: str) -> range:
    """The years of a span in a text, such as FY28-29, if each of its ends is a year."""
    found = SEVERAL_YEARS.search(text)
    return range(full_year(found[1]), full_year(found[2]) + 1) if found else range(0)


def figure(cell: Cell, mark: str | None = ".") -> float | None:
    """The number in a cell, for adding up. None if it holds anything else."""
    if isinstance(cell, float):
        return cell
    if not isinstance(cell, str) or not cell or cell[0].isalpha():
        return None
    try:
        return _from_text(cell, _PLAIN_FIGURE, mark)
    except Unreadable:
        return None


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str | None:
    """The decimal mark of a table, or None if it could be either."""
    found = (_SHOWS_MARK.fullmatch(cell) for cell in cells if isinstance(cell, str))
    shown = {each[1] or each[3] for each in found if each}
    if shown:
        return shown.pop() if len(shown) == 1 else None
    # Spreadsheets separate cells with semicolons where the comma is the decimal mark.
    return None if delimiter == ";" else "."


def read_number(cell: Cell, quantity: Quantity, mark: str | None) -> float:
    if isinstance(cell, date):
        raise Unreadable(
            f"The cell holds the date {cell}, not a number of {quantity.noun}.",
            "Format the cell as a number and type the number again.",
        )
    text = text_of(cell)
    # Rounding drops the binary noise that a formula leaves.
    number = round(cell, 9) if isinstance(cell, float) else _from_text(text, quantity, mark)
    if not quantity.least <= number <= quantity.most:
        raise Unreadable(
            f"{quoted(text)} is outside the limits for {quantity.noun}.",
            f"Use a number from {quantity.least} to {quantity.most:,}.",
        )
    if not quantity.fits_step(number):
        kind = "whole" if quantity.step == 1 else "whole or half"
        raise Unreadable(
            f"{quoted(text)} is not a {kind} number of {quantity.noun}.",
            f"Write a {kind} number, with no separator between thousands.",
        )
    return number


def _from_text(written: str, quantity: Quantity, mark: str | None) -> float:
    if written.isdecimal():
        return float(written)
    if written.casefold() in _ZEROS:
        return 0
    if written.endswith("%") and "instructors" in quantity.units:  # of a post
        return _from_text(written.rstrip("% "), quantity, mark) / 100
    text = re.sub(rf"[ -]?({quantity.units})\.?$", "", written.casefold()).lstrip("'")
    sign = -1 if text.startswith(("-", "\u2212")) else 1
    text = re.sub("^[-+\u2212]", "", text)
    if either := _EITHER.fullmatch(text):
        small, large = float(text.replace(",", ".")), float(text.replace(either[1], ""))
        if mark is None and quantity.fits_step(small):
            raise Unreadable(
                f"{quoted(written)} could mean {small:g} or {large:g}.",
                f"Write {small:g} or {large:g}.",
            )
        return sign * (small if either[1] == mark else large)
    if len(text) <= 40 and _DECIMAL.fullmatch(text):
        return sign * round(float(text.replace(",", ".")), 9)
    if grouped := _GROUPED.fullmatch(text):
        return sign * float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    if half := _HALF.fullmatch(text):
        return sign * (float(half[1] or half[2] or 0) + 0.5)
    raise Unreadable(
        f"{quoted(written)} is not a number of {quantity.noun}.",
        f"Write the number of {quantity.noun} in figures, and nothing else.",
    )


def full_year(digits: str) -> int:
    """Two digits stand for a year from 1950 to 2049."""
    year = int(digits)
    return year if len(digits) > 2 else year + (1900 if year >= 50 else 2000)


@lru_cache(maxsize=256)
def year_in(text: str) -> int | None:
    if span := _SPAN.fullmatch(text):
        first, last = full_year(span[1]), span[2]
        is_one_year = str(first + 1).endswith(last)
        return year_in(str(first + 1)) if is_one_year else None
    found = _YEAR.fullmatch(re.sub(r"^([12])[,. ](\d{3})$", r"\1\2", text))
    year = full_year(found[1]) if found else 0
    return year if limits.FIRST_YEAR <= year <= limits.LAST_YEAR else None


def read_year(cell: Cell) -> int:
    if year := year_in(text_of(cell)):
        return year
    raise Unreadable(
        f"{quoted(text_of(cell))} is not a fiscal year from {limits.FIRST_YEAR} to "
        f"{limits.LAST_YEAR}.",
        "Write the year in which the fiscal year ends, such as 2028 or FY28.",
    )
