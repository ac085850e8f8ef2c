"""When no plan exists: the limit that binds, and the smallest change that gives a plan.

Without staff limits the courses do not compete, so that relaxed model is solved by counting
weeks, and each course's wait is tried alone. Staff limits are then made elastic and HiGHS
minimises the excess, and the limit on hiring is raised as far as it still must be. A last solve
confirms the changes together.
"""

import math
from dataclasses import replace

import pyomo.core as pyo

from model.ceiling_wording import LEAVE_SOME_OUT
from model.load import Load
from model.names import counted
from model.problem import Offering, Pin, Problem
from model.schedule import Schedule
from model.solve.chain import solve_chain
from model.solve.formulation import Formulation, letting_go_is_limited
from model.solve.least_change import any_plan, verdict
from model.solve.loosening import allow_longer_waits, other_ways
from model.solve.objectives import Goal
from model.solve.search.budget import budget_for
from model.solve.solver import search
from model.solve.staff_shortage import allow_more_hires, time_out_clause, too_few_to_teach
from model.staffing import let_go_limits, staff_floors, staff_needed
from model.unmet import Cut
from model.variants import all_given_way, as_taught

_NOT_EVEN_THEN = "It has none even with every section left out that no pin or wait holds."


def explain_no_plan(problem: Problem) -> str:
    eased = all_given_way(as_taught(problem))
    bare = _with_all_left_out(eased)
    if problem.unmet_demand == "least":
        return f"{_NOT_EVEN_THEN} {_explained(bare, gives_the_total=False)}"
    why = _explained(eased, gives_the_total=True)
    if any_plan(bare, budget_for(problem, exact=True).clock).found:
        why += f" Or {LEAVE_SOME_OUT}."
    return why


def _with_all_left_out(problem: Problem) -> Problem:
    """Only the sections that have started, are pinned, or keep a course's wait short."""
    offerings = []
    for offering in problem.offerings:
        full, half = problem.to_start(offering)
        pinned = sum(pin.count for pin in _pins_of(problem, offering))
        if pinned < full + half and not offering.max_weeks_between_starts:
            offering = replace(offering, sections=offering.sections - full - half / 2 + pinned)
        offerings.append(offering)
    return replace(problem, offerings=tuple(offerings), cut=Cut())


def _explained(problem: Problem, gives_the_total: bool) -> str:
    said: list[str] = []
    for relax in (_release_pins, _make_room_to_start, allow_longer_waits):
        problem = relax(problem, said)
    raised = _raise_staff_limits(replace(problem, max_hires=None), said)
    raised = allow_more_hires(replace(raised, max_hires=problem.max_hires), said)
    confirmed = solve_chain(replace(raised, stages=("osi1",))).schedule
    if said and confirmed:
        change = "that change" if len(said) == 1 else "those changes"
        total = counted(sum(confirmed.staff.values()), "instructor-year")
        if problem.look_ahead_years:
            total += " with the look-ahead"
        of = f", of {total}" if gives_the_total else ""
        said.append(f"A solve with {change} confirms a plan{of}.")
        if raised != problem:
            said += other_ways(problem)
    else:
        said.append(
            "No plan meets every limit, and the search ran out of time before it confirmed a "
            "change that gives one. Raise time_limit_seconds."
        )
    return " ".join(said)


def _pins_of(problem: Problem, offering: Offering) -> list[Pin]:
    key = offering.course, offering.fiscal_year
    return [pin for pin in problem.pins if (pin.course, problem.year_of(pin.monday)) == key]


def _release_pins(problem: Problem, said: list[str]) -> Problem:
    offerings = {(o.course, o.fiscal_year): o for o in problem.offerings}
    kept: list[Pin] = []
    for pin in sorted(problem.pins):
        year = problem.year_of(pin.monday)
        offering = offerings.get((pin.course, year), Offering(pin.course, year, 1, 0))
        allowed = [problem.calendar.monday(week) for week in problem.start_weeks(offering)]
        elsewhere: dict[object, int] = {}
        for other in _pins_of(replace(problem, pins=tuple(kept)), offering):
            if other.monday != pin.monday:
                elsewhere[other.monday] = max(other.count, elsewhere.get(other.monday, 0))
        room = sum(problem.to_start(offering)) - sum(elsewhere.values())
        held = f"{pin.course} is pinned to the week of {pin.monday}"
        if pin.monday not in allowed:
            nearest = min(allowed, key=lambda monday: abs(monday - pin.monday), default=None)
            hint = f"; the nearest open week is {nearest}" if nearest else ""
            said.append(f"{held}, when the rules let it start no section. Remove the pin{hint}.")
        elif pin.count > room:
            said.append(
                f"{held} with {counted(pin.count, 'section')}, but FY{year}'s demand leaves only "
                f"{room}. Lower the pin to {room}."
            )
            kept.append(replace(pin, count=room, full=min(pin.full, room)))
        else:
            kept.append(pin)
    return replace(problem, pins=tuple(kept))


def _make_room_to_start(problem: Problem, said: list[str]) -> Problem:
    return replace(
        problem, offerings=tuple(_with_room(problem, o, said) for o in problem.offerings)
    )


def _with_room(problem: Problem, offering: Offering, said: list[str]) -> Offering:
    full, half = problem.to_start(offering)
    count, most = full + half, offering.max_starts_per_week
    weeks = len(problem.start_weeks(offering))
    begun = offering.sections - full - half / 2
    must = (
        f"{offering.course} has {counted(count, 'section')} {'still ' if problem.as_of else ''}"
        f"to start in FY{offering.fiscal_year}"
    )
    if count and not weeks:
        unbarred = problem.start_weeks(replace(offering, barred=()))[: math.ceil(count / most)]
        if len(unbarred) * most >= count:
            freed = [problem.calendar.monday(week) for week in unbarred]
            said.append(
                f"{must}, and is barred from every week that is open. Lift the bar from "
                f"{counted(len(freed), 'week')}, such as {', '.join(map(str, freed))}."
            )
            return replace(offering, barred=tuple(m for m in offering.barred if m not in freed))
        said.append(
            f"{must}, and no week is left in which it may start. "
            f"Lower that year's demand to {counted(begun, 'section')}."
        )
        return replace(offering, sections=begun)
    pinned = max((pin.count for pin in _pins_of(problem, offering)), default=0)
    needed = max(pinned, math.ceil(count / weeks) if count else 0)
    if needed <= most:
        return offering
    if count > weeks * most:
        said.append(
            f"{must}, but {counted(weeks, 'open week')} at {most} a week hold only {weeks * most}. "
            f"Raise max_starts_per_week to {needed}, or lower that year's demand to "
            f"{counted(begun + weeks * most, 'section')}."
        )
    else:
        said.append(
            f"{offering.course} is held to {pinned} starts in one week of "
            f"FY{offering.fiscal_year}, and the limit is {most}. "
            f"Raise max_starts_per_week to {needed}."
        )
    return replace(offering, max_starts_per_week=needed)


def _raise_staff_limits(problem: Problem, said: list[str]) -> Problem:
    limits = {**problem.max_staff, **problem.fixed_staff}
    if not limits:
        return problem
    floors = staff_floors(problem)
    f = Formulation(replace(problem, max_staff={}, fixed_staff={}, hired_staff=floors))
    # A fixed staff is no more than a floor here, which must not excuse its year from this rule.
    letting_go_is_limited(f, let_go_limits(problem))
    f.model.excess = excess = pyo.Var(list(limits), domain=pyo.NonNegativeIntegers)
    for year, limit in limits.items():
        f.require(f.staff(year) <= limit + excess[year])

    def over(schedule: Schedule) -> float:
        return sum(max(0, schedule.staff[year] - limit) for year, limit in limits.items())

    goal = Goal(sum(excess.values()), over)
    result = search(f, goal, budget_for(problem, exact=True), warm=False)
    if not result.found:
        return problem
    relaxed = f.schedule()
    proven = result.bound is not None and over(relaxed) <= result.bound
    raised = {y: relaxed.staff[y] for y in sorted(limits) if relaxed.staff[y] > limits[y]}
    for year, staff in raised.items():
        kind = "fixed" if year in problem.fixed_staff else "capped"
        others = ", with the other years' limits as said here" if len(limits) > 1 else ""
        cause = _cause(problem, year, limits[year], relaxed)
        said.append(
            f"FY{year}'s staff is {kind} at {limits[year]}, {cause}. "
            f"{staff} {verdict(proven)}{others}."
        )
    return replace(
        problem,
        max_staff={y: max(cap, raised.get(y, 0)) for y, cap in problem.max_staff.items()},
        fixed_staff={y: raised.get(y, fixed) for y, fixed in problem.fixed_staff.items()},
    )


def _cause(problem: Problem, year: int, limit: int, relaxed: Schedule) -> str:
    load = Load(problem, problem.started)
    under_way = staff_needed(load)[year]
    hired = problem.hired_staff.get(year, 0)
    if under_way > limit and under_way >= hired:
        if not any(load.teaching[week] for week in problem.calendar.weeks(year)):
            return f"but {under_way} instructors are away, or kept free after a section"
        return f"but sections already under way need {under_way}{time_out_clause(problem, year)}"
    if hired > limit:
        return f"but {hired} instructors are already hired"
    before = relaxed.staff.get(year - 1, problem.prior_staff or 0)
    most = let_go_limits(problem).get(year)
    if most is not None and before - most >= relaxed.staff[year]:
        return f"but max_let_go lets only {most} of the {before} in FY{year - 1} go"
    return too_few_to_teach(problem, year)
