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


def cut_until(problem: Problem, plan: PublishedPlan | None) -> int | None:
    """The last year in which a section that was left out before this run's years could have run.

    Until then the manual plan, which taught it, has more to do for no fault of its own.
    """
    if plan is None:
        return None
    old, left_out = plan.problem, plan.problem.cut.sections
    reach = (
        offering.fiscal_year + 1 + (offering.length_weeks - 1) // WEEKS_IN_A_YEAR
        for offering in old.offerings
        if (offering.course, offering.fiscal_year) in left_out
        and offering.fiscal_year < problem.first_year
        and offering.fiscal_year in old.horizon
    )
    last = max((plan.books.cut_until or 0, *reach))
    return last if last >= problem.first_year else None
