"""Problems like a run's own. Each names what it changes, so that every other rule carries over."""

from dataclasses import replace

from model.load import carried_into
from model.problem import Problem
from model.schedule import Schedule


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
