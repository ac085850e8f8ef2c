"""What a run leaves out, which stands first on every page that shows the run."""

import streamlit as st

from dashboard.common import blocks, cached
from warehouse.reports import cuts as said
from warehouse.reports.briefing.not_taught import what_is_not_taught
from warehouse.views.history import Run


def say_what_is_cut(run: Run) -> None:
    blocks.callout(said.first_of_all(cached.cuts(run.run_id)), tone="warn")


def show_cuts(run: Run) -> None:
    results = cached.run_results(run.run_id)
    if (topic := what_is_not_taught(results)) is None:
        say_what_is_cut(run)
        return
    st.header(topic.question, anchor=False)
    blocks.callout(*topic.warnings, tone="warn")
    blocks.text(*topic.statements)
    classes = said.classes_not_taught(results.cuts)
    staff, taught = st.columns(2, gap="large") if classes.rows else (st.container(), None)
    with staff:
        blocks.show(topic.table, scrolls=True)
    if taught:
        with taught:
            blocks.show(classes, scrolls=True)
    blocks.text(*topic.notes, quiet=True)
