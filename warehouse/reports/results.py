"""A stored run as the views show it. `wording` has the sentences that go with its figures."""

from dataclasses import dataclass, field, fields, replace

from warehouse.database import Database
from warehouse.views.cuts import CeilingYear, CutBounds, CutLanguage, UnmetDemand
from warehouse.views.history import Note, Run, RunRecord
from warehouse.views.plans import Adjustment, ListedChange, ManualFinding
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
    return RunResults(
        run=db.one(Run, run_id=run_id),
        savings_by_language=db.rows(LanguageSavings, run_id=run_id),
        savings_by_year=db.rows(YearSavings, run_id=run_id),
        year_totals=db.rows(YearTotals, run_id=run_id),
        notes=db.rows(Note, run_id=run_id),
        findings=db.rows(ManualFinding, run_id=run_id),
        change_list=db.rows(ListedChange, run_id=run_id),
        kinds=db.rows(KindOfSaving, run_id=run_id),
        adjustments=db.rows(Adjustment, run_id=run_id),
        repeated_years=db.rows(CounterpartYear, run_id=run_id, is_repeated=True),
        cuts=cuts_of(db, run_id),
    )
