"""A stored run as the views show it. `wording` has the sentences that go with its figures."""

from dataclasses import dataclass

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
    past_the_horizon: list[PastTheHorizon]
    kinds: list[KindOfSaving]  # the most cautious first
    adjustments: list[Adjustment]
    repeated_years: list[CounterpartYear]


def results_of(db: Database, run_id: int) -> RunResults:
    return RunResults(
        db.one(Run, run_id=run_id),
        db.rows(LanguageSavings, run_id=run_id),
        db.rows(YearSavings, run_id=run_id),
        db.rows(YearTotals, run_id=run_id),
        db.rows(Note, run_id=run_id),
        db.rows(ManualFinding, run_id=run_id),
        db.rows(ListedChange, run_id=run_id),
        db.rows(PastTheHorizon, run_id=run_id),
        db.rows(KindOfSaving, run_id=run_id),
        db.rows(Adjustment, run_id=run_id),
        db.rows(CounterpartYear, run_id=run_id, is_repeated=True),
    )
