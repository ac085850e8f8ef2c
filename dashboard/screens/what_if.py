"""What-if: ask a question of a run, and see what the answer costs."""

import streamlit as st

from dashboard.charts.savings import tradeoff_curve
from dashboard.common import access, blocks, cached, selection
from dashboard.jobs.job_panel import show_job, start_job
from dashboard.screens.analyst.answer import compare_scenarios, show_answer
from dashboard.screens.analyst.scenario_form import PAGE, scenario_form
from warehouse.reports import tables
from warehouse.reports import wording as said
from warehouse.views.history import Run
from warehouse.views.plans import CurvePoint


def tradeoff(run: Run) -> None:
    statuses = {r.language: r.status for r in cached.run_results(run.run_id).savings_by_language}
    with st.columns(3)[0]:
        name = selection.pick_language(list(statuses), run, "Steady the staff of")
    points = cached.rows(CurvePoint, run_id=run.run_id, language=name)
    points = [point for point in points if point.tradeoff_id == points[-1].tradeoff_id]
    if points:
        blocks.text(said.tradeoff_caveat(run, points))
        chart, figures = st.columns(2, gap="large")
        with chart:
            about = "Hiring and letting go against extra instructor-years, as in the table."
            blocks.chart(tradeoff_curve(points, run.synthetic), about)
        with figures:
            blocks.show(tables.tradeoff(points), scrolls=True)
            blocks.text("The goal is the weighted figure: near years count most.", quiet=True)
    elif statuses[name] != "planned":
        blocks.text(f"{name} has no plan in this run, so there is nothing to trade off.")
    elif not access.may_edit():
        blocks.text("The analyst has not worked this out for this run.")
    elif st.button("Work out the trade-off"):
        st.session_state["asked_for_a_tradeoff"] = True
        start_job("The trade-off", PAGE, ["tradeoff", f"--base={run.run_id}", "--", name])


show_job("What-if", PAGE)
run = selection.title_and_run("What-if")
if run.what_if_on:
    show_answer(run, run.what_if_on)
elif not access.may_edit():
    blocks.callout("This run is not a what-if. Choose one above to see it against its base.")
if access.may_edit():
    st.header("Ask another question" if run.what_if_on else "Ask a question", anchor=False)
    scenario_form(run)
compare_scenarios(run)
is_wanted = "asked_for_a_tradeoff" in st.session_state
with st.expander("What would a steadier staff cost?", expanded=is_wanted):
    tradeoff(run)
