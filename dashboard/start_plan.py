"""Starting a plan or a re-plan from an extract that has been read, and how it ended."""

from datetime import date

import streamlit as st

from dashboard import blocks, cached
from dashboard.job_panel import start_job
from model import limits
from warehouse.follow_up import replan_request
from warehouse.reading.loaded import LoadedExtract
from warehouse.reports import wording as said
from warehouse.request import plan_request

PAGE = "data"


def offer_plan(source: LoadedExtract, path: str, files: dict[str, bytes]) -> None:
    """`files` are laid out for the command, which finds the extract at `path` among them."""
    master = cached.published_run()
    st.header("Check it and plan it", anchor=False)
    as_of = None
    revise = "Re-plan: revise the master schedule, with the fewest moves that cost no staff"
    if master and st.radio("What to make", (revise, "A new plan from scratch")) == revise:
        first, last = date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 1, 1)
        as_of = st.columns(3)[0].date_input(
            "As of (starts before this day are facts)", "today", first, last, format="YYYY-MM-DD"
        )
    request = replan_request(source, as_of) if as_of else plan_request(source)
    blocks.callout(request.summary, "It can be planned.", tone="good")
    blocks.text(*request.remarks)
    if st.button("Start the re-plan" if as_of else "Start the plan", type="primary"):
        arguments = ["replan", path, f"--as-of={as_of}"] if as_of else ["plan", path]
        st.session_state.pop("just_stored", None)
        st.session_state["uploads_used"] = st.session_state.get("uploads_used", 0) + 1
        start_job("The re-plan" if as_of else "The plan", PAGE, arguments, files)


def show_what_was_stored() -> None:
    if run_id := st.session_state.get("just_stored"):
        results = cached.run_results(run_id)
        is_whole = results.run.planned_languages == results.run.languages
        blocks.callout(
            f"Stored as run {run_id}.",
            said.changes_sentence(results),
            *said.verdict(results),
            tone="good" if is_whole else "warn",
        )
        with st.container(horizontal=True):
            for page, label in (("savings", "See its savings"), ("runs", "Review and publish it")):
                st.page_link(f"screens/{page}.py", label=label, query_params={"run": str(run_id)})
