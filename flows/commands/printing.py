"""What the commands print about stored results."""

from collections.abc import Iterator

from flows.commands import outcome
from flows.commands.terminal import say, table
from warehouse.reports import cuts, tables
from warehouse.reports import wording as said
from warehouse.reports.compare import Comparison
from warehouse.reports.figures import by_year, dollars
from warehouse.reports.ledger import Ledger, ledger_gaps, ledger_sentences
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import SYNTHETIC_WARNING, describe_run
from warehouse.reports.savings_wording import manual_figure, marked
from warehouse.views.history import Publication, Run
from warehouse.views.plans import CurvePoint, ManualFinding
from warehouse.views.savings import LanguageSavings

_STATUS = {"no_plan": "NO PLAN", "out_of_time": "OUT OF TIME", "failed": "FAILED"}
# A terminal is narrower than a page.
_SHORT_HEADERS = {
    "Extra allowed>": "Extra>",
    "Hired or let go>": "Hires + fires>",
    "Instructor-years>": "Instr. years>",
    "Instructor-years saved>": "Years saved>",
    "Saving>": "Saving",
    "Languages planned>": "Planned>",
    "Languages compared>": "In>",
}
_PLANS: tables.Columns[LanguageSavings] = {
    "Language": lambda row: row.language,
    "Staff by year>": lambda row: by_year(row.staff),
    "Instructor-years>": lambda row: row.model_instructor_years,
    "Best?": lambda row: _STATUS.get(row.status, row.fewest),
}
_LANGUAGES: tables.Columns[LanguageSavings] = {
    **_PLANS,
    "Manual>": manual_figure,
    "Lasting>": lambda row: row.lasting_saved_instructor_years,
    "Saved>": lambda row: row.saved_instructor_years,
    "Dollars saved>": lambda row: dollars(row.saved_dollars),
    # Only beside a manual total, which has a saving of its own and fills the manual column.
    "Estimated manual>": lambda row: (
        row.estimated_manual_instructor_years if row.manual_adjusted and not row.left_out else None
    ),
    "Estimated lasting>": lambda row: (
        row.estimated_lasting_saved_instructor_years if row.manual_adjusted else None
    ),
    "Estimated saved>": lambda row: (
        row.estimated_saved_instructor_years if row.manual_adjusted else None
    ),
    "Year 1 triples>": lambda row: row.model_first_year_triple_starts,
}


def _show(title: str, content: tables.Table) -> None:
    table(title, [_SHORT_HEADERS.get(header, header) for header in content.headers], content.rows)


def show_run(results: RunResults) -> None:
    print()
    say(describe_run(results.run), SYNTHETIC_WARNING if results.run.synthetic else "")
    say(*cuts.cut_sentences(results.cuts))
    _show("Not taught", cuts.classes_not_taught(results.cuts))
    _show("What the limits do to the staff", cuts.staff_cut(results.cuts))
    _show("", tables.table_of(results.savings_by_language, _LANGUAGES))
    say(*said.verdict_on_savings(results))
    _show("The manual schedule's audit", tables.findings(_worth_listing(results)))
    say(*said.note_lines(results))
    if results.adjustments:
        say("adjustments.csv, from `osi export`, lists what was adjusted for the estimate.")
    _show("Change list", tables.changes((c.language, c) for c in results.change_list))
    say(said.changes_sentence(results))


def show_outcome(results: RunResults) -> None:
    """The short report that ends a command which has made a run."""
    comparison = outcome.against_its_base(results.run)
    print()
    say(describe_run(results.run), SYNTHETIC_WARNING if results.run.synthetic else "")
    say(*outcome.what_leads(results, comparison))
    _show("", _with_the_headline_saving(results))
    say(*outcome.the_result(results), *outcome.what_changed(results, comparison))
    say(*outcome.warnings_on(results))


def _with_the_headline_saving(results: RunResults) -> tables.Table:
    """Its savings add up to the headline, so it has none of the other kinds."""
    parts = outcome.parts_of_the_headline(results)
    lasting = results.run.headline_is_lasting
    saving = marked("Saving", results.run.leading_kind == "estimated")
    columns: tables.Columns[LanguageSavings] = {
        **_PLANS,
        "Manual>": lambda row: (
            parts[row.language].manual_instructor_years if row.language in parts else None
        ),
        f"{saving} in dollars>": lambda row: (
            dollars(parts[row.language].dollars(lasting)) if row.language in parts else None
        ),
    }
    return tables.table_of(results.savings_by_language, columns)


def _worth_listing(results: RunResults) -> Iterator[ManualFinding]:
    """The findings, less the demand that an estimate allows for once nobody keeps a manual plan."""
    adjusted = {row.language for row in results.savings_by_language if row.manual_adjusted}
    for finding in results.findings:
        is_allowed_for = finding.language in adjusted and finding.rule.startswith("requirement")
        if not (is_allowed_for and results.run.revises_a_run):
            yield finding


def show_comparison(comparison: Comparison, starts: bool = True) -> None:
    print()
    say(f"Before: {comparison.before}", f"After: {comparison.after}")
    say(SYNTHETIC_WARNING if comparison.synthetic else "")
    _show("Inputs that differ", tables.inputs_that_differ(comparison))
    say("" if comparison.inputs else "The inputs are the same.")
    _show("Totals", tables.totals(comparison))
    _show("Figures that differ", tables.figures_that_differ(comparison))
    if starts:
        _show("Starts added, cancelled or moved", tables.changes(comparison.changes))
    _show("Whole cost", tables.whole_cost(comparison))
    if comparison.totals and not comparison.figures and not comparison.changes:
        same = "Prices apart, no figure" if comparison.change_in_prices else "No figure"
        say(f"{same} and no start differs in what is compared.")
    say(comparison.headline, comparison.change_in_prices, *comparison.caveats)
    say(comparison.cost.uncounted if comparison.cost else "")


def show_runs(runs: list[Run], publications: list[Publication]) -> None:
    archived = [str(run.run_id) for run in runs if run.archived]
    runs = [run for run in runs if not run.archived]
    _show("", tables.runs(runs).without("By", "Years"))
    if any(0 < run.leading_languages < run.languages for run in runs):
        say("'In' counts the languages in the savings. `osi show RUN` names those left out.")
    if archived:
        say(f"Archived, and still there for `osi show`: {', '.join(archived)}.")
    _show("Publications", tables.publications(publications))


def show_tradeoff(run: Run, points: list[CurvePoint]) -> None:
    say(describe_run(run), SYNTHETIC_WARNING if run.synthetic else "")
    title = f"{points[0].language}: turbulence against extra instructor-years"
    _show(title, tables.tradeoff(points))
    say(said.tradeoff_caveat(run, points))


def show_ledger(ledger: Ledger, language: str | None) -> None:
    say(SYNTHETIC_WARNING if ledger.synthetic else "")
    if language:
        lines = (line for line in ledger.lines if line.language == language)
        own = tables.ledger_by_language(ledger, lines).without("Language")
        _show(f"{language}: instructors by year", own)
        return
    title = "Instructors by year, in the languages with a manual figure"
    _show(title, tables.ledger_by_year(ledger.years))
    say(*ledger_sentences(ledger), *ledger_gaps(ledger))
