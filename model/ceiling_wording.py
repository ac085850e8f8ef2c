"""A ceiling in words, and why there is no plan within one."""

from collections.abc import Iterator, Mapping, Sequence

from model.ceiling import Alone, Lowest
from model.load import Load
from model.names import counted, listed
from model.staffing import let_go_limits, staff_floors, staff_needed

LEAVE_SOME_OUT = "set unmet_demand: least, and OSI leaves out the fewest student-weeks that it can"


def staff_in_years(staff: Mapping[int, int]) -> str:
    """Such as: 212 in FY1994 and 208 in FY1995."""
    years = sorted(staff)
    if len(years) > 1 and len(set(staff.values())) == 1 and years[-1] - years[0] < len(years):
        return f"{staff[years[0]]:,} in each of FY{years[0]} to FY{years[-1]}"
    return listed([f"{staff[year]:,} in FY{year}" for year in years])


def lowest_ceiling(that: str, lowest: Lowest) -> str:
    if lowest.proven:
        return f"The lowest ceiling that {that} is {staff_in_years(lowest.ceiling)}."
    return (
        f"The lowest ceiling found that {that} is {staff_in_years(lowest.ceiling)}. A slightly "
        "lower one may do."
    )


def lowest_for_everyone(lowest: Lowest) -> str:
    return lowest_ceiling(
        "turns nobody away" if lowest.is_for_all else "turns no more away", lowest
    )


def cannot_be_shared(unplanned: Sequence[Alone]) -> str:
    names = listed([own.asked.language for own in unplanned])
    have = "has" if len(unplanned) == 1 else "have"
    return f"The ceiling cannot be shared out while {names} {have} no plan even without it."


def above_the_ceiling(
    languages: Sequence[Alone],
    ceiling: Mapping[int, int],
    for_everyone: Lowest | None,
    with_some_left_out: Lowest | None,
    is_proven: bool,
) -> str:
    no_plan = "No plan keeps" if is_proven else "The search found no plan that keeps"
    said = [f"{no_plan} to the ceiling of {staff_in_years(ceiling)}."]
    facts = list(_already_above(languages, ceiling))
    said += facts
    if with_some_left_out:
        said.append(lowest_ceiling("works with demand left out", with_some_left_out))
    if for_everyone:
        said.append(
            lowest_for_everyone(for_everyone)
            if with_some_left_out
            else lowest_ceiling("works", for_everyone)
        )
    allows = [own.asked.unmet_demand == "least" for own in languages]
    if not (facts or all(allows)):
        said.append(f"Or{', in the other languages too,' if any(allows) else ''} {LEAVE_SOME_OUT}.")
    return " ".join(said)


def _already_above(languages: Sequence[Alone], ceiling: Mapping[int, int]) -> Iterator[str]:
    """The years that are above their ceiling even if no further section starts."""
    problems = [own.asked for own in languages]
    under_way = [staff_needed(Load(p, p.started)) for p in problems]
    kept = [staff_needed(Load(p, p.started), staff_floors(p), let_go_limits(p)) for p in problems]
    for year, most in ceiling.items():
        hired = sum(problem.hired_staff.get(year, 0) for problem in problems)
        teaching, least = (sum(staff[year] for staff in each) for each in (under_way, kept))
        if hired > most:
            yield f"FY{year} has {counted(hired, 'instructor')} already."
        elif teaching > most:
            yield f"In FY{year}, sections already under way need {teaching:,}."
        elif least > most:
            yield f"In FY{year}, {least:,} are fixed, in class already, or may not be let go."
