"""The rules on what starts when."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from model.audit.dates import fiscal_year, month_day, taught_weeks, teaching_week
from model.audit.finding import Finding, sources
from model.audit.weeks_taken import weeks_taken_by
from model.names import counted
from model.problem import Offering, Problem
from model.schedule import Start


def start_findings(problem: Problem, starts: Sequence[Start]) -> Iterator[Finding]:
    new = [start for start in starts if problem.as_of is None or start.monday >= problem.as_of]
    for start in new:
        yield from start_rules(problem, start)
    yield from _starts_per_week(problem, new)
    yield from _requirements(problem, starts)
    yield from _pins(problem, starts, may_give_way=False)
    yield from _what_gave_way(problem, starts)
    yield from _the_past(problem, starts)
    yield from _pairs(problem, starts)


def offering_of(problem: Problem, course: str, monday: date) -> Offering | None:
    wanted = course, fiscal_year(problem.calendar_rules, monday)
    return next((o for o in problem.offerings if (o.course, o.fiscal_year) == wanted), None)


def start_rules(problem: Problem, start: Start) -> Iterator[Finding]:
    rules, monday = problem.calendar_rules, start.monday

    def broken(rule: str, how: str) -> Finding:
        return Finding(rule, f"{start.course} starts on {monday}{how}.", start.source)

    weeks = taught_weeks(rules, monday, start.length_weeks)
    if monday.weekday() or weeks[0] != monday:
        yield broken("teaching week", ", which is not the Monday of a teaching week")
    if rules.no_start_from:
        opens, closes = month_day(rules.no_start_from), month_day(rules.no_start_until)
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
    if offering := offering_of(problem, start.course, monday):
        if monday in offering.barred:
            yield broken("barred week", ", a week from which it is barred")
        if (start.length_weeks, start.team_size) != (offering.length_weeks, offering.team_size):
            yield broken("length and team", " with another length or team size than required")


def grouped_by_week(starts: Iterable[Start]) -> dict[tuple[str, date], list[Start]]:
    together = defaultdict(list)
    for start in starts:
        together[start.course, start.monday].append(start)
    return together


def _starts_per_week(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    for (course, monday), together in grouped_by_week(starts).items():
        count = sum(math.ceil(start.sections) for start in together)
        offering = offering_of(problem, course, monday)
        if offering and count > offering.max_starts_per_week:
            yield Finding(
                "starts per week",
                f"{course} starts {count} sections on {monday}; "
                f"the limit is {offering.max_starts_per_week}.",
                sources(together),
            )


def _requirements(problem: Problem, starts: Iterable[Start]) -> Iterator[Finding]:
    required = {(o.course, o.fiscal_year): o.sections for o in problem.offerings}
    planned: dict[tuple[str, int], list[Start]] = {key: [] for key in required}
    for start in starts:
        key = start.course, fiscal_year(problem.calendar_rules, start.monday)
        planned.setdefault(key, []).append(start)
    for (course, year), own in planned.items():
        has, needs = sum(start.sections for start in own), required.get((course, year), 0)
        if has != needs:
            yield Finding(
                "requirement missed" if has < needs else "requirement exceeded",
                f"{course} starts {counted(has, 'section')} in FY{year}; "
                f"the requirement is {needs:g}.",
                sources(own) if has > needs else "",
            )


def _counts(starts: Iterable[Start]) -> tuple[int, int]:
    """How many sections these are, and how many of them are full."""
    sections = [start.sections for start in starts]
    return sum(map(math.ceil, sections)), sum(map(math.floor, sections))


def _pins(problem: Problem, starts: Iterable[Start], may_give_way: bool) -> Iterator[Finding]:
    """A pin that may give way has a finding for each section that it lacks."""
    by_week = grouped_by_week(starts)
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
    published = grouped_by_week(problem.published)
    for (course, monday), together in grouped_by_week(starts).items():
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
        return Counter(
            (s.course, s.monday, s.sections, s.length_weeks, s.team_size, s.overrun) for s in of
        )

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
            taken = weeks_taken_by(problem, start.monday, start.length_weeks, start)
            free = teaching_week(problem.calendar_rules, taken.held[-1], 1)
            in_pairs[start.course, start.monday] += start.paired
            in_pairs[start.course, free] += start.paired
    for course, monday in in_pairs - full:
        yield Finding("back-to-back pair", f"{course} has too few sections on {monday} to pair.")
