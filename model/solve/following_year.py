"""What a plan leaves to the year after its horizon."""

from dataclasses import replace

from model.problem import Carryover, Problem
from model.result import FollowingYear
from model.schedule import Schedule, section_teams
from model.solve.chain import solve_chain


def following_year(problem: Problem, schedule: Schedule) -> FollowingYear | None:
    """OSI1 on one more year of the last year's demand. None if that year has no plan."""
    year, calendar = problem.last_year + 1, problem.calendar
    ends = [(section.weeks_remaining, section.instructors) for section in problem.carryover]
    ends += [
        (calendar.week(start.monday) + start.length_weeks, instructors)
        for start in schedule.starts
        if problem.year_of(start.monday) < year
        for instructors in section_teams(start.sections, start.team_size)
    ]
    first_week = calendar.weeks(year).start
    outcome = solve_chain(
        Problem(
            problem.language,
            year,
            year,
            tuple(
                replace(o, fiscal_year=year) for o in problem.offerings if o.fiscal_year == year - 1
            ),
            problem.calendar_rules,
            team_size=problem.team_size,
            carryover=tuple(Carryover(end - first_week, n) for end, n in ends if end > first_week),
            stages=("osi1",),
            effort=problem.effort,
            time_limit_seconds=problem.time_limit_seconds,
        )
    )
    if outcome.schedule is None:
        return None
    return FollowingYear(outcome.schedule.staff[year], outcome.stages[0].status == "optimal")
