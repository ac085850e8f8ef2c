"""How the whole cost differs between two runs: what the plan does, apart from what prices do."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from model.names import counted
from warehouse.reports.figures import dollars, signed
from warehouse.reports.side_by_side import ComparedRun
from warehouse.reports.whole_cost import (
    Cost,
    Prices,
    uncounted_turnover,
    whole_cost,
    with_shared_turnover,
)
from warehouse.views.plans import Staffing

_PRICES: dict[str, Callable[[Prices], float]] = {
    "an instructor-year": lambda prices: prices.instructor_year,
    "hiring one person": lambda prices: prices.hiring,
    "letting one go": lambda prices: prices.letting_go,
}


@dataclass(frozen=True)
class CostChange:
    """`before` and `after` both stand at the prices of run `priced_by`, the second of the two."""

    before: Cost
    after: Cost
    of_prices: Cost  # what the change of prices alone does to the first plan
    changed_prices: list[str]  # each in words
    priced_by: int
    last_year: int
    uncounted: str  # a sentence, if some hiring and letting go is not known

    @property
    def of_plan(self) -> Cost:
        return self.after - self.before

    @property
    def at_which_prices(self) -> str:
        """A sentence, where the two runs' prices differ."""
        if not self.changed_prices:
            return ""
        return f"Both plans are costed at the prices of run {self.priced_by}."

    @property
    def price_sentences(self) -> str:
        """What the change of prices does by itself. Empty if the prices are the same."""
        if not self.changed_prices:
            return ""
        changed = f"The prices changed: {'; '.join(self.changed_prices)}."
        if self.of_prices == Cost(0, 0, 0):
            return f"{changed} That alone does not change the cost."
        alone = signed(self.of_prices.whole, dollars)
        together = signed(self.of_plan.whole + self.of_prices.whole, dollars)
        return (
            f"{changed} That alone changes the cost by {alone}: {in_parts(self.of_prices)}. "
            f"Plan and prices together change it by {together}."
        )


def in_parts(change: Cost) -> str:
    return (
        f"payroll {signed(change.payroll, dollars)}, "
        f"work left {signed(change.work_left, dollars)}, "
        f"and hiring and letting go {signed(change.turnover, dollars)}"
    )


def one_set_of_prices(old: ComparedRun, new: ComparedRun) -> dict[str, Prices]:
    """The second run's prices, and the first's for a language that only the first has."""
    return old.prices | new.prices


def cost_change(
    old: ComparedRun, was: list[Staffing], new: ComparedRun, now: list[Staffing]
) -> CostChange:
    """`was` and `now` are the two plans, in the languages and years that are compared."""
    was, now = with_shared_turnover([was, now])
    prices = one_set_of_prices(old, new)
    before = whole_cost(was, old.weeks_in_a_year, prices)
    in_both = sorted({row.language for row in was} & {row.language for row in now})
    return CostChange(
        before=before,
        after=whole_cost(now, new.weeks_in_a_year, prices),
        of_prices=before - whole_cost(was, old.weeks_in_a_year, old.prices),
        changed_prices=list(_changed_prices(old, new, in_both)),
        priced_by=new.run.run_id,
        last_year=max(row.fiscal_year for row in (*was, *now)),
        uncounted=uncounted_turnover([*was, *now]),
    )


def _changed_prices(old: ComparedRun, new: ComparedRun, languages: list[str]) -> Iterator[str]:
    for what, price in _PRICES.items():
        steps = {name: (price(old.prices[name]), price(new.prices[name])) for name in languages}
        changed = {name: (was, now) for name, (was, now) in steps.items() if was != now}
        if not changed:
            continue
        words = what
        if len(set(changed.values())) == 1:
            was, now = next(iter(changed.values()))
            words += f" from {dollars(was)} to {dollars(now)}"
        if len(set(steps.values())) > 1:
            few = len(changed) <= 3
            words += f" in {', '.join(changed) if few else counted(len(changed), 'language')}"
        yield words
