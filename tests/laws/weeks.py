"""The office's own calendar and arithmetic. It imports nothing from the product."""

import math
from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from functools import lru_cache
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
    published: tuple = ()  # the Monday and the length, where it was really taught otherwise

    def __repr__(self):
        terms = f"{self.length} weeks, team {self.team}, seats {self.seats}"
        was = ", published for {} with {} weeks".format(*self.published) if self.published else ""
        return f"<{self.course or 'carry-over'} {self.monday}: {terms}{was}>"

    @property
    def as_listed(self):
        return self._replace(seats=0, published=())


class TimeOut(NamedTuple):
    """One language's rules in one week."""

    weeks_out: float
    weeks_between: int
    away: int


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


@lru_cache(10_000)
def weeks_taught(monday, length, closed):
    weeks = []
    while len(weeks) < length:
        if not is_break(monday) and monday not in closed:
            weeks.append(monday)
        monday += WEEK
    return tuple(weeks)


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


@lru_cache(100)
def teaching_weeks(year, closed):
    return tuple(week for week in mondays(year) if not is_break(week) and week not in closed)


class Weeks(NamedTuple):
    """The weeks of one section."""

    in_class: tuple
    between: tuple
    counted: tuple  # as teaching, by the rule on weeks out of class
    is_absorbed: bool  # the weeks between make up for all of its delay


def weeks_of(section, closed, rules_in):
    monday, length = section.published or (section.monday, section.length)
    late = sum(
        week < section.monday
        for week in weeks_taught(monday, (section.monday - monday) // WEEK, closed)
    )
    end = late + section.length
    due = min(end, length)  # a class that ends early keeps all its weeks between
    between = rules_in(weeks_taught(monday, due + 1, closed)[-1]).weeks_between
    weeks = weeks_taught(monday, max(end, due + between), closed)
    put_back = min(late, end - due, rules_in(section.monday).weeks_between)
    counted = weeks[late - put_back : end - max(put_back, min(end - due, between))]
    is_absorbed = put_back == late and end - due <= between
    return Weeks(weeks[late:end], weeks[end:], counted, is_absorbed)


class Roster:
    """Who is held in each week by one language's sections, and what a year needs."""

    def __init__(self, sections, closed, rules_in):
        self.closed, self.rules_in = closed, rules_in
        self.in_class, self.between, self.counted = Counter(), Counter(), Counter()
        for section in sections:
            weeks = weeks_of(section, closed, rules_in)
            self.in_class.update(dict.fromkeys(weeks.in_class, section.team))
            self.between.update(dict.fromkeys(weeks.between, section.team))
            self.counted.update(dict.fromkeys(weeks.counted, section.team))

    def weeks(self, year, since=date.min, until=date.max):
        return [week for week in teaching_weeks(year, self.closed) if since <= week < until]

    def held(self, week):
        return self.in_class[week], self.between[week], self.rules_in(week).away

    def most_in_class(self, *span):
        return max((self.in_class[week] for week in self.weeks(*span)), default=0)

    def most_held(self, *span):
        return max((sum(self.held(week)) for week in self.weeks(*span)), default=0)

    def teaching(self, *span):
        return sum(self.counted[week] for week in self.weeks(*span))

    def weeks_out(self, year):
        """The mean of what was in force, rounded down to whole weeks but not below the least."""
        tenths = [round(10 * self.rules_in(week).weeks_out) for week in self.weeks(year)]
        return max(Fraction(min(tenths), 10), sum(tenths) // (10 * len(tenths)))

    def need(self, year, since=date.min, taught_by_leavers=0):
        """The staff for the year's weeks from that day on. A year that is over needs none."""
        busiest, weeks_out = self.most_held(year, since), self.weeks_out(year)
        if not (weeks_out and self.weeks(year, since)):
            return busiest
        each = len(self.weeks(year)) - weeks_out
        return max(busiest, math.ceil((self.teaching(year) - taught_by_leavers) / each))


def of_course(sections, course, year):
    return [s for s in sections if s.course == course and year_of(s.monday) == year]


def by_week(sections):
    return Counter((section.course, section.monday) for section in sections)
