"""A dated run's rules on time out of class bind from its date. Earlier weeks keep their own."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from model.names import counted
from model.problem import Problem
from model.time_out import EarlierTimeOut


def from_the_date_on(problem: Problem, then: Problem, as_of: date) -> Problem:
    """`then` has the rules that were in force until that day."""
    forgotten = problem.calendar_rules.first_monday(problem.first_year - 1)
    earlier = [period for period in then.earlier_time_out if period.until > forgotten]
    if not earlier or earlier[-1].until < as_of:
        earlier.append(EarlierTimeOut(as_of, then.time_out))
    while earlier and earlier[-1].rules == problem.time_out:
        earlier.pop()
    return replace(problem, earlier_time_out=tuple(earlier))


def on_time_out(problem: Problem) -> Iterator[str]:
    """Notes on a rule that does not hold for all the weeks that one might expect."""
    calendar, years = problem.calendar, problem.years
    for year in problem.horizon:
        weeks_out = problem.weeks_out_in(year)
        if weeks_out != problem.weeks_out_of_class and problem.weeks_to_staff(year):
            yield (
                f"FY{year} has {counted(weeks_out, 'week')} out of class, not "
                f"{problem.weeks_out_of_class:g}, since its earlier weeks keep their own rule."
            )
    planned = range(calendar.weeks(years[-1]).stop)
    for absence in problem.away:
        weeks = [w for w in planned if absence.first <= calendar.monday(w) <= absence.last]
        who = f"The absence of {counted(absence.instructors, 'instructor')} from {absence.first}"
        if not weeks:
            yield f"{who} covers no teaching week of FY{years[0]} to FY{years[-1]}."
        elif any(absence not in problem.time_out_in(week).away for week in weeks):
            yield f"{who} counts only from the date of the plan that first had it."
