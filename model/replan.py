"""Turning a problem into a re-plan: the past is fact, and the published plan is the start."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from model.build import carried_into, length_unknown, start_from_row
from model.extract import Extract, StartRow
from model.faults import Fault, InputError
from model.names import counted, find_name
from model.problem import Carryover, Offering, Pin, Problem
from model.schedule import Schedule, Start
from model.settings import LanguageSettings, Stage


@dataclass(frozen=True)
class PublishedPlan:
    """One language of the master schedule, without its look-ahead years."""

    problem: Problem
    schedule: Schedule

    def reaches(self, fiscal_year: int) -> bool:
        """Whether it has instructors in this year or later, or has just had them."""
        return any(staff for year, staff in self.schedule.staff.items() if year >= fiscal_year - 1)


@dataclass(frozen=True)
class Replan:
    problem: Problem
    published: tuple[Start, ...]  # within the new horizon, for the change list
    notes: tuple[str, ...]


def replan(
    problem: Problem,
    rules: LanguageSettings,
    extract: Extract,
    plan: PublishedPlan | None,
    as_of: date,
) -> Replan:
    courses = {offering.course for offering in problem.offerings}
    published = [
        replace(start, course=find_name(start.course, courses) or start.course, paired=0)
        for start in (plan.schedule.starts if plan else ())
    ]
    notes: list[str] = []
    actual = [row for row in extract.actual_starts if row.language == problem.language]
    starts = _with_actual_starts(problem, published, actual, as_of, notes)
    within = [start for start in starts if problem.year_of(start.monday) in problem.horizon]
    started = tuple(start for start in within if start.monday < as_of)
    to_come = tuple(start for start in within if start.monday >= as_of)

    problem = replace(
        problem,
        as_of=as_of,
        started=started,
        published=to_come,
        offerings=_with_room_for(started, problem, notes),
        hired_staff=_hired_staff(problem, extract, plan, as_of),
        stages=_with_stability(problem.stages, rules),
    )
    frozen = _frozen(problem, as_of + timedelta(weeks=rules.freeze_weeks))
    problem = replace(problem, pins=(*(p for p in problem.pins if p.monday >= as_of), *frozen))
    if plan:
        problem = _rolled_forward(problem, extract, plan, starts, notes)
        notes += _outside_the_years(problem, extract, plan, starts)
    compared = tuple(s for s in published if problem.year_of(s.monday) in problem.horizon)
    return Replan(problem, compared, tuple(notes))


def _with_actual_starts(
    problem: Problem, published: list[Start], rows: list[StartRow], as_of: date, notes: list[str]
) -> list[Start]:
    """A row replaces what was published for its course and week."""
    planned = {(start.course, start.monday): start for start in published}
    courses = {start.course for start in published}
    actual: dict[tuple[str, date], Start] = {}
    faults: list[Fault] = []
    for row in rows:
        key = find_name(row.course, courses) or row.course, row.monday
        same_course = [start for start in published if start.course == key[0]]
        like = planned.get(key) or start_from_row(row, problem) or next(iter(same_course), None)
        if not row.sections and key not in planned:
            notes.append(
                f"{row.place}: the master schedule has no start of {row.course} in the week of "
                f"{row.monday}, so this row cancels nothing. Check its date."
            )
        elif row.sections and row.monday >= as_of:
            message = f"The week of {row.monday} has not begun before {as_of}."
            faults.append(Fault(message, "Remove the row, or re-plan at a later date.", row.place))
        elif like is None:
            faults += length_unknown(row).faults
        elif key in actual:
            message = f"{row.course} has two rows for the week of {row.monday}."
            faults.append(Fault(message, "Give the week's total in one row.", row.place))
        else:
            length = row.length_weeks or like.length_weeks
            actual[key] = Start(row.monday, key[0], row.sections, length, like.team_size)
    if faults:
        raise InputError(faults)
    return sorted(start for start in (planned | actual).values() if start.sections)


def _outside_the_years(
    problem: Problem, extract: Extract, plan: PublishedPlan, starts: list[Start]
) -> Iterator[str]:
    """What a re-plan cannot take in, because its years or the master schedule's do not reach it."""
    to_come = (start for start in starts if start.monday >= (problem.as_of or date.min))
    if lost := [s for s in to_come if problem.year_of(s.monday) not in problem.horizon]:
        yield (
            f"The extract's years leave out {counted(sum(s.sections for s in lost), 'section')} "
            f"that the master schedule has yet to start, from {lost[0].monday} on. They are not "
            "in the change list, and publishing this run takes them out of the master schedule."
        )
    for row in extract.actual_starts:
        is_early = problem.year_of(row.monday) < plan.problem.first_year
        if row.language == problem.language and row.sections and is_early:
            yield (
                f"{row.place} is before the master schedule's years, and is not used. If the "
                "master schedule lacks it, give the language's carryover rows."
            )
    totals = [row for row in extract.manual_totals if row.language == problem.language]
    if problem.horizon != plan.problem.horizon and any(not row.fiscal_year for row in totals):
        yield (
            "The years have changed, and the manual total names none. It is taken to cover "
            f"FY{problem.first_year} to FY{problem.last_year}; if it does not, savings are wrong."
        )


def _with_room_for(
    started: tuple[Start, ...], problem: Problem, notes: list[str]
) -> tuple[Offering, ...]:
    """Requirements raised, where they must be, to take in the sections that have started."""
    offerings = {(o.course, o.fiscal_year): o for o in problem.offerings}
    begun: dict[tuple[str, int], float] = {}
    for start in started:
        key = start.course, problem.year_of(start.monday)
        begun[key] = begun.get(key, 0) + start.sections
        offerings.setdefault(key, Offering(*key, start.length_weeks, 0, start.team_size))
    for key, sections in begun.items():
        offering = offerings[key]
        left = offering.sections - sections
        if left < 0:
            notes.append(
                f"{offering.course} needs {counted(offering.sections, 'section')} in "
                f"FY{offering.fiscal_year}, but {sections:g} already started. "
                "They run to their end, and no more start."
                + " If it was renamed, they are being planned twice: use the old name."
                * (not offering.sections)
            )
        elif offering.sections % 1 == 0:
            left = math.ceil(left)  # a half section that has started leaves no new one to plan
        offerings[key] = replace(offering, sections=sections + max(0, left))
    return tuple(sorted(offerings.values()))


def _hired_staff(
    problem: Problem, extract: Extract, plan: PublishedPlan | None, as_of: date
) -> dict[int, int]:
    payroll = {
        r.fiscal_year: r.instructors for r in extract.staff if r.language == problem.language
    }
    published = plan.schedule.staff if plan else {}
    return {
        year: max(payroll.get(year, 0), published.get(year, 0))
        for year in problem.horizon
        if year <= problem.year_of(as_of)
    }


def _with_stability(stages: tuple[Stage, ...], rules: LanguageSettings) -> tuple[Stage, ...]:
    if "stability" in rules.stages and not rules.stability_first:
        ahead: tuple[Stage, ...] = rules.stages[: rules.stages.index("stability")]
    else:
        last = max((n for n, s in enumerate(stages, 1) if s in ("osi1", "osi2")), default=0)
        ahead = () if rules.stability_first else stages[:last]
    first = [stage for stage in stages if stage in ahead]
    return (*first, "stability", *(stage for stage in stages if stage not in ahead))


def _frozen(problem: Problem, until: date) -> Iterator[Pin]:
    """Published starts before `until`, earliest first, for as long as there is demand."""
    for offering in problem.offerings:
        full, half = problem.to_start(offering)
        count = full + half
        for start in problem.published:
            same = (start.course, problem.year_of(start.monday))
            if start.monday < until and same == (offering.course, offering.fiscal_year) and count:
                pin = Pin(
                    start.course, start.monday, min(start.count, count), min(start.full, full), True
                )
                count, full = count - pin.count, max(0, full - max(pin.full, pin.count - half))
                half = count - full
                yield pin


def _rolled_forward(
    problem: Problem, extract: Extract, plan: PublishedPlan, starts: list[Start], notes: list[str]
) -> Problem:
    """Carry-over and prior staff from the published plan, unless the extract gives its own."""
    old, rules = plan.problem, problem.calendar_rules
    first_monday = rules.first_monday(problem.first_year)
    # An extract may leave out the closed weeks of years that it no longer covers.
    closed = {
        *rules.closed_weeks,
        *(m for m in old.calendar_rules.closed_weeks if m < first_monday),
    }
    old = replace(old, calendar_rules=replace(rules, closed_weeks=tuple(sorted(closed))))
    weeks_gone = old.calendar.week(first_monday)
    carried = [
        Carryover(section.weeks_remaining - weeks_gone, section.instructors)
        for section in old.carryover
        if section.weeks_remaining > weeks_gone
    ]
    for start in starts:
        if old.first_year <= problem.year_of(start.monday) < problem.first_year:
            carried += carried_into(old.calendar_rules, first_monday, start)
    carryover = tuple(sorted(carried))

    rolled = problem.first_year > old.first_year
    own_rows = any(row.language == problem.language for row in extract.carryover)
    # Early manual rows stand in only where no plan of record has said what is under way.
    if own_rows or not (rolled or old.carryover or old.as_of):
        if rolled and carryover != problem.carryover:
            notes.append(
                "The extract's carry-over is used, and differs from what the published plan "
                f"carries into FY{problem.first_year}. Check that it is not last year's."
            )
        carryover = problem.carryover
    prior = problem.prior_staff
    if prior is None:
        prior = plan.schedule.staff.get(problem.first_year - 1) if rolled else old.prior_staff
    return replace(problem, carryover=carryover, prior_staff=prior)
