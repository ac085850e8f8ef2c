"""Notes on input that is planned as given, but perhaps not as its author expects."""

from collections.abc import Iterable, Iterator

from model.extract import Extract, RequirementRow
from model.names import counted
from model.prepare.demand import applies_to
from model.prepare.overlay import for_course
from model.prepare.published import PublishedPlan
from model.problem import Offering, Problem
from model.settings import DemandChange, LanguageSettings


def on_half_sections(
    rows: list[RequirementRow], own_rules: LanguageSettings, rules: LanguageSettings
) -> Iterator[str]:
    unaffected = {}
    for row in rows:
        is_on, has_half = for_course(rules, row.course).half_sections, (row.sections or 0) % 1
        if has_half and not is_on:
            yield (
                f"{row.course}'s {row.sections:g} sections in FY{row.fiscal_year} are rounded up, "
                "since half_sections is off."
            )
        elif is_on and not has_half and not for_course(own_rules, row.course).half_sections:
            unaffected[row.course] = True
    if unaffected:
        yield (
            "Half sections change nothing where demand is given in whole sections, not students: "
            f"{', '.join(unaffected)}."
        )


def on_scaled_demand(
    as_extracted: Problem, problem: Problem, changes: Iterable[DemandChange]
) -> Iterator[str]:
    """What each scaling comes to, in the course and the year that it names."""
    sentences = []
    for change in changes:
        scaled = _offerings_under(change, as_extracted)
        before = sum(offering.sections for offering in scaled)
        if not change.scale or not before:
            continue
        after = sum(offering.sections for offering in _offerings_under(change, problem))
        where = f"In FY{change.fiscal_year}" if change.fiscal_year else "In all years"
        if change.course:
            where += f" of {scaled[0].course}"
        became = "section becomes" if before == 1 else "sections become"
        sentences.append(
            f"{where}, the extract's {before:g} {became} {after:g} ({after / before - 1:+.0%})."
        )
    if sentences:
        each_once = " ".join(dict.fromkeys(sentences))
        yield f"Scaled demand is rounded up for each course and year. {each_once}"


def _offerings_under(change: DemandChange, problem: Problem) -> list[Offering]:
    return [
        offering
        for offering in problem.offerings
        if offering.fiscal_year in problem.horizon
        and applies_to(change, problem.language, offering.course, offering.fiscal_year)
    ]


def on_payroll(
    problem: Problem, extract: Extract, master: PublishedPlan | None, beside_a_lump_sum: bool
) -> Iterator[str]:
    unused = []
    for year, instructors in extract.payroll(problem.language).items():
        if year not in problem.horizon:
            continue
        if year not in (*problem.hired_staff, *problem.fixed_staff):
            unused.append(f"{instructors} in FY{year}")
        elif year in problem.hired_staff and beside_a_lump_sum:
            yield (
                f"FY{year}'s {instructors} instructors are already hired. Savings charge them to "
                "the model's plan alone, since the manual total is not given by year."
            )
        published = master.schedule.staff.get(year, instructors) if master else instructors
        if (
            published != instructors
            and problem.weeks_to_staff(year)
            and year in problem.hired_staff
        ):
            yield (
                f"The plan starts from the staff table's {counted(instructors, 'instructor')} in "
                f"FY{year}, where {published} were planned."
            )
    if unused:
        yield (
            f"The plan is not held to the staff table's {', '.join(unused)}. Only a plan as of a "
            "date keeps the staff of a year under way; fixed_instructors holds any year's."
        )


def on_hiring(problem: Problem) -> Iterator[str]:
    """Where the limit on hiring does not hold."""
    if problem.max_hires is None:
        return
    first, hired = problem.first_year, problem.hired_staff
    if problem.prior_staff is None:
        yield (
            f"The limit on hiring does not bind FY{first}, since the staff of FY{first - 1} is not "
            "given. Add its row to the staff table."
        )
    for year, staff in hired.items():
        before = hired.get(year - 1, problem.prior_staff)
        if (
            before is not None
            and staff - before > problem.max_hires
            and problem.weeks_to_staff(year)
        ):
            yield (
                f"FY{year}'s {staff} instructors are taken to be hired already, though that is "
                f"{staff - before} more than in FY{year - 1} and the limit on hiring is "
                f"{problem.max_hires}. If they are not, give FY{year}'s row in the staff table."
            )
