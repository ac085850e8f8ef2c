"""Why a schedule differs from the one that it revises, and what people must be told of it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from model.changes import Change, changes_between, dated
from model.jobs import Job
from model.load import Load, work_left
from model.names import counted
from model.notice import announced
from model.problem import Offering, Problem
from model.schedule import Schedule, Start, by_slot
from model.staffing import staff_needed, taught_need
from model.variants import as_taught
from model.waits import longest_waits, runs_that_need_a_start

BY_THE_REPAIR = "The repair moved it, to make room for a hand edit."


def explained_changes(job: Job, schedule: Schedule) -> tuple[Change, ...]:
    if job.published is None:
        return ()
    problem, changes = job.problem, []
    planned = dated(problem, problem.in_horizon(schedule.starts))
    too_soon = {start.slot for start in _at_short_notice(problem, schedule)}
    for change in changes_between(dated(problem, job.published), planned):
        reason = _reason(job, schedule, change)
        if is_short := (change.course, change.to_date) in too_soon:
            reason += " It starts at short notice, since there is no plan otherwise."
        changes.append(replace(change, reason=reason, short_notice=is_short))
    return tuple(changes)


def _reason(job: Job, schedule: Schedule, change: Change) -> str:
    problem, course, year = job.problem, change.course, change.fiscal_year
    left, came = (course, change.from_date), (course, change.to_date)
    if change.to_date and problem.why_settled(change.to_date):
        return "This is what really started."
    if left in job.recorded:
        return "It is recorded as not having started in that week."
    if year > problem.last_year:
        return f"The extract no longer covers FY{year}."
    offerings = (o for o in problem.offerings if (o.course, o.fiscal_year) == (course, year))
    offering = next(offerings, Offering(course, year, 1, 0))
    if change.change != "moved":
        return _on_demand(job, offering)
    assert change.from_date
    assert change.to_date
    there = by_slot(schedule.starts).get((course, change.from_date))
    sections = change.sections + (there.sections if there else 0)
    if rule := problem.why_no_start(offering, change.from_date, sections):
        return f"It cannot stay, since {rule.why}."
    if any(pin.slot == came and not pin.may_give_way for pin in problem.pins):
        return "The settings pin it to its new week."
    if why := job.gave_way.get((course, change.from_date)):
        return f"It cannot stay, since {why}."
    now = [s for s in schedule.starts if s.slot != came]
    stays = by_slot(schedule.starts)[course, change.to_date].sections - change.sections
    put_back = [
        offering.start(change.to_date, stays),
        offering.start(change.from_date, change.sections),
    ]
    return _what_it_wins(problem, schedule, course, [*now, *(s for s in put_back if s.sections)])


def _on_demand(job: Job, offering: Offering) -> str:
    problem, course, year = job.problem, offering.course, offering.fiscal_year
    in_year = [s for s in job.published or () if problem.year_of(s.monday) == year]
    had = sum(start.sections for start in in_year if start.course == course)
    were = "was" if had == 1 else "were"
    if left_out := problem.cut.sections.get((course, year)):
        in_all = counted(offering.sections, "section")
        return (
            f"The limits leave out {left_out:g} of FY{year}'s {in_all}, and {had:g} {were} planned."
        )
    if job.standing and (course, year) in job.standing.cut.sections and offering.sections > had:
        return "It had been left out, and there is room for it now."
    if not offering.sections:
        return f"The course has no demand in FY{year}."
    needs = f"FY{year} needs {counted(offering.sections, 'section')}"
    return f"{needs}, and {had:g} {were} planned." if had else f"{needs}, and none were planned."


def _what_it_wins(problem: Problem, schedule: Schedule, course: str, put_back: list[Start]) -> str:
    """What would be worse with this one move undone."""
    needed = staff_needed(Load(problem, put_back))
    for year, staff in schedule.staff.items():
        if needed[year] > staff:
            limit = {**as_taught(problem).max_staff, **problem.fixed_staff}.get(year)
            above = f", and its limit is {limit}" if limit and needed[year] > limit else ""
            needs = f"FY{year} would need {needed[year]} instructors, not {staff}"
            return f"In its old week, {needs}{above}."
    if most := longest_waits(problem).get(course):
        weeks = {problem.calendar.week(s.monday) for s in put_back if s.course == course}
        if any(map(weeks.isdisjoint, runs_that_need_a_start(problem, course, most))):
            return f"The course must start at least every {counted(most, 'teaching week')}."
    more = work_left(problem, put_back) - work_left(problem, schedule.starts)
    if more > 0 and problem.goal == "lasting":
        weeks_more = counted(more, "more instructor-week")
        return f"In its old week, it would leave {weeks_more} after FY{problem.years[-1]}."
    return "It moves along with other starts, which together meet the plan's goals better."


def _at_short_notice(problem: Problem, schedule: Schedule) -> Iterator[Start]:
    for start in schedule.starts:
        most = announced(problem, start.course, start.monday)
        if most and (start.count > most[0] or start.full > most[1]):
            yield start


def on_giving_way(problem: Problem, schedule: Schedule) -> Iterator[str]:
    """Warnings for what the freeze, the notice and the hand edits had to allow."""
    if not problem.gives_way:
        return
    for start in _at_short_notice(problem, schedule):
        days = counted((start.monday - (problem.as_of or date.min)).days, "day")
        yield (
            f"{start.course} on {start.monday} starts with {days} of notice, since there is no "
            "plan otherwise."
        )
    now = by_slot(schedule.starts)
    short = (p for p in problem.pins if p.slot not in now or now[p.slot].count < p.count)
    for course, monday in dict.fromkeys(pin.slot for pin in short):
        yield (
            f"{course} on {monday} was frozen or placed by hand, but gives way, since no plan "
            "within the limits keeps it."
        )


def on_look_ahead(problem: Problem) -> Iterator[str]:
    if ahead := [unmet for unmet in problem.cut.unmet if unmet.fiscal_year > problem.last_year]:
        sections = counted(sum(unmet.sections for unmet in ahead), "section")
        yield f"The look-ahead years leave out {sections}. They are no part of the plan."


def on_staff(problem: Problem, schedule: Schedule) -> Iterator[str]:
    """Notes on a year that has begun, where its staff is not simply those who are there."""
    taught = taught_need(problem, schedule.starts)
    for year, hired in problem.hired_staff.items():
        staff = schedule.staff[year]
        if 0 < hired < staff:
            yield (
                f"FY{year} has {counted(hired, 'instructor')} now. This plan hires "
                f"{staff - hired} more, which makes {staff}."
            )
        if taught[year] > staff:
            yield (
                f"FY{year}'s staff is {staff}, but its weeks before {problem.as_of} needed "
                f"{taught[year]}. Its instructor-years and savings count {taught[year]}."
            )
