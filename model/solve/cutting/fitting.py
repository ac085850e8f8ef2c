"""The aims of a cut, in order: the least left out, the lowest cost, and the least upheaval."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from model.ceiling import Lowest
from model.problem import Problem
from model.schedule import Schedule
from model.solve import objectives
from model.solve.cutting.joint import Aim
from model.solve.cutting.part import Measure, Option, Part, total_staff
from model.solve.cutting.shortfall import Shortfall
from model.solve.cutting.together import Found, best_together, fits_one_model, value_of
from model.solve.formulation import Expression
from model.solve.lasting import tolerance_weeks
from model.solve.search.budget import budget_for
from model.solve.solver import TOLERANCE
from model.unmet import Standing

MOST_SECTIONS_WITH_WHOLE_STARTS = 30
LOSS_GAP = 0.009
COST_GAP = 0.002
TIE_GAP = 0.02  # of what only chooses among plans that leave out the same


def nothing(_: Shortfall) -> Expression:
    return 0


def loss(f: Shortfall) -> Expression:
    return f.loss


def cost(f: Shortfall) -> Expression:
    return objectives.first_goal(f).expression


def turbulence(f: Shortfall) -> Expression:
    return objectives.turbulence(f).expression if _steadies_its_staff(f.problem) else 0


def moved(f: Shortfall) -> Expression:
    goal = objectives.published_starts_moved(f)
    return goal.expression / goal.unit


def _steadies_its_staff(problem: Problem) -> bool:
    """The lasting goal has paid for hiring and letting go already."""
    return problem.goal == "horizon" and "osi2" in problem.stages


@dataclass(frozen=True)
class Fit:
    options: Sequence[Option]
    schedules: Sequence[Schedule | None]
    loss_bound: float | None
    cost_bound: float | None


class Fitting:
    """Some languages under a ceiling. With no ceiling, it is one language under its own limits."""

    def __init__(
        self, problems: Sequence[Problem], ceiling: Mapping[int, int], may_leave_out: bool
    ) -> None:
        sections = sum(sum(p.to_start(offering)) for p in problems for offering in p.offerings)
        is_small = sections <= MOST_SECTIONS_WITH_WHOLE_STARTS
        self.parts = [Part(problem, ceiling, may_leave_out, is_small) for problem in problems]
        self.asked, self.may_leave_out = ceiling, may_leave_out
        # Where every language hires in teams, a post that makes up no team is of no use.
        steps = {y: math.gcd(*(part.f.steps[y] for part in self.parts)) for y in ceiling}
        self.ceiling = {year: most - most % steps[year] for year, most in ceiling.items()}

    def least_rise(self) -> Found:
        """How far every year's ceiling must rise alike. A value of 0 or less means that it fits."""
        lowest = 0 if self.may_leave_out else -min(self.asked.values(), default=0)
        aim, leanest = Aim(nothing, self.asked, "even", (lowest, None), step=1), self._leanest()
        if leanest and value_of(self.parts, aim, leanest) == 0:
            return Found(tuple(leanest), 0, 0)
        found = best_together(self.parts, aim, leanest)
        if found.bound <= 0 < found.value and self.ceiling != self.asked:
            in_teams = best_together(self.parts, replace(aim, ceiling=self.ceiling), found.options)
            if in_teams.bound > 0:
                return replace(found, bound=1)
        return found

    def _leanest(self) -> list[Option] | None:
        if not self.may_leave_out or any(part.f.contradicted for part in self.parts):
            return None
        budget = budget_for(self.parts[0].problem, exact=True)
        options = [option for part in self.parts if (option := part.leanest(nothing, budget))]
        return options if len(options) == len(self.parts) else None

    def lowest(self, rise: Found) -> Lowest:
        """No year of it rises more than the least that works, and together they rise least."""
        assert rise.options
        most = round(rise.value)
        if most <= 0:
            return Lowest({year: n + most for year, n in self.asked.items()}, rise.is_proven)
        aim = Aim(nothing, self.asked, "by year", (0, most), step=1)
        found = best_together(self.parts, aim, rise.options)
        staff = total_staff(found.options or rise.options, self.asked)
        lowest = {year: max(n, staff[year]) for year, n in self.asked.items()}
        return Lowest(lowest, rise.is_proven and found.is_proven)

    def best(self, start: Sequence[Option], standing: Sequence[Standing | None]) -> Fit:
        """`start` is within the ceiling. What stands is kept, unless another is better."""
        last = self._options_that_stand(standing)
        if not self.may_leave_out:
            return self._cheapest(start, last, ())
        aim = Aim(loss, self.ceiling, step=self._loss_step(), gap=LOSS_GAP)
        least = best_together(self.parts, aim, last, start)
        options = least.options or tuple(start)
        if not fits_one_model(self.parts):
            options = tuple(self._filled(options))
        if last != options:
            last = None
        if fits_one_model(self.parts):
            fit = self._cheapest(options, last, ((loss, least.value),))
            return replace(fit, loss_bound=least.bound)
        each = zip(self.parts, options, strict=True)
        problems = [replace(p.problem, cut=replace(p.problem.cut, unmet=o.unmet)) for p, o in each]
        settled = Fitting(problems, self.asked, may_leave_out=False)
        for part, same, option in zip(self.parts, settled.parts, options, strict=True):
            same.schedules[option] = part.schedules[option]
        fit = settled._cheapest(options, last, ())
        # The cost's bound holds for this choice of sections alone.
        return replace(fit, loss_bound=least.bound, cost_bound=None)

    def _loss_step(self) -> int:
        weights = [weight for part in self.parts for weight in part.f.weights.values()]
        settled = [part.f.settled_loss for part in self.parts]
        if any(weight % 1 for weight in (*weights, *settled)):
            return 0
        return math.gcd(*map(round, (*weights, *settled)))

    def _filled(self, options: Sequence[Option]) -> Iterator[Option]:
        """Each language teaches all that its share and any unused posts allow."""
        used = total_staff(options, self.ceiling)
        unused = {year: most - used[year] for year, most in self.ceiling.items()}
        for part, option in zip(self.parts, options, strict=True):
            room = {y: n + unused[y] for y, n in zip(self.ceiling, option.share, strict=True)}
            if option.unmet != part.problem.cut.unmet:
                aim = Aim(loss, room, step=self._loss_step())
                [option] = best_together([part], aim, [option]).options or [option]
            unused = {y: room[y] - n for y, n in zip(self.ceiling, option.share, strict=True)}
            yield option

    def _options_that_stand(self, standing: Sequence[Standing | None]) -> tuple[Option, ...] | None:
        options = []
        for part, last in zip(self.parts, standing, strict=True):
            if last is None or not last.staff.keys() >= self.ceiling.keys():
                return None
            left_out = last.cut.sections
            unmet = (
                waiting.without(min(left_out[waiting.key], waiting.sections))
                for waiting in part.f.waiting.values()
                if waiting.key in left_out
            )
            share = tuple(last.staff[year] for year in self.ceiling)
            options.append(Option(share, tuple(sorted((*part.problem.cut.unmet, *unmet)))))
        return tuple(options)

    def _cheapest(
        self,
        start: Sequence[Option],
        last: Sequence[Option] | None,
        holds: tuple[tuple[Measure, float], ...],
    ) -> Fit:
        problems = [part.problem for part in self.parts]
        lasting = [problem for problem in problems if problem.goal == "lasting"]
        gap = TIE_GAP if any(problem.cut.unmet for problem in problems) else COST_GAP
        aim = Aim(cost, self.ceiling, holds=holds, step=0 if lasting else 1, gap=gap)
        cheapest = best_together(self.parts, aim, last, start)
        options = cheapest.options or start
        # A published plan has had its tolerance, as it has where there is no ceiling.
        published = (problem for problem in lasting if problem.published)
        allowed = cheapest.value + sum(tolerance_weeks(p) / p.weeks_in_a_year for p in published)
        starts_come_first = any(p.published and p.stages[0] == "stability" for p in problems)
        as_it_stands = value_of(self.parts, aim, last) if last else math.inf
        if (
            last
            and as_it_stands < math.inf
            and (starts_come_first or as_it_stands <= allowed + TOLERANCE)
        ):
            return self._fit(last, cheapest.bound)
        ties: list[Measure] = [moved] if any(problem.published for problem in problems) else []
        if not starts_come_first:
            holds = (*holds, (cost, allowed))
            if any(map(_steadies_its_staff, problems)):
                ties.insert(0, turbulence)
        for measure in ties:
            if any(won == math.inf for _, won in holds):
                break  # the search ran out of time
            aim = Aim(measure, self.ceiling, holds=holds, gap=TIE_GAP)
            found = best_together(self.parts, aim, options)
            options, holds = found.options or options, (*holds, (measure, found.value))
        return self._fit(options, cheapest.bound)

    def _fit(self, options: Sequence[Option], cost_bound: float) -> Fit:
        schedules = [part.schedules.get(o) for part, o in zip(self.parts, options, strict=True)]
        return Fit(options, schedules, None, cost_bound if math.isfinite(cost_bound) else None)
