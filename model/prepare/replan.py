"""Turning a problem into a re-plan: the past is fact, and the published plan is the start."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from model.extract import Extract
from model.names import counted, find_name, name_key
from model.prepare.actual_starts import with_actual_starts
from model.prepare.published import PublishedPlan
from model.prepare.rolling import rolled_forward
from model.problem import Offering, Pin, Problem
from model.schedule import Start
from model.settings import LanguageSettings, Stage


@dataclass(frozen=True)
class Replan:
    problem: Problem
    published: tuple[Start, ...]  # from the new first year on, for the change list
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
    problem = replace(problem, as_of=as_of)
    first_published_year = (plan.problem if plan else problem).first_year
    recorded = plan.extract.actual_starts if plan and plan.problem.as_of else ()
    starts = with_actual_starts(problem, published, first_published_year, extract, recorded)
    notes = list(_left_behind(problem, starts, as_of))
    within = problem.in_horizon(starts)
    started = tuple(start for start in within if start.monday < as_of)
    to_come = tuple(start for start in within if start.monday >= as_of)

    problem = replace(
        problem,
        started=started,
        published=to_come,
        offerings=_with_room_for(started, problem, notes),
        hired_staff=_hired_staff(problem, extract, plan, as_of),
        stages=_with_stability(problem.stages, rules),
    )
    frozen = _frozen(problem, _to_freeze(problem, plan, rules, notes))
    problem = replace(problem, pins=(*(p for p in problem.pins if p.monday >= as_of), *frozen))
    if plan:
        problem = rolled_forward(problem, extract, plan, starts, notes)
    compared = tuple(s for s in published if problem.year_of(s.monday) >= problem.first_year)
    return Replan(problem, compared, tuple(notes))


def _left_behind(problem: Problem, starts: list[Start], as_of: date) -> Iterator[str]:
    """A note on starts still to come in a year that the plan has already rolled past."""
    early = [
        s for s in starts if s.monday >= as_of and problem.year_of(s.monday) < problem.first_year
    ]
    if early:
        yield (
            f"The master schedule has {counted(sum(s.sections for s in early), 'section')} yet to "
            f"start before FY{problem.first_year}, from {early[0].monday} on. They are taken to "
            "start as published, but this run does not list them: keep the last run's schedule."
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
            )
        elif offering.sections % 1 == 0:
            left = math.ceil(left)  # a half section that has started leaves no new one to plan
        offerings[key] = replace(offering, sections=sections + max(0, left))
    return tuple(sorted(offerings.values()))


def _hired_staff(
    problem: Problem, extract: Extract, plan: PublishedPlan | None, as_of: date
) -> dict[int, int]:
    payroll = extract.payroll(problem.language)
    published = plan.schedule.staff if plan else {}
    return {
        year: max(payroll.get(year, 0), published.get(year, 0))
        for year in problem.horizon
        if year <= problem.year_of(as_of)
    }


def _with_stability(stages: tuple[Stage, ...], rules: LanguageSettings) -> tuple[Stage, ...]:
    """Adds the stage that keeps published starts: after the staff is set, unless told where."""
    if rules.stability_first:
        ahead: tuple[Stage, ...] = ()
    elif "stability" in rules.stages:
        ahead = rules.stages[: rules.stages.index("stability")]
    else:
        ahead = stages[
            : max((n for n, s in enumerate(stages, 1) if s in ("osi1", "osi2")), default=0)
        ]
    first = [stage for stage in stages if stage in ahead]
    return (*first, "stability", *(stage for stage in stages if stage not in ahead))


def _to_freeze(
    problem: Problem, plan: PublishedPlan | None, rules: LanguageSettings, notes: list[str]
) -> list[Start]:
    """The starts within the freeze, less any that break a rule and so would leave no plan."""
    if plan is None or problem.as_of is None:
        return []
    until = problem.as_of + timedelta(weeks=rules.freeze_weeks)
    was = replace(plan.problem, as_of=None)
    offerings = {(name_key(o.course), o.fiscal_year): o for o in was.offerings}
    kept = []
    for start in problem.published:
        if start.monday >= until:
            continue
        sections = start.sections
        if offering := offerings.get((name_key(start.course), was.year_of(start.monday))):
            most = 0 if was.why_no_start(offering, start.monday) else offering.max_starts_per_week
            sections = min(sections, most)
        if sections < start.sections:
            notes.append(f"{start.course} on {start.monday} breaks a rule, so it is not frozen.")
        if sections:
            kept.append(replace(start, sections=sections))
    return kept


def _frozen(problem: Problem, starts: list[Start]) -> Iterator[Pin]:
    """Pins for these starts, in their order, for as long as there is demand."""
    for offering in problem.offerings:
        full, half = problem.to_start(offering)
        count = full + half
        for start in starts:
            same = (start.course, problem.year_of(start.monday))
            if same == (offering.course, offering.fiscal_year) and count:
                kept, kept_full = min(start.count, count), min(start.full, full)
                pin = Pin(start.course, start.monday, count=kept, full=kept_full, frozen=True)
                count, full = count - pin.count, max(0, full - max(pin.full, pin.count - half))
                half = count - full
                yield pin
