"""The list of every schedule, with time out of class, absences and the limit on hiring."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from model.time_out import Absence
from tests.model.brute_force import BruteForce
from tests.model.brute_force_lasting import LastingBruteForce, random_lasting_problem, replanned

RULES = ["weeks_out_of_class", "weeks_between_sections", "away", "max_hires"]


def random_problem_with(rules, seed):
    """A third of them are some way into a schedule."""
    rng, problem = random.Random(f"{rules}{seed}"), random_lasting_problem(seed)
    mondays = [day for year, day in BruteForce(problem).weeks if year <= problem.last_year]
    spans = (sorted(rng.choices(mondays, k=2)) for _ in range(rng.randint(1, 2)))
    drawn = {
        "weeks_out_of_class": rng.choice([0.5, 1, 1.7, 2, 3]),
        "weeks_between_sections": rng.randint(1, 3),
        "away": tuple(Absence(*span, rng.randint(1, 3), str(n)) for n, span in enumerate(spans)),
        "max_hires": rng.choice([0, 1, 2, 3]),
    }
    problem = replace(
        problem,
        offerings=tuple(replace(o, max_weeks_between_starts=None) for o in problem.offerings),
        **{rule: drawn[rule] for rule in rules},
    )
    if seed % 3:
        return problem
    return replanned(replace(problem, fixed_staff={}), seed, TimeOutBruteForce)


class TimeOutBruteForce(LastingBruteForce):
    def peaks(self, starts):
        """What each year needs, for its busiest week and for its weeks out of class."""
        problem = self.problem
        sections = [(0, c.weeks_remaining, c.instructors) for c in problem.carryover]
        for o, way in zip(problem.offerings, starts, strict=True):
            sections += [
                (w, w + o.length_weeks, math.ceil(n * o.team_size)) for w, n in way.items()
            ]
        needs = []
        for year in self.years:
            weeks = [(week, day) for week, (own, day) in enumerate(self.weeks) if own == year]
            busiest = max(
                sum(n for first, end, n in sections if first <= week < end + self.between)
                + sum(a.instructors for a in problem.away if a.first <= day <= a.last)
                for week, day in weeks
            )
            taught = sum(n for first, end, n in sections for w, _ in weeks if first <= w < end)
            each = len(weeks) - Fraction(str(problem.weeks_out_of_class))
            needs.append(max(busiest, math.ceil(taught / each)))
        return needs

    @property
    def between(self):
        return self.problem.weeks_between_sections

    def keeps_hiring(self, staff):
        problem = self.problem
        changes = zip(self.years, pairwise((problem.prior_staff, *staff)), strict=True)
        return problem.max_hires is None or all(
            was is None or now - was <= problem.max_hires or now <= problem.hired_staff.get(year, 0)
            for year, (was, now) in changes
        )

    def keeps_staff(self, staff):
        """Nobody can be hired into a year that is over."""
        as_of, hired = self.problem.as_of, self.problem.hired_staff
        to_come = {year for year, day in self.weeks if not as_of or day >= as_of}
        is_as_it_was = all(
            year in to_come or n == hired[year] for year, n in zip(self.years, staff, strict=True)
        )
        return is_as_it_was and super().keeps_staff(staff) and self.keeps_hiring(staff)

    def osi1(self, plan):
        left = self.work_left(plan.starts) if self.problem.goal == "lasting" else 0
        return self.staff_cost(plan.staff) + left / (50 - self.problem.weeks_out_of_class)
