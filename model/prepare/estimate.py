"""The last manual schedule, laid on a run's years for `model.solve.adjusting` to fit to demand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from model.calendar import WEEK
from model.extract import Extract
from model.load import instructor_weeks
from model.names import find_name
from model.prepare.published import Counterpart, PublishedPlan, merged
from model.prepare.rolling import carried_forward
from model.problem import Problem
from model.schedule import ManualStart
from model.variants import need_alone


@dataclass(frozen=True)
class ToAdjust:
    problem: Problem  # the demand to meet, with no limit on staff and no past
    written: tuple[ManualStart, ...]  # what the office wrote for these years
    repeated: tuple[ManualStart, ...]  # its last year's weeks, in the years after


def last_manual_schedule(
    problem: Problem, extract: Extract, master: PublishedPlan | None
) -> tuple[ManualStart, ...]:
    """The schedule as the office last wrote it. Rows before a first plan are only carry-over."""
    rows = (row for row in extract.manual_schedule if row.language == problem.language)
    own = merged(ManualStart(row.monday, row.course, row.sections) for row in rows)
    if any(problem.year_of(start.monday) in problem.horizon for start in own):
        return own
    return (master.last_manual_schedule or own) if master else ()


def to_adjust(
    wanted: Problem, last: tuple[ManualStart, ...], master: PublishedPlan | None
) -> ToAdjust:
    """Lays the schedule on the years of `wanted`, which has the run's demand and carry-over."""
    problem = need_alone(wanted)
    if master and master.set_against:
        problem = _from_its_own_past(problem, master.problem, master.set_against)
    courses = {offering.course for offering in problem.offerings}
    starts = [replace(s, course=find_name(s.course, courses) or s.course) for s in last]
    written = (start for start in starts if problem.year_of(start.monday) in problem.horizon)
    return ToAdjust(problem, tuple(written), tuple(_repeated(problem, starts)))


def _from_its_own_past(problem: Problem, old: Problem, manual: Counterpart) -> Problem:
    """The manual plan is not charged for work that OSI's plans pushed into these years."""
    if problem.first_year == old.first_year and manual.carryover == old.carryover:
        return problem
    own = carried_forward(replace(old, carryover=manual.carryover), manual.schedule.starts, problem)
    rolled = problem.first_year > old.first_year
    prior = manual.schedule.staff.get(problem.first_year - 1) if rolled else manual.prior_staff
    lighter = min(own, problem.carryover, key=instructor_weeks)
    return replace(problem, carryover=lighter, prior_staff=prior)


def _repeated(problem: Problem, starts: list[ManualStart]) -> Iterator[ManualStart]:
    rules = problem.calendar_rules
    last_year = max(problem.year_of(start.monday) for start in starts)
    for year in range(max(last_year + 1, problem.first_year), problem.last_year + 1):
        weeks_later = (rules.first_monday(year) - rules.first_monday(last_year)) // WEEK
        for start in starts:
            monday = start.monday + weeks_later * WEEK
            if (problem.year_of(start.monday), problem.year_of(monday)) == (last_year, year):
                yield replace(start, monday=monday)
