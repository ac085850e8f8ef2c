"""Every schedule of a small problem, listed and scored with none of the model's code."""

import math
import random
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import combinations_with_replacement, product

from model.calendar import CalendarRules
from model.problem import Carryover, Offering, Pin, Problem
from model.schedule import Start

FIRST_YEAR = 2028
ORDERS = [
    ("osi1", "osi2", "osi3", "osi4"),
    ("osi1", "osi2", "osi3", "osi4"),
    ("osi1", "pairs", "osi2", "osi3", "osi4"),
    ("osi1", "osi2", "stability", "osi3", "osi4"),
    ("stability", "osi1", "pairs", "osi2", "osi3", "osi4"),
    ("osi3", "osi1", "osi2", "osi4"),
    ("osi1", "osi2", "osi4", "osi3"),
    # In the last two, what extra instructor-years may buy would depend on how a tie falls.
    ("osi1", "osi3", "osi4"),
    ("osi1", "osi2", "osi3", "pairs", "stability"),
]


def mondays_of(year):
    days = (date(year - 1, 10, 1) + timedelta(days=n) for n in range(366))
    return [day for day in days if day.weekday() == 0 and day < date(year, 10, 1)]


def on_break(day):
    return day.month == 12 and day.day >= 18


def random_problem(seed):
    """Years of six teaching weeks, drawn from both sides of the December break."""
    rng = random.Random(seed)
    years = range(FIRST_YEAR, FIRST_YEAR + rng.choice([1, 2, 2, 3]))
    taught = {
        year: sorted(rng.sample([d for d in mondays_of(year)[3:22] if not on_break(d)], 6))
        for year in range(FIRST_YEAR, years[-1] + 3)
    }
    closed = tuple(d for year, days in taught.items() for d in mondays_of(year) if d not in days)
    stages = rng.choice(ORDERS)
    shapes = {c: (rng.randint(1, 7), rng.choice([2, 2, 2, 1, 3]), rng.randint(2, 4)) for c in "AB"}
    keys = sorted(rng.sample(list(product("AB", years)), min(3, 2 * len(years))))
    amounts = [rng.choice(n) for n in ([2.5, 3, 3, 4], [1, 1.5, 2, 3], [0, 0.5, 1])]
    rng.shuffle(amounts)
    offerings = tuple(
        Offering(
            course,
            year,
            shapes[course][0],
            sections,
            *shapes[course][1:],
            barred=tuple(rng.sample(taught[year], rng.choice([0, 0, 1]))),
            back_to_back="pairs" in stages,
        )
        for (course, year), sections in zip(keys, amounts, strict=False)
    )
    big = max(offerings, key=lambda offering: offering.sections)
    return Problem(
        "Testish",
        years[0],
        years[-1],
        offerings,
        CalendarRules(closed_weeks=closed, weeks_after_break=rng.choice([0, 1, 2])),
        carryover=tuple(
            Carryover(rng.randint(1, 8), rng.choice([2, 2, 2, 1])) for _ in range(rng.randint(0, 3))
        ),
        prior_staff=rng.choice([None, rng.randint(0, 12)]),
        max_staff={rng.choice(years): rng.randint(4, 12)} if rng.random() < 0.25 else {},
        fixed_staff={rng.choice(years): rng.randint(6, 14)} if rng.random() < 0.15 else {},
        pins=(Pin(big.course, taught[big.fiscal_year][-1], 1),) if rng.random() < 0.2 else (),
        published=tuple(
            Start(day, o.course, rng.choice([0.5, 1, 2, 3]), o.length_weeks, o.team_size)
            for o in offerings
            for day in rng.sample(taught[o.fiscal_year], 2)
            if "stability" in stages
        ),
        stages=stages,
        year_weights={
            stage: rng.choice([(100, 10, 1), (100, 10, 1), (1, 2, 3), (1,)])
            for stage in ("osi2", "osi3", "osi4")
        },
        extra_instructor_years=rng.choice([0, 0, 2, 3]) if stages in ORDERS[:-2] else 0,
        effort="prove",
    )


@dataclass(frozen=True)
class Plan:
    starts: tuple  # for each offering, the sections by week
    staff: tuple


class BruteForce:
    def __init__(self, problem):
        self.problem = problem
        self.years = list(range(problem.first_year, problem.last_year + 1))
        closed = set(problem.calendar_rules.closed_weeks)
        self.weeks = [
            (year, day)
            for year in range(problem.first_year, problem.last_year + 3)
            for day in mondays_of(year)
            if day not in closed and not on_break(day)
        ]
        self.week_of = {day: week for week, (_, day) in enumerate(self.weeks)}

    def may_start(self, offering, week):
        year, day = self.weeks[week]
        if year != offering.fiscal_year or day in offering.barred:
            return False
        days = [day for _, day in self.weeks[week : week + offering.length_weeks]]
        after_break = sum(other.year == days[-1].year for other in days)
        too_soon = day.year < days[-1].year and (
            after_break <= self.problem.calendar_rules.weeks_after_break
        )
        return (day.month, day.day) < (11, 17) and not too_soon

    def ways(self, offering):
        weeks = [week for week in range(len(self.weeks)) if self.may_start(offering, week)]
        pins = [
            pin
            for pin in self.problem.pins
            if (pin.course, self.weeks[self.week_of[pin.monday]][0])
            == (offering.course, offering.fiscal_year)
        ]
        for full in combinations_with_replacement(weeks, int(offering.sections)):
            for half in weeks if offering.sections % 1 else [None]:
                way = Counter(full) + Counter({} if half is None else {half: 0.5})
                if all(math.ceil(n) <= offering.max_starts_per_week for n in way.values()) and all(
                    math.ceil(way[self.week_of[pin.monday]]) >= pin.count for pin in pins
                ):
                    yield way

    def peaks(self, starts):
        load = [0] * len(self.weeks)
        for carried in self.problem.carryover:
            for week in range(carried.weeks_remaining):
                load[week] += carried.instructors
        for o, way in zip(self.problem.offerings, starts, strict=True):
            for first, n in way.items():
                for week in range(first, first + o.length_weeks):
                    load[week] += math.ceil(n * o.team_size)
        return [
            max(n for n, (year, _) in zip(load, self.weeks, strict=True) if year == wanted)
            for wanted in self.years
        ]

    def step(self, year):
        problem = self.problem
        sizes = [carried.instructors for carried in problem.carryover]
        sizes += [o.team_size for o in problem.offerings if o.sections]
        sizes += [(o.team_size + 1) // 2 for o in problem.offerings if o.sections % 1]
        return math.gcd(*sizes, problem.fixed_staff.get(year, 0))

    def plans(self):
        """Every schedule with its least staff, and with up to the extra years on top."""
        problem, extra = self.problem, self.problem.extra_instructor_years
        steps = [self.step(year) for year in self.years]
        for starts in product(*(list(self.ways(offering)) for offering in problem.offerings)):
            choices = []
            for year, peak, step in zip(self.years, self.peaks(starts), steps, strict=True):
                free = range(peak, peak + extra + 1, step)
                given = [problem.fixed_staff[year]] if year in problem.fixed_staff else free
                choices.append([n for n in given if peak <= n <= problem.max_staff.get(year, n)])
            yield from (Plan(starts, staff) for staff in product(*choices))

    def weight(self, stage, year):
        return (*self.problem.year_weights[stage], 1, 1, 1)[year - self.years[0]]

    def osi1(self, plan):
        return sum(plan.staff)

    def osi2(self, plan):
        before = (self.problem.prior_staff, *plan.staff)
        return sum(
            self.weight("osi2", year) * abs(now - was)
            for year, now, was in zip(self.years, plan.staff, before, strict=False)
            if was is not None
        )

    def triples(self, plan):
        return [sum(math.ceil(n) // 3 for n in way.values()) for way in plan.starts]

    def osi3(self, plan):
        weights = [self.weight("osi3", o.fiscal_year) for o in self.problem.offerings]
        return sum(weight * n for weight, n in zip(weights, self.triples(plan), strict=True))

    def osi4(self, plan):
        return sum(
            self.weight("osi4", o.fiscal_year)
            * n
            * min(1, sum(y == o.fiscal_year for y, _ in self.weeks[week + 1 :]) / o.length_weeks)
            for o, way in zip(self.problem.offerings, plan.starts, strict=True)
            for week, n in way.items()
        )

    def sections(self, plan):
        return {
            (o.course, week): n
            for o, way in zip(self.problem.offerings, plan.starts, strict=True)
            for week, n in way.items()
        }

    def pairs(self, plan):
        """Along a chain of starts one length apart, pairing from the front is best."""
        length = {o.course: o.length_weeks for o in self.problem.offerings}
        free = Counter({key: int(n) for key, n in self.sections(plan).items()})
        total = 0
        for course, week in sorted(free):
            joined = min(free[course, week], free[course, week + length[course]])
            free[course, week + length[course]] -= joined
            total += joined
        return total

    def stability(self, plan):
        """Sections that lose their week, then how many quarters from the end they were."""
        now, lost, near = self.sections(plan), 0, 0
        end = sum(year in self.years for year, _ in self.weeks)
        for was in self.problem.published:
            week = self.week_of[was.monday]
            kept = now.get((was.course, week), 0)
            gone = max(0, math.ceil(was.sections) - math.ceil(kept), int(was.sections) - int(kept))
            lost, near = lost + gone, near + gone * ((end - week) // 13)
        return lost + near / 1000

    def plan_of(self, schedule):
        starts = tuple(
            Counter(
                {
                    self.week_of[s.monday]: s.sections
                    for s in schedule.starts
                    if (s.course, self.weeks[self.week_of[s.monday]][0])
                    == (o.course, o.fiscal_year)
                }
            )
            for o in self.problem.offerings
        )
        return Plan(starts, tuple(schedule.staff.values()))
