"""A plan's whole cost: payroll, work left, hiring and letting go, at whichever prices are given."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from warehouse.views.plans import Staffing
from warehouse.views.savings import ComparedLanguage


@dataclass(frozen=True)
class Prices:
    """One language's prices, in dollars."""

    instructor_year: float
    hiring: float
    letting_go: float


@dataclass(frozen=True)
class Cost:
    """A whole cost in dollars, or the difference between two."""

    payroll: float
    work_left: float
    turnover: float  # hiring and letting go

    @property
    def whole(self) -> float:
        return self.payroll + self.work_left + self.turnover

    def __sub__(self, other: "Cost") -> "Cost":
        # To the cent, so that the same cost added up in another order is no difference.
        return Cost(
            round(self.payroll - other.payroll, 2),
            round(self.work_left - other.work_left, 2),
            round(self.turnover - other.turnover, 2),
        )

    def lines(self, last_year: int) -> dict[str, float]:
        """The parts and their sum, under the names that tables give them."""
        return {
            "Payroll": self.payroll,
            f"Work left after FY{last_year}": self.work_left,
            "Hiring and letting go": self.turnover,
            "Whole cost": self.whole,
        }


def whole_cost(
    years: Sequence[Staffing], weeks_in_a_year: Mapping[str, float], prices: Mapping[str, Prices]
) -> Cost:
    """What these years of a plan cost, with the work that is left after the last of them."""
    last_year = max((row.fiscal_year for row in years), default=None)
    payroll = work_left = turnover = 0.0
    for row in years:
        price = prices[row.language]
        payroll += row.charged_instructors * price.instructor_year
        turnover += (row.hires or 0) * price.hiring + (row.fires or 0) * price.letting_go
        if row.fiscal_year == last_year:
            years_left = row.carried_out_weeks / weeks_in_a_year[row.language]
            work_left += years_left * price.instructor_year
    return Cost(payroll, work_left, turnover)


def with_shared_turnover(plans: Sequence[Sequence[Staffing]]) -> list[list[Staffing]]:
    """The plans, less a year's hiring and letting go wherever one of them does not know it."""
    unknown = {(r.language, r.fiscal_year) for plan in plans for r in plan if r.hires is None}

    def shared(row: Staffing) -> Staffing:
        if (row.language, row.fiscal_year) in unknown:
            return replace(row, hires=None, fires=None, turbulence=None)
        return row

    return [[shared(row) for row in plan] for plan in plans]


def uncounted_turnover(years: Iterable[Staffing]) -> str:
    """A sentence on the hiring and letting go that a whole cost lacks. Empty if it lacks none."""
    unknown = [row for row in years if row.hires is None]
    if not unknown:
        return ""
    names = ", ".join(sorted({row.language for row in unknown}))
    return (
        f"FY{unknown[0].fiscal_year}'s hiring and letting go is not counted where the staff of "
        f"the year before is not given: {names}."
    )


def saving_at(languages: Iterable[ComparedLanguage], prices: Mapping[str, Prices]) -> float:
    """A headline saving at other prices. A language that they do not cover keeps its own."""

    def repriced(row: ComparedLanguage, lasting: bool) -> float:
        if row.language not in prices:
            return row.dollars(lasting)
        return row.instructor_years(lasting) * prices[row.language].instructor_year

    rows = list(languages)
    return min(sum(repriced(row, lasting) for row in rows) for lasting in (False, True))
