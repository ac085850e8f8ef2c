"""What starts next, for the Calendar page and the hand-outs."""

from collections.abc import Iterable
from datetime import date

from model.names import counted, listed, name_key
from warehouse.reports.days import day
from warehouse.reports.quarters import Cohort, Quarter
from warehouse.views.history import Run

_MOST_NAMES = 3


def coming_from(run: Run, today: date) -> date:
    """A run that is dated ahead takes everything before its date as having happened."""
    return max(today, run.as_of or today)


def still_to_start(cohorts: Iterable[Cohort], since: date) -> list[Cohort]:
    """Those whose first working day is that day or later, the soonest first."""
    coming = [cohort for cohort in cohorts if cohort.first_day and cohort.first_day >= since]
    return sorted(coming, key=lambda c: (c.first_day, c.language, c.course or ""))


def opening_quarter(quarters: list[Quarter], coming: list[Cohort], since: date) -> Quarter:
    """The quarter of the next start. With none left, that of the day, or else the plan's first."""
    when = (coming[0].start_date if coming else None) or since
    return next((quarter for quarter in quarters if when in quarter), quarters[0])


def with_weekday(when: date | None) -> str:
    return f"{when:%A} {day(when)}" if when else ""


def course_in_full(language: str, course: str) -> str:
    return course if name_key(language) in name_key(course) else f"{language} {course}"


def next_start_sentence(coming: list[Cohort], since: date, language: str = "") -> str:
    """`language` is the one that `coming` is narrowed to, if any."""
    if not coming:
        return f"{language or 'This schedule'} has no start on or after {day(since)}."
    first = [cohort for cohort in coming if cohort.first_day == coming[0].first_day]
    sections = counted(sum(cohort.sections for cohort in first), "section")
    courses = list(dict.fromkeys(course_in_full(c.language, c.course or "") for c in first))
    languages = list(dict.fromkeys(cohort.language for cohort in first))
    if len(courses) <= _MOST_NAMES:
        what = f"of {listed(courses)}"
    elif len(languages) <= _MOST_NAMES:
        what = f"in {listed(languages)}"
    else:
        what = f"in {counted(len(languages), 'language')}"
    whose = f" in {language}" if language else ""
    return f"The next start{whose} is on {with_weekday(first[0].first_day)}: {sections} {what}."
