"""The dated calendar: fiscal years, teaching weeks and the weeks in which a section may start."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache

from model import limits

WEEK = timedelta(weeks=1)
MONDAY_TO_FRIDAY = timedelta(days=4)
_YEARS_BACK = limits.MAX_YEARS + 4  # no book that a run keeps is older


def monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


@dataclass(frozen=True)
class CalendarRules:
    """Days of the year are written MM-DD."""

    fiscal_year_start: str = "10-01"
    break_weeks: int = 2
    no_start_from: str | None = "11-17"
    no_start_until: str = "12-31"
    weeks_after_break: int = 2
    closed_weeks: tuple[date, ...] = ()
    earlier_breaks: tuple[tuple[int, int], ...] = ()  # a past December's year, and its other weeks

    def after(self, then: "CalendarRules", day: date) -> "CalendarRules":
        """These rules from that day on. A break that has begun keeps the weeks that it had."""
        breaks = (
            (year, then.break_in(year)) for year in range(day.year - _YEARS_BACK, day.year + 1)
        )
        past = (
            (year, weeks)
            for year, weeks in breaks
            if weeks != self.break_weeks
            and date(year + 1, 1, 1) - max(weeks, self.break_weeks) * WEEK < day
        )
        return replace(self, earlier_breaks=tuple(past))

    def break_in(self, year: int) -> int:
        return next(
            (weeks for past, weeks in self.earlier_breaks if past == year), self.break_weeks
        )

    def first_day(self, fiscal_year: int) -> date:
        """A fiscal year is named for the calendar year in which it ends."""
        year = fiscal_year if self.fiscal_year_start == "01-01" else fiscal_year - 1
        return date.fromisoformat(f"{year}-{self.fiscal_year_start}")

    def fiscal_year(self, day: date) -> int:
        return day.year + 1 if day >= self.first_day(day.year + 1) else day.year

    def first_monday(self, fiscal_year: int) -> date:
        return monday_of(self.first_day(fiscal_year) + timedelta(days=6))

    def mondays(self, fiscal_year: int) -> list[date]:
        first, end = self.first_monday(fiscal_year), self.first_monday(fiscal_year + 1)
        return [first + n * WEEK for n in range((end - first) // WEEK)]

    def is_break(self, monday: date) -> bool:
        return monday.month == 12 and monday.day > 31 - 7 * self.break_in(monday.year)

    def is_teaching(self, monday: date) -> bool:
        return not self.is_break(monday) and monday not in self.closed_weeks

    def in_no_start_season(self, monday: date) -> bool:
        if self.no_start_from is None:
            return False
        day = f"{monday.month:02}-{monday.day:02}"
        if self.no_start_from <= self.no_start_until:
            return self.no_start_from <= day <= self.no_start_until
        return day >= self.no_start_from or day <= self.no_start_until

    @property
    def no_start_season(self) -> str:
        """The season in words, such as '17 November to 31 December'."""
        days = (date.fromisoformat(f"2001-{d}") for d in (self.no_start_from, self.no_start_until))
        return " to ".join(f"{day.day} {day:%B}" for day in days)


class Calendar:
    """Teaching weeks numbered from 0, the first of `first_year`, to well past any horizon."""

    def __init__(self, rules: CalendarRules, first_year: int) -> None:
        self.rules = rules
        self._mondays: list[date] = []
        self._weeks_since_break: list[int | None] = []
        since_break = None
        monday = rules.first_monday(first_year)
        most_years = limits.MAX_YEARS + limits.MAX_LOOK_AHEAD_YEARS + 1
        while len(self._mondays) < 53 * most_years + limits.MAX_LENGTH_WEEKS:
            if rules.is_break(monday):
                since_break = 0
            elif rules.is_teaching(monday):
                since_break = None if since_break is None else since_break + 1
                self._mondays.append(monday)
                self._weeks_since_break.append(since_break)
            monday += WEEK

    def week(self, monday: date) -> int:
        """The first teaching week on or after this Monday."""
        return bisect_left(self._mondays, monday)

    def monday(self, week: int) -> date:
        return self._mondays[week]

    def weeks(self, fiscal_year: int) -> range:
        return range(
            self.week(self.rules.first_monday(fiscal_year)),
            self.week(self.rules.first_monday(fiscal_year + 1)),
        )

    def end_date(self, monday: date, length_weeks: int) -> date:
        return self._mondays[self.week(monday) + length_weeks - 1] + MONDAY_TO_FRIDAY

    def ends_just_after_the_break(self, week: int, length_weeks: int) -> bool:
        """Whether a section that starts in this week spans the break and ends too soon after it."""
        since_break = self._weeks_since_break[week + length_weeks - 1]
        if since_break is None or since_break >= length_weeks:
            return False
        return since_break <= self.rules.weeks_after_break

    def may_start(self, week: int, length_weeks: int) -> bool:
        """The calendar's own rules, for released scripts. OSI asks `Problem.why_no_start`."""
        in_season = self.rules.in_no_start_season(self._mondays[week])
        return not (in_season or self.ends_just_after_the_break(week, length_weeks))


@lru_cache(maxsize=64)
def calendar_from(rules: CalendarRules, first_year: int) -> Calendar:
    return Calendar(rules, first_year)


def weeks_between(first: date, then: date, rules: CalendarRules) -> int:
    """The teaching weeks that begin on or after one day and before another, or minus that."""
    calendar = calendar_from(rules, rules.fiscal_year(min(first, then)) - 1)
    return calendar.week(then) - calendar.week(first)


def week_after(last_day: date) -> date:
    return monday_of(last_day) + WEEK
