"""What a run leaves out, which stands first on every page that shows the run."""

import streamlit as st

from dashboard.common import blocks, cached
from warehouse.reports import cuts as said
from warehouse.reports.briefing.not_taught import what_is_not_taught
from warehouse.views.history import Run


def say_what_is_cut(run: Run) -> None:
    blocks.callout(said.first_of_all(cached.cuts(run.run_id)), tone="warn")


def show_cuts(run: Run) -> None:
    """The detail behind `say_what_is_cut`."""
    results = cached.run_results(run.run_id)
    if topic := what_is_not_taught(results):
        with st.expander(topic.question, expanded=bool(results.cuts.unmet)):
            blocks.messages(*topic.statements)
            blocks.show(topic.table, scrolls=True)
            blocks.show(said.classes_not_taught(results.cuts), scrolls=True)
            blocks.text(*topic.notes, quiet=True)
