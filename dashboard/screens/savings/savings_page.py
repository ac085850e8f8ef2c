"""Savings: what is saved and who goes, in one sentence. Everything else is behind that."""

from functools import partial

import streamlit as st

from dashboard.charts import leadership as charts
from dashboard.common import blocks, cached, selection
from dashboard.common.cuts import show_cuts
from dashboard.screens.savings import detail
from warehouse.reports.briefing.assumptions import what_is_assumed
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.record import saved_so_far, what_changed
from warehouse.reports.briefing.staff_by_year import staff_in_words, what_happens_to_staff
from warehouse.reports.briefing.topic import Topic
from warehouse.reports.briefing.what_is_saved import (
    how_it_is_counted,
    what_is_saved,
    where_it_is_saved,
)


def brief(briefing: Briefing) -> bytes:
    from warehouse.export.brief.document import brief_of  # only a download pays for the import

    return brief_of(briefing).content


def body(answer: Topic) -> None:
    if answer.cards:
        blocks.cards(*answer.cards)
    blocks.warnings(*answer.warnings)
    blocks.messages(*answer.statements)
    blocks.show(answer.table, scrolls=len(answer.table.rows) > 10)
    blocks.messages(*answer.notes, quiet=True)


def first_of_all(briefing: Briefing) -> None:
    saved, run = what_is_saved(briefing), briefing.run
    blocks.lead(saved.question)
    figure, beside = st.columns((2, 3), gap="medium", vertical_alignment="center")
    with figure:
        blocks.cards(*saved.cards)
    with beside:
        blocks.messages(*saved.notes, quiet=True)
        st.download_button(
            "Download the brief (PDF)",
            partial(brief, briefing),
            f"osi-brief-run-{run.run_id}{'-synthetic' if run.synthetic else ''}.pdf",
            "application/pdf",
            on_click="ignore",
        )
    blocks.warnings(*saved.warnings)


def payroll(briefing: Briefing) -> None:
    staff = what_happens_to_staff(briefing)
    st.header(staff.question, anchor=False)
    chart, table = st.columns((2, 3), gap="medium")
    with chart:
        blocks.chart(charts.staff_by_year(briefing), staff_in_words(briefing))
    with table:
        body(staff)


def behind_it(briefing: Briefing) -> None:
    where, so_far = where_it_is_saved(briefing), saved_so_far(briefing)
    changed, counted = what_changed(briefing), how_it_is_counted(briefing)
    with st.expander("Which languages save, and which lose people?"):
        if briefing.lead:
            bars = charts.saving_by_language(briefing)
            blocks.chart(bars, "The saving in each language, as in the table below.")
        detail.languages(briefing)
        body(where)
    with st.expander(so_far.question):
        body(so_far)
        detail.ledger_by_language(briefing.ledger)
    with st.expander(changed.question):
        body(changed)
        if len(briefing.publications) > 1:
            st.header("How has the saving moved?", anchor=False)
            detail.trend(briefing)
    with st.expander("How is it counted, and what does it assume?"):
        body(counted)
        body(what_is_assumed(briefing))
        detail.adjustments(briefing)


run = selection.title_and_run("Savings")
briefing = cached.briefing(run.run_id)
first_of_all(briefing)
if briefing.years:
    payroll(briefing)
show_cuts(run)
behind_it(briefing)
