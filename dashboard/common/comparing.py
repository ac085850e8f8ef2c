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


def show_comparison(comparison: Comparison) -> None:
    blocks.text(f"Before: {comparison.before}", f"After: {comparison.after}", quiet=True)
    blocks.callout(SYNTHETIC_WARNING if comparison.synthetic else "", tone="warn")
    blocks.callout(*comparison.caveats)
    totals, inputs = st.columns(2, gap="medium")
    with totals:
        st.subheader("Totals", anchor=False)
        table = tables.totals(comparison)
        blocks.table(table.headers, ((str(name).capitalize(), *rest) for name, *rest in table.rows))
        blocks.text("" if comparison.totals else "These two have nothing in common to add up.")
    with inputs:
        st.subheader("Inputs that differ", anchor=False)
        blocks.show(tables.inputs_that_differ(comparison), scrolls=True)
        blocks.text("" if comparison.inputs else "The inputs are the same.")
    figures, starts = st.tabs(["Figures that differ", "Starts that differ"])
    with figures:
        blocks.show(tables.figures_that_differ(comparison), scrolls=True)
        blocks.text("" if comparison.figures else "No figure differs in what is compared.")
    with starts:
        start_changes(comparison)
