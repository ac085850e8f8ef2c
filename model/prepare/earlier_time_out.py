"""A dated run's rules on time out of class bind from its date. Earlier weeks keep their own."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import combinations

from model.names import counted, name_key
from model.problem import Problem
from model.time_out import Absence, EarlierTimeOut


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
    for year in problem.horizon:
        weeks_out = problem.weeks_out_in(year)
        if weeks_out != problem.weeks_out_of_class and problem.weeks_to_staff(year):
            yield (
                f"FY{year} has {counted(weeks_out, 'week')} out of class, not "
                f"{problem.weeks_out_of_class:g}, since its earlier weeks keep their own rule."
            )
    for absence in problem.away:
        yield from _on_an_absence(problem, absence)
    for one, other in combinations(problem.away, 2):
        if name_key(one.reason) == name_key(other.reason) and other.first <= one.last:
            yield (
                f"The absences from {one.first} and from {other.first} overlap, and add up to "
                f"{one.instructors + other.instructors}. If they are the same people, lift one."
            )


def _on_an_absence(problem: Problem, absence: Absence) -> Iterator[str]:
    calendar, years = problem.calendar, problem.years
    mondays = map(calendar.monday, range(calendar.weeks(years[-1]).stop))
    asked = [monday for monday in mondays if absence.first <= monday <= absence.last]
    in_force = [monday for monday in asked if absence in problem.time_out_on(monday).away]
    it = f"The absence of {counted(absence.instructors, 'instructor')} from {absence.first}"
    if not asked and absence.last >= (problem.as_of or date.min):
        yield f"{it} is outside the teaching weeks of FY{years[0]} to FY{years[-1]}."
    elif asked and not in_force:
        yield f"{it} is not counted, since it was over before a plan had it."
    elif in_force != asked:
        yield f"{it} counts from {in_force[0]}, since earlier weeks keep the rules that they had."
