"""The list of every schedule, with the lasting goal and the limits on lay-offs and waits."""

import math
import random
from collections import Counter
from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import pairwise, product

from model.schedule import Start
from tests.model.brute_force import BruteForce, Plan, mondays_of, on_break, random_problem

# Pairs that add up to 1 make ties, and those above it pay for idle staff.
PRICES = [(0.25, 0.25), (0.25, 0.25), (0, 0), (0.5, 0.5), (0, 1), (100 / 647, 2**0.5), (3, 0.01)]


def random_lasting_problem(seed):
    rng, problem = random.Random(-seed), random_problem(seed)
    waits = {course: rng.choice([None, None, 3, 4, 5, 6, 8]) for course in "AB"}
    hiring, letting_go = rng.choice(PRICES)
    before = mondays_of(problem.first_year - 1)
    return replace(
        problem,
        offerings=tuple(
            replace(o, back_to_back=False, max_weeks_between_starts=waits[o.course])
            for o in problem.offerings
        ),
        published=(),
        stages=rng.choice([("osi1", "osi2", "osi3", "osi4"), ("osi1", "osi3"), ("osi1",)]),
        extra_instructor_years=0,
        goal=rng.choice(["lasting", "lasting", "lasting", "horizon"]),
        hiring_price=hiring,
        letting_go_price=letting_go,
        max_let_go=rng.choice([None, None, 0, 1, 2]),
        last_starts={c: rng.choice(before[-3:]) for c in "AB" if rng.random() < 0.3},
    )


def replanned(problem, seed, kind=None):
    """Some way into a schedule that paid no heed to the waits."""
    rng, brute = random.Random(seed), (kind or LastingBruteForce)(problem)
    if not (every := list(brute.every_schedule())):
        return problem
    starts = rng.choice(every)
    year, as_of = rng.choice(brute.weeks[: 6 * len(brute.years)])
    staff = zip(brute.years, brute.peaks(starts), strict=True)
    return replace(
        problem,
        as_of=as_of,
        started=tuple(start for start in brute.dated(starts) if start.monday < as_of),
        hired_staff={y: peak + rng.choice([0, 0, 1]) for y, peak in staff if y <= year},
        pins=(),
    )


class LastingBruteForce(BruteForce):
    """Staff may be any whole number, so that nothing is assumed of teams."""

    def started(self, o):
        own = (s for s in self.problem.started if s.course == o.course)
        weeks = {self.week_of[s.monday]: s.sections for s in own}
        return Counter({w: n for w, n in weeks.items() if self.weeks[w][0] == o.fiscal_year})

    def may_start(self, offering, week):
        as_of = self.problem.as_of
        return super().may_start(offering, week) and not (as_of and self.weeks[week][1] < as_of)

    def ways(self, offering):
        started = self.started(offering)
        rest = replace(offering, sections=offering.sections - sum(started.values()))
        return (way + started for way in super().ways(rest))

    def every_schedule(self):
        return product(*(list(self.ways(offering)) for offering in self.problem.offerings))

    def dated(self, starts):
        return tuple(
            sorted(
                Start(self.weeks[week][1], o.course, n, o.length_weeks, o.team_size)
                for o, way in zip(self.problem.offerings, starts, strict=True)
                for week, n in way.items()
            )
        )

    def keeps_waits(self, starts):
        return all(self.keeps_wait(course, starts) for course in "AB")

    def keeps_wait(self, course, starts):
        problem = self.problem
        own = [(o, w) for o, w in zip(problem.offerings, starts, strict=True) if o.course == course]
        if not own or not (most := own[0][0].max_weeks_between_starts):
            return True
        begun = {week for _, way in own for week in way}
        years = {o.fiscal_year for o, _ in own if o.sections}
        waiting = {w for w, (year, _) in enumerate(self.weeks) if year in years} - begun
        if course in problem.last_starts and problem.first_year in years:
            after = problem.last_starts[course] + timedelta(days=1)
            since = [d for d in mondays_of(problem.first_year - 1) if d > after and not on_break(d)]
            waiting |= set(range(-len(since), 0))
        left = [o for o, _ in own if sum(self.started(o).values()) < o.sections]
        still_open = [w for w in range(len(self.weeks)) for o in left if self.may_start(o, w)]
        earliest = min(still_open, default=math.inf) if problem.as_of else 0
        return not any(
            last >= earliest and waiting >= set(range(last - most + 1, last)) for last in waiting
        )

    def keeps_staff(self, staff):
        problem = self.problem
        return problem.max_let_go is None or all(
            was is None or problem.hired_staff.get(year) or was - now <= problem.max_let_go
            for year, (was, now) in zip(
                self.years, pairwise((problem.prior_staff, *staff)), strict=True
            )
        )

    def plans(self):
        """Every schedule that keeps the rules, with each of its cheapest staffs."""
        problem = self.problem

        @cache
        def cheapest(*peaks):
            given = *problem.fixed_staff.values(), *problem.hired_staff.values()
            most = max(problem.prior_staff or 0, *peaks, *given)
            choices = [
                [
                    n
                    for n in range(max(peak, problem.hired_staff.get(year, 0)), most + 1)
                    if problem.fixed_staff.get(year, n) == n <= problem.max_staff.get(year, n)
                ]
                for year, peak in zip(self.years, peaks, strict=True)
            ]
            costs = {s: self.staff_cost(s) for s in product(*choices) if self.keeps_staff(s)}
            least = min(costs.values(), default=0)
            return [staff for staff, cost in costs.items() if cost <= least + 1e-9]

        for starts in filter(self.keeps_waits, self.every_schedule()):
            yield from (Plan(starts, staff) for staff in cheapest(*self.peaks(starts)))

    def staff_cost(self, staff):
        problem = self.problem
        if problem.goal == "horizon":
            return sum(staff)
        return sum(staff) + sum(
            problem.hiring_price * max(0, now - was) + problem.letting_go_price * max(0, was - now)
            for was, now in pairwise((problem.prior_staff, *staff))
            if was is not None
        )

    def work_left(self, starts):
        end = 6 * len(self.years)
        carried = self.problem.carryover
        return sum(c.instructors * max(0, c.weeks_remaining - end) for c in carried) + sum(
            math.ceil(n * o.team_size) * max(0, week + o.length_weeks - end)
            for o, way in zip(self.problem.offerings, starts, strict=True)
            for week, n in way.items()
        )

    def osi1(self, plan):
        left = self.work_left(plan.starts) if self.problem.goal == "lasting" else 0
        return self.staff_cost(plan.staff) + left / 50
