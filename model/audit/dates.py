"""The audit's own calendar."""

from datetime import date, timedelta

from model.calendar import CalendarRules
from model.problem import Problem

ONE_WEEK = timedelta(days=7)


def month_day(text: str) -> tuple[int, int]:
    return int(text[:2]), int(text[3:])


def fiscal_year(rules: CalendarRules, day: date) -> int:
    opens = month_day(rules.fiscal_year_start)
    return day.year + ((1, 1) < opens <= (day.month, day.day))


def _on_break(rules: CalendarRules, monday: date) -> bool:
    weeks = dict(rules.earlier_breaks).get(monday.year, rules.break_weeks)
    return monday.month == 12 and (monday + weeks * ONE_WEEK).year > monday.year


def taught_weeks(rules: CalendarRules, first: date, length: int) -> list[date]:
    mondays: list[date] = []
    while len(mondays) < length:
        if not _on_break(rules, first) and first not in rules.closed_weeks:
            mondays.append(first)
        first += ONE_WEEK
    return mondays


def first_monday(problem: Problem) -> date:
    day = date(problem.first_year - 1, 1, 1)
    while day.weekday() or fiscal_year(problem.calendar_rules, day) < problem.first_year:
        day += timedelta(days=1)
    return day


def teaching_week(rules: CalendarRules, monday: date, weeks_later: int) -> date:
    """The teaching week so many after this one, or before it if the number is negative."""
    if weeks_later >= 0:
        return taught_weeks(rules, monday, weeks_later + 1)[-1]
    while weeks_later:
        monday -= ONE_WEEK
        weeks_later += taught_weeks(rules, monday, 1) == [monday]
    return monday


def solved_years(problem: Problem) -> range:
    return range(problem.first_year, problem.last_year + problem.look_ahead_years + 1)


def solved_weeks(problem: Problem) -> list[date]:
    rules, years = problem.calendar_rules, solved_years(problem)
    enough = taught_weeks(rules, first_monday(problem), 53 * len(years))
    return [monday for monday in enough if fiscal_year(rules, monday) in years]
