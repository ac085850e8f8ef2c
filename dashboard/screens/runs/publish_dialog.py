"""The question that is asked before a run becomes the master schedule."""

import streamlit as st

from dashboard.common import access, blocks, cached, selection
from model.faults import InputError
from warehouse.errors import OperationError
from warehouse.office.adopting import manual_run, publish_manual
from warehouse.office.publishing import publish
from warehouse.reports.run_names import SYNTHETIC_WARNING, describe_run
from warehouse.views.history import Run


@st.dialog("Publish this run?")
def confirm_publication(run: Run, manual: bool = False) -> None:
    master = cached.published_run()
    replaces = f", in place of run {master.run_id}" if master else ""
    what = "Its manual schedule, as it is," if manual else "It"
    blocks.text(describe_run(run), f"{what} becomes the master schedule{replaces}.")
    missing, set_aside = cached.doubts_about_publishing(run.run_id)
    if manual:
        missing = list(manual_run(str(run.run_id))[0].omitted_languages)
    is_stale = run.revises_a_run and master and not cached.builds_on(run, master)
    blocks.callout(
        SYNTHETIC_WARNING if run.synthetic else "",
        "This run is a what-if." if run.what_if_on and not manual else "",
        set_aside or ("It revises an earlier master schedule than today's." if is_stale else ""),
        f"It has no plan for {', '.join(missing)}." if missing else "",
        tone="warn",
    )
    allow_missing = bool(missing) and st.checkbox("Publish it without those languages")
    by = access.user_name()
    if not access.uses_sign_in():
        by = st.text_input("Your name", by, max_chars=200).strip()
    note = st.text_input("Note (optional)", max_chars=500)
    ready = by and (allow_missing or not missing)
    if st.button("Yes, publish", type="primary", disabled=not ready) and access.may_edit():
        try:
            if manual:
                run_id = publish_manual(str(run.run_id), by, note or None, allow_missing)
                selection.choose("run", run_id)
            else:
                publish(str(run.run_id), by, note or None, allow_missing, bool(set_aside))
        except (InputError, OperationError) as error:
            blocks.callout(str(error), tone="warn")
        else:
            st.rerun()
