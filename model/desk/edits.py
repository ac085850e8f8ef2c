"""A scheduler's edits, and the starts that they leave."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from model.calendar import WEEK
from model.desk.base import Base, Slot, by_slot, totals
from model.faults import NOWHERE, Place, refusal
from model.names import counted
from model.problem import Problem
from model.schedule import Start


@dataclass(frozen=True)
class Edit:
    """With both dates it is a move, and a split if it leaves some of the week's sections."""

    language: str
    course: str
    sections: float
    from_date: date | None = None  # none adds the sections
    to_date: date | None = None  # none cancels them
    place: Place = field(default=NOWHERE, compare=False)  # the row of a spreadsheet


def edited_starts(base: Base, edits: Iterable[Edit]) -> tuple[Start, ...]:
    """The horizon's starts as edited, and those of any look-ahead years as they were."""
    sections = {slot: start.sections for slot, start in base.starts.items()}
    for edit in edits:
        for monday, sign in ((edit.from_date, -1), (edit.to_date, 1)):
            if monday is None:
                continue
            slot = edit.course, monday
            sections[slot] = sections.get(slot, 0) + sign * edit.sections
            if sections[slot] < 0:
                raise refusal(
                    f"{base.language}: {edit.course} does not start "
                    f"{counted(edit.sections, 'section')} on {monday}.",
                    "Choose a start of the schedule as it now stands.",
                    edit.place,
                )
    return base.starts_with(sections)


def gains(base: Base, starts: Iterable[Start]) -> dict[Slot, float]:
    """The sections that each week has more than it had. A loss is a negative gain."""
    was = {slot: start.sections for slot, start in base.starts.items()}
    now = {slot: start.sections for slot, start in by_slot(starts).items()}
    slots = sorted({*was, *now}, key=lambda slot: slot[::-1])
    return {slot: more for slot in slots if (more := now.get(slot, 0) - was.get(slot, 0))}


def with_look_ahead(base: Base, starts: tuple[Start, ...]) -> tuple[Start, ...]:
    """The look-ahead years repeat the last year's demand, and so what is added or cancelled."""
    problem = base.problem
    was, now = totals(problem, base.schedule.starts), totals(problem, starts)
    changed = {
        c for c, y in was | now if y == problem.last_year and was.get((c, y)) != now.get((c, y))
    }
    sections = {slot: start.sections for slot, start in by_slot(starts).items()}
    for (course, monday), _ in gains(base, starts).items():
        if course not in changed or problem.year_of(monday) != problem.last_year:
            continue
        changed.remove(course)
        for year in problem.years[len(problem.horizon) :]:
            more = now.get((course, problem.last_year), 0) - now.get((course, year), 0)
            near = monday + 52 * (year - problem.last_year) * WEEK
            _repeat(base, sections, course, year, near, more)
    return base.starts_with(sections)


def _repeat(
    base: Base, sections: dict[Slot, float], course: str, year: int, near: date, more: float
) -> None:
    offering = base.offering(course, year)
    for monday in sorted(base.problem.calendar_rules.mondays(year), key=lambda m: abs(m - near)):
        has = sections.get((course, monday), 0)
        if more < 0:
            step = max(more, min(0, base.ruled_pins.get((course, monday), 0) - has))
        elif base.dated_problem.why_no_start(offering, monday):
            continue
        else:
            step = min(more, offering.max_starts_per_week - has)
        sections[course, monday], more = has + step, more - step


def with_pairs_that_hold(problem: Problem, starts: tuple[Start, ...]) -> Iterator[Start]:
    """A back-to-back pair ends when either of its sections leaves."""
    unpaired = Counter({slot: start.full for slot, start in by_slot(starts).items()})
    for start in starts:
        if start.paired:
            first = start.course, start.monday
            free_on = problem.team_is_free_on(start.monday, start.length_weeks, start.overrun)
            second = start.course, free_on
            paired = min(start.paired, unpaired[first], unpaired[second])
            unpaired.subtract({first: paired, second: paired})
            start = replace(start, paired=paired)
        yield start
