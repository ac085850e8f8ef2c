"""Everything that leadership is told about a run, as the views give it."""

from collections import defaultdict
from dataclasses import dataclass, replace

from model.changes import Change
from model.settings import Settings
from warehouse.database import Database
from warehouse.reports.compare import Comparison, compare
from warehouse.reports.headline import covers_everyone
from warehouse.reports.ledger import Ledger, ledger_of
from warehouse.reports.results import BudgetYear, RunResults, results_of
from warehouse.reports.side_by_side import prices_of
from warehouse.reports.whole_cost import saving_at
from warehouse.views.history import LanguageInput, Publication, Run, RunRecord
from warehouse.views.plans import ListedChange
from warehouse.views.savings import ComparedLanguage, ComparedYear, CounterpartYear, KindOfSaving


@dataclass(frozen=True)
class StaffYear:
    fiscal_year: int
    staff: float  # in every language that has a plan
    manual_staff: float | None = None  # only if it is for the same languages
    saved_dollars: float | None = None  # in the languages of the headline

    @property
    def manual_is_higher(self) -> bool:
        """A chart puts the higher figure above its point and the other below."""
        return self.manual_staff is not None and self.manual_staff > self.staff


@dataclass(frozen=True)
class SincePublished:
    before: Publication
    comparison: Comparison
    changes: list[tuple[str, Change | ListedChange]]  # with their language


@dataclass(frozen=True)
class PublishedSaving:
    """What it takes to set a published plan's headline saving beside others."""

    languages: frozenset[str]  # under their names in the run in view
    restated: float | None  # at that run's prices, if they make it another figure
    manual_instructor_years: float = 0


@dataclass(frozen=True)
class Briefing:
    results: RunResults
    settings: Settings
    languages: list[ComparedLanguage]  # those of the headline, the largest saving first
    years: list[StaffYear]  # from the year before the plan, if its staff is known
    publications: list[Publication]  # real and made-up plans are never set side by side
    ledger: Ledger
    since: SincePublished | None
    published_savings: dict[int, PublishedSaving]  # by run
    against_its_base: Comparison | None = None  # of a what-if that is still only a question

    @property
    def run(self) -> Run:
        return self.results.run

    @property
    def lead(self) -> KindOfSaving | None:
        return self.results.lead

    @property
    def is_estimate(self) -> bool:
        return self.run.leading_kind == "estimated"

    def saving_in(self, language: ComparedLanguage) -> float:
        """The language's part of the headline."""
        return language.dollars(self.run.headline_is_lasting)


def briefing_of(db: Database, run_id: int) -> Briefing:
    results = results_of(db, run_id)
    run, lead = results.run, results.lead
    languages = db.rows(ComparedLanguage, run_id=run_id, kind=lead.kind) if lead else []
    languages.sort(key=lambda row: (-row.dollars(run.headline_is_lasting), row.language))
    publications = db.rows(Publication, synthetic=run.synthetic)
    since = _since_published(db, results, publications)
    return Briefing(
        results=results,
        settings=Settings.model_validate_json(db.one(RunRecord, run_id=run_id).settings),
        languages=languages,
        years=_staff_years(db, results, languages),
        publications=publications,
        ledger=ledger_of(db, run.synthetic) if publications else Ledger(run.synthetic, [], [], []),
        since=since,
        published_savings=_published_savings(db, results, publications),
        against_its_base=_against_its_base(db, run, since),
    )


def _against_its_base(db: Database, run: Run, since: SincePublished | None) -> Comparison | None:
    if not run.what_if_on or run.state != "draft":
        return None
    if since and since.before.run_id == run.what_if_on:
        return since.comparison
    return compare(db, str(run.what_if_on), str(run.run_id))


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
        differs = abs(saving - (published.headline_dollars or 0)) >= 1
        languages = frozenset(row.language for row in rows)
        by_hand = sum(row.manual_instructor_years for row in rows)
        savings[published.run_id] = PublishedSaving(languages, saving if differs else None, by_hand)
    return savings


def _staff_years(
    db: Database, results: RunResults, languages: list[ComparedLanguage]
) -> list[StaffYear]:
    compared = {(row.language, row.adjusted) for row in languages}
    counterparts = db.rows(CounterpartYear, run_id=results.run.run_id)
    manual = [row for row in counterparts if (row.language, row.adjusted) in compared]
    prices = {row.language: row.instructor_year_cost for row in results.savings_by_language}
    own = {(r.language, r.fiscal_year): r.model_instructors for r in results.savings_by_year}
    by_hand = {}
    if results.lead and covers_everyone(results):
        in_all = db.rows(ComparedYear, run_id=results.run.run_id, kind=results.lead.kind)
        by_hand = {row.fiscal_year: row.manual_instructors for row in in_all}

    def beside_the_manual_plan(year: BudgetYear) -> StaffYear:
        staff = {r.language: r.instructors for r in manual if r.fiscal_year == year.fiscal_year}
        if not compared or len(staff) < len(compared):
            return StaffYear(year.fiscal_year, year.instructors)
        saved = sum((n - own[name, year.fiscal_year]) * prices[name] for name, n in staff.items())
        return StaffYear(year.fiscal_year, year.instructors, by_hand.get(year.fiscal_year), saved)

    years = [beside_the_manual_plan(year) for year in results.budget]
    if years and not results.year_totals[0].hires_unknown_for:
        years.insert(0, StaffYear(results.run.first_year - 1, results.budget[0].staff_before))
    return years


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
