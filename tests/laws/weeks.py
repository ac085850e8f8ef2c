"""The office's own calendar and arithmetic. It imports nothing from the product."""

from collections import Counter
from datetime import date, timedelta
from typing import NamedTuple

WEEK = timedelta(weeks=1)
FREEZE = 4 * WEEK
STARTS_A_WEEK = 3


class Section(NamedTuple):
    language: str
    course: str  # empty for carry-over that came with no name
    monday: date
    length: int
    team: int
    seats: int

    def __repr__(self):
        course = self.course or "carry-over"
        return (
            f"<{course} {self.monday}: {self.length} weeks, team {self.team}, seats {self.seats}>"
        )


def year_of(day):
    return day.year + 1 if day.month >= 10 else day.year


def first_day(year):
    return date(year - 1, 10, 1)


def first_monday(year):
    day = first_day(year)
    return day + timedelta(days=-day.weekday() % 7)


def mondays(year):
    count = (first_monday(year + 1) - first_monday(year)) // WEEK
    return [first_monday(year) + n * WEEK for n in range(count)]


def is_break(monday):
    return monday.month == 12 and monday.day >= 18


def weeks_taught(monday, length, closed):
    weeks = []
    while len(weeks) < length:
        if not is_break(monday) and monday not in closed:
            weeks.append(monday)
        monday += WEEK
    return weeks


def may_start(monday, length, closed):
    if monday in closed or (monday.month, monday.day) >= (11, 17):
        return False
    weeks = weeks_taught(monday, length, closed)
    after_the_break = [week for week in weeks if week.year == weeks[-1].year]
    return monday.year == weeks[-1].year or len(after_the_break) > 2


def open_weeks(year, length, closed, since=date.min):
    return [week for week in mondays(year) if week >= since and may_start(week, length, closed)]


def weeks_left(section, day, closed):
    return sum(week >= day for week in weeks_taught(section.monday, section.length, closed))


def need(sections, year, closed, since=date.min):
    """The instructors in class in the year's busiest week."""
    in_class = Counter()
    for section in sections:
        for week in weeks_taught(section.monday, section.length, closed):
            if year_of(week) == year and week >= since:
                in_class[week] += section.team
    return max(in_class.values(), default=0)


def of_course(sections, course, year):
    return [s for s in sections if s.course == course and year_of(s.monday) == year]


def by_week(sections):
    return Counter((section.course, section.monday) for section in sections)
