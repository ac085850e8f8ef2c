"""Why a section may not start in a week, in a scheduler's words."""

import math
from dataclasses import dataclass
from datetime import date

from model.desk.base import Base
from model.names import counted
from model.problem import Offering


@dataclass(frozen=True)
class Reason:
    rule: str  # as the audit names it
    why: str  # a clause, in lower case


def _day_of_year(month_day: str) -> str:
    day = date.fromisoformat(f"2001-{month_day}")
    return f"{day.day} {day:%B}"


def why_settled(base: Base, monday: date) -> Reason | None:
    if monday < base.as_of:
        return Reason("the past", f"starts before {base.as_of} are in the past")
    return None


def why_no_start(
    base: Base, offering: Offering, monday: date, sections: float = 1
) -> Reason | None:
    """`sections` are all that the week would hold of this course."""
    problem = base.problem
    rules, calendar = problem.calendar_rules, problem.calendar
    if settled := why_settled(base, monday):
        return settled
    if rules.is_break(monday):
        return Reason("teaching week", "that week is in the December break")
    if monday.weekday() or not rules.is_teaching(monday):
        return Reason("teaching week", "that week is closed")
    if rules.no_start_from and rules.in_no_start_season(monday):
        season = f"{_day_of_year(rules.no_start_from)} to {_day_of_year(rules.no_start_until)}"
        return Reason("no-start season", f"no section starts from {season}")
    if not calendar.may_start(calendar.week(monday), offering.length_weeks):
        soon = counted(rules.weeks_after_break, "week")
        return Reason("end after the break", f"it would end within {soon} after the December break")
    if monday in offering.barred:
        return Reason("barred week", "the course is barred from that week")
    if math.ceil(sections) > offering.max_starts_per_week:
        most = counted(offering.max_starts_per_week, "section")
        return Reason("starts per week", f"at most {most} of the course may start in one week")
    return None
