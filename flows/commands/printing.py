"""What the commands print about stored results."""

from collections.abc import Iterable

from flows.commands.terminal import say, table
from model.changes import Change
from warehouse.reports import wording as said
from warehouse.reports.compare import Comparison
from warehouse.reports.figures import by_year, dollars, number
from warehouse.reports.results import RunResults
from warehouse.views.history import Publication, Run
from warehouse.views.plans import (
    CurvePoint,
    ListedChange,
)

_STATUS = {"no_plan": "NO PLAN", "out_of_time": "OUT OF TIME", "failed": "FAILED"}


def show_run(results: RunResults) -> None:
    print()
    say(said.describe_run(results.run), said.SYNTHETIC_WARNING if results.run.synthetic else "")
    table(
        "",
        (
            "Language",
            "Staff by year>",
            "Instr. years>",
            "Fewest?",
            "Manual>",
            "Saved>",
            "Dollars>",
            "Year 1 triples>",
        ),
        (
            (
                row.language,
                by_year(row.staff),
                number(row.model_instructor_years),
                _STATUS.get(row.status, row.fewest),
                number(row.manual_instructor_years),
                number(row.saved_instructor_years),
                dollars(row.saved_dollars),
                row.model_first_year_triple_starts,
            )
            for row in results.savings_by_language
        ),
    )
    say(*said.verdict(results))
    table(
        "The manual schedule's audit",
        ("Language", "Rule", "Finding", "Where"),
        ((f.language, f.rule, f.message, f.source) for f in results.findings),
    )
    say(*(f"Note: {line}" for line in said.note_lines(results)))
    _show_changes("Change list", ((c.language, c) for c in results.change_list))
    say(said.changes_sentence(results))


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
    say(said.SYNTHETIC_WARNING if comparison.synthetic else "")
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
    table(
        "",
        ("Run>", "Made (UTC)", "What", "State", "Planned>", "Instr. years>", "Saved>", "In>"),
        (
            (
                run.run_id,
                f"{run.created_at:%Y-%m-%d %H:%M}",
                said.short_description(run),
                run.state,
                f"{run.planned_languages}/{said.languages_in_all(run)}",
                number(run.model_instructor_years),
                dollars(run.saved_dollars),
                run.compared_languages or None,
            )
            for run in runs
        ),
    )
    if any(0 < run.compared_languages < run.languages for run in runs):
        say("'In' counts the languages in the savings. `osi show RUN` names those left out.")
    table(
        "Publications",
        ("Run>", "Published (UTC)", "By", "Note"),
        (
            (p.run_id, f"{p.published_at:%Y-%m-%d %H:%M}", p.published_by, p.note)
            for p in publications
        ),
    )


def show_tradeoff(run: Run, points: list[CurvePoint]) -> None:
    say(said.describe_run(run), said.SYNTHETIC_WARNING if run.synthetic else "")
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
