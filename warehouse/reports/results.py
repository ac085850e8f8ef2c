"""A stored run as the views show it. `wording` has the sentences that go with its figures."""

from dataclasses import dataclass, fields

from warehouse.database import Database
from warehouse.views.history import Note, Run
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

    @property
    def past_the_horizon(self) -> list[PastTheHorizon]:
        """The rows of that view, for scripts. They repeat figures of the lasting saving."""
        columns = [field.name for field in fields(PastTheHorizon)]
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
    )
