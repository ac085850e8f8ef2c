"""A stored run as the views show it. `wording` has the sentences that go with its figures."""

from dataclasses import dataclass, field, fields, replace
from datetime import date

from model.calendar import CalendarRules
from model.prepare.overlay import for_language
from warehouse.database import Database
from warehouse.storage.runs import published_id
from warehouse.views.cuts import CeilingYear, CutBounds, CutLanguage, UnmetDemand
from warehouse.views.history import Note, Run, RunRecord
from warehouse.views.plans import Adjustment, ListedChange, ManualFinding, Staffing
from warehouse.views.savings import (
    CounterpartYear,
    KindOfSaving,
    LanguageSavings,
    PastTheHorizon,
    YearSavings,
    YearTotals,
)


@dataclass(frozen=True)
class Cuts:
    """What the run leaves out, and what its limits do to the staff."""

    unmet: list[UnmetDemand] = field(default_factory=list)
    languages: list[CutLanguage] = field(default_factory=list)  # most turned away first
    ceiling: list[CeilingYear] = field(default_factory=list)
    bounds: CutBounds | None = None
    last_year: int = 0
    is_dated: bool = False

    @property
    def students(self) -> int:
        return sum(row.students for row in self.unmet)

    @property
    def sections(self) -> float:
        return sum(row.sections for row in self.unmet)

    @property
    def short(self) -> list[CutLanguage]:
        """The languages that leave demand out."""
        return [row for row in self.languages if row.sections]

    def of(self, language: str) -> "Cuts":
        """One language's, with nothing of the others."""
        unmet = [row for row in self.unmet if row.language == language]
        own = [row for row in self.languages if row.language == language]
        return Cuts(unmet, own, last_year=self.last_year)


def cuts_of(db: Database, run_id: int) -> Cuts:
    cuts = Cuts(ceiling=db.rows(CeilingYear, run_id=run_id))
    if not db.select("language_cuts", run_id=run_id):
        return cuts
    run = db.one(RunRecord, run_id=run_id)
    return replace(
        cuts,
        last_year=run.last_year,
        is_dated=run.as_of is not None,
        unmet=db.rows(UnmetDemand, run_id=run_id),
        languages=db.rows(CutLanguage, run_id=run_id),
        bounds=db.one(CutBounds, run_id=run_id),
    )


@dataclass(frozen=True)
class BudgetYear:
    """One year of every language that has a plan."""

    fiscal_year: int
    opens: date | None  # unless the languages' years open on different days
    instructors: int
    payroll: float
    staff_before: int
    hired: int | None  # in the languages whose staff of the year before is known
    let_go: int | None


@dataclass(frozen=True)
class RunResults:
    run: Run
    savings_by_language: list[LanguageSavings]
    savings_by_year: list[YearSavings]
    year_totals: list[YearTotals]
    notes: list[Note]
    findings: list[ManualFinding]
    change_list: list[ListedChange]
    kinds: list[KindOfSaving]  # the leading one first
    adjustments: list[Adjustment]
    repeated_years: list[CounterpartYear]
    cuts: Cuts = field(default_factory=Cuts)
    budget: list[BudgetYear] = field(default_factory=list)
    at_the_default_cost: list[str] = field(default_factory=list)  # languages
    master_id: int | None = None  # today's master schedule

    @property
    def past_the_horizon(self) -> list[PastTheHorizon]:
        """The rows of that view, for scripts. They repeat figures of the lasting saving."""
        columns = [column.name for column in fields(PastTheHorizon)]
        lasting = (kind for kind in self.kinds if kind.kind == "lasting")
        return [PastTheHorizon(*(getattr(kind, name) for name in columns)) for kind in lasting]

    @property
    def lead(self) -> KindOfSaving | None:
        return next((kind for kind in self.kinds if kind.leads), None)


def results_of(db: Database, run_id: int) -> RunResults:
    languages, years = db.rows(LanguageSavings, run_id=run_id), db.rows(YearTotals, run_id=run_id)
    settings = db.one(RunRecord, run_id=run_id).settings_to_build_on
    rules = {row.language: for_language(settings, row.language) for row in languages}
    calendars = {CalendarRules(own.fiscal_year_start) for own in rules.values()}
    staffing = db.rows(Staffing, run_id=run_id, plan="model")
    return RunResults(
        run=db.one(Run, run_id=run_id),
        savings_by_language=languages,
        savings_by_year=db.rows(YearSavings, run_id=run_id),
        year_totals=years,
        notes=db.rows(Note, run_id=run_id),
        findings=db.rows(ManualFinding, run_id=run_id),
        change_list=db.rows(ListedChange, run_id=run_id),
        kinds=db.rows(KindOfSaving, run_id=run_id),
        adjustments=db.rows(Adjustment, run_id=run_id),
        repeated_years=db.rows(CounterpartYear, run_id=run_id, is_repeated=True),
        cuts=cuts_of(db, run_id),
        budget=[_budget_year(year, staffing, calendars) for year in years],
        at_the_default_cost=sorted(
            name for name in rules if "instructor_year_cost" not in rules[name].model_fields_set
        ),
        master_id=published_id(db),
    )


def _budget_year(
    year: YearTotals, staffing: list[Staffing], calendars: set[CalendarRules]
) -> BudgetYear:
    rows = [row for row in staffing if row.fiscal_year == year.fiscal_year]
    openings = {calendar.first_day(year.fiscal_year) for calendar in calendars}
    return BudgetYear(
        fiscal_year=year.fiscal_year,
        opens=openings.pop() if len(openings) == 1 else None,
        instructors=year.model_instructors,
        payroll=sum(row.cost for row in rows),
        staff_before=sum(row.instructors - (row.hires or 0) + (row.fires or 0) for row in rows),
        hired=year.hires,
        let_go=year.fires,
    )
