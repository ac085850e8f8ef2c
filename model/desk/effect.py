"""What edits do to one language, worked out at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from model.desk.base import Base, totals
from model.desk.edits import Edit, edited_starts, with_look_ahead, with_pairs_that_hold
from model.desk.rules import Broken, broken_rules, outside_its_year
from model.load import Load
from model.metrics import yearly_figures
from model.names import counted
from model.schedule import Schedule, Start


@dataclass(frozen=True)
class Figures:
    """What a schedule comes to over the horizon."""

    staff: list[int]
    cost: float
    triple_starts: int
    work_left: int  # instructor-weeks


def figures_of(base: Base, schedule: Schedule) -> Figures:
    years = yearly_figures(base.problem, schedule)
    staff = [year.instructors for year in years]
    triples = sum(year.triple_starts for year in years)
    cost = sum(staff) * base.instructor_year_cost
    return Figures(staff, cost, triples, years[-1].carried_out_weeks)


@dataclass(frozen=True)
class Effect:
    base: Base
    edits: tuple[Edit, ...]
    schedule: Schedule
    broken: tuple[Broken, ...]

    @property
    def changes_anything(self) -> bool:
        return bool(self.broken) or self.schedule.starts != tuple(sorted(self.base.schedule.starts))

    @cached_property
    def before(self) -> Figures:
        return figures_of(self.base, self.base.schedule)

    @cached_property
    def after(self) -> Figures:
        return figures_of(self.base, self.schedule)

    @property
    def needs_more_staff(self) -> bool:
        return any(n > self.base.schedule.staff[year] for year, n in self.schedule.staff.items())

    @property
    def on_demand(self) -> list[str]:
        return list(on_demand(self.base, self.base.schedule.starts, self.schedule.starts))


def effect_of(base: Base, edits: Sequence[Edit]) -> Effect:
    problem = base.problem
    strays = [broken for edit in edits if (broken := outside_its_year(base, edit))]
    # A week outside the plan has no load to show, so such an edit is only reported.
    inside = [e for e in edits if not e.to_date or problem.year_of(e.to_date) in problem.horizon]
    return effect_with(base, edits, with_look_ahead(base, edited_starts(base, inside)), strays)


def effect_with(
    base: Base, edits: Sequence[Edit], starts: tuple[Start, ...], known: Sequence[Broken] = ()
) -> Effect:
    starts = tuple(with_pairs_that_hold(base.problem, starts))
    load = Load(base.problem, starts)
    staff = base.staff_for(load)
    broken = (*known, *broken_rules(base, starts, load, staff))
    return Effect(base, tuple(edits), Schedule(starts, staff), broken)


def on_demand(base: Base, before: Sequence[Start], after: Sequence[Start]) -> Iterator[str]:
    """A sentence for each course and year that has more or fewer sections than it had."""
    was, now = totals(base.problem, before), totals(base.problem, after)
    for course, year in sorted(was | now):
        had, has = was.get((course, year), 0), now.get((course, year), 0)
        if had == has or year not in base.problem.horizon:
            continue
        seats, students = base.seats(course, year, has), base.students.get((course, year))
        if students is None:
            gained = seats - base.seats(course, year, had)
            room = f"That is {counted(abs(gained), 'seat')} {'more' if gained > 0 else 'fewer'}."
        elif seats < students:
            short, of = counted(students - seats, "seat"), counted(students, "student")
            room = f"That leaves it {short} short for {of}."
        else:
            room = f"It has {counted(seats, 'seat')} for {counted(students, 'student')}."
        what = f"{counted(abs(has - had), 'section')} {'added' if has > had else 'cancelled'}"
        if has < min(had, base.offering(course, year).sections) and base.counts_as_left_out(
            (course, year)
        ):
            room += " It counts as left out, so a re-plan puts it back when it can."
        yield f"{course}: {what} in FY{year}, which makes {has:g}. {room}"
