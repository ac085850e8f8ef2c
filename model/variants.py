"""Problems like a run's own. Each names what it changes, so that every other rule carries over."""

from dataclasses import replace

from model.load import carried_into
from model.problem import Problem
from model.schedule import Schedule
from model.unmet import Cut


def clean_slate(problem: Problem) -> Problem:
    """A re-plan's problem, as if nothing had happened yet."""
    pins = tuple(pin for pin in problem.pins if not pin.frozen)
    return replace(
        problem,
        as_of=None,
        notice_until=None,
        started=(),
        published=(),
        hired_staff={},
        taught_by_leavers={},
        pins=pins,
    )


def all_given_way(problem: Problem) -> Problem:
    """The problem without the freeze, the notice and the hand-placed starts."""
    pins = tuple(pin for pin in problem.pins if not pin.may_give_way)
    return replace(problem, pins=pins, notice_until=None)


def all_may_give_way(problem: Problem) -> Problem:
    """The problem in which they may give way as often as it takes."""
    if all_given_way(problem) == problem:
        return problem
    # A section may lose both a frozen and a hand-placed week, and then start at short notice.
    sections = sum(sum(problem.to_start(offering)) for offering in problem.offerings)
    return replace(problem, gives_way=3 * sections)


def without_staff_limits(problem: Problem) -> Problem:
    return replace(problem, max_staff={}, fixed_staff={}, max_hires=None)


def as_taught(problem: Problem) -> Problem:
    """The problem whose demand is what its cut leaves, and whose caps include its share."""
    cut, left_out = problem.cut, problem.cut.sections
    if not (left_out or cut.share):
        return problem
    offerings = (
        replace(o, sections=o.sections - left_out.get((o.course, o.fiscal_year), 0))
        for o in problem.offerings
    )
    caps = {year: min(n, problem.max_staff.get(year, n)) for year, n in cut.share.items()}
    return replace(
        problem,
        offerings=tuple(offerings),
        max_staff={**problem.max_staff, **caps},
        cut=replace(cut, unmet=(), share={}),
    )


def need_alone(problem: Problem) -> Problem:
    """The horizon's demand and rules, with no past and none of the choices that bind OSI's plan."""
    return replace(
        clean_slate(problem),
        offerings=tuple(o for o in problem.offerings if o.fiscal_year in problem.horizon),
        look_ahead_years=0,
        last_starts={},
        pins=(),
        max_staff={},
        fixed_staff={},
        max_hires=None,
        unmet_demand="refuse",
        waiting=(),
        cut=Cut(),
        gives_way=0,
        least_notice_weeks=0,
        goal="horizon",
        stages=("osi1",),
        extra_instructor_years=0,
    )


def year_after(problem: Problem, schedule: Schedule) -> Problem:
    """One more year of the last year's demand, after this schedule."""
    year = problem.last_year + 1
    repeated = (o for o in problem.offerings if o.fiscal_year == problem.last_year)
    return replace(
        need_alone(problem),
        first_year=year,
        last_year=year,
        offerings=tuple(replace(offering, fiscal_year=year) for offering in repeated),
        carryover=carried_into(problem, schedule.starts, year),
        prior_staff=None,
    )
