"""One language's stored schedule, with all that is needed to judge an edit of it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from model.load import Load, work_left
from model.problem import Offering, Problem
from model.schedule import CourseYear, Schedule, Start
from model.schedule import Slot as Slot
from model.schedule import by_slot as by_slot
from model.settings import SectionRules
from model.staffing import hiring_caps, hiring_limits, let_go_limits, rises, staff_needed
from model.unmet import Cut, Uncut


def totals(problem: Problem, starts: Iterable[Start]) -> dict[CourseYear, float]:
    halves: Counter[CourseYear] = Counter()
    for start in starts:
        halves[start.course, problem.year_of(start.monday)] += round(2 * start.sections)
    return {key: count / 2 for key, count in halves.items()}


@dataclass(frozen=True)
class Base:
    problem: Problem
    schedule: Schedule  # with any look-ahead years
    instructor_year_cost: float = 0
    courses: Mapping[str, SectionRules] = field(default_factory=dict)  # of the requirements
    students: Mapping[CourseYear, int] = field(default_factory=dict)  # where demand counts them
    payroll: Mapping[int, int] = field(default_factory=dict)
    ruled_pins: Mapping[Slot, int] = field(default_factory=dict)  # by settings, not by an edit
    freeze_weeks: int = 0
    today: date | None = None  # where the past reaches further than the run's own date
    # What the sections that have started seat above today's size, or below it.
    more_seats: Mapping[CourseYear, float] = field(default_factory=dict)
    ceiling: Mapping[int, int] = field(default_factory=dict)
    other_staff: Mapping[int, int] = field(default_factory=dict)  # of all the other languages
    run_leaves_demand_out: bool = False
    added_by_hand: frozenset[CourseYear] = frozenset()

    @property
    def language(self) -> str:
        return self.problem.language

    @cached_property
    def as_of(self) -> date:
        """Starts before it are facts."""
        return max(self.problem.as_of or date.min, self.today or date.min)

    @cached_property
    def starts(self) -> dict[Slot, Start]:
        return by_slot(self.schedule.starts)

    @cached_property
    def dated_problem(self) -> Problem:
        """The problem with the desk's own date, which says where a section may still start."""
        return replace(self.problem, as_of=self.as_of)

    @cached_property
    def most_let_go(self) -> dict[int, int]:
        """The limit of each year, or what the stored schedule lets go if that is more."""
        rise = rises(self.problem, self.schedule.staff)
        return {year: max(most, -rise[year]) for year, most in let_go_limits(self.problem).items()}

    @cached_property
    def most_hired(self) -> dict[int, int]:
        """The same for hiring, in the years that may have the year before hire for them."""
        rise = rises(self.problem, self.schedule.staff)
        return {y: max(most, rise[y]) for y, most in hiring_limits(self.dated_problem).items()}

    @cached_property
    def most_staff(self) -> dict[int, int]:
        """Each year's lowest limit, or the stored schedule's staff if that is more."""
        limits = {**self.problem.max_staff, **self.problem.fixed_staff}
        by_hiring = hiring_caps(replace(self.dated_problem, hired_staff=self.schedule.staff))
        for caps in (by_hiring, self.room):
            limits |= {year: min(cap, limits.get(year, cap)) for year, cap in caps.items()}
        return {year: max(most, self.schedule.staff[year]) for year, most in limits.items()}

    @property
    def room(self) -> dict[int, int]:
        """What the other languages leave of the ceiling."""
        return {year: most - self.other_staff[year] for year, most in self.ceiling.items()}

    @cached_property
    def floors(self) -> dict[int, int]:
        """The staff that no edit takes away: those hired, fixed, or kept for steadiness."""
        problem, stored = self.problem, self.schedule.staff
        floors = {}
        for year, staff in stored.items():
            given = max(self.payroll.get(year, 0), problem.fixed_staff.get(year, 0))
            has_begun = problem.calendar_rules.first_day(year) <= self.as_of
            floors[year] = staff if has_begun else min(staff, given)
        load = Load(problem, self.schedule.starts)
        needed = staff_needed(load, floors, self.most_let_go, self.most_hired)
        return floors | {year: staff for year, staff in stored.items() if staff > needed[year]}

    def staff_for(self, load: Load) -> dict[int, int]:
        return staff_needed(load, self.floors, self.most_let_go, self.most_hired)

    def offering(self, course: str, year: int) -> Offering:
        """The course in that year. With no demand, it has no sections and its nearest shape."""
        own = [offering for offering in self.problem.offerings if offering.course == course]
        if not own:
            like = next(start for start in self.schedule.starts if start.course == course)
            return Offering(course, year, like.length_weeks, 0, like.team_size)
        nearest = min(own, key=lambda offering: abs(offering.fiscal_year - year))
        if nearest.fiscal_year == year:
            return nearest
        return replace(nearest, fiscal_year=year, sections=0)

    def start(self, course: str, monday: date, sections: float) -> Start:
        if (course, monday) in self.starts:
            return replace(self.starts[course, monday], sections=sections)
        return self.offering(course, self.problem.year_of(monday)).start(monday, sections)

    def starts_with(self, sections: Mapping[Slot, float]) -> tuple[Start, ...]:
        """So many sections in each week. A week that is as it was keeps its records."""
        same = {slot for slot, start in self.starts.items() if sections.get(slot) == start.sections}
        others = (self.start(*slot, n) for slot, n in sections.items() if n and slot not in same)
        return tuple(sorted((*(s for s in self.schedule.starts if s.slot in same), *others)))

    def problem_met_by(self, starts: Iterable[Start]) -> Problem:
        """The problem whose demand is just these starts."""
        wanted = totals(self.problem, starts)
        offerings = (replace(self.offering(*key), sections=n) for key, n in wanted.items())
        cut = Cut(most_work_left=self.problem.cut.most_work_left)
        waiting = tuple(one for one in self.problem.waiting if self.counts_as_left_out(one.key))
        return replace(self.problem, offerings=tuple(sorted(offerings)), cut=cut, waiting=waiting)

    def counts_as_left_out(self, key: CourseYear) -> bool:
        """Whether a section that the course lacks is unmet demand, and not a fall in demand."""
        if key in self.problem.cut.sections:
            return True
        may_leave_out = self.run_leaves_demand_out and self.problem.unmet_demand == "least"
        return may_leave_out and key not in self.added_by_hand

    def cut_with(self, starts: Iterable[Start]) -> Cut:
        """The run's cut, with what these starts put back or leave out besides."""
        problem, cut = self.problem, self.problem.cut
        planned, unmet = totals(problem, starts), []
        for waiting in problem.waiting:
            lacking = self.offering(*waiting.key).sections - planned.get(waiting.key, 0)
            # The look-ahead years follow the last one, and so lack what it does.
            like = waiting.course, min(waiting.fiscal_year, problem.last_year)
            if lacking > 0 and any(map(self.counts_as_left_out, (waiting.key, like))):
                unmet.append(waiting.without(lacking))
        if unmet and cut.otherwise == Uncut():
            staff = {year: self.schedule.staff[year] for year in problem.horizon}
            left = work_left(problem, self.schedule.starts, after=problem.last_year)
            cut = replace(cut, otherwise=Uncut(staff, left))
        return replace(cut, unmet=tuple(unmet), loss_bound=None)

    def seats(self, course: str, year: int, sections: float) -> int:
        size = self.courses.get(course, SectionRules()).section_size
        return int(sections * size + self.more_seats.get((course, year), 0))
