"""Two plans side by side."""

from collections.abc import Iterable

import streamlit as st

from dashboard.common import blocks
from model.changes import Change
from warehouse.reports import tables
from warehouse.reports.compare import Comparison
from warehouse.reports.run_names import SYNTHETIC_WARNING
from warehouse.views.plans import ChangedStart


def change_table(changes: Iterable[tuple[str, Change | ChangedStart]]) -> None:
    blocks.show(tables.changes(changes), scrolls=True)


def start_changes(comparison: Comparison) -> None:
    change_table(comparison.changes)
    if not comparison.changes:
        blocks.text("No start differs in the schedules that are compared.")


def _for_the_page(table: tables.Table) -> tables.Table:
    """Scripts know the payroll as `cost`, which beside the whole cost would mislead a reader."""
    at = table.headers.index("Measure")
    rows = [list(row) for row in table.rows]
    for row in rows:
        row[at] = "Payroll" if row[at] == "cost" else str(row[at]).capitalize()
    return tables.Table(table.headers, rows)


def show_comparison(comparison: Comparison, with_its_cost: bool = True) -> None:
    if with_its_cost:
        blocks.text(f"Before: {comparison.before}", f"After: {comparison.after}", quiet=True)
        blocks.callout(SYNTHETIC_WARNING if comparison.synthetic else "", tone="warn")
        blocks.callout(*comparison.caveats)
    if with_its_cost and (cost := comparison.cost):
        st.header("Whole cost", anchor=False)
        blocks.show(tables.whole_cost(comparison))
        if cost.changed_prices:
            apart = "'Prices alone' is what the change of prices does to the first plan."
            blocks.text(f"{cost.at_which_prices} {apart}", quiet=True)
        blocks.text(cost.uncounted, quiet=True)
    totals, inputs = st.columns(2, gap="medium")
    with totals:
        st.header("Totals", anchor=False)
        blocks.show(_for_the_page(tables.totals(comparison)))
        blocks.text("" if comparison.totals else "These two have nothing in common to add up.")
    with inputs:
        st.header("Inputs that differ", anchor=False)
        blocks.show(tables.inputs_that_differ(comparison), scrolls=True)
        blocks.text("" if comparison.inputs else "The inputs are the same.")
    figures, starts = st.tabs(["Figures that differ", "Starts that differ"])
    with figures:
        blocks.show(_for_the_page(tables.figures_that_differ(comparison)), scrolls=True)
        blocks.text("" if comparison.figures else "No figure differs in what is compared.")
    with starts:
        start_changes(comparison)
