"""The edits so far: the list, undoing, saving, and taking more from a spreadsheet."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from dashboard.common import blocks
from dashboard.jobs.job_panel import start_job
from dashboard.screens.schedule.open_desk import PAGE, Desk, renew_widgets, widget_key
from model.desk.edits import Edit
from model.desk.effect import Effect
from model.desk.from_rows import edits_in
from model.extract import StartRow
from model.faults import Fault, InputError
from model.names import counted
from model.settings import Settings
from warehouse.database import reading
from warehouse.export.csv_files import csv_files
from warehouse.office.edited_files import FileOnRun
from warehouse.office.revisions import effects_of, require_no_broken_rule
from warehouse.reading.extract import read_starts
from warehouse.reports.edit_wording import effect_sentence, older_export_lines
from warehouse.state.unsaved import SUFFIX


def _in_words(edit: Edit) -> str:
    sections = counted(edit.sections, "section")
    old, new = blocks.day(edit.from_date), blocks.day(edit.to_date)
    if old and new:
        return f"Moved {sections} from {old} to {new}"
    return f"Added {sections} on {new}" if new else f"Cancelled {sections} on {old}"


def _edit_table(edits: Sequence[Edit]) -> None:
    rows = ((edit.language, edit.course, _in_words(edit)) for edit in edits)
    blocks.table(("Language", "Course", "Edit"), rows, scrolls=True)


def _consequences(effects: Sequence[Effect]) -> None:
    blocks.text(*(" ".join((effect_sentence(e), *e.on_demand)) for e in effects))


def edits_so_far(desk: Desk, effects: Sequence[Effect]) -> None:
    st.header("Your edits so far", anchor=False)
    if not desk.unsaved.steps:
        blocks.text("None. Edits are kept here until you save them as a new draft.", quiet=True)
        return
    _edit_table(desk.unsaved.edits)
    _consequences(effects)
    blocks.text("" if effects else "Together they change nothing.")
    broken = [rule for effect in effects for rule in effect.broken]
    could_gain = bool(broken) or any(effect.needs_more_staff for effect in effects)
    with st.container(horizontal=True):
        as_they_are = st.button(
            "Save as they are",
            type="secondary" if broken else "primary",
            disabled=bool(broken) or not effects,
        )
        repair = st.button(
            "Save and repair the rest",
            type="primary" if broken else "secondary",
            disabled=not could_gain or not all(rule.repairable for rule in broken),
        )
        st.button("Undo the last", on_click=desk.undo)
    blocks.text(
        "Saving makes a new draft, and publishes nothing. A repair keeps your edits and moves as "
        "few other starts as it takes to win back staff or mend a rule"
        + ("." if could_gain else "; these edits need none."),
        quiet=True,
    )
    if as_they_are or repair:
        renew_widgets()
        name = f"edits{SUFFIX}"
        flags = ["--repair"] if repair else []
        flags += [f"--as-of={desk.today}"] if desk.today else []
        arguments = ["revise", str(desk.editable.run.run_id), name, *flags]
        start_job(
            "The repair" if repair else "Saving", PAGE, arguments, {name: desk.unsaved.content}
        )


@st.cache_data(max_entries=4, show_spinner="Reading the file")
def _read(
    name: str, content: bytes, settings: Settings
) -> tuple[tuple[StartRow, ...], tuple[Fault, ...]]:
    # A browser can send any name.
    tame = re.sub(r"[/\\:\x00]", "_", name).lstrip(".")[-60:] or "_"
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, tame).write_bytes(content)
        return read_starts(Path(scratch, tame), settings)


def _as_meant(rows: Sequence[StartRow], desk: Desk, file_id: str) -> Sequence[StartRow] | None:
    """None while the user has yet to say what is to be taken from a file of an older run."""
    run_id = desk.editable.run.run_id
    with reading() as db:
        file = FileOnRun(db, desk.editable, rows)
        older = file.older_export()
        if older is None:
            return file.rows_if_from(run_id)
    blocks.callout(*older_export_lines(older, run_id), tone="warn")
    sources = {
        f"Only my own edits: how the file differs from run {older.run_id}": older.run_id,
        "The file as it is, which undoes those changes": run_id,
    }
    chosen = st.radio("What should OSI take?", sources, index=None, key=f"take from {file_id}")
    if chosen is None:
        return None
    with reading() as db:
        return FileOnRun(db, desk.editable, rows).rows_if_from(sources[chosen])


def from_a_spreadsheet(desk: Desk) -> None:
    run_id = desk.editable.run.run_id

    def exported() -> bytes:
        with reading() as db:
            return csv_files(db, run_id)["schedule.csv"]

    blocks.text(
        f"Change dates and sections in run {run_id}'s schedule.csv or workbook, add rows or delete "
        "them, and upload it here. Languages that the file leaves out stay as they are."
    )
    st.download_button("Download schedule.csv", exported, "schedule.csv", on_click="ignore")
    # Under a new key the box is empty again, once its edits are taken in.
    upload = st.file_uploader(
        "The edited file", key=widget_key("upload", run_id, desk.unsaved.token)
    )
    if upload is None:
        return
    so_far = desk.unsaved.edits
    try:
        rows, warnings = _read(upload.name, upload.getvalue(), desk.editable.settings)
        blocks.text(*map(str, warnings))
        meant = _as_meant(rows, desk, upload.file_id)
        if meant is None:
            return
        edits = edits_in(meant, desk.editable.bases, so_far)
        touched = {edit.language for edit in edits}
        effects = effects_of(desk.editable, [e for e in (*so_far, *edits) if e.language in touched])
        require_no_broken_rule(effects, will_repair=True)
    except InputError as error:
        blocks.callout("Put these right, and upload the file again.", tone="warn")
        blocks.table(
            ("Row>", "What is wrong", "What to do"),
            ((fault.place.row, fault.message, fault.remedy) for fault in error.faults),
            scrolls=True,
        )
        return
    if not edits:
        blocks.callout("This file changes nothing.")
        return
    _edit_table(edits)
    _consequences(effects)
    label = f"Take in {counted(len(edits), 'edit')}"
    st.button(label, type="primary", on_click=desk.record, args=(edits,))
