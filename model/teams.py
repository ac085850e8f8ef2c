"""Giving every section its instructors, from the staff of each year that it runs in."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from model.load import Load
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


_Duty = tuple[int, list[Section]]  # so many instructors teach these sections in a row


def assign_teams(problem: Problem, schedule: Schedule) -> tuple[Section, ...]:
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
            for instructors, sections in sorted(duties[week], key=lambda duty: -duty[0]):
                free = [post for post, free_week in free_from.items() if free_week <= week]
                posts = _best_fit(free, instructors, team_size)
                last = sections[-1]
                held = problem.weeks_held(calendar.week(last.monday), last.length_weeks)
                free_from |= dict.fromkeys(posts, held.stop)
                teams = tuple(_team(post, team_size) for post in posts)
                assigned += [replace(s, posts=posts, teams=teams) for s in sections]
    taught = (section for section in assigned if section.length_weeks > 0)  # not merely held
    return tuple(sorted(taught, key=lambda section: (section.monday, section.posts)))


def _duties(problem: Problem, schedule: Schedule) -> dict[int, list[_Duty]]:
    calendar = problem.calendar
    duties: dict[int, list[_Duty]] = defaultdict(list)
    for carried in reversed(problem.carryover):
        section = Section(
            carried.course, calendar.monday(0), carried.weeks_remaining, carried=carried
        )
        duties[0].append((carried.instructors, [section]))
    awaiting_second: dict[tuple[str, date], list[list[Section]]] = defaultdict(list)
    for start in sorted(schedule.starts):
        week, to_pair = calendar.week(start.monday), start.paired
        section = Section(start.course, start.monday, start.length_weeks)
        for instructors in section_teams(start.sections, start.team_size):
            if firsts := awaiting_second[start.course, start.monday]:
                firsts.pop().append(replace(section, paired=True))
                continue
            in_a_row = [replace(section, paired=to_pair > 0)]
            duties[week].append((instructors, in_a_row))
            if to_pair:
                to_pair -= 1
                second = problem.team_is_free_on(start.monday, start.length_weeks)
                awaiting_second[start.course, second].append(in_a_row)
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
    """The smallest free team that is big enough, or else posts from several teams."""
    by_team = defaultdict(list)
    for post in sorted(free):
        by_team[_team(post, team_size)].append(post)
    if enough := [posts for posts in by_team.values() if len(posts) >= instructors]:
        return tuple(min(enough, key=len)[:instructors])
    largest_first = sorted(by_team.values(), key=len, reverse=True)
    return tuple(sorted([post for posts in largest_first for post in posts][:instructors]))
