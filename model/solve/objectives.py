"""What each stage of the chain aims at, and what it hands on to the stages after it."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import pyomo.core as pyo

from model.load import work_left
from model.schedule import TRIPLE, Schedule
from model.solve.formulation import Expression, Formulation, left_by_new_starts
from model.staffing import rises, schedule_cost, staff_cost, years_with_a_past

WEEKS_IN_A_QUARTER = 13


@dataclass(frozen=True)
class Goal:
    expression: Expression
    score: Callable[[Schedule], float]  # the expression's best value for a given schedule
    maximise: bool = False
    whole: bool = True  # it takes whole values only, so a bound can be rounded
    unit: float = 1  # the reported objective is the expression over this
    of_staff: bool = False  # it rests on each year's staff and the work left, and nothing else


def instructor_years(f: Formulation) -> Goal:
    """OSI1: the fewest instructor-years."""
    return Goal(f.total_staff(), lambda schedule: sum(schedule.staff.values()), of_staff=True)


def first_goal(f: Formulation) -> Goal:
    """OSI1, as the problem's goal has it."""
    return lasting_cost(f) if f.problem.goal == "lasting" else instructor_years(f)


def _hires_and_fires(f: Formulation) -> dict[int, tuple[Expression, Expression]]:
    model, years = f.model, years_with_a_past(f.problem)
    if model.component("hires") is None:
        model.hires = pyo.Var(years, bounds=(0, None))
        model.fires = pyo.Var(years, bounds=(0, None))
        for year in years:
            f.require(model.hires[year] - model.fires[year] == f.rise(year))
    return {year: (model.hires[year], model.fires[year]) for year in years}


def cost_of_staff(f: Formulation) -> Goal:
    """Instructor-years, with hiring and letting go at their prices."""
    problem = f.problem
    turnover = sum(
        problem.hiring_price * hires + problem.letting_go_price * fires
        for hires, fires in _hires_and_fires(f).values()
    )
    return Goal(
        f.total_staff() + turnover,
        lambda s: staff_cost(problem, s.staff),
        whole=False,
        of_staff=True,
    )


def instructor_weeks_left(f: Formulation) -> Goal:
    """The least work left after the last year.

    It is counted in a whole variable. The search branches on it as it does on the staff, which
    rounds the bound up whatever the prices are.
    """
    problem, model = f.problem, f.model
    under_way = work_left(problem, problem.started)
    if model.component("work_left") is None:
        model.work_left = left = pyo.Var(domain=pyo.NonNegativeIntegers)
        f.require(left_by_new_starts(f) - f.new_team * left <= 0)
        f.derived.append(
            (left, lambda s: max(left.lb, (work_left(problem, s.starts) - under_way) // f.new_team))
        )
    return Goal(under_way + f.new_team * model.work_left, lambda s: work_left(problem, s.starts))


def lasting_cost(f: Formulation) -> Goal:
    """OSI1 under the lasting goal: the staff's cost, and the work left after the last year."""
    staff, left = cost_of_staff(f), instructor_weeks_left(f)
    return Goal(
        staff.expression + left.expression / f.problem.weeks_in_a_year,
        lambda schedule: schedule_cost(f.problem, schedule),
        whole=False,
        of_staff=True,
    )


def work_left_is_held(f: Formulation, most: int) -> None:
    """No more than so many instructor-weeks are left after the last year."""
    of_new_starts = most - work_left(f.problem, f.problem.started)
    f.model.work_left.bounds = (of_new_starts // f.new_team,) * 2


def less_work_left(f: Formulation) -> Goal:
    """The most instructor-weeks that need not be left after the last year."""
    left = instructor_weeks_left(f)
    return Goal(-left.expression, lambda schedule: -left.score(schedule), maximise=True)


def turbulence(f: Formulation) -> Goal:
    """OSI2: the least hiring plus firing, near years weighing most."""
    problem = f.problem
    return Goal(
        sum(
            problem.weight("osi2", year) * (hires + fires)
            for year, (hires, fires) in _hires_and_fires(f).items()
        ),
        lambda schedule: sum(
            problem.weight("osi2", year) * abs(rise)
            for year, rise in rises(problem, schedule.staff).items()
        ),
        of_staff=True,
    )


def _triples_by_offering(f: Formulation, schedule: Schedule) -> Counter[tuple[str, int]]:
    triples: Counter[tuple[str, int]] = Counter()
    for start in schedule.starts:
        triples[start.course, f.problem.year_of(start.monday)] += start.count // TRIPLE
    return triples


def open_triples(f: Formulation) -> None:
    """From here on, three sections that start together count as a triple and not as singles."""
    f.triples_are_open = True
    by_offering = defaultdict(list)
    for slot, triples in f.triples.items():
        most_triples, left_over = divmod(f.offering(slot).max_starts_per_week, TRIPLE)
        triples.setub(most_triples)
        f.singles[slot].setub(TRIPLE - 1)
        # The week's limit: with all its triples, only `left_over` singles fit beside them.
        if squeezed := TRIPLE - 1 - left_over:
            f.require(f.singles[slot] + squeezed * triples <= left_over + squeezed * most_triples)
        by_offering[slot[0]].append(triples)
    for index, triples in by_offering.items():
        f.model.triple_total[index].setub(f.most_triples(index))
        f.require(sum(triples) == f.model.triple_total[index])


def triple_starts(f: Formulation) -> Goal:
    """OSI3: the most three-section starts, near years weighing most."""
    problem = f.problem
    open_triples(f)

    def score(schedule: Schedule) -> float:
        triples = _triples_by_offering(f, schedule)
        return sum(problem.weight("osi3", year) * count for (_, year), count in triples.items())

    return Goal(
        score(Schedule(problem.started, {}))
        + sum(
            problem.weight("osi3", problem.offerings[index].fiscal_year) * total
            for index, total in f.model.triple_total.items()
        ),
        score,
        maximise=True,
    )


def triples_are_kept(f: Formulation, schedule: Schedule) -> None:
    """Each course keeps, in each year, the triple starts that OSI3 found."""
    new = _triples_by_offering(f, schedule) - _triples_by_offering(
        f, Schedule(f.problem.started, {})
    )
    for index, offering in enumerate(f.problem.offerings):
        if won := new[offering.course, offering.fiscal_year]:
            f.model.triple_total[index].setlb(won)
            left_over = sum(f.to_start[index]) - TRIPLE * won
            for week in f.weeks_of[index]:
                f.singles[index, week].setub(min(TRIPLE - 1, left_over))


def least_downtime(f: Formulation) -> Goal:
    """OSI4: as much of each section as possible is taught in the year in which it starts."""
    problem, calendar = f.problem, f.problem.calendar

    weight_and_end = {
        week: (problem.weight("osi4", year), weeks[-1])
        for year, weeks in ((year, calendar.weeks(year)) for year in problem.years)
        for week in weeks
    }

    def worth(week: int, length: int) -> float:
        weight, last_week = weight_and_end[week]
        return weight * min(1, (last_week - week) / length)

    def score(schedule: Schedule) -> float:
        return sum(
            start.sections * worth(calendar.week(start.monday), start.length_weeks)
            for start in schedule.starts
        )

    values = {slot: worth(slot[1], f.offering(slot).length_weeks) for slot in f.slots}
    return Goal(
        score(Schedule(problem.started, {}))
        + sum(f.sections(slot, value, value / 2) for slot, value in values.items()),
        score,
        maximise=True,
        whole=False,
    )


def back_to_back_pairs(f: Formulation) -> Goal:
    """The most pairs: a full section that starts as soon as another's team is free for it."""
    problem, pairs = f.problem, f.model.pairs
    wanted = {offering.course for offering in problem.offerings if offering.back_to_back}
    sections: dict[tuple[str, date], tuple[Expression, int, int]] = {
        (start.course, start.monday): (start.full, start.length_weeks, start.team_size)
        for start in problem.started
    }
    for key, slot in f.slot_of.items():
        sections[key] = f.full(slot), f.offering(slot).length_weeks, f.offering(slot).team_size

    overruns = {start.slot: start.overrun for start in problem.started}
    in_pairs = defaultdict(list)
    for first, (_, length, team) in sections.items():
        course, monday = first
        second = course, problem.team_is_free_on(monday, length, overruns.get(first, 0))
        if course in wanted and second in sections and sections[second][2] == team:
            in_pairs[first].append(pairs[first])
            in_pairs[second].append(pairs[first])
    for key, joined in in_pairs.items():
        f.require(sum(joined) <= sections[key][0])
    return Goal(
        sum(pairs.values()),
        lambda schedule: sum(start.paired for start in schedule.starts),
        maximise=True,
    )


def published_starts_moved(f: Formulation) -> Goal:
    """The fewest published sections lose their week. Among equals, the later ones go.

    A section weighs one, and a fraction more for each quarter that it is nearer. The fractions
    add up to less than one, so the whole part of the objective is the number of sections.
    """
    problem, calendar, published = f.problem, f.problem.calendar, f.problem.published
    end = calendar.weeks(problem.last_year).stop
    nearness = [(end - calendar.week(start.monday)) // WEEKS_IN_A_QUARTER for start in published]
    unit = 1 + sum(near * start.count for near, start in zip(nearness, published, strict=True))
    weights = [unit + near for near in nearness]

    f.model.lost = lost = pyo.Var(range(len(published)), bounds=(0, None))
    for index, start in enumerate(published):
        slot = f.slot_of.get((start.course, start.monday))
        f.require(lost[index] >= start.count - f.count(slot))
        f.require(lost[index] >= start.full - f.full(slot))

    def score(schedule: Schedule) -> float:
        now = {(start.course, start.monday): start for start in schedule.starts}
        total = 0
        for weight, was in zip(weights, published, strict=True):
            kept = now.get((was.course, was.monday))
            total += weight * (
                max(0, was.count - kept.count, was.full - kept.full) if kept else was.count
            )
        return total

    return Goal(sum(weight * lost[i] for i, weight in enumerate(weights)), score, unit=unit)
