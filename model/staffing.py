"""Each year's staff: what a schedule needs, its steps, its limits, its cost, and who is idle."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import TypeVar

from model.load import Load, absences, work_left
from model.problem import Offering, Problem
from model.schedule import Schedule, Start, section_teams

ROUNDING = 1e-9  # costs that differ by less are a tie
Staff = TypeVar("Staff", int, float)  # a manual total may be a fraction


def staff_needed(
    load: Load,
    floors: Mapping[int, int] | None = None,
    most_let_go: Mapping[int, int] | None = None,
    most_hired: Mapping[int, int] | None = None,
) -> dict[int, int]:
    """The fewest instructors who can teach this load from its problem's date on, in each year.

    A staff that is bound by earlier choices also has `floors`, those it may not let go, and those
    it must hire early, since a later year may not hire them all.
    """
    problem = load.problem
    needs = {year: max(load.peak(year), _for_weeks_out(load, year)) for year in problem.years}
    staff = bound(needs, problem.prior_staff, floors or {}, most_let_go or {})
    for year, most in sorted((most_hired or {}).items(), reverse=True):
        staff[year - 1] = max(staff[year - 1], staff[year] - most)
    return staff


def _for_weeks_out(load: Load, year: int) -> int:
    """The fewest who can share the year's teaching and have their weeks out. 0 with no rule."""
    most = load.problem.most_weeks_in_class(year)
    return 0 if most is None else math.ceil(load.teaching_to_share(year) / most - ROUNDING)


def bound(
    needs: Mapping[int, Staff],
    prior_staff: int | None,
    floors: Mapping[int, int],
    most_let_go: Mapping[int, int],
) -> dict[int, Staff]:
    """Each year's need, raised to its floor and to those who may not be let go."""
    staff: dict[int, Staff] = {}
    before: Staff = prior_staff or 0
    for year, needed in sorted(needs.items()):
        needed = max(needed, floors.get(year, 0))
        if year in most_let_go:
            needed = max(needed, before - most_let_go[year])
        staff[year] = before = needed
    return staff


def taught_need(problem: Problem, starts: Iterable[Start]) -> dict[int, int]:
    """What the sections need in each whole year, the weeks that have been taught included."""
    return staff_needed(Load(replace(problem, as_of=None), starts))


def staffed(problem: Problem, starts: Iterable[Start]) -> Schedule:
    """These starts, with the staff that they need and any who are hired or may not be let go."""
    in_order = tuple(sorted(starts))
    staff = staff_needed(Load(problem, in_order), problem.hired_staff, let_go_limits(problem))
    return Schedule(in_order, staff)


def staff_floors(problem: Problem) -> dict[int, int]:
    """Each year's staff that is hired already, or fixed."""
    hired, fixed = problem.hired_staff, problem.fixed_staff
    return {year: max(hired.get(year, 0), fixed.get(year, 0)) for year in problem.years}


def hiring_step(problem: Problem, year: int) -> int:
    """Staff comes in whole teams, unless a half section, time out or a given staff splits one."""
    if any(map(problem.most_weeks_in_class, problem.years)):
        return 1
    sizes = {section.instructors for section in problem.carryover}
    courses: list[Offering | Start] = [*problem.offerings, *problem.started]
    for taught in courses:
        if taught.sections:
            sizes.update(section_teams(1 + taught.sections % 1, taught.team_size))
    sizes = sizes or {problem.team_size}
    sizes.update(absence.instructors for absence, _ in absences(problem))
    if _may_keep_idle_staff(problem):
        # Those who are kept on need not make up a team, so any year's limit can split one.
        sizes |= {problem.prior_staff or 0, problem.max_let_go or 0, problem.max_hires or 0}
        for given in (problem.fixed_staff, problem.hired_staff, problem.max_staff):
            sizes.update(given.values())
    return math.gcd(*sizes, problem.fixed_staff.get(year, 0), problem.hired_staff.get(year, 0))


def _may_keep_idle_staff(problem: Problem) -> bool:
    if problem.max_let_go is not None or problem.max_hires is not None:
        return True
    return idle_staff_may_pay(problem)


def idle_staff_may_pay(problem: Problem) -> bool:
    """Whether keeping someone idle for a year costs less than letting go and hiring again."""
    return problem.goal == "lasting" and problem.hiring_price + problem.letting_go_price > 1


def years_with_a_past(problem: Problem) -> range:
    """The years for which the staff of the year before is known."""
    return problem.years[1:] if problem.prior_staff is None else problem.years


def let_go_limits(problem: Problem) -> dict[int, int]:
    """The most that each year may lose. A year whose staff is hired has lost them already."""
    if problem.max_let_go is None:
        return {}
    open_years = (y for y in years_with_a_past(problem) if not problem.hired_staff.get(y))
    return dict.fromkeys(open_years, problem.max_let_go)


def hiring_limits(problem: Problem) -> dict[int, int]:
    """The most that each year may gain, where the staff of the year before can still be chosen."""
    if problem.max_hires is None:
        return {}
    open_years = (year for year in problem.years[1:] if problem.weeks_to_staff(year - 1))
    return dict.fromkeys(open_years, problem.max_hires)


def hiring_caps(problem: Problem) -> dict[int, int]:
    """The most staff of each other year, if the year before is known. Those hired already stay."""
    if problem.max_hires is None:
        return {}
    caps, hired = {}, problem.hired_staff
    for year in set(problem.years) - hiring_limits(problem).keys():
        before = problem.prior_staff if year == problem.first_year else hired.get(year - 1)
        if before is not None:
            caps[year] = max(before + problem.max_hires, hired.get(year, 0))
    return caps


def rises(problem: Problem, staff: Mapping[int, int]) -> dict[int, int]:
    """Each year's staff less the year before's, where that is known."""
    return {
        year: staff[year] - staff.get(year - 1, problem.prior_staff or 0)
        for year in years_with_a_past(problem)
    }


def staff_cost(problem: Problem, staff: Mapping[int, int]) -> float:
    """What a staff costs in instructor-years, with hiring and letting go at their prices."""
    return sum(staff.values()) + sum(
        problem.hiring_price * rise if rise > 0 else problem.letting_go_price * -rise
        for rise in rises(problem, staff).values()
    )


def schedule_cost(problem: Problem, schedule: Schedule) -> float:
    """What the problem's goal pays for a schedule, in instructor-years."""
    if problem.goal != "lasting":
        return sum(schedule.staff.values())
    left = work_left(problem, schedule.starts) / problem.weeks_in_a_year
    return staff_cost(problem, schedule.staff) + left


def without_idle_staff(problem: Problem, schedule: Schedule) -> Schedule:
    """The schedule with no more staff than its goal has a use for.

    The lasting goal keeps those who cost less than letting them go and hiring again. Of two
    staffs that cost the same it takes the smaller, so the same starts get the same staff.
    """
    load = Load(problem, schedule.starts)
    least = staff_needed(
        load, staff_floors(problem), let_go_limits(problem), hiring_limits(problem)
    )
    if problem.goal != "lasting":
        return replace(schedule, staff=least)
    staff = dict(schedule.staff)
    while smaller := next(_no_dearer(problem, staff, least), None):
        staff = smaller
    return replace(schedule, staff=staff)


def _no_dearer(
    problem: Problem, staff: dict[int, int], least: dict[int, int]
) -> Iterator[dict[int, int]]:
    """Staffs that are one step smaller through a run of years, keep the rules and cost no more."""
    most_let_go, most_hired = let_go_limits(problem), hiring_limits(problem)
    cost = staff_cost(problem, staff)
    spare = {year: hiring_step(problem, year) for year in staff if staff[year] > least[year]}
    for first, last in combinations_with_replacement(spare, 2):
        smaller = staff | {y: staff[y] - step for y, step in spare.items() if first <= y <= last}
        rise = rises(problem, smaller)
        allowed = all(-rise[year] <= most for year, most in most_let_go.items())
        allowed &= all(rise[year] <= most for year, most in most_hired.items())
        if allowed and staff_cost(problem, smaller) <= cost + ROUNDING:
            yield smaller
