"""The staff of an edited schedule, and the limits that it passes."""

from collections.abc import Iterator, Mapping

from model.desk.base import Base
from model.desk.start_rules import Reason
from model.names import counted
from model.staffing import let_go_limits


def most_let_go(base: Base) -> dict[int, int]:
    """The limit of each year, or what the stored schedule lets go if that is more."""
    staff, prior = base.schedule.staff, base.problem.prior_staff or 0
    return {
        year: max(most, staff.get(year - 1, prior) - staff[year])
        for year, most in let_go_limits(base.problem).items()
    }


def staff_for(base: Base, peaks: Mapping[int, int]) -> dict[int, int]:
    """What the busiest weeks need, with those who are hired or may not be let go.

    A year in which the stored plan chose to keep more than that, to steady its staff, keeps them.
    """
    problem, was, limits = base.problem, base.schedule.staff, most_let_go(base)

    def least(year: int, peak: int, staff: Mapping[int, int]) -> int:
        before = staff.get(year - 1, problem.prior_staff or 0)
        fixed = min(was[year], problem.fixed_staff.get(year, 0))
        return max(peak, base.hired[year], fixed, before - limits.get(year, before))

    staff: dict[int, int] = {}
    for year in problem.years:
        keeps_idle_staff = was[year] > least(year, base.peaks[year], was)
        staff[year] = max(least(year, peaks[year], staff), was[year] * keeps_idle_staff)
    return staff


def most_staff(base: Base) -> dict[int, int]:
    """By a cap or a fixed number, or the stored schedule's staff if that is more."""
    limits = {**base.problem.max_staff, **base.problem.fixed_staff}
    return {year: max(most, base.schedule.staff[year]) for year, most in limits.items()}


def limits_passed(
    base: Base, peaks: Mapping[int, int], staff: Mapping[int, int]
) -> Iterator[tuple[int, Reason]]:
    problem = base.problem
    for year, most in sorted(most_staff(base).items()):
        if staff[year] <= most:
            continue
        if year in problem.fixed_staff:
            rule, limit = "fixed staff", f"its staff is fixed at {problem.fixed_staff[year]}"
        else:
            rule, limit = "staff cap", f"its cap is {problem.max_staff[year]}"
        needs = f"FY{year} would need {counted(staff[year], 'instructor')}"
        if peaks[year] <= most:
            rule, needs = "let go", f"{needs}, as at most {problem.max_let_go} may be let go"
        yield year, Reason(rule, f"{needs}, and {limit}")
