"""Everything that leadership is told about a run, as the views give it."""

from collections import defaultdict
from dataclasses import dataclass, replace

from model.changes import Change
from model.settings import Settings
from warehouse.database import Database
from warehouse.reports.compare import Comparison, compare
from warehouse.reports.ledger import Ledger, ledger_of
from warehouse.reports.results import RunResults, results_of
from warehouse.reports.side_by_side import prices_of
from warehouse.reports.whole_cost import saving_at
from warehouse.views.history import LanguageInput, Publication, Run, RunRecord
from warehouse.views.plans import ListedChange
from warehouse.views.savings import ComparedLanguage, ComparedYear, KindOfSaving


@dataclass(frozen=True)
class PlanYear:
    staff: float | None
    hires: float | None = None
    fires: float | None = None


@dataclass(frozen=True)
class StaffYear:
    fiscal_year: int
    model: PlanYear
    manual: PlanYear
    is_planned: bool = True  # the year after the last is only a projection

    @property
    def manual_is_higher(self) -> bool:
        """A chart puts the higher figure above its point and the other below."""
        return self.manual.staff is not None and self.manual.staff > (self.model.staff or 0)


@dataclass(frozen=True)
class SincePublished:
    before: Publication
    comparison: Comparison
    changes: list[tuple[str, Change | ListedChange]]  # with their language


@dataclass(frozen=True)
class PublishedSaving:
    """What it takes to set a published plan's leading saving beside others."""

    languages: frozenset[str]  # under their names in the run in view
    restated: float | None  # at that run's prices, if they make it another figure


@dataclass(frozen=True)
class Briefing:
    """`languages` and `years` cover the languages of the leading saving, if there is one."""

    results: RunResults
    settings: Settings
    languages: list[ComparedLanguage]  # the largest saving first
    years: list[StaffYear]
    publications: list[Publication]  # real and made-up plans are never set side by side
    ledger: Ledger
    since: SincePublished | None
    published_savings: dict[int, PublishedSaving]  # by run

    @property
    def run(self) -> Run:
        return self.results.run

    @property
    def lead(self) -> KindOfSaving | None:
        return self.results.lead

    @property
    def is_estimate(self) -> bool:
        return self.run.leading_kind == "estimated"


def briefing_of(db: Database, run_id: int) -> Briefing:
    results = results_of(db, run_id)
    run, lead = results.run, results.lead
    languages = db.rows(ComparedLanguage, run_id=run_id, kind=lead.kind) if lead else []
    publications = db.rows(Publication, synthetic=run.synthetic)
    return Briefing(
        results=results,
        settings=Settings.model_validate_json(db.one(RunRecord, run_id=run_id).settings),
        languages=sorted(languages, key=lambda row: (-row.leading_dollars, row.language)),
        years=_compared_years(db, lead) if lead else _own_years(results),
        publications=publications,
        ledger=ledger_of(db, run.synthetic) if publications else Ledger(run.synthetic, [], [], []),
        since=_since_published(db, results, publications),
        published_savings=_published_savings(db, results, publications),
    )


def _published_savings(
    db: Database, results: RunResults, publications: list[Publication]
) -> dict[int, PublishedSaving]:
    if not publications:
        return {}
    prices = {row.language: prices_of(row) for row in results.savings_by_language}
    inputs = db.rows(LanguageInput, run_id=results.run.run_id)
    renamed = {old: row.language for row in inputs for old in row.former_names if old not in prices}
    by_run = defaultdict(list)
    for row in db.rows(ComparedLanguage, leads=True):
        by_run[row.run_id].append(replace(row, language=renamed.get(row.language, row.language)))
    savings = {}
    for published in publications:
        rows = by_run[published.run_id]
        saving = saving_at(rows, prices)
        differs = abs(saving - (published.leading_dollars or 0)) >= 1
        languages = frozenset(row.language for row in rows)
        savings[published.run_id] = PublishedSaving(languages, saving if differs else None)
    return savings


def _compared_years(db: Database, lead: KindOfSaving) -> list[StaffYear]:
    years = [
        StaffYear(
            row.fiscal_year,
            PlanYear(row.model_instructors, row.model_hires, row.model_fires),
            PlanYear(row.manual_instructors, row.manual_hires, row.manual_fires),
        )
        for row in db.rows(ComparedYear, run_id=lead.run_id, kind=lead.kind)
    ]
    return _and_after(years, lead.model_following_year_staff, lead.manual_following_year_staff)


def _own_years(results: RunResults) -> list[StaffYear]:
    years = [
        StaffYear(y.fiscal_year, PlanYear(y.model_instructors, y.hires, y.fires), PlanYear(None))
        for y in results.year_totals
    ]
    return _and_after(years, results.run.following_year_staff, None)


def _and_after(years: list[StaffYear], model: int | None, manual: int | None) -> list[StaffYear]:
    if not years or (model is None and manual is None):
        return years
    return [*years, StaffYear(years[-1].fiscal_year + 1, PlanYear(model), PlanYear(manual), False)]


def _since_published(
    db: Database, results: RunResults, publications: list[Publication]
) -> SincePublished | None:
    """A draft is set against the master schedule, and a published run against the one before it."""
    run = results.run
    own = [position for position, row in enumerate(publications) if row.run_id == run.run_id]
    earlier = [row for row in publications[: own[-1] if own else None] if row.run_id != run.run_id]
    if not earlier or not run.planned_languages:
        return None
    before = earlier[-1]
    comparison = compare(db, str(before.run_id), str(run.run_id))
    if run.revises(before.run_id):  # its own list also follows renamed courses
        return SincePublished(before, comparison, [(c.language, c) for c in results.change_list])
    return SincePublished(before, comparison, [*comparison.changes])
