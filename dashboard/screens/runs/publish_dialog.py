"""The question that is asked before a run becomes the master schedule."""

import streamlit as st

from dashboard.common import access, blocks, cached, naming, selection
from dashboard.common.cuts import say_what_is_cut
from model.faults import InputError
from warehouse.errors import OperationError
from warehouse.office.adopting import consequences_of_manual, publish_manual
from warehouse.office.publishing import publish, reopen_years
from warehouse.reports.cuts import classes_not_taught
from warehouse.reports.run_names import SYNTHETIC_WARNING, describe_run
from warehouse.views.history import Run


@st.dialog("Publish this run?", width="medium")
def confirm_publication(run: Run, manual: bool = False) -> None:
    master = cached.published_run()
    replaces = f", in place of run {master.run_id}" if master else ""
    what = "Its manual schedule, as it is," if manual else "It"
    if not manual:
        say_what_is_cut(run)
        blocks.show(classes_not_taught(cached.cuts(run.run_id)), scrolls=True)
    blocks.text(describe_run(run), f"{what} becomes the master schedule{replaces}.")
    if manual:
        found = consequences_of_manual(str(run.run_id))
    else:
        found = cached.consequences_of_publishing(run.run_id)
    blocks.warnings(
        SYNTHETIC_WARNING if run.synthetic else "",
        "This run is a what-if." if run.what_if_on and not manual else "",
        *found.undone,
        *found.remarks,
    )
    allow_missing = allow_stale = False
    if found.missing:
        blocks.callout(f"It has no plan for {', '.join(found.missing)}.", tone="warn")
        allow_missing = st.checkbox("Publish it without those languages")
    if found.stale:
        blocks.warnings(*found.stale, "To avoid this, re-plan from today's master schedule.")
        # The key clears the tick if someone publishes meanwhile, and the list is no longer this.
        allow_stale = st.checkbox("Publish it even though it undoes this", key=str(found.stale))
    blocks.text(found.on_closed_years)
    reopen = bool(found.closed_years) and st.checkbox("Open it again: a mistyped date closed it")
    by = access.user_name() if access.uses_sign_in() else naming.ask()
    note = st.text_input("Note (optional)", max_chars=500)
    ready = (allow_missing or not found.missing) and (allow_stale or not found.stale)
    if st.button("Yes, publish", type="primary", disabled=not ready):
        if not by:
            blocks.callout("Type your name first. It is kept with the publication.", tone="warn")
            return
        asked = str(run.run_id), by, note or None, allow_missing, allow_stale
        try:
            if manual:
                selection.choose("run", access.change(publish_manual, *asked))
            else:
                access.change(publish, *asked)
            if reopen:
                access.change(reopen_years)
        except (InputError, OperationError) as error:
            blocks.callout(str(error), tone="warn")
        else:
            st.rerun()
