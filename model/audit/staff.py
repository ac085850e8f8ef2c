"""The rules on each year's staff."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from model.audit.dates import fiscal_year, solved_weeks, solved_years
from model.audit.finding import Finding
from model.audit.weeks_taken import away_by_week, rules_on, sections_of
from model.names import counted
from model.problem import Problem
from model.schedule import Schedule


def staff_findings(problem: Problem, schedule: Schedule) -> Iterator[Finding]:
    needed, teaching = away_by_week(problem), Counter[date]()
    for weeks, instructors in sections_of(problem, schedule.starts):
        needed.update(dict.fromkeys(weeks.held, instructors))
        teaching.update(dict.fromkeys(weeks.counted, instructors))
    every_week = solved_weeks(problem)
    for year in solved_years(problem):
        staff = schedule.staff.get(year, 0)
        has = f"FY{year} has {counted(staff, 'instructor')}"
        mondays = [day for day in every_week if fiscal_year(problem.calendar_rules, day) == year]
        # A year's staff answers for its weeks from the problem's date on.
        if to_come := [day for day in mondays if day >= (problem.as_of or day)]:
            busiest = max(to_come, key=needed.__getitem__)
            if needed[busiest] > staff:
                yield Finding("staff", f"{has}, but the week of {busiest} needs {needed[busiest]}.")
            yield from _weeks_out(problem, year, staff, {day: teaching[day] for day in mondays})
        if staff > problem.max_staff.get(year, staff):
            yield Finding("staff cap", f"{has}; the cap is {problem.max_staff[year]}.")
        if staff != problem.fixed_staff.get(year, staff):
            yield Finding("fixed staff", f"{has}; it is fixed at {problem.fixed_staff[year]}.")
        if staff < problem.hired_staff.get(year, 0):
            yield Finding("hired staff", f"{has}; {problem.hired_staff[year]} are already hired.")
    yield from _turnover(problem, schedule)


def _weeks_out(
    problem: Problem, year: int, staff: int, teaching: dict[date, int]
) -> Iterator[Finding]:
    tenths = [round(10 * rules_on(problem, monday).weeks_out_of_class) for monday in teaching]
    mean = sum(tenths) // len(tenths)
    tenths_out = max(mean - mean % 10, min(tenths))
    taught = sum(teaching.values())
    if problem.as_of:
        taught -= problem.taught_by_leavers.get(year, 0)
    if tenths_out and 10 * taught > staff * (10 * len(teaching) - tenths_out):
        yield Finding(
            "staff",
            f"FY{year} has {counted(staff, 'instructor')}, too few to teach "
            f"{counted(taught, 'instructor-week')} with {counted(tenths_out / 10, 'week')} each "
            "out of class.",
        )


def _turnover(problem: Problem, schedule: Schedule) -> Iterator[Finding]:
    """Those who are hired already, or have gone, are facts."""
    before, most_let_go, most_hired = problem.prior_staff, problem.max_let_go, problem.max_hires
    for year in solved_years(problem):
        staff, hired = schedule.staff.get(year, 0), problem.hired_staff.get(year, 0)
        if before is not None:
            change = f"from {before} to {staff}; the limit is"
            if most_let_go is not None and not hired and before - staff > most_let_go:
                lets_go = f"FY{year} lets {counted(before - staff, 'instructor')} go"
                yield Finding("let go", f"{lets_go}, {change} {most_let_go}.")
            if most_hired is not None and staff > max(hired, before + most_hired):
                hires = f"FY{year} hires {counted(staff - before, 'instructor')}"
                yield Finding("hiring", f"{hires}, {change} {most_hired}.")
        before = staff
