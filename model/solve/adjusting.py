"""A manual schedule fitted to changed demand, with each choice made in its favour.

Every start that still fits is kept. A course with too many sections only drops some, and one with
too few only adds some. Among those choices HiGHS finds the fewest instructor-years, and then the
least work left past the horizon, so that a saving against the result errs low.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

import highspy

from model.changes import DatedStart, changes_between
from model.language_report import Estimate
from model.load import peak_by_year, weekly_load
from model.prepare.estimate import ToAdjust
from model.prepare.published import ManualStart
from model.problem import Offering, Problem
from model.schedule import Schedule, Start, half_team
from model.solve.following_year import following_year
from model.solve.search.interrupting import run_interruptibly

NODES = 200  # work, not time, so that every machine gives the same estimate


@dataclass(frozen=True)
class _Choice:
    offering: Offering
    monday: date
    full: Any  # HiGHS variables
    half: Any


def adjusted(task: ToAdjust) -> Estimate | None:
    """None if the demand does not fit the weeks in which it may start."""
    problem = task.problem
    settled: list[Start] = []
    unsettled = {}
    for offering in problem.offerings:
        kept = _that_fit(task, offering)
        if sum(kept.values()) == offering.sections:
            settled += [_start(offering, monday, sections) for monday, sections in kept.items()]
        elif offering.sections:
            unsettled[offering] = kept
    chosen = _best_choices(problem, settled, unsettled) if unsettled else []
    if chosen is None:
        return None
    starts = sorted(settled + chosen)
    schedule = Schedule(tuple(starts), peak_by_year(problem, starts))
    before = _dated(problem, (*task.written, *task.repeated))
    changes = changes_between(before, _dated(problem, starts))
    return Estimate(schedule, tuple(changes), following_year(problem, schedule))


def _dated(problem: Problem, starts: Iterable[Start | ManualStart]) -> list[DatedStart]:
    return [(s.course, problem.year_of(s.monday), s.monday, s.sections) for s in starts]


def _start(offering: Offering, monday: date, sections: float) -> Start:
    return Start(monday, offering.course, sections, offering.length_weeks, offering.team_size)


def _open_mondays(problem: Problem, offering: Offering) -> list[date]:
    return [problem.calendar.monday(week) for week in problem.start_weeks(offering)]


def _that_fit(task: ToAdjust, offering: Offering) -> dict[date, float]:
    """What the office wrote may bend a start rule, as it may when it is compared unadjusted."""
    problem, is_open = task.problem, set(_open_mondays(task.problem, offering))
    written = (
        start
        for start in task.written
        if problem.calendar_rules.is_teaching(start.monday) and start.monday not in offering.barred
    )
    return {
        start.monday: start.sections
        for start in (*written, *(start for start in task.repeated if start.monday in is_open))
        if (start.course, problem.year_of(start.monday)) == (offering.course, offering.fiscal_year)
    }


def _choices(
    highs: Any, problem: Problem, offering: Offering, kept: dict[date, float]
) -> list[_Choice]:
    adds = sum(kept.values()) < offering.sections
    is_open = _open_mondays(problem, offering) if adds else []
    most_halves = max(
        sum(bool(sections % 1) for sections in kept.values()), bool(offering.sections % 1)
    )
    choices = []
    for monday in sorted({*kept, *is_open}):
        had = kept.get(monday, 0)
        most = max(had, offering.max_starts_per_week) if monday in is_open else had
        full, half = highs.addIntegral(ub=int(most)), highs.addIntegral(ub=min(1, most_halves))
        highs.addConstr(2 * had * adds <= 2 * full + half <= 2 * most)
        choices.append(_Choice(offering, monday, full, half))
    if choices:
        highs.addConstr(highs.qsum(2 * c.full + c.half for c in choices) == 2 * offering.sections)
        highs.addConstr(highs.qsum(c.half for c in choices) <= most_halves)
    return choices


def _best_choices(
    problem: Problem, settled: list[Start], unsettled: dict[Offering, dict[date, float]]
) -> list[Start] | None:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_max_nodes": NODES}
    for option, value in options.items():
        highs.setOptionValue(option, value)
    by_offering = [_choices(highs, problem, *item) for item in unsettled.items()]
    if not all(by_offering):
        return None
    choices = [choice for own in by_offering for choice in own]

    calendar = problem.calendar
    in_class: dict[int, list[Any]] = defaultdict(list)
    for choice in choices:
        team, first = choice.offering.team_size, calendar.week(choice.monday)
        instructors = team * choice.full + half_team(team) * choice.half
        for week in range(first, first + choice.offering.length_weeks):
            in_class[week].append(instructors)
    fixed_load = weekly_load(problem, settled)
    staff = [highs.addIntegral() for _ in problem.horizon]
    for year, instructors in zip(problem.horizon, staff, strict=True):
        for week in calendar.weeks(year):
            highs.addConstr(highs.qsum(in_class.pop(week, [])) + fixed_load[week] <= instructors)
    left_over = [instructors for week in in_class.values() for instructors in week]

    highs.setObjective(highs.qsum(staff))
    run_interruptibly(highs)
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return None
    if left_over:
        fewest = highs.getSolution()
        highs.addConstr(highs.qsum(staff) <= round(highs.getObjectiveValue()))
        highs.setObjective(highs.qsum(left_over))
        highs.setSolution(fewest)
        run_interruptibly(highs)
    return [
        _start(choice.offering, choice.monday, sections)
        for choice in choices
        if (sections := round(highs.val(choice.full)) + round(highs.val(choice.half)) / 2)
    ]
