"""Giving every section its instructors, from the staff of each year that it runs in."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from model.load import Load, absences
from model.problem import Carryover, Problem
from model.schedule import Schedule, section_teams


@dataclass(frozen=True)
class Section:
    """Instructors are numbered posts. With teams of two, posts 1 and 2 are team 1."""

    course: str | None  # None for carry-over whose course is not known
    monday: date
    length_weeks: int
    posts: tuple[int, ...] = ()
    teams: tuple[int, ...] = ()  # the team of each post
    paired: bool = False
    carried: Carryover | None = None  # its Monday and length are then those within the plan
    overrun: int = 0


@dataclass(frozen=True)
class OutOfClass:
    """Weeks in which instructors are not free and do not teach."""

    kind: Literal["held", "away"]  # kept free after a section, or absent
    monday: date
    length_weeks: int
    posts: tuple[int, ...] = ()
    teams: tuple[int, ...] = ()
    reason: str = ""


@dataclass(frozen=True)
class Timetable:
    sections: tuple[Section, ...]
    out_of_class: tuple[OutOfClass, ...]


@dataclass
class _Duty:
    """So many instructors have these sections and weeks out of class, one after another."""

    instructors: int
    parts: list[Section | OutOfClass] = field(default_factory=list)
    ends: int = 0  # the week in which they are free again

    def add(self, problem: Problem, section: Section) -> None:
        """The section, and the weeks for which its team is then kept free."""
        first = problem.calendar.week(section.monday)
        self.ends = problem.weeks_held_after(section.overrun, first, section.length_weeks).stop
        between = range(first + max(0, section.length_weeks), self.ends)
        if section.length_weeks > 0:  # carry-over may have ended, and only be kept free
            self.parts.append(section)
        if between:
            self.parts.append(
                OutOfClass("held", problem.calendar.monday(between.start), len(between))
            )


def assign_teams(problem: Problem, schedule: Schedule) -> tuple[Section, ...]:
    return timetable(problem, schedule).sections


def timetable(problem: Problem, schedule: Schedule) -> Timetable:
    """Goes through the weeks in order, which needs no more instructors than the busiest week."""
    calendar, duties = problem.calendar, _duties(problem, schedule)
    sizes = Counter(start.team_size for start in schedule.starts)
    team_size = sizes.most_common(1)[0][0] if sizes else problem.team_size
    free_from: dict[int, int] = {}  # the payroll: each post, and the week in which it is free
    assigned, load = [], Load(problem, schedule.starts)
    for year, staff in sorted(schedule.staff.items()):
        weeks, to_come = calendar.weeks(year), problem.weeks_to_staff(year)
        # The weeks that have been taught may have had instructors who have left since.
        at_first = max(staff, load.most_held(week for week in weeks if week not in to_come))
        free_from = _payroll(free_from, weeks.start, at_first, team_size)
        for week in weeks:
            if week == to_come.start and staff < at_first:
                free_from = _payroll(free_from, week, staff, team_size)
            for duty in sorted(duties[week], key=lambda duty: -duty.instructors):
                free = [post for post in sorted(free_from) if free_from[post] <= week]
                if problem.weeks_out_of_class:  # teams take turns, so that all get some
                    free.sort(key=free_from.__getitem__)
                posts = _best_fit(free, duty.instructors, team_size)
                free_from |= dict.fromkeys(posts, duty.ends)
                teams = tuple(_team(post, team_size) for post in posts)
                assigned += [replace(part, posts=posts, teams=teams) for part in duty.parts]
    assigned.sort(key=lambda part: (part.monday, part.posts))
    return Timetable(
        tuple(part for part in assigned if isinstance(part, Section)),
        tuple(part for part in assigned if isinstance(part, OutOfClass)),
    )


def _duties(problem: Problem, schedule: Schedule) -> dict[int, list[_Duty]]:
    """By the week in which each begins."""
    calendar = problem.calendar
    duties: dict[int, list[_Duty]] = defaultdict(list)
    for carried in reversed(problem.carryover):
        section = Section(carried.course, calendar.monday(0), carried.weeks_remaining)
        duty = _Duty(carried.instructors)
        duty.add(problem, replace(section, carried=carried, overrun=carried.overrun))
        duties[0].append(duty)
    awaiting_second: dict[tuple[str, date], list[_Duty]] = defaultdict(list)
    for start in sorted(schedule.starts):
        week, to_pair = calendar.week(start.monday), start.paired
        section = Section(start.course, start.monday, start.length_weeks, overrun=start.overrun)
        for instructors in section_teams(start.sections, start.team_size):
            if firsts := awaiting_second[start.slot]:
                firsts.pop().add(problem, replace(section, paired=True))
                continue
            duty = _Duty(instructors)
            duty.add(problem, replace(section, paired=to_pair > 0))
            duties[week].append(duty)
            if to_pair:
                to_pair -= 1
                awaiting_second[start.course, calendar.monday(duty.ends)].append(duty)
    for absence, weeks in absences(problem):
        away = OutOfClass("away", calendar.monday(weeks.start), len(weeks), reason=absence.reason)
        duties[weeks.start].append(_Duty(absence.instructors, [away], weeks.stop))
    return duties


def _team(post: int, team_size: int) -> int:
    return (post - 1) // team_size + 1


def _payroll(before: dict[int, int], week: int, staff: int, team_size: int) -> dict[int, int]:
    """A new year's posts: those in class stay, then their team-mates, then the lowest numbers."""
    busy = {post: free_week for post, free_week in before.items() if free_week > week}
    busy_teams = {_team(post, team_size) for post in busy}
    idle = sorted(
        {*before, *range(1, staff + 1)} - set(busy),
        key=lambda post: (_team(post, team_size) not in busy_teams, post not in before, post),
    )
    return busy | dict.fromkeys(idle[: max(0, staff - len(busy))], week)


def _best_fit(free: Iterable[int], instructors: int, team_size: int) -> tuple[int, ...]:
    """The first of the smallest free teams that are big enough, or else posts from several."""
    by_team = defaultdict(list)
    for post in free:
        by_team[_team(post, team_size)].append(post)
    if enough := [posts for posts in by_team.values() if len(posts) >= instructors]:
        return tuple(sorted(min(enough, key=len)[:instructors]))
    largest_first = sorted(by_team.values(), key=len, reverse=True)
    return tuple(sorted([post for posts in largest_first for post in posts][:instructors]))
