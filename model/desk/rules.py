"""The rules that edits break. What the stored schedule broke already is no fault of theirs."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from model.desk.base import Base, Slot, by_slot
from model.desk.edits import Edit, gains
from model.load import Load, work_left
from model.names import counted
from model.problem import Reason
from model.schedule import Start
from model.staffing import staff_needed
from model.waits import longest_waits, runs_that_need_a_start

WAIT = "wait between starts"
WORK_LEFT = "work left"
_OTHER_STARTS_CAN_MEND = {
    "staff cap",
    "fixed staff",
    "let go",
    "hiring",
    "ceiling",
    WORK_LEFT,
    WAIT,
}


@dataclass(frozen=True)
class Broken:
    course: str
    monday: date
    reason: Reason

    @property
    def repairable(self) -> bool:
        return self.reason.rule in _OTHER_STARTS_CAN_MEND

    def __str__(self) -> str:
        rule, why = self.reason.rule, self.reason.why
        return f"{self.course} on {self.monday} breaks the rule '{rule}': {why}."


def outside_its_year(base: Base, edit: Edit) -> Broken | None:
    problem, monday = base.problem, edit.to_date
    if monday is None:
        return None
    year = problem.year_of(monday)
    if edit.from_date and (own := problem.year_of(edit.from_date)) != year:
        why = f"the start of {edit.from_date} meets FY{own}'s demand, and that week is in FY{year}"
    elif year not in problem.horizon:
        why = f"that week is in FY{year}, outside the plan's years"
    else:
        return None
    return Broken(edit.course, monday, Reason("fiscal year", why))


def why_it_must_stay(base: Base, slot: Slot, left: float) -> Reason | None:
    """Why a week may not be left with only `left` of its sections."""
    if settled := base.dated_problem.why_settled(slot[1]):
        return settled
    pinned = base.ruled_pins.get(slot, 0)
    had = base.starts[slot].count if slot in base.starts else 0
    if math.ceil(left) < min(pinned, had):
        return Reason("pinned start", f"the settings pin {counted(pinned, 'section')} to that week")
    return None


def overdue_runs(base: Base, starts: Iterable[Start], course: str) -> list[range]:
    """The runs of teaching weeks that are longer than the course may wait, and have no start."""
    if not (most := longest_waits(base.problem).get(course)):
        return []
    own = [start for start in starts if start.course == course]
    weeks = {base.problem.calendar.week(start.monday) for start in own}
    runs = runs_that_need_a_start(base.problem_met_by(own), course, most)
    return [run for run in runs if weeks.isdisjoint(run)]


def newly_overdue(base: Base, starts: Iterable[Start], course: str) -> list[range]:
    before = set(overdue_runs(base, base.schedule.starts, course))
    return [run for run in overdue_runs(base, starts, course) if run not in before]


def wait_reason(base: Base, run: range) -> Reason:
    first, last = (base.problem.calendar.monday(max(0, week)) for week in (run[0], run[-1]))
    often = f"the course must start at least every {counted(len(run), 'teaching week')}"
    return Reason(WAIT, f"{often}, and would not from {first} to {last}")


def limits_passed(base: Base, load: Load, staff: Mapping[int, int]) -> Iterator[tuple[int, Reason]]:
    """Each year whose staff would be above its limit, and why."""
    problem = base.problem
    for year, most in sorted(base.most_staff.items()):
        if staff[year] <= most:
            continue
        if year in problem.fixed_staff:
            rule, limit = "fixed staff", f"its staff is fixed at {problem.fixed_staff[year]}"
        elif staff[year] > problem.max_staff.get(year, staff[year]):
            rule, limit = "staff cap", f"its cap is {problem.max_staff[year]}"
        elif staff[year] > base.room.get(year, staff[year]):
            others = f"the other languages have {base.other_staff[year]:,}"
            rule, limit = "ceiling", f"{others} of the ceiling's {base.ceiling[year]:,}"
        else:
            rule, limit = "hiring", f"the limit on hiring allows it {most}"
        needs = f"FY{year} would need {counted(staff[year], 'instructor')}"
        if staff_needed(load, base.floors, base.most_let_go)[year] <= most:
            later = f"FY{year + 1} would need {staff[year + 1]}"
            rule, needs = "hiring", f"{needs}, as {later} and may hire {problem.max_hires}"
        elif staff_needed(load)[year] <= most:
            rule, needs = "let go", f"{needs}, as at most {problem.max_let_go} may be let go"
        yield year, Reason(rule, f"{needs}, and {limit}")


def why_it_borrows(base: Base, left: int) -> Reason | None:
    """Why a plan that leaves demand out may not leave so many instructor-weeks."""
    most, last = base.problem.cut.most_work_left, base.problem.last_year
    if most is None or left <= most:
        return None
    would = f"it would leave {counted(left, 'instructor-week')} after FY{last}"
    return Reason(WORK_LEFT, f"{would}, and a plan that leaves demand out may leave {most:,}")


def broken_rules(
    base: Base, starts: Sequence[Start], load: Load, staff: Mapping[int, int]
) -> Iterator[Broken]:
    problem, now, changed = base.problem, by_slot(starts), gains(base, starts)
    for (course, monday), more in changed.items():
        sections = now[course, monday].sections if (course, monday) in now else 0
        if more > 0:
            offering = base.offering(course, problem.year_of(monday))
            reason = base.dated_problem.why_no_start(offering, monday, sections)
        else:
            reason = why_it_must_stay(base, (course, monday), sections)
        if reason:
            yield Broken(course, monday, reason)
    for course in sorted({course for course, _ in changed}):
        own = {monday: more for (name, monday), more in changed.items() if name == course}
        yield from _demand(base, starts, course, own)
        if runs := newly_overdue(base, starts, course):
            left = (m for m in own if problem.calendar.week(m) in runs[0])
            yield Broken(course, next(left, min(own)), wait_reason(base, runs[0]))
    gained = {
        now[slot]: problem.weeks_held(problem.calendar.week(slot[1]), now[slot].length_weeks)
        for slot, more in changed.items()
        if more > 0
    }
    for year, reason in limits_passed(base, load, staff):
        weeks = problem.calendar.weeks(year)
        earlier = [start for start, held in gained.items() if held.start < weeks.stop]
        within = [start for start in earlier if gained[start].stop > weeks.start]
        yield from (Broken(s.course, s.monday, reason) for s in within or earlier or gained)
    if reason := why_it_borrows(base, work_left(problem, starts, after=problem.last_year)):
        end = problem.calendar.weeks(problem.last_year).stop
        yield from (
            Broken(s.course, s.monday, reason) for s, held in gained.items() if held.stop > end
        )


def _demand(
    base: Base, starts: Sequence[Start], course: str, changed: Mapping[date, float]
) -> Iterator[Broken]:
    """A year has one half section at most, and only a required course can have more sections."""
    year_of = base.problem.year_of
    for year, monday in {year_of(m): m for m in sorted(changed, key=changed.__getitem__)}.items():
        was, now = (
            [s.sections for s in side if (s.course, year_of(s.monday)) == (course, year)]
            for side in (base.schedule.starts, starts)
        )
        rules = base.courses.get(course)
        allowed = bool(rules and rules.half_sections)
        if sum(n % 1 for n in now) > max(sum(n % 1 for n in was), allowed / 2):
            why = "a year has at most one half section" if allowed else "its sections must be whole"
            yield Broken(course, monday, Reason("half sections", why))
        if rules is None and sum(now) > sum(was):
            yield Broken(course, monday, Reason("requirements", "the course is not among them"))
