"""Checks a schedule against every rule.

It shares no code with the formulation: it reads the problem's fields and does its own date
arithmetic, so that one mistake cannot hide in both.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise

from model.calendar import CalendarRules
from model.names import counted
from model.problem import Offering, Problem
from model.schedule import Schedule, Start
from model.teams import Section

_WEEK = timedelta(days=7)


@dataclass(frozen=True)
class Finding:
    rule: str
    message: str
    source: str = ""  # the rows of a manual schedule that cause it


def audit(problem: Problem, schedule: Schedule) -> list[Finding]:
    new = [s for s in schedule.starts if problem.as_of is None or s.monday >= problem.as_of]
    return [
        *(finding for start in new for finding in _start_rules(problem, start)),
        *_starts_per_week(problem, new),
        *_requirements(problem, schedule.starts),
        *_pins(problem, schedule.starts, may_give_way=False),
        *_what_gave_way(problem, schedule.starts),
        *_the_past(problem, schedule.starts),
        *_pairs(problem, schedule.starts),
        *_staff(problem, schedule),
        *_let_go(problem, schedule),
        *_waits(problem, schedule.starts),
    ]


def _month_day(text: str) -> tuple[int, int]:
    return int(text[:2]), int(text[3:])


def _year(rules: CalendarRules, day: date) -> int:
    opens = _month_day(rules.fiscal_year_start)
    return day.year + ((1, 1) < opens <= (day.month, day.day))


def _on_break(rules: CalendarRules, monday: date) -> bool:
    weeks = dict(rules.earlier_breaks).get(monday.year, rules.break_weeks)
    return monday.month == 12 and (monday + weeks * _WEEK).year > monday.year


def _taught_weeks(rules: CalendarRules, first: date, length: int) -> list[date]:
    mondays: list[date] = []
    while len(mondays) < length:
        if not _on_break(rules, first) and first not in rules.closed_weeks:
            mondays.append(first)
        first += _WEEK
    return mondays


def _first_monday(problem: Problem) -> date:
    day = date(problem.first_year - 1, 1, 1)
    while day.weekday() or _year(problem.calendar_rules, day) < problem.first_year:
        day += timedelta(days=1)
    return day


def _offering(problem: Problem, course: str, monday: date) -> Offering | None:
    wanted = course, _year(problem.calendar_rules, monday)
    return next((o for o in problem.offerings if (o.course, o.fiscal_year) == wanted), None)


def _sources(starts: Iterable[Start]) -> str:
    return "; ".join(start.source for start in starts if start.source)


def _start_rules(problem: Problem, start: Start) -> Iterator[Finding]:
    rules, monday = problem.calendar_rules, start.monday

    def broken(rule: str, how: str) -> Finding:
        return Finding(rule, f"{start.course} starts on {monday}{how}.", start.source)

    weeks = _taught_weeks(rules, monday, start.length_weeks)
    if monday.weekday() or weeks[0] != monday:
        yield broken("teaching week", ", which is not the Monday of a teaching week")
    if rules.no_start_from:
        opens, closes = _month_day(rules.no_start_from), _month_day(rules.no_start_until)
        after, before = (monday.month, monday.day) >= opens, (monday.month, monday.day) <= closes
        if (after and before) if opens <= closes else (after or before):
            season = " to ".join(f"{d} {date(2001, m, d):%B}" for m, d in (opens, closes))
            yield broken("no-start season", f", but no section starts from {season}")
    last_year_end = date(weeks[-1].year - 1, 12, 31)
    since_break = sum(week > last_year_end for week in weeks)
    if rules.break_weeks and weeks[0] <= last_year_end and since_break <= rules.weeks_after_break:
        yield broken("end after the break", " and ends too soon after the December break")
    if start.sections <= 0 or start.sections % 0.5:
        yield broken("section count", f" with {start.sections:g} sections")
    if offering := _offering(problem, start.course, monday):
        if monday in offering.barred:
            yield broken("barred week", ", a week from which it is barred")
        if (start.length_weeks, start.team_size) != (offering.length_weeks, offering.team_size):
            yield broken("length and team", " with another length or team size than required")


def _by_week(starts: Iterable[Start]) -> dict[tuple[str, date], list[Start]]:
    together = defaultdict(list)
    for start in starts:
        together[start.course, start.monday].append(start)
    return together


def _starts_per_week(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    for (course, monday), together in _by_week(starts).items():
        count = sum(math.ceil(start.sections) for start in together)
        offering = _offering(problem, course, monday)
        if offering and count > offering.max_starts_per_week:
            yield Finding(
                "starts per week",
                f"{course} starts {count} sections on {monday}; "
                f"the limit is {offering.max_starts_per_week}.",
                _sources(together),
            )


def _requirements(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    required = {(o.course, o.fiscal_year): o.sections for o in problem.offerings}
    planned: dict[tuple[str, int], list[Start]] = {key: [] for key in required}
    for start in starts:
        key = start.course, _year(problem.calendar_rules, start.monday)
        planned.setdefault(key, []).append(start)
    for (course, year), own in planned.items():
        has, needs = sum(start.sections for start in own), required.get((course, year), 0)
        if has != needs:
            yield Finding(
                "requirement missed" if has < needs else "requirement exceeded",
                f"{course} starts {counted(has, 'section')} in FY{year}; "
                f"the requirement is {needs:g}.",
                _sources(own) if has > needs else "",
            )


def _counts(starts: Iterable[Start]) -> tuple[int, int]:
    """How many sections these are, and how many of them are full."""
    sections = [start.sections for start in starts]
    return sum(map(math.ceil, sections)), sum(map(math.floor, sections))


def _pins(problem: Problem, starts: Iterable[Start], may_give_way: bool) -> Iterator[Finding]:
    """A pin that may give way has a finding for each section that it lacks."""
    by_week = _by_week(starts)
    for pin in (pin for pin in problem.pins if (pin.frozen or pin.by_hand) == may_give_way):
        count, full = _counts(by_week.get((pin.course, pin.monday), ()))
        lacking = max(0, pin.count - count, pin.full - full)
        for _ in range(lacking if may_give_way else min(lacking, 1)):
            yield Finding(
                "frozen start" if pin.frozen else "pinned start",
                f"{pin.course} must start {counted(pin.count, 'section')} on {pin.monday}.",
            )


def _short_notice(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    """A finding for each section that starts too soon, and was neither published nor pinned."""
    if problem.as_of is None or problem.notice_until is None:
        return
    published = _by_week(problem.published)
    for (course, monday), together in _by_week(starts).items():
        if problem.as_of <= monday < problem.notice_until:
            pins = (p for p in problem.pins if (p.course, p.monday) == (course, monday))
            pinned = max((p.count for p in pins if not (p.frozen or p.by_hand)), default=0)
            now, before = _counts(together), _counts(published.get((course, monday), ()))
            for _ in range(max(n - max(was, pinned) for n, was in zip(now, before, strict=True))):
                yield Finding("notice", f"{course} gains a section on {monday}, which is too soon.")


def _what_gave_way(problem: Problem, starts: Sequence[Start]) -> Iterable[Finding]:
    findings = [*_pins(problem, starts, may_give_way=True), *_short_notice(problem, starts)]
    return dict.fromkeys(findings) if len(findings) > problem.gives_way else ()


def _the_past(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    def facts(of: Iterable[Start]) -> Counter[tuple[object, ...]]:
        return Counter((s.course, s.monday, s.sections, s.length_weeks, s.team_size) for s in of)

    if problem.as_of:
        shown = facts(start for start in starts if start.monday < problem.as_of)
        real = facts(problem.started)
        for course, monday, *_ in (shown - real) + (real - shown):
            yield Finding("the past", f"{course} on {monday} differs from what really started.")


def _pairs(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    in_pairs: Counter[tuple[str, date]] = Counter()
    full: Counter[tuple[str, date]] = Counter()
    for start in starts:
        full[start.course, start.monday] += math.floor(start.sections)
        if start.paired:
            weeks = _taught_weeks(problem.calendar_rules, start.monday, start.length_weeks + 1)
            in_pairs[start.course, start.monday] += start.paired
            in_pairs[start.course, weeks[-1]] += start.paired
    for course, monday in in_pairs - full:
        yield Finding("back-to-back pair", f"{course} has too few sections on {monday} to pair.")


def _sections(problem: Problem, starts: Iterable[Start]) -> Iterator[tuple[list[date], int]]:
    """The Mondays on which each section is taught, and its instructors."""
    rules, first = problem.calendar_rules, _first_monday(problem)
    for carried in problem.carryover:
        yield _taught_weeks(rules, first, carried.weeks_remaining), carried.instructors
    for start in starts:
        weeks = _taught_weeks(rules, start.monday, start.length_weeks)
        for _ in range(math.floor(start.sections)):
            yield weeks, start.team_size
        if start.sections % 1:
            yield weeks, (start.team_size + 1) // 2


def _is_to_staff(problem: Problem, monday: date, year: int) -> bool:
    """A year's staff answers for its weeks from the problem's date on."""
    return _year(problem.calendar_rules, monday) == year and monday >= (problem.as_of or monday)


def _staff(problem: Problem, schedule: Schedule) -> Iterator[Finding]:
    load: Counter[date] = Counter()
    for weeks, instructors in _sections(problem, schedule.starts):
        for monday in weeks:
            load[monday] += instructors
    for year in range(problem.first_year, problem.last_year + problem.look_ahead_years + 1):
        staff = schedule.staff.get(year, 0)
        has = f"FY{year} has {counted(staff, 'instructor')}"
        weeks = [monday for monday in sorted(load) if _is_to_staff(problem, monday, year)]
        busiest = max(weeks, key=load.__getitem__, default=None)
        if busiest and load[busiest] > staff:
            yield Finding("staff", f"{has}, but the week of {busiest} needs {load[busiest]}.")
        if staff > problem.max_staff.get(year, staff):
            yield Finding("staff cap", f"{has}; the cap is {problem.max_staff[year]}.")
        if staff != problem.fixed_staff.get(year, staff):
            yield Finding("fixed staff", f"{has}; it is fixed at {problem.fixed_staff[year]}.")
        if staff < problem.hired_staff.get(year, 0):
            yield Finding("hired staff", f"{has}; {problem.hired_staff[year]} are already hired.")


def _let_go(problem: Problem, schedule: Schedule) -> Iterator[Finding]:
    before, most = problem.prior_staff, problem.max_let_go
    for year in range(problem.first_year, problem.last_year + problem.look_ahead_years + 1):
        staff, settled = schedule.staff.get(year, 0), problem.hired_staff.get(year, 0) > 0
        if most is not None and before is not None and not settled and before - staff > most:
            yield Finding(
                "let go",
                f"FY{year} lets {counted(before - staff, 'instructor')} go, from {before} to "
                f"{staff}; the limit is {most}.",
            )
        before = staff


def _waits(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    # A start that the office wrote in a week with no teaching begins in the next that has some.
    rules, weeks = problem.calendar_rules, _solved_weeks(problem)
    by_week = _by_week(replace(s, monday=_taught_weeks(rules, s.monday, 1)[0]) for s in starts)
    for course in sorted({offering.course for offering in problem.offerings}):
        own = [offering for offering in problem.offerings if offering.course == course]
        most = min(filter(None, (o.max_weeks_between_starts for o in own)), default=None)
        if most is None:
            continue
        in_demand = {offering.fiscal_year for offering in own if offering.sections}
        still_open = (monday for monday in weeks if _can_still_start(problem, course, monday))
        held_from = next(still_open, date.max) if problem.as_of else weeks[0]
        waits: list[list[date]] = [_waited_before(problem, course)]
        for monday in weeks:
            if (course, monday) in by_week or _year(rules, monday) not in in_demand:
                waits.append([])
            else:
                waits[-1].append(monday)
        for wait in waits:
            if len(wait) >= most and wait[-1] >= held_from:
                ended = _taught_weeks(rules, wait[-1], 2)[1]
                yield Finding(
                    "wait between starts",
                    f"{course} has no start in the {counted(len(wait), 'teaching week')} from "
                    f"{wait[0]} to {wait[-1]}; it must start at least every "
                    f"{counted(most, 'week')}.",
                    _sources(by_week.get((course, ended), ())),
                )


def _solved_weeks(problem: Problem) -> list[date]:
    rules, last_year = problem.calendar_rules, problem.last_year + problem.look_ahead_years
    enough = _taught_weeks(rules, _first_monday(problem), 53 * (last_year - problem.first_year + 1))
    return [monday for monday in enough if _year(rules, monday) <= last_year]


def _waited_before(problem: Problem, course: str) -> list[date]:
    """The teaching weeks since the course's last start, if that was in the year before."""
    rules, last = problem.calendar_rules, problem.last_starts.get(course)
    if last is None or _year(rules, last) != problem.first_year - 1:
        return []
    first = _first_monday(problem)
    return [monday for monday in _taught_weeks(rules, last + _WEEK, 53) if monday < first]


def _can_still_start(problem: Problem, course: str, monday: date) -> bool:
    offering = _offering(problem, course, monday)
    if offering is None or monday < (problem.as_of or monday):
        return False
    own = (s for s in problem.started if _offering(problem, s.course, s.monday) == offering)
    one = Start(monday, course, 1, offering.length_weeks, offering.team_size)
    return sum(s.sections for s in own) < offering.sections and not any(_start_rules(problem, one))


def audit_teams(problem: Problem, schedule: Schedule, sections: Iterable[Section]) -> list[Finding]:
    """Every section has its instructors, nobody is in two rooms, and the payroll covers them."""
    rules, findings = problem.calendar_rules, []
    staffed: Counter[tuple[date, date, int]] = Counter()
    weeks_of_post: dict[int, list[date]] = defaultdict(list)
    for section in sections:
        weeks = _taught_weeks(rules, section.monday, section.length_weeks)
        staffed[weeks[0], weeks[-1], len(set(section.posts))] += 1
        for post in section.posts:
            weeks_of_post[post] += weeks
    needed = Counter(
        (weeks[0], weeks[-1], team)
        for weeks, team in _sections(problem, schedule.starts)
        if _year(rules, weeks[0]) in schedule.staff  # an office may write a closed last week
    )
    if staffed != needed:
        findings.append(Finding("teams", "The teams do not teach exactly the schedule's sections."))
    employed: Counter[int] = Counter()
    for post, weeks in weeks_of_post.items():
        if any(one == other for one, other in pairwise(sorted(weeks))):
            findings.append(Finding("teams", f"Instructor {post} has two sections at once."))
        employed.update({_year(rules, day) for day in weeks if day >= (problem.as_of or day)})
    findings += [
        Finding("teams", f"The teams use {employed[year]} instructors in FY{year}, not {staff}.")
        for year, staff in schedule.staff.items()
        if employed[year] > staff
    ]
    return findings
