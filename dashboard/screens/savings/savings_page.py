"""Savings: leadership's questions, each with its answer and its caveats."""

from functools import partial

import streamlit as st

from dashboard.charts import leadership as charts
from dashboard.charts.common import Spec
from dashboard.common import blocks, cached, selection
from dashboard.screens.savings import detail
from warehouse.reports.briefing.assumptions import what_is_assumed
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.record import saved_so_far, what_changed
from warehouse.reports.briefing.staff_by_year import what_happens_to_staff
from warehouse.reports.briefing.topic import Topic
from warehouse.reports.briefing.what_is_saved import what_is_saved, where_it_is_saved
from warehouse.reports.wording import note_lines

FEW_LANGUAGES = 8  # their chart leaves room below it


def brief(briefing: Briefing) -> bytes:
    from warehouse.export.brief.document import brief_of  # only a download pays for the import

    return brief_of(briefing).content


def body(answer: Topic, chart: Spec | None = None) -> None:
    if answer.cards:
        blocks.cards(*answer.cards)
    blocks.callout(*answer.warnings, tone="warn")
    blocks.text(*answer.statements)
    if chart:
        st.vega_lite_chart(spec=chart, width="stretch")
    blocks.show(answer.table, scrolls=len(answer.table.rows) > 10)
    blocks.text(*answer.notes, quiet=True)


def show(answer: Topic, chart: Spec | None = None) -> None:
    st.header(answer.question, anchor=False)
    body(answer, chart)


run = selection.title_and_run("Savings", tells_all_that_is_cut=True)
briefing = cached.briefing(run.run_id)
saved = what_is_saved(briefing)
with st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute"):
    st.header(saved.question, anchor=False, width="content")
    st.download_button(
        "Download the brief (PDF)",
        partial(brief, briefing),
        f"osi-brief-run-{run.run_id}{'-synthetic' if run.synthetic else ''}.pdf",
        "application/pdf",
        on_click="ignore",
    )
body(saved)

where, staff = st.columns(2, gap="large")
if briefing.years:
    with where:
        bars = charts.saving_by_language(briefing) if briefing.lead else None
        show(where_it_is_saved(briefing), bars)
    with staff:
        show(what_happens_to_staff(briefing), charts.staff_by_year(briefing))
with where if len(briefing.languages) <= FEW_LANGUAGES else st.container():
    show(saved_so_far(briefing))
if len(briefing.publications) > 1:
    changed, trend = st.columns(2, gap="large")
    with changed:
        show(what_changed(briefing))
    with trend:
        st.header("How has the saving moved?", anchor=False)
        detail.trend(briefing)
else:
    show(what_changed(briefing))

show(what_is_assumed(briefing))

st.header("Language by language", anchor=False)
detail.languages(briefing)
detail.adjustments(briefing)
detail.ledger_by_language(briefing.ledger)
if notes := [line for line in note_lines(briefing.results) if line.startswith("Note")]:
    st.header("Notes on the input", anchor=False)
    blocks.text(*notes)
