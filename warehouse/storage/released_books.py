"""Formats 1 and 2 kept no books. These are opened from what such a run and its past stored."""

from dataclasses import replace
from datetime import date

from model.books import Book, Books, ManualBook
from model.prepare.build import terms_of
from model.prepare.carryover import manual_carryover, named_like
from model.prepare.overlay import for_language
from model.prepare.published import Counterpart, PublishedPlan
from model.schedule import Start
from model.settings import Settings
from model.variants import need_alone


def with_books_opened(
    plan: PublishedPlan,
    settings: Settings,
    written: list[Start],
    estimate: Counterpart | None,
    before_the_roll: Book | None,
) -> PublishedPlan:
    """`written` is the manual schedule as the run measured it."""
    problem = plan.problem
    if before_the_roll:
        earlier: tuple[Book, ...] = (before_the_roll.until(problem.first_year),)
        known = before_the_roll.carried_into(problem)
    else:
        earlier, known = (), manual_carryover(problem, plan.extract, facts_before=date.min)
    problem = replace(problem, carryover=named_like(problem.carryover, known))

    own, manual = need_alone(problem), None
    if estimate:
        own = replace(own, carryover=estimate.carryover, prior_staff=estimate.prior_staff)
        agreed_until = date.max if own.carryover == problem.carryover else date.min
        manual = ManualBook(own, estimate.schedule.starts, agreed_until=agreed_until)
    elif not (plan.last_manual_schedule and plan.manual_left_out):
        manual = ManualBook(own, tuple(sorted(written)))
    # Otherwise the schedule was never fitted to the run's demand, and the next run opens its book.
    terms = terms_of(problem, for_language(settings, problem.language))
    return replace(plan, problem=problem, books=Books(terms, earlier, manual=manual))
