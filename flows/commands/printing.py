"""What the commands print about stored results."""

from collections.abc import Iterable, Iterator

from flows.commands.terminal import say, table
from model.changes import Change
from warehouse.reports import wording as said
from warehouse.reports.compare import Comparison
from warehouse.reports.figures import by_year, dollars, number
from warehouse.reports.ledger import STATES, Ledger, ledger_gaps, ledger_sentences
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import (
    SYNTHETIC_WARNING,
    describe_run,
    languages_in_all,
    short_description,
)
from warehouse.reports.savings_wording import run_saving
from warehouse.views.history import Publication, Run
from warehouse.views.ledger import LedgerLine, LedgerYear
from warehouse.views.plans import (
    CurvePoint,
    ListedChange,
    ManualFinding,
)

_STATUS = {"no_plan": "NO PLAN", "out_of_time": "OUT OF TIME", "failed": "FAILED"}


def show_run(results: RunResults) -> None:
    print()
    say(describe_run(results.run), SYNTHETIC_WARNING if results.run.synthetic else "")
    table(
        "",
        (
            "Language",
            "Staff by year>",
            "Instr. years>",
            "Best?",
            "Manual>",
            "Lasting>",
            "Saved>",
            "Dollars saved>",
            "Estimated lasting>",
            "Estimated saved>",
            "Year 1 triples>",
        ),
        (
            (
                row.language,
                by_year(row.staff),
                number(row.model_instructor_years),
                _STATUS.get(row.status, row.fewest),
                number(row.manual_instructor_years),
                number(row.lasting_saved_instructor_years),
                number(row.saved_instructor_years),
                dollars(row.saved_dollars),
                number(row.estimated_lasting_saved_instructor_years) * row.manual_adjusted,
                number(row.estimated_saved_instructor_years) * row.manual_adjusted,
                row.model_first_year_triple_starts,
            )
            for row in results.savings_by_language
        ),
    )
    say(*said.verdict(results))
    table(
        "The manual schedule's audit",
        ("Language", "Rule", "Finding", "Where"),
        ((f.language, f.rule, f.message, f.source) for f in _worth_listing(results)),
    )
    say(*said.note_lines(results))
    if results.adjustments:
        say("adjustments.csv, from `osi export`, lists what was adjusted for the estimate.")
    _show_changes("Change list", ((c.language, c) for c in results.change_list))
    say(said.changes_sentence(results))


def _worth_listing(results: RunResults) -> Iterator[ManualFinding]:
    """Nobody keeps a manual schedule up with demand after adoption. The estimate allows for it."""
    adjusted = {row.language for row in results.savings_by_language if row.manual_adjusted}
    for finding in results.findings:
        is_allowed_for = finding.language in adjusted and finding.rule.startswith("requirement")
        if not (is_allowed_for and results.run.replanned_from):
            yield finding


def _show_changes(title: str, changes: Iterable[tuple[str, Change | ListedChange]]) -> None:
    table(
        title,
        ("Language", "Course", "Change", "From", "To", "Sections>"),
        (
            (language, c.course, c.change, c.from_date, c.to_date, number(c.sections))
            for language, c in changes
        ),
    )


def show_comparison(comparison: Comparison, starts: bool = True) -> None:
    print()
    say(f"Before: {comparison.before}", f"After: {comparison.after}")
    say(SYNTHETIC_WARNING if comparison.synthetic else "")
    table(
        "Inputs that differ",
        ("Language", "Input", "Before", "After"),
        ((d.language or "all", d.what, d.before, d.after) for d in comparison.inputs),
    )
    say("" if comparison.inputs else "The inputs are the same.")
    amounts = ("Before>", "After>", "Change>")
    table("Totals", ("Measure", *amounts), ((t.measure, *t.texts()) for t in comparison.totals))
    table(
        "Figures that differ",
        ("Language", "Year", "Measure", *amounts),
        (
            (f.language, f"FY{f.fiscal_year}" if f.fiscal_year else "all", f.measure, *f.texts())
            for f in comparison.figures
        ),
    )
    if starts:
        _show_changes("Starts added, cancelled or moved", comparison.changes)
    if comparison.totals and not comparison.figures and not comparison.changes:
        say("No figure and no start differs in what is compared.")
    say(*comparison.caveats)


def show_runs(runs: list[Run], publications: list[Publication]) -> None:
    archived = [str(run.run_id) for run in runs if run.archived]
    runs = [run for run in runs if not run.archived]
    table(
        "",
        ("Run>", "Made (UTC)", "What", "State", "Planned>", "Instr. years>", "Saving", "In>"),
        (
            (
                run.run_id,
                f"{run.created_at:%Y-%m-%d %H:%M}",
                short_description(run),
                run.state,
                f"{run.planned_languages}/{languages_in_all(run)}",
                number(run.model_instructor_years),
                run_saving(run),
                run.leading_languages or None,
            )
            for run in runs
        ),
    )
    if any(0 < run.leading_languages < run.languages for run in runs):
        say("'In' counts the languages in the savings. `osi show RUN` names those left out.")
    if archived:
        say(f"Archived, and still there for `osi show`: {', '.join(archived)}.")
    table(
        "Publications",
        ("Run>", "Published (UTC)", "By", "Note"),
        (
            (p.run_id, f"{p.published_at:%Y-%m-%d %H:%M}", p.published_by, p.note)
            for p in publications
        ),
    )


def show_tradeoff(run: Run, points: list[CurvePoint]) -> None:
    say(describe_run(run), SYNTHETIC_WARNING if run.synthetic else "")
    table(
        f"{points[0].language}: turbulence against extra instructor-years",
        (
            "Extra>",
            "Instr. years>",
            "Staff by year>",
            "Hires + fires>",
            "Weighted>",
            "Cost>",
            "Best?",
        ),
        (
            (
                point.extra_instructor_years,
                point.instructor_years,
                by_year(point.staff),
                point.turbulence,
                number(point.weighted_turbulence),
                dollars(point.cost),
                "proven" if point.proven else "not proven",
            )
            for point in points
        ),
    )
    say(said.tradeoff_caveat(run, points))


def show_ledger(ledger: Ledger, language: str | None) -> None:
    say(SYNTHETIC_WARNING if ledger.synthetic else "")
    figures = "Paid>", "Saved so far>", "Forecast>", "Dollars>", ""

    def savings(row: LedgerLine | LedgerYear) -> tuple[object, ...]:
        money = row.saved_so_far_dollars if row.state == "paid" else row.forecast_dollars
        amounts = number(row.saved_so_far), number(row.forecast_saving), dollars(money)
        return row.paid_instructors, *amounts, "estimate" * row.is_estimate

    if language:
        table(
            f"{language}: instructors by year",
            ("Year", "State", "Manual>", "Promised", *figures),
            (
                (
                    f"FY{line.fiscal_year}",
                    STATES[line.state],
                    number(line.manual_instructors),
                    ledger.promised(line),
                    *savings(line),
                )
                for line in ledger.lines
                if line.language == language
            ),
        )
        return
    table(
        "Instructors by year, in the languages with a manual figure",
        ("Year", "State", "Languages>", "Manual>", "First promised>", "Last promised>", *figures),
        (
            (
                f"FY{y.fiscal_year}",
                STATES[y.state],
                y.compared_languages,
                number(y.manual_instructors),
                y.first_promised,
                y.last_promised,
                *savings(y),
            )
            for y in ledger.years
        ),
    )
    say(*ledger_sentences(ledger), *ledger_gaps(ledger))
