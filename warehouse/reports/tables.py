"""The tables that both the terminal and the pages show. Each draws them in its own way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from model.changes import Change
from warehouse.reports.compare import Comparison
from warehouse.reports.figures import by_year, dollars, number, signed
from warehouse.reports.ledger import STATES, Ledger
from warehouse.reports.run_names import horizon, languages_in_all, short_description
from warehouse.reports.savings_wording import headline_saving, marked
from warehouse.views.history import Publication, Run
from warehouse.views.ledger import LedgerLine, LedgerYear
from warehouse.views.plans import ChangedStart, CurvePoint, ManualFinding

Shown = TypeVar("Shown")
Columns = Mapping[str, Callable[[Shown], object]]  # each header, and the cell under it
_AMOUNTS = "Before>", "After>", "Change>"


@dataclass(frozen=True)
class Table:
    """A header that ends in `>` marks a column of figures."""

    headers: Sequence[str] = ()
    rows: Sequence[Sequence[object]] = ()
    total: Sequence[object] | None = None

    def without(self, *headers: str) -> "Table":
        kept = [at for at, header in enumerate(self.headers) if header not in headers]
        return Table([self.headers[at] for at in kept], [[r[at] for at in kept] for r in self.rows])


def table_of(rows: Iterable[Shown], columns: Columns[Shown]) -> Table:
    return Table(list(columns), [[cell(row) for cell in columns.values()] for row in rows])


def changes(listed: Iterable[tuple[str, Change | ChangedStart]]) -> Table:
    """Adjustments, and the differences between any two runs, have no reasons to show."""
    rows = [
        (name, c.course, c.change, c.from_date, c.to_date, c.sections, getattr(c, "reason", None))
        for name, c in listed
    ]
    table = Table(("Language", "Course", "Change", "From", "To", "Sections>", "Why"), rows)
    return table if any(row[-1] for row in rows) else table.without("Why")


def findings(found: Iterable[ManualFinding]) -> Table:
    rows = [(f.language, f.rule, f.message, f.source) for f in found]
    return Table(("Language", "Rule", "Finding", "Where"), rows)


def inputs_that_differ(comparison: Comparison) -> Table:
    rows = [(d.language or "all", d.what, d.before, d.after) for d in comparison.inputs]
    return Table(("Language", "Input", "Before", "After"), rows)


def totals(comparison: Comparison) -> Table:
    rows = [(total.measure, *total.texts()) for total in comparison.totals]
    return Table(("Measure", *_AMOUNTS), rows)


def whole_cost(comparison: Comparison) -> Table:
    """The parts of the cost. Where prices changed, what that does has a column of its own."""
    if (cost := comparison.cost) is None:
        return Table()
    before, after, of_plan, of_prices = (
        part.lines(cost.last_year)
        for part in (cost.before, cost.after, cost.of_plan, cost.of_prices)
    )
    columns: dict[str, Callable[[str], object]] = {
        "Part": lambda part: part,
        "Before>": lambda part: dollars(before[part]),
        "After>": lambda part: dollars(after[part]),
        "Change>": lambda part: signed(of_plan[part], dollars),
    }
    if cost.changed_prices:
        columns["Prices alone>"] = lambda part: signed(of_prices[part], dollars)
        columns["Together>"] = lambda part: signed(of_plan[part] + of_prices[part], dollars)
    return table_of(before, columns)


def figures_that_differ(comparison: Comparison) -> Table:
    rows = [
        (f.language, f"FY{f.fiscal_year}" if f.fiscal_year else "all", f.measure, *f.texts())
        for f in comparison.figures
    ]
    return Table(("Language", "Year", "Measure", *_AMOUNTS), rows)


def runs(listed: Iterable[Run]) -> Table:
    columns: Columns[Run] = {
        "Run>": lambda run: str(run.run_id),
        "Made (UTC)": lambda run: run.created_at,
        "By": lambda run: run.created_by,
        "What": short_description,
        "State": lambda run: f"{run.state}, archived" if run.archived else run.state,
        "Years": horizon,
        "Languages planned>": lambda run: f"{run.planned_languages} of {languages_in_all(run)}",
        "Turned away>": lambda run: run.unmet_students or None,
        "Instructor-years>": lambda run: run.model_instructor_years,
        "Saving>": headline_saving,
        "Languages compared>": lambda run: run.leading_languages or None,
    }
    return table_of(listed, columns)


def publications(listed: Iterable[Publication]) -> Table:
    rows = [(str(p.run_id), p.published_at, p.published_by, p.note) for p in listed]
    return Table(("Run", "Published (UTC)", "By", "Note"), rows)


def tradeoff(points: Iterable[CurvePoint]) -> Table:
    columns: Columns[CurvePoint] = {
        "Extra allowed>": lambda point: point.extra_instructor_years,
        "Instructor-years>": lambda point: point.instructor_years,
        "Staff by year>": lambda point: by_year(point.staff),
        "Hired or let go>": lambda point: point.turbulence,
        "Weighted>": lambda point: point.weighted_turbulence,
        "Cost>": lambda point: dollars(point.cost),
        "Best?": lambda point: "proven" if point.proven else "not proven",
    }
    return table_of(points, columns)


_LEDGER: Columns[LedgerLine | LedgerYear] = {
    "Year": lambda row: f"FY{row.fiscal_year}",
    "Status": lambda row: marked(STATES[row.state], row.is_estimate),
    "Saved so far>": lambda row: dollars(row.saved_so_far_dollars),
    "Forecast>": lambda row: dollars(row.forecast_dollars),
    "Instructor-years saved>": lambda row: number(row.saved_so_far) or row.forecast_saving,
    "Manual staff>": lambda row: row.manual_instructors,
    "Sections need>": lambda row: row.taught_instructors,
    "Paid>": lambda row: row.paid_instructors,
    "Unfilled>": lambda row: row.unfilled_posts or None,
}


def ledger_by_year(years: Iterable[LedgerYear]) -> Table:
    columns: Columns[LedgerYear] = {
        **_LEDGER,
        "First promised>": lambda year: year.first_promised,
        "Last promised>": lambda year: year.last_promised,
        "Languages>": lambda year: year.compared_languages,
    }
    return table_of(years, columns)


def ledger_by_language(ledger: Ledger, lines: Iterable[LedgerLine]) -> Table:
    columns: Columns[LedgerLine] = {
        "Language": lambda line: line.language,
        **_LEDGER,
        "Promised": ledger.promised,
    }
    return table_of(lines, columns)
