"""The institute's rules as a Pyomo model, one function a rule."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

import pyomo.core as pyo

from model.load import Load, work_left
from model.notice import announced, may_be_short_notice
from model.problem import Offering, Problem
from model.schedule import TRIPLE, Schedule, half_team
from model.solve.search.engine import Engine
from model.staffing import hiring_caps, hiring_limits, hiring_step, let_go_limits
from model.waits import longest_waits, runs_that_need_a_start

Expression = Any  # Pyomo has no type hints
Slot = tuple[int, int]  # an offering's position in the problem, and a teaching week
WeeklyRoom = Iterable[tuple[int, Expression]]  # each week, and its instructors for new sections


class Formulation:
    """A slot starts three sections for each of its `triples`, and its `singles` besides.

    `half` says that one of those is a half section. A slot exists only where the calendar allows
    a start, which is the thesis's START. Triples stay at zero until OSI3 asks for them.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = model = pyo.ConcreteModel()
        self.engine = Engine()
        self.to_start = [problem.to_start(offering) for offering in problem.offerings]
        self.weeks_of = {index: self.open_weeks(index) for index in range(len(problem.offerings))}
        self.slots = [(index, week) for index, weeks in self.weeks_of.items() for week in weeks]
        self.slot_of = {self.key(slot): slot for slot in self.slots}
        self.under_way = Load(problem, problem.started)
        held = self.under_way.held
        # The weeks that have been taught ask nothing more of the staff.
        self.committed = Counter(
            {week: held[week] for year in problem.years for week in problem.weeks_to_staff(year)}
        )

        self.singles = self._starts("singles", self.slots)
        self.triples = self._starts("triples", (s for s in self.slots if self.most_triples(s[0])))
        self.halves = self._starts("halves", (s for s in self.slots if self.has_half(s[0])))
        self.steps = dict.fromkeys(problem.years, 1)  # each year's staff is a multiple of its step
        self.full_team = self.new_team = 1  # so are the instructors of full, and of all, sections
        self.count_in_teams()
        self.halves_pair_up = self.full_team == 2 * self.new_team  # two make up a team again
        self.triples_are_open = False
        for triples in self.triples.values():
            triples.setub(0)
        model.teams = pyo.Var(problem.years, domain=pyo.NonNegativeIntegers)
        model.whole_teams = pyo.Var(pyo.Any, dense=False, domain=pyo.NonNegativeIntegers)
        model.pairs = pyo.Var(pyo.Any, dense=False, domain=pyo.NonNegativeIntegers)
        model.triple_total = pyo.Var(pyo.Any, dense=False, domain=pyo.NonNegativeIntegers)
        model.given_way = pyo.VarList(bounds=(0, None))
        model.borrowed = pyo.Var(pyo.Any, dense=False, bounds=(0, 0))
        model.rules = pyo.ConstraintList()
        self.contradicted = False  # by a rule that has no variable left in it
        # Integer variables that a goal adds, each with its value in a given schedule.
        self.derived: list[tuple[Expression, Callable[[Schedule], float]]] = []

        self.place_starts()
        staff_covers_every_week(self)
        full_sections_take_whole_teams(self)
        instructors_get_their_weeks_out_of_class(self)
        staff_stays_within_its_limits(self)
        letting_go_is_limited(self, let_go_limits(problem))
        hiring_is_limited(self)
        waits_between_starts_are_limited(self)
        a_cut_borrows_nothing(self)

    def open_weeks(self, index: int) -> list[int]:
        problem, offering = self.problem, self.problem.offerings[index]
        weeks = problem.start_weeks(offering) if any(self.to_start[index]) else []
        return [
            week
            for week in weeks
            if announced(problem, offering.course, monday := problem.calendar.monday(week))
            != (0, 0)
            or may_be_short_notice(problem, monday)
        ]

    def most_starts(self, slot: Slot) -> tuple[int, int]:
        """The most sections that may start in the slot, and the most full ones."""
        most, (course, monday) = self.offering(slot).max_starts_per_week, self.key(slot)
        expected = announced(self.problem, course, monday)
        if expected is None or may_be_short_notice(self.problem, monday):
            return most, most
        return min(most, expected[0]), min(most, expected[1])

    def leeway(self) -> Expression:
        """The sections by which one pin, or one week's notice, may give way."""
        return self.model.given_way.add() if self.problem.gives_way else 0

    def has_half(self, index: int) -> bool:
        return self.to_start[index][1] > 0

    def count_in_teams(self) -> None:
        """Finds the largest units that the staff comes in, which tightens every bound."""
        self.steps = {year: hiring_step(self.problem, year) for year in self.problem.years}
        self.full_team = math.gcd(*{self.offering(slot).team_size for slot in self.slots})
        half_teams = {half_team(self.offering(slot).team_size) for slot in self.halves}
        self.new_team = math.gcd(self.full_team, *half_teams) or 1

    def keep_within(self, taken: dict[Slot, Expression], room: WeeklyRoom) -> None:
        """Requires that in each week the slots that hold it take no more than its room.

        A week's idle instructors are the week before's, plus those hired and those whose sections
        have ended, less those who start one. They are never fewer than none.
        """
        change = weekly_change(self, taken)
        self.model.idle = idle = pyo.Var(pyo.Any, dense=False, bounds=(0, None))
        before = 0
        for week, free in room:
            held = free - idle[week] + self.borrowed(week)
            self.require(change[week] + before - held == 0)
            before = held

    def borrowed(self, when: int | str) -> Expression:
        """Instructor-weeks that only a trial of the half sections' weeks may take, if short."""
        return self.model.borrowed[when] if self.halves_pair_up else 0

    def place_starts(self) -> None:
        """Adds the rules on how many sections start in which week."""
        self.meet_demand()
        starts_per_week_are_limited(self)
        pinned_starts_are_kept(self)
        people_get_notice(self)
        self.require(sum(self.model.given_way.values()) <= self.problem.gives_way)

    def meet_demand(self) -> None:
        required_sections_start_in_their_year(self)

    def _starts(self, name: str, slots: Iterable[Slot]) -> dict[Slot, Expression]:
        variables = pyo.Var(pyo.Any, dense=False, domain=pyo.NonNegativeIntegers)
        self.model.add_component(name, variables)
        return {slot: variables[slot] for slot in slots}

    def require(self, relation: Expression) -> None:
        if isinstance(relation, bool):
            self.contradicted |= not relation
        else:
            self.model.rules.add(relation)

    def offering(self, slot: Slot) -> Offering:
        return self.problem.offerings[slot[0]]

    def weeks_held(self, slot: Slot) -> range:
        return self.problem.weeks_held(slot[1], self.offering(slot).length_weeks)

    def key(self, slot: Slot) -> tuple[str, date]:
        return self.offering(slot).course, self.problem.calendar.monday(slot[1])

    def most_triples(self, index: int) -> int:
        allowed = self.problem.offerings[index].max_starts_per_week >= TRIPLE
        return sum(self.to_start[index]) // TRIPLE if allowed else 0

    def count(self, slot: Slot | None) -> Expression:
        return TRIPLE * self.triples.get(slot, 0) + self.singles[slot] if slot else 0

    def half(self, slot: Slot | None) -> Expression:
        return self.halves.get(slot, 0) if slot else 0

    def full(self, slot: Slot | None) -> Expression:
        return self.count(slot) - self.half(slot)

    def sections(self, slot: Slot, full: float, half: float) -> Expression:
        """The slot's sections, with a value on each full one and on a half one."""
        total = full * self.singles[slot]
        if slot in self.triples:
            total += TRIPLE * full * self.triples[slot]
        return total + (half - full) * self.halves[slot] if slot in self.halves else total

    def instructors(self, slot: Slot, weeks: int = 1) -> Expression:
        """The instructors of the slot's sections, or their instructor-weeks over so many weeks."""
        team = self.offering(slot).team_size
        return self.sections(slot, weeks * team, weeks * half_team(team))

    def staff(self, year: int) -> Expression:
        return self.steps[year] * self.model.teams[year]

    def rise(self, year: int) -> Expression:
        """The year's staff less the year before's, which must be known."""
        first = year == self.problem.first_year
        return self.staff(year) - (self.problem.prior_staff if first else self.staff(year - 1))

    def total_staff(self) -> Expression:
        return sum(self.staff(year) for year in self.problem.years)

    def placements(self) -> dict[int, tuple[int, int, int, int]]:
        """The offering, week, sections and length of variables, by id. A total's week is -1."""
        placed = {
            id(variable): (*slot, sections, self.offering(slot).length_weeks)
            for sections, variables in ((TRIPLE, self.triples), (1, self.singles), (0, self.halves))
            for slot, variable in variables.items()
        }
        for index, total in self.model.triple_total.items():
            placed[id(total)] = index, -1, TRIPLE, 0
        for (_, monday), pairs in self.model.pairs.items():
            placed[id(pairs)] = -1, self.problem.calendar.week(monday), 0, 0
        return placed

    def sections_found(self, slot: Slot) -> float:
        count = self.singles[slot].value + TRIPLE * _value(self.triples.get(slot))
        return round(float(count)) - round(_value(self.halves.get(slot))) / 2

    def schedule(self) -> Schedule:
        """The schedule that the variables now hold."""
        paired = {key: round(pairs.value) for key, pairs in self.model.pairs.items()}
        starts = list(self.problem.started)
        for (_, monday), slot in self.slot_of.items():
            if sections := self.sections_found(slot):
                starts.append(self.offering(slot).start(monday, sections))
        # Of a week's sections that have come to differ in length, the last are those that pair.
        with_pairs = [replace(start, paired=paired.pop(start.slot, 0)) for start in starts[::-1]]
        staff = {year: round(pyo.value(self.staff(year))) for year in self.problem.years}
        return Schedule(tuple(sorted(with_pairs)), staff)

    def start_from(self, schedule: Schedule) -> None:
        """Gives every integer variable its value in this schedule."""
        starts = {(start.course, start.monday): start for start in schedule.starts}
        totals: dict[int, int] = defaultdict(int)
        for key, slot in self.slot_of.items():
            count, full = (starts[key].count, starts[key].full) if key in starts else (0, 0)
            triples = count // TRIPLE if self.triples_are_open else 0
            totals[slot[0]] += triples
            set_value(self.singles[slot], count - TRIPLE * triples)
            set_value(self.triples.get(slot), triples)
            set_value(self.halves.get(slot), count - full)
        for index, total in self.model.triple_total.items():
            set_value(total, totals[index])
        for key, pairs in self.model.pairs.items():
            set_value(pairs, starts[key].paired if key in starts else 0)
        for year, instructors in schedule.staff.items():
            set_value(self.model.teams[year], instructors // self.steps[year])
        for (year, size, odd), teams in self.model.whole_teams.items():
            set_value(teams, (schedule.staff[year] - odd) // size)
        for variable, value_in in self.derived:
            set_value(variable, value_in(schedule))

    def fix_staff(self, schedule: Schedule) -> None:
        self.start_from(schedule)
        for teams in (*self.model.teams.values(), *self.model.whole_teams.values()):
            teams.bounds = teams.value, teams.value


def _value(variable: Expression | None) -> float:
    return 0 if variable is None else float(variable.value)


def set_value(variable: Expression | None, value: float) -> None:
    if variable is not None:
        variable.set_value(value, skip_validation=True)


def weekly_change(f: Formulation, held: dict[Slot, Expression]) -> dict[int, Expression]:
    """What starts in each week, less what ended the week before. It keeps weekly rules sparse."""
    terms = defaultdict(list)
    for slot, amount in held.items():
        weeks = f.weeks_held(slot)
        terms[weeks.start].append(amount)
        terms[weeks.stop].append(-amount)
    return defaultdict(int, {week: sum(amounts) for week, amounts in terms.items()})


def required_sections_start_in_their_year(f: Formulation) -> None:
    """Each course's required sections start within their fiscal year."""
    for index, weeks in f.weeks_of.items():
        full, half = f.to_start[index]
        f.require(sum(f.count((index, week)) for week in weeks) == full + half)
        f.require(sum(f.half((index, week)) for week in weeks) == half)
    for slot, half in f.halves.items():
        f.require(half <= f.count(slot))


def starts_per_week_are_limited(f: Formulation) -> None:
    """Only so many sections of one course start in a week. `open_triples` keeps this limit."""
    for slot, singles in f.singles.items():
        singles.setub(min(f.offering(slot).max_starts_per_week, sum(f.to_start[slot[0]])))


def pinned_starts_are_kept(f: Formulation) -> None:
    """A pinned or frozen start stays in its week."""
    for pin in f.problem.pins:
        slot = f.slot_of.get((pin.course, pin.monday))
        lost = f.leeway() if pin.may_give_way else 0
        f.require(f.count(slot) + lost >= pin.count)
        f.require(f.full(slot) + lost >= pin.full)


def people_get_notice(f: Formulation) -> None:
    """In the weeks just after a re-plan's date, nothing starts that was not announced."""
    for (course, monday), slot in f.slot_of.items():
        if most := announced(f.problem, course, monday):
            count, full = most
            more = f.leeway() if may_be_short_notice(f.problem, monday) else 0
            f.require(f.count(slot) <= count + more)
            f.require(f.full(slot) <= full + more)


def staff_covers_every_week(f: Formulation) -> None:
    """A year's staff is at least those who are in class, between sections or away in any week."""
    room = (
        (week, _usable_staff(f, year, week, f.new_team) - f.committed[week])
        for year in f.problem.years
        for week in f.problem.calendar.weeks(year)
    )
    f.keep_within({slot: f.instructors(slot) for slot in f.slots}, room)


def full_sections_take_whole_teams(f: Formulation) -> None:
    """With teams of two, an odd instructor can teach only a half section.

    Every schedule keeps this anyway. Without it, fractions of full sections use that instructor,
    and the fewest instructors can take minutes to find.
    """
    if not f.halves or f.full_team == f.new_team:
        return
    held = {slot: half_team(f.offering(slot).team_size) * half for slot, half in f.halves.items()}
    change = weekly_change(f, held)
    f.model.in_half_sections = in_halves = pyo.Var(pyo.Any, dense=False, bounds=(0, None))
    latest: Expression = 0
    for year in f.problem.years:
        for week in f.problem.calendar.weeks(year):
            if week in change:
                f.require(change[week] + latest - in_halves[week] == 0)
                latest = in_halves[week]
            in_class = _usable_staff(f, year, week, f.new_team) - f.model.idle[week]
            f.require(in_class - latest - _usable_staff(f, year, week, f.full_team) <= 0)


def _usable_staff(f: Formulation, year: int, week: int, size: int) -> Expression:
    """The staff, less any who cannot make up a team beside the instructors already in class."""
    odd = f.committed[week] % size
    if not odd and f.steps[year] % size == 0:
        return f.staff(year)
    if (year, size, odd) not in f.model.whole_teams:
        f.require(size * f.model.whole_teams[year, size, odd] + odd <= f.staff(year))
    return size * f.model.whole_teams[year, size, odd] + odd


def instructors_get_their_weeks_out_of_class(f: Formulation) -> None:
    """A year's teaching is at most its staff times the weeks that each may be in class."""
    for year in f.problem.years:
        if (most := f.problem.most_weeks_in_class(year)) is None:
            continue
        weeks, teaching = f.problem.calendar.weeks(year), []
        for slot in f.slots:
            end = slot[1] + f.offering(slot).length_weeks
            if (in_the_year := min(end, weeks.stop) - max(slot[1], weeks.start)) > 0:
                teaching.append(f.instructors(slot, in_the_year))
        allowed = most * f.staff(year) + f.borrowed(f"FY{year}")
        f.require(sum(teaching) + f.under_way.teaching_to_share(year) - allowed <= 0)


def staff_stays_within_its_limits(f: Formulation) -> None:
    """A year's staff is no less than those already hired, and keeps to its cap or fixed number."""
    problem = f.problem
    for year in problem.years:
        f.require(f.staff(year) >= problem.hired_staff.get(year, 0))
        if year in problem.max_staff:
            f.require(f.staff(year) <= problem.max_staff[year])
        if year in problem.fixed_staff:
            f.require(f.staff(year) == problem.fixed_staff[year])


def letting_go_is_limited(f: Formulation, limits: Mapping[int, int]) -> None:
    """A year's staff falls short of the year before's by no more than its limit."""
    for year, most in limits.items():
        f.require(f.rise(year) >= -most)


def hiring_is_limited(f: Formulation) -> None:
    """A year's staff exceeds the year before's by no more than `max_hires`."""
    for year, most in hiring_limits(f.problem).items():
        f.require(f.rise(year) <= most)
    for year, cap in hiring_caps(f.problem).items():
        f.require(f.staff(year) <= cap)


def left_by_new_starts(f: Formulation, after: int | None = None) -> Expression:
    """The instructor-weeks that the sections still to start leave after a year, or the last."""
    end = f.problem.calendar.weeks(after or f.problem.years[-1]).stop
    past_the_end = {s: s[1] + f.offering(s).length_weeks - end for s in f.slots if s[1] < end}
    return sum(f.instructors(slot, weeks) for slot, weeks in past_the_end.items() if weeks > 0)


def a_cut_borrows_nothing(f: Formulation) -> None:
    """A plan that leaves demand out leaves only so much work after its last year."""
    problem, last = f.problem, f.problem.last_year
    if (most := problem.cut.most_work_left) is not None:
        f.require(left_by_new_starts(f, last) + work_left(problem, problem.started, last) <= most)


def waits_between_starts_are_limited(f: Formulation) -> None:
    """Every run of a course's `max_weeks_between_starts` teaching weeks holds a start."""
    for course, most in longest_waits(f.problem).items():
        own = {slot[1]: slot for slot in f.slots if f.offering(slot).course == course}
        for run in runs_that_need_a_start(f.problem, course, most):
            # A triple is one start here. Counted as three, a third of one would do.
            slots = [own[week] for week in run if week in own]
            f.require(sum(f.singles[slot] + f.triples.get(slot, 0) for slot in slots) >= 1)
