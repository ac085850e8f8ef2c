"""What a re-plan takes over from a plan that left demand out."""

from dataclasses import replace

from model.metrics import loss_of
from model.prepare.published import PublishedPlan
from model.prepare.seats import Seating
from model.problem import Problem
from model.settings import WEEKS_IN_A_YEAR
from model.unmet import Cut, Standing, Uncut


def with_waiting(problem: Problem, seating: Seating, plan: PublishedPlan | None) -> Problem:
    """Adds the students who may be turned away. Those for whom no week is left have been."""
    left_out = plan.problem.cut.sections if plan else {}
    if problem.unmet_demand != "least" and not left_out:
        return problem
    waiting = tuple(seating.waiting(problem))
    too_late = {
        key
        for offering in problem.offerings
        if (key := (offering.course, offering.fiscal_year)) in left_out
        and not problem.start_weeks(offering)
    }
    unmet = tuple(one.without(one.sections) for one in waiting if one.key in too_late)
    if problem.unmet_demand != "least" and not unmet:
        return problem
    otherwise = plan.problem.cut.otherwise.staff if plan and unmet else {}
    begun = {year: staff for year, staff in otherwise.items() if year in problem.hired_staff}
    problem = replace(problem, waiting=waiting, cut=Cut(unmet, otherwise=Uncut(begun)))
    # No choice can bring these back, so they are their own bound.
    return replace(problem, cut=replace(problem.cut, loss_bound=loss_of(problem) or None))


def standing_in(plan: PublishedPlan | None, problem: Problem) -> Standing | None:
    if plan is None:
        return None
    old = plan.problem
    written = {(pin.slot, pin.count) for pin in problem.pins if not pin.may_give_way}
    is_the_same = (
        _work(old) == _work(problem)
        and written <= {(pin.slot, pin.count) for pin in old.pins}
        and sorted(problem.started + problem.published) == sorted(plan.book.starts)
    )
    return Standing(plan.schedule.staff, old.cut, is_the_same)


def _work(problem: Problem) -> tuple[object, ...]:
    rules = problem.calendar_rules, problem.time_out
    return problem.goal, problem.years, problem.offerings, problem.carryover, rules


def years_after_a_cut(problem: Problem, plan: PublishedPlan | None) -> tuple[int, int] | None:
    """The first and last year that are cheaper for a cut which the problem no longer shows.

    Its year has been rolled away, or has begun and had its demand lowered since. The manual plan
    taught those sections, and has more to do for as long as they could have run.
    """
    if plan is None:
        return None
    old, under_way = plan.problem, problem.year_of(problem.as_of) if problem.as_of else 0
    demand = {(o.course, o.fiscal_year): o.sections for o in problem.offerings}
    years = [*(plan.books.cut_years or ())]
    for offering in old.offerings:
        key, year = (offering.course, offering.fiscal_year), offering.fiscal_year
        is_gone = year < problem.first_year or (
            year <= under_way and demand.get(key, 0) < offering.sections
        )
        if key in old.cut.sections and year in old.horizon and is_gone:
            years += [year, year + 1 + (offering.length_weeks - 1) // WEEKS_IN_A_YEAR]
    return (min(years), max(years)) if years and max(years) >= problem.first_year else None
