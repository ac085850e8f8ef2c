"""Laying out one language's past, in the institute's book and in the manual plan's."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from model.books import Books, Corrections, Terms
from model.names import find_name, lookup
from model.prepare.adoption import office_plan
from model.prepare.build import terms_of
from model.prepare.manual_past import ManualPast, first_past, manual_past
from model.prepare.published import PublishedPlan
from model.prepare.renaming import NamedExtract
from model.prepare.replan import replan, terms_so_far
from model.prepare.rolling import require_a_known_past, shelved
from model.prepare.seats import Seating
from model.prepare.written import last_manual_schedule
from model.problem import Problem
from model.schedule import ManualStart, Start
from model.settings import LanguageSettings


@dataclass(frozen=True)
class ReplanBasis:
    as_of: date
    plans: Mapping[str, PublishedPlan]
    adopts: bool = False  # a first plan, which starts from the office's own schedule
    extract_is_new: bool = False  # it may have courses and languages that the plans lack


@dataclass(frozen=True)
class Past:
    problem: Problem
    books: Books  # without the manual book of this run's years
    manual: ManualPast
    last_manual_schedule: tuple[ManualStart, ...]
    published: tuple[Start, ...] | None = None
    corrections: Corrections = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    revised: PublishedPlan | None = None  # with its courses under today's names


def past_of(
    wanted: Problem,
    own_terms: tuple[Terms, ...],
    extract: NamedExtract,
    rules: LanguageSettings,
    basis: ReplanBasis | None,
) -> Past:
    """`own_terms` are those of the extract, before any scenario."""
    language, today = wanted.language, terms_of(wanted, rules)
    students = extract.students(language)
    if basis is None:
        last = last_manual_schedule(wanted, extract, None)
        manual = first_past(
            wanted, last, Seating(students, rules, today), extract.payroll(language)
        )
        return Past(wanted, Books(today), manual, last)

    assumed: list[str] = []
    plan = lookup(language, basis.plans)
    if basis.adopts or (plan is None and last_manual_schedule(wanted, extract, None)):
        plan, assumed = office_plan(wanted, own_terms, extract, basis.as_of)
    elif plan:
        courses = {offering.course for offering in wanted.offerings}
        plan = plan.with_names(lambda course: find_name(course, courses) or course)
        if basis.extract_is_new:
            require_a_known_past(replace(wanted, as_of=basis.as_of), extract, plan)
    seating = Seating(students, rules, terms_so_far(today, plan, wanted, basis.as_of))
    real = replan(wanted, seating, extract, plan, basis.as_of)
    problem = real.problem
    if basis.adopts and not (problem.published or problem.started):
        problem = replace(problem, notice_until=None)  # nobody has been told of any schedule
    last = last_manual_schedule(problem, extract, plan)
    manual = manual_past(wanted, problem, last, extract, plan, real.corrections, seating)
    books = real.books
    if plan and plan.books.manual:
        shelf = (*books.earlier_manual, plan.books.manual)
        earlier, corrected = shelved(shelf, manual.corrections, problem)
        corrected = {**books.corrected_manual, **corrected}
        books = replace(books, earlier_manual=earlier, corrected_manual=corrected)
    return Past(
        problem=problem,
        books=books,
        manual=manual,
        last_manual_schedule=last,
        published=real.published,
        corrections=real.corrections,
        notes=(*assumed, *real.notes, *manual.notes),
        warnings=real.warnings,
        revised=plan,
    )
