"""Planned against paid: the ledger's rows, and what they come to."""

from dataclasses import dataclass

from model.names import counted
from warehouse.database import Database
from warehouse.reports.savings_wording import amount
from warehouse.views.cuts import CutLanguage
from warehouse.views.ledger import LedgerLine, LedgerYear, Promise

STATES: dict[str, str] = {
    "paid": "over and paid",
    "unconfirmed": "over, payroll not given",
    "forecast": "forecast",
}


@dataclass(frozen=True)
class Tally:
    instructor_years: float
    dollars: float
    first_year: int
    last_year: int
    is_estimate: bool

    @property
    def years(self) -> str:
        return " to ".join(dict.fromkeys(f"FY{y}" for y in (self.first_year, self.last_year)))

    def __str__(self) -> str:
        said = f"{amount(self.instructor_years, self.dollars)}, in {self.years}"
        return f"{said} (an estimate)" if self.is_estimate else said


@dataclass(frozen=True)
class Ledger:
    synthetic: bool
    years: list[LedgerYear]
    lines: list[LedgerLine]
    promises: list[Promise]
    weeks_put_off: int = 0  # by the master schedule's ceiling, in languages that teach everything

    def tally(self, state: str) -> Tally | None:
        """The saving in the years that are `paid`, or in those still `forecast`."""
        years = [year for year in self.years if year.state == state and year.compared_languages]
        if not years:
            return None
        return Tally(
            sum(year.saved_so_far or year.forecast_saving or 0 for year in years),
            sum(year.saved_so_far_dollars or year.forecast_dollars or 0 for year in years),
            years[0].fiscal_year,
            years[-1].fiscal_year,
            any(year.is_estimate for year in years),
        )

    def is_cut(self, line: LedgerLine) -> bool:
        key = line.run_id, line.language, line.fiscal_year
        own = (p for p in self.promises if (p.run_id, p.language, p.fiscal_year) == key)
        return any(p.is_cut or (p.leaves_demand_out and line.state == "forecast") for p in own)

    def promised(self, line: LedgerLine) -> str:
        """Each figure that was published for the year, with the run that first gave it."""
        steps: list[Promise] = []
        for promise in self.promises:
            is_its = (promise.language, promise.fiscal_year) == (line.language, line.fiscal_year)
            if is_its and (
                not steps or steps[-1].promised_instructors != promise.promised_instructors
            ):
                steps.append(promise)
        return ", ".join(f"{step.promised_instructors} (run {step.run_id})" for step in steps)


def ledger_of(db: Database, synthetic: bool) -> Ledger:
    promises = db.rows(Promise, synthetic=synthetic)
    latest = max(promises, key=lambda promise: promise.publication_id, default=None)
    cuts = db.rows(CutLanguage, run_id=latest.run_id) if latest else []
    return Ledger(
        synthetic,
        db.rows(LedgerYear, synthetic=synthetic),
        db.rows(LedgerLine, synthetic=synthetic),
        promises,
        sum(row.more_work_left or 0 for row in cuts if not row.sections),
    )


def ledger_sentences(ledger: Ledger) -> list[str]:
    return [
        f"Saved so far: {ledger.tally('paid') or 'no finished year has its payroll yet'}.",
        f"Still forecast: {ledger.tally('forecast') or 'nothing that can be compared'}.",
    ]


def ledger_gaps(ledger: Ledger) -> list[str]:
    """What counts in neither figure: unfilled posts, and years that lack a fact."""
    gaps = [
        f"FY{year.fiscal_year} had {counted(year.unfilled_posts, 'unfilled post')}: the payroll "
        "was below what its sections needed. That is not counted as saved."
        for year in ledger.years
        if year.unfilled_posts
    ]
    gaps += [
        f"FY{year.fiscal_year} is over, but counts in neither figure for "
        f"{counted(year.languages, 'language')}. Give its payroll in the staff table, re-plan and "
        "publish."
        for year in ledger.years
        if year.state == "unconfirmed"
    ]
    if ledger.weeks_put_off > 0 and ledger.tally("forecast"):
        gaps.append(
            f"The forecast is higher for {counted(ledger.weeks_put_off, 'instructor-week')} of "
            "teaching that the ceiling puts off. Later years must pay for them."
        )
    bare = [line for line in ledger.lines if line.manual_instructors is None]
    if cut := sorted({line.language for line in bare if ledger.is_cut(line)}):
        gaps.append(f"Not counted in years that demand left out makes cheaper: {', '.join(cut)}.")
    if unknown := sorted({line.language for line in bare if not ledger.is_cut(line)}):
        gaps.append(f"Not counted in years with no manual figure: {', '.join(unknown)}.")
    return gaps
