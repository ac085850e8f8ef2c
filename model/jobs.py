"""Everything that a worker needs to plan one language, prepared before any solve."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from model.extract import Extract, RequirementRow
from model.faults import Fault, InputError, refusal
from model.names import find_name, lookup
from model.prepare import remarks, same_facts
from model.prepare.adoption import office_plan
from model.prepare.build import build_problems, carryover_of, language_problem
from model.prepare.demand import changed_requirements, is_scaled
from model.prepare.estimate import last_manual_schedule, to_adjust
from model.prepare.manual import ManualSide, manual_side
from model.prepare.overlay import for_course, for_language
from model.prepare.published import PublishedPlan
from model.prepare.renaming import Names
from model.prepare.replan import replan
from model.problem import Problem
from model.schedule import Start
from model.settings import LanguageSettings, Settings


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


@dataclass(frozen=True)
class ReplanBasis:
    as_of: date
    plans: Mapping[str, PublishedPlan]
    adopts: bool = False  # a first plan, which starts from the office's own schedule


def prepare_jobs(
    extract: Extract, own_settings: Settings, settings: Settings, basis: ReplanBasis | None = None
) -> list[Job]:
    """`own_settings` came with the extract; `settings` have any scenario laid over them."""
    requirements = changed_requirements(extract, settings.demand)
    names = Names(settings, requirements)
    extract, plans = names.in_extract(extract), names.in_plans(basis.plans if basis else {})
    basis = basis and replace(basis, plans=plans)
    first_year = extract.years[0]
    if later := [p.problem.first_year for p in plans.values() if p.problem.first_year > first_year]:
        raise refusal(
            f"The extract starts in FY{first_year}, before the master schedule (FY{later[0]}).",
            "Use a current extract, or make a fresh plan in place of a re-plan.",
        )
    demand: dict[str, list[RequirementRow]] = {}
    for row in requirements:
        demand.setdefault(row.language, []).append(row)
    for language, plan in plans.items():
        if plan.reaches(first_year):
            demand.setdefault(find_name(language, demand) or language, [])
    jobs: list[Job] = []
    faults: list[Fault] = []
    for language, problem in build_problems(demand, extract, settings).items():
        try:
            jobs.append(_job(problem, demand[language], extract, own_settings, settings, basis))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return jobs


def _job(
    problem: Problem,
    demand: list[RequirementRow],
    extract: Extract,
    own_settings: Settings,
    settings: Settings,
    basis: ReplanBasis | None,
) -> Job:
    language = problem.language
    own_rules, rules = for_language(own_settings, language), for_language(settings, language)
    rows = [row for row in extract.requirements if row.language == language]
    uncounted = {row.course for row in demand if row.sections}
    in_sections = [row for row in rows if row.sections and row.course in uncounted]
    if faults := list(_sizes_that_cannot_apply(in_sections, own_rules, rules)):
        raise InputError(faults)
    notes = list(
        remarks.on_half_sections([r for r in in_sections if r in demand], own_rules, rules)
    )
    if not demand:
        notes.append("The extract no longer has this language. What has started runs out.")

    # No scenario changes the length or the team of a section that is under way.
    as_extracted = language_problem(language, rows, extract, own_rules)
    carryover = carryover_of(as_extracted, extract)
    as_extracted, problem = (replace(p, carryover=carryover) for p in (as_extracted, problem))
    if is_scaled(demand, settings.demand):
        notes += remarks.on_scaled_demand(as_extracted, problem)

    wanted, published = problem, None
    master = lookup(language, basis.plans) if basis else None
    if basis:
        start_from, facts = master, extract
        if basis.adopts:
            start_from, facts, assumed = office_plan(problem, extract, basis.as_of)
            notes += assumed
        done = replan(problem, rules, facts, start_from, basis.as_of)
        problem, published = done.problem, done.published
        notes += done.notes
        wanted = replace(wanted, carryover=problem.carryover, prior_staff=problem.prior_staff)

    is_known = same_facts.knows_carryover(problem, extract, master)
    manual = manual_side(extract, problem, as_extracted)
    if same_facts.is_a_total(manual) and not (is_known or manual.left_out):
        manual = replace(manual, left_out=same_facts.NO_CARRYOVER)
    if master:
        manual = same_facts.checked_against_master(manual, extract, master)
    manual = _with_estimate(manual, wanted, extract, master)
    counts = bool(manual.to_adjust or (manual.plan and not manual.left_out))
    names = (*master.former_names, master.problem.language) if master else ()
    return Job(
        problem,
        manual,
        rules.instructor_year_cost,
        published,
        (*notes, *manual.notes, *remarks.on_payroll(problem, extract, counts)),
        () if is_known else tuple(same_facts.on_missing_carryover(problem, extract)),
        rules.hiring_cost,
        rules.letting_go_cost,
        tuple(name for name in dict.fromkeys(names) if name != language),
        is_known,
    )


def _with_estimate(
    side: ManualSide, wanted: Problem, extract: Extract, master: PublishedPlan | None
) -> ManualSide:
    last = last_manual_schedule(wanted, extract, master)
    fits_as_it_is = side.plan and side.plan.schedule and not side.left_out
    task = to_adjust(wanted, last, master) if last and not fits_as_it_is else None
    return replace(side, last_schedule=last, to_adjust=task)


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
