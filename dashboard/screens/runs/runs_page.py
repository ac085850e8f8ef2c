"""Runs: what a run comes to and changes, publishing it, and the history of the others."""

from functools import partial

import streamlit as st

from dashboard.common import access, blocks, cached, links, selection
from dashboard.common.comparing import change_table, show_comparison, start_changes
from dashboard.common.outcome import show_outcome
from dashboard.screens.runs.publish_dialog import confirm_publication
from warehouse.database import reading
from warehouse.export.csv_files import csv_files
from warehouse.export.folder import zipped
from warehouse.export.workbook import workbook_bytes
from warehouse.office.labels import MOST_CHARACTERS, label_run
from warehouse.reports import tables
from warehouse.reports import wording as said
from warehouse.reports.run_names import describe_run
from warehouse.views.history import Publication, Run


def zipped_csv_files(run_id: int) -> bytes:
    with reading() as db:
        return zipped(csv_files(db, run_id))


def actions(run: Run) -> None:
    run_id = run.run_id
    stem = f"osi-run-{run_id}{'-synthetic' if run.synthetic else ''}"
    with st.container(horizontal=True):
        can_publish = access.may_edit() and run.state != "published"
        if can_publish and st.button(f"Publish run {run_id}", type="primary"):
            confirm_publication(run)
        is_first_plan = access.may_edit() and run.kind == "plan" and run.estimated_languages
        if is_first_plan and st.button("Publish its manual schedule as it is"):
            confirm_publication(run, manual=True)
        st.download_button("Download the workbook", partial(workbook_bytes, run_id), f"{stem}.xlsx")
        st.download_button(
            "Download the CSV files", partial(zipped_csv_files, run_id), f"{stem}.zip"
        )
        if access.may_edit():
            keep_in_order(run)


def keep_in_order(run: Run) -> None:
    with st.popover("Rename or archive"):
        name = st.text_input(
            "Name", run.name or "", max_chars=MOST_CHARACTERS, key=f"name {run.run_id}"
        )
        if st.button("Save the name"):
            access.change(label_run, str(run.run_id), access.user_name(), name=name)
            st.rerun()
        if run.state != "published":
            blocks.text("An archived run is hidden from lists, and never deleted.", quiet=True)
            if st.button("Bring it back" if run.archived else "Archive it"):
                access.change(
                    label_run, str(run.run_id), access.user_name(), archived=not run.archived
                )
                st.rerun()


def change_list(run: Run) -> None:
    """The run's own list need not start from the master schedule that it replaces."""
    results, master = cached.run_results(run.run_id), cached.published_run()
    other, which = master, "today's master schedule"
    if run.state == "published":
        earlier = reversed(cached.rows(Publication, synthetic=run.synthetic))
        other = next((row for row in earlier if row.run_id != run.run_id), None)
        which = "the master schedule that it replaced"
    if other and not run.revises(other.run_id):
        comparison = cached.comparison(other.run_id, run.run_id)
        blocks.text(f"Against {which} (run {other.run_id}):")
        blocks.callout(*comparison.caveats)
        start_changes(comparison)
        if results.change_list:
            blocks.text(f"Against {said.changed_from(run, results.master_id)}:")
    elif not results.change_list:
        blocks.text(
            "No start changes." if run.has_change_list else "It changes no earlier schedule."
        )
    change_table((change.language, change) for change in results.change_list)


def compare_two(runs: list[Run], run: Run) -> None:
    labels = {str(other.run_id): selection.run_label(other) for other in runs}
    before_labels = {"manual": "The manual plan of the other run", **labels}
    others = (other.run_id for other in runs if other.run_id != run.run_id)
    usual = str(run.made_from or (not run.compared_languages and next(others, None)) or "manual")
    left, right = st.columns(2)
    before = left.selectbox(
        "Before", before_labels, list(before_labels).index(usual), before_labels.__getitem__
    )
    after = right.selectbox(
        "After", labels, list(labels).index(str(run.run_id)), labels.__getitem__
    )
    show_comparison(cached.comparison(before, after))


def history(runs: list[Run]) -> None:
    brief = tables.runs(runs).without("Years")
    blocks.show(brief, scrolls=True)


def next_step(run: Run) -> None:
    if run.state == "published":
        blocks.callout("This is the master schedule.", tone="good")
        with st.container(horizontal=True):
            links.to(links.CALENDAR, "Hand out the departments' files", primary=True)
            links.to(links.SAVINGS, "See its savings and the brief", run=run.run_id)
    elif access.may_edit() and not run.plans_every_language:
        links.to(links.WHAT_IF, "Try a change that gives a plan", run=run.run_id)


run = selection.title_and_run("Runs")
results = cached.run_results(run.run_id)
show_outcome(results)
next_step(run)
actions(run)
st.header("Change list", anchor=False)
change_list(run)
if notes := said.grouped_notes(results, warnings=False):
    with st.expander(f"Notes on this run ({len(notes)})"):
        blocks.text(describe_run(run), quiet=True)
        blocks.messages(*notes)
st.header("History", anchor=False)
runs = cached.rows(Run)[::-1]
if (archived := sum(row.archived for row in runs)) and not st.toggle(
    f"Show archived runs ({archived})", key="show_archived"
):
    needed = run.run_id, run.made_from
    history([row for row in runs if not row.archived])
    runs = [row for row in runs if not row.archived or row.run_id in needed]
else:
    history(runs)
if publications := cached.rows(Publication):
    with st.expander("Who published what, and when"):
        blocks.show(tables.publications(reversed(publications)), scrolls=True)
with st.expander("Compare two plans"):
    compare_two(runs, run)
