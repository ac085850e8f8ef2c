"""Everything that a worker needs to plan one language, prepared before any solve."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from model.books import Books
from model.ceiling import Allotment
from model.extract import Extract, RequirementRow
from model.faults import Fault, InputError, refusal
from model.names import find_name, lookup, name_key
from model.prepare import remarks, same_facts
from model.prepare.build import build_problems, language_problem, terms_of
from model.prepare.carryover import carryover_of
from model.prepare.demand import is_scaled
from model.prepare.earlier_time_out import from_the_date_on, on_time_out
from model.prepare.estimate import to_adjust
from model.prepare.holding import held
from model.prepare.left_out_before import standing_in, with_waiting, years_after_a_cut
from model.prepare.manual import ManualSide, manual_side
from model.prepare.overlay import for_course, for_language
from model.prepare.past import ReplanBasis as ReplanBasis
from model.prepare.past import past_of
from model.prepare.published import PublishedPlan
from model.prepare.renaming import NamedExtract, named
from model.prepare.seats import Enrolment, Seating
from model.prepare.suspected_renames import require_settled
from model.problem import Problem
from model.result import Outcome
from model.schedule import Slot, Start
from model.settings import LanguageSettings, Settings
from model.unmet import Standing


@dataclass(frozen=True)
class Job:
    problem: Problem
    manual: ManualSide
    instructor_year_cost: float
    published: tuple[Start, ...] | None = None  # in a re-plan, the base of the change list
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    hiring_cost: float | None = None  # None where OSI's assumption stands
    letting_go_cost: float | None = None
    former_names: tuple[str, ...] = ()
    knows_carryover: bool = True
    books: Books = field(default_factory=Books)
    recorded: frozenset[Slot] = frozenset()  # the weeks that actual starts have corrected
    gave_way: Mapping[Slot, str] = field(default_factory=dict)  # why held starts cannot stay
    standing: Standing | None = None  # in the plan that it revises
    allotment: Allotment | Outcome | None = None  # of a ceiling, or why there is no plan within it
    enrolment: tuple[Enrolment, ...] = ()


def prepare_jobs(
    extract: Extract,
    own_settings: Settings,
    settings: Settings,
    basis: ReplanBasis | None = None,
    placed: Iterable[tuple[str, Slot]] = (),
    omitted: Collection[str] = (),
) -> list[Job]:
    """A job for each language. `settings` are the extract's own with any scenario laid over.

    `placed` names the language and week of each of their pins that a hand edit left. The
    `omitted` languages get no job.
    """
    extract = named(extract, settings)
    by_hand = set()
    for language, (course, monday) in placed:
        today = extract.names.language(language)
        by_hand.add(_key(today, (extract.names.course(today, course), monday)))
    demand: dict[str, list[RequirementRow]] = {}
    for row in extract.demand:
        demand.setdefault(row.language, []).append(row)
    if basis:
        basis = replace(basis, plans=extract.names.in_plans(basis.plans))
        if basis.extract_is_new:
            require_settled(extract, settings, basis.plans)
        for language in _still_staffed(basis.plans, extract.years[0]):
            demand.setdefault(find_name(language, demand) or language, [])
    jobs: list[Job] = []
    faults = [
        Fault(
            f"The ceiling is set for FY{year}, outside the plan.",
            f"Use FY{extract.years[0]} to FY{extract.years[-1]}.",
        )
        for year in settings.ceiling
        if year not in extract.years
    ]
    for language, problem in build_problems(demand, extract, settings).items():
        if language in omitted:
            continue
        own_rules, rules = for_language(own_settings, language), for_language(settings, language)
        try:
            jobs.append(_job(problem, extract, own_rules, rules, basis, by_hand))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return jobs


def _key(language: str, slot: Slot) -> tuple[str, str, date]:
    return name_key(language), name_key(slot[0]), slot[1]


def _still_staffed(plans: Mapping[str, PublishedPlan], first_year: int) -> Iterator[str]:
    for language, plan in plans.items():
        if (later := plan.problem.first_year) > first_year:
            raise refusal(
                f"The extract starts in FY{first_year}, before the master schedule (FY{later}).",
                "Use a current extract, or make a fresh plan in place of a re-plan.",
            )
        if plan.reaches(first_year):
            yield language


def _job(
    problem: Problem,
    extract: NamedExtract,
    own_rules: LanguageSettings,
    rules: LanguageSettings,
    basis: ReplanBasis | None,
    placed: Collection[tuple[str, str, date]],
) -> Job:
    """Gives the problem its past, and sets the manual plan beside it."""
    language = problem.language
    master = lookup(language, basis.plans) if basis else None
    rows = [row for row in extract.requirements if row.language == language]
    as_extracted = language_problem(language, rows, extract, own_rules)
    notes = list(_on_demand(as_extracted, problem, extract, own_rules, rules))

    if basis:
        then = (master.problem if master else as_extracted).calendar_rules
        as_extracted, problem = (
            replace(one, calendar_rules=one.calendar_rules.after(then, basis.as_of))
            for one in (as_extracted, problem)
        )
        problem = from_the_date_on(problem, master.problem if master else as_extracted, basis.as_of)
    # No scenario changes the length or the team of a section that is under way.
    under_the_rules = as_extracted.with_time_out(problem.time_out, problem.earlier_time_out)
    carryover = carryover_of(under_the_rules, extract, has_books=master is not None)
    as_extracted = replace(as_extracted, carryover=carryover)
    pins = (replace(p, by_hand=_key(language, p.slot) in placed) for p in problem.pins)
    wanted = replace(problem, carryover=as_extracted.carryover, pins=tuple(pins))
    past = past_of(wanted, terms_of(as_extracted, own_rules), extract, rules, basis)
    notes += past.notes
    seating = Seating(extract.students_asked(language), rules, past.books.terms)
    problem, gave_way = held(with_waiting(past.problem, seating, past.revised), notes)
    wanted = replace(wanted, carryover=problem.carryover, prior_staff=problem.prior_staff)

    knows_carryover = same_facts.knows_carryover(problem, extract, master)
    manual = manual_side(extract, wanted, as_extracted, past.manual)
    if manual.is_a_total:
        manual = same_facts.checked_total(manual, problem, extract, master, knows_carryover)
    task = to_adjust(wanted, past.last_manual_schedule, past.manual)
    fits_as_it_is = manual.plan and manual.plan.schedule and not manual.why_left_out
    manual = replace(
        manual,
        last_schedule=past.last_manual_schedule,
        to_adjust=task if past.last_manual_schedule and not fits_as_it_is else None,
    )
    manual_book = replace(past.manual.book, starts=task.unadjusted())

    is_a_lump_sum = manual.plan and manual.is_a_total and not manual.plan.staff_by_year
    counts_alone = bool(is_a_lump_sum and not manual.why_left_out)
    notes += [*manual.notes, *remarks.on_payroll(problem, extract, master, counts_alone)]
    notes += [*on_time_out(problem), *remarks.on_hiring(problem)]
    if basis and basis.extract_is_new and not master:
        how = "from its manual schedule" if past.last_manual_schedule else "as a new one"
        notes.append(f"The master schedule has no plan for this language, so it is planned {how}.")
    warnings = () if knows_carryover else same_facts.on_missing_carryover(problem, extract)
    names = [*master.former_names, master.problem.language] if master else []
    names += extract.names.former_names(language)
    return Job(
        problem=problem,
        manual=manual,
        instructor_year_cost=rules.instructor_year_cost,
        published=past.published,
        notes=tuple(notes),
        warnings=(*past.warnings, *warnings),
        hiring_cost=rules.hiring_cost,
        letting_go_cost=rules.letting_go_cost,
        former_names=tuple(name for name in dict.fromkeys(names) if name != language),
        knows_carryover=knows_carryover,
        books=replace(
            past.books, manual=manual_book, cut_years=years_after_a_cut(problem, past.revised)
        ),
        recorded=frozenset(past.corrections),
        gave_way=gave_way,
        standing=standing_in(past.revised, problem),
        enrolment=tuple(seating.enrolment(problem)),
    )


def _on_demand(
    as_extracted: Problem,
    problem: Problem,
    extract: NamedExtract,
    own_rules: LanguageSettings,
    rules: LanguageSettings,
) -> Iterator[str]:
    """Notes on the language's demand. Refuses a section size that has no students to regroup."""
    demand = [row for row in extract.demand if row.language == problem.language]
    uncounted = {(row.language, row.course) for row in demand if row.sections}
    in_sections = [
        r for r in extract.requirements if r.sections and (r.language, r.course) in uncounted
    ]
    if faults := list(_sizes_that_cannot_apply(in_sections, own_rules, rules)):
        raise InputError(faults)
    yield from remarks.on_half_sections([r for r in in_sections if r in demand], own_rules, rules)
    if not demand:
        yield "The extract no longer has this language. What has started runs out."
    if is_scaled(demand, extract.changes):
        yield from remarks.on_scaled_demand(as_extracted, problem, extract.changes)


def _sizes_that_cannot_apply(
    rows: list[RequirementRow], own_rules: LanguageSettings, rules: LanguageSettings
) -> Iterator[Fault]:
    for course, row in {row.course: row for row in reversed(rows)}.items():
        if for_course(own_rules, course).section_size != for_course(rules, course).section_size:
            yield Fault(
                f"The scenario changes the section size of {course}, but its demand is given in "
                "sections, so there are no students to regroup.",
                "Give its students, in the extract or under the scenario's demand.",
                row.place,
            )
