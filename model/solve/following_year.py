"""What a plan leaves to the year after its horizon."""

from model.problem import Problem
from model.result import FollowingYear
from model.schedule import Schedule
from model.solve.chain import solve_chain
from model.variants import year_after


def following_year(problem: Problem, schedule: Schedule) -> FollowingYear | None:
    """OSI1 on one more year of the last year's demand. None if that year has no plan."""
    outcome = solve_chain(year_after(problem, schedule))
    if outcome.schedule is None:
        return None
    [staff] = outcome.schedule.staff.values()
    return FollowingYear(staff, proven=outcome.stages[0].status == "optimal")
