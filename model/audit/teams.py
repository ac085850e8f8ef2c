"""Checks that a timetable staffs its schedule."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from model.audit.dates import fiscal_year, solved_weeks, taught_weeks
from model.audit.finding import Finding
from model.audit.weeks_taken import away_by_week, sections_of, weeks_taken_by
from model.problem import Problem
from model.schedule import Schedule, Start
from model.teams import OutOfClass, Section


def audit_teams(
    problem: Problem,
    schedule: Schedule,
    sections: Iterable[Section],
    out_of_class: Sequence[OutOfClass] | None = None,
) -> list[Finding]:
    """Every section has its instructors, nobody is in two places, and the payroll covers them."""
    rules, findings = problem.calendar_rules, []
    staffed: Counter[tuple[date, date, int]] = Counter()
    weeks_of_post: dict[int, list[date]] = defaultdict(list)
    between: set[tuple[int, date]] = set()
    for section in sections:
        late = Start(section.monday, "", 1, section.length_weeks, weeks_late=section.overrun)
        weeks = weeks_taken_by(problem, section.monday, section.length_weeks, late)
        staffed[weeks.in_class[0], weeks.held[-1], len(set(section.posts))] += 1
        for post in section.posts:
            weeks_of_post[post] += weeks.held
            between.update((post, monday) for monday in weeks.between)
    needed = Counter(
        (weeks.in_class[0], weeks.held[-1], team)
        for weeks, team in sections_of(problem, schedule.starts)
        # An office may write a closed last week.
        if weeks.in_class and fiscal_year(rules, weeks.in_class[0]) in schedule.staff
    )
    if staffed != needed:
        findings.append(Finding("teams", "The teams do not teach exactly the schedule's sections."))
    if out_of_class is not None:
        findings += _out_of_class(problem, schedule, out_of_class)
    for out in out_of_class or ():
        mondays = taught_weeks(rules, out.monday, out.length_weeks)
        for post in out.posts:
            is_listed = out.kind == "held" and (post, out.monday) in between
            if not is_listed:
                weeks_of_post[post] += mondays

    employed: Counter[int] = Counter()
    for post, taken in weeks_of_post.items():
        if len(set(taken)) < len(taken):
            findings.append(Finding("teams", f"Instructor {post} has two sections at once."))
        employed.update({fiscal_year(rules, day) for day in taken if day >= (problem.as_of or day)})
    findings += [
        Finding("teams", f"The teams use {employed[year]} instructors in FY{year}, not {staff}.")
        for year, staff in schedule.staff.items()
        if employed[year] > staff
    ]
    return findings


def _out_of_class(
    problem: Problem, schedule: Schedule, out_of_class: Iterable[OutOfClass]
) -> Iterator[Finding]:
    shown = {"held": Counter[date](), "away": Counter[date]()}
    for out in out_of_class:
        mondays = taught_weeks(problem.calendar_rules, out.monday, out.length_weeks)
        shown[out.kind].update(dict.fromkeys(mondays, len(set(out.posts))))
    due = {"held": Counter[date](), "away": away_by_week(problem)}
    for weeks, instructors in sections_of(problem, schedule.starts):
        due["held"].update(dict.fromkeys(weeks.between, instructors))
    for kind in shown:
        if any(shown[kind][monday] != due[kind][monday] for monday in solved_weeks(problem)):
            yield Finding("teams", f"The teams are not {kind} in exactly the weeks that they must.")
