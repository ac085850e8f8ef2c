"""Runs: history, comparing, publishing and downloads."""

import io
import zipfile
from functools import partial

import streamlit as st

from dashboard import access, blocks, cached, selection
from dashboard.comparing import change_table, show_comparison, start_changes
from model.faults import InputError
from warehouse.adopting import manual_run, publish_manual
from warehouse.database import reading
from warehouse.errors import OperationError
from warehouse.export.csv_files import csv_files
from warehouse.export.workbook import workbook_bytes
from warehouse.publishing import publish
from warehouse.reports import wording as said
from warehouse.reports.run_names import (
    SYNTHETIC_WARNING,
    describe_run,
    horizon,
    languages_in_all,
    short_description,
)
from warehouse.reports.savings_wording import run_saving
from warehouse.views.history import Publication, Run


def zipped_csv_files(run_id: int) -> bytes:
    with reading() as db:
        files = csv_files(db, run_id)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


@st.dialog("Publish this run?")
def confirm_publication(run: Run, manual: bool = False) -> None:
    master = cached.published_run()
    replaces = f", in place of run {master.run_id}" if master else ""
    what = "Its manual schedule, as it is," if manual else "It"
    blocks.text(describe_run(run), f"{what} becomes the master schedule{replaces}.")
    missing, set_aside = cached.doubts_about_publishing(run.run_id)
    if manual:
        missing = list(manual_run(str(run.run_id))[0].omitted_languages)
    is_stale = run.replanned_from and master and run.replanned_from != master.run_id
    blocks.callout(
        SYNTHETIC_WARNING if run.synthetic else "",
        "This run is a what-if." if run.kind == "what-if" and not manual else "",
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


def actions(run: Run) -> None:
    run_id = run.run_id
    stem = f"osi-run-{run_id}{'-synthetic' * run.synthetic}"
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


def against_the_master_schedule(run: Run) -> None:
    master = cached.published_run()
    is_draft = master is not None and master.run_id != run.run_id
    if run.replanned_from or run.as_of:
        results = cached.run_results(run.run_id)
        blocks.text(said.changes_sentence(results))
        change_table((change.language, change) for change in results.change_list)
    if master and is_draft and master.run_id != run.replanned_from:
        comparison = cached.comparison(master.run_id, run.run_id)
        blocks.text(f"Against today's master schedule (run {master.run_id}):")
        blocks.callout(*comparison.caveats)
        start_changes(comparison)
    elif not run.replanned_from:
        blocks.text("This is the master schedule." if master else "No run is published yet.")


def compare_two(runs: list[Run], run: Run) -> None:
    labels = {str(other.run_id): selection.run_label(other) for other in runs}
    before_labels = {"manual": "The manual plan of the other run", **labels}
    usual = str(run.base_run_id or run.replanned_from or "manual")
    left, right = st.columns(2)
    before = left.selectbox(
        "Before", before_labels, list(before_labels).index(usual), before_labels.__getitem__
    )
    after = right.selectbox(
        "After", labels, list(labels).index(str(run.run_id)), labels.__getitem__
    )
    show_comparison(cached.comparison(before, after))


def history(runs: list[Run]) -> None:
    blocks.table(
        (
            "Run>",
            "Made (UTC)",
            "By",
            "What",
            "State",
            "Years",
            "Languages planned>",
            "Instructor-years>",
            "Saving>",
            "Languages compared>",
        ),
        (
            (
                str(row.run_id),
                f"{blocks.day(row.created_at)} {row.created_at:%H:%M}",
                row.created_by,
                short_description(row),
                row.state,
                horizon(row),
                f"{row.planned_languages} of {languages_in_all(row)}",
                row.model_instructor_years,
                run_saving(row),
                row.leading_languages or None,
            )
            for row in runs
        ),
        scrolls=True,
    )
    if publications := cached.rows(Publication):
        st.subheader("Publications", anchor=False)
        blocks.table(
            ("Published (UTC)", "Run>", "By", "Note"),
            (
                (
                    f"{blocks.day(row.published_at)} {row.published_at:%H:%M}",
                    str(row.run_id),
                    row.published_by,
                    row.note,
                )
                for row in reversed(publications)
            ),
            scrolls=True,
        )


run = selection.title_and_run("Runs")
runs = cached.rows(Run)[::-1]
actions(run)
st.header("History", anchor=False)
history(runs)
st.header("Change list", anchor=False)
against_the_master_schedule(run)
st.header("Compare two plans", anchor=False)
compare_two(runs, run)
