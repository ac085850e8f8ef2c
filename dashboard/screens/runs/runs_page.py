"""Runs: history, comparing, publishing and downloads."""

from functools import partial

import streamlit as st

from dashboard.common import access, blocks, cached, selection
from dashboard.common.comparing import change_table, show_comparison, start_changes
from dashboard.screens.runs.publish_dialog import confirm_publication
from warehouse.database import reading
from warehouse.export.csv_files import csv_files
from warehouse.export.folder import zipped
from warehouse.export.workbook import workbook_bytes
from warehouse.office.labels import MOST_CHARACTERS, label_run
from warehouse.reports import tables
from warehouse.reports import wording as said
from warehouse.reports.run_names import SYNTHETIC_WARNING
from warehouse.reports.scenarios import scenario_table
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


def compare_several(runs: list[Run], run: Run) -> None:
    labels = {other.run_id: selection.run_label(other) for other in runs}
    base = run.base_run_id or run.run_id
    family = [other.run_id for other in runs if other.base_run_id == base]
    usual = sorted({base, run.run_id, *family[:3]} & set(labels)) if family else []
    chosen = st.multiselect("Runs", labels, usual, labels.__getitem__, max_selections=8)
    if len(chosen) < 2:
        blocks.text("Choose two or more.", quiet=True)
        return
    with reading() as db:
        table = scenario_table(db, chosen)
    if any(shown.synthetic for shown in table.runs):
        blocks.callout(SYNTHETIC_WARNING, tone="warn")
    blocks.table(
        ("Measure", *(f"{selection.run_label(shown)}>" for shown in table.runs)),
        ((measure, *figures) for measure, figures in table.lines),
    )
    blocks.text(*table.caveats, quiet=True)


def against_the_master_schedule(run: Run) -> None:
    master = cached.published_run()
    is_draft = master is not None and master.run_id != run.run_id
    if run.has_change_list:
        results = cached.run_results(run.run_id)
        blocks.text(said.changes_sentence(results))
        change_table((change.language, change) for change in results.change_list)
    if master and is_draft and not run.revises(master.run_id):
        comparison = cached.comparison(master.run_id, run.run_id)
        blocks.text(f"Against today's master schedule (run {master.run_id}):")
        blocks.callout(*comparison.caveats)
        start_changes(comparison)
    elif not run.has_change_list:
        blocks.text("This is the master schedule." if master else "No run is published yet.")


def compare_two(runs: list[Run], run: Run) -> None:
    labels = {str(other.run_id): selection.run_label(other) for other in runs}
    before_labels = {"manual": "The manual plan of the other run", **labels}
    usual = str(run.made_from or "manual")
    left, right = st.columns(2)
    before = left.selectbox(
        "Before", before_labels, list(before_labels).index(usual), before_labels.__getitem__
    )
    after = right.selectbox(
        "After", labels, list(labels).index(str(run.run_id)), labels.__getitem__
    )
    show_comparison(cached.comparison(before, after))


def history(runs: list[Run]) -> None:
    blocks.show(tables.runs(runs), scrolls=True)
    if publications := cached.rows(Publication):
        st.subheader("Publications", anchor=False)
        blocks.show(tables.publications(reversed(publications)), scrolls=True)


run = selection.title_and_run("Runs")
actions(run)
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
st.header("Change list", anchor=False)
against_the_master_schedule(run)
st.header("Compare two plans", anchor=False)
compare_two(runs, run)
st.header("Compare several scenarios", anchor=False)
compare_several(runs, run)
