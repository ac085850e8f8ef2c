"""Data: bring an extract, see how it was read, and start a plan or a re-plan."""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path

import streamlit as st

from dashboard.common import blocks
from dashboard.jobs.background import write_files
from dashboard.jobs.job_panel import show_job
from dashboard.screens.data.answering import ask_questions, show_answers
from dashboard.screens.data.review import show_review
from dashboard.screens.data.start_plan import PAGE, offer_plan, show_what_was_stored
from model.faults import Fault, InputError
from model.prepare.renaming import Names
from warehouse.export.template import template_bytes
from warehouse.reading.answers import USED, KeptAnswers
from warehouse.reading.extract import Review, review_extract
from warehouse.reading.rows.old_names import unexplained
from warehouse.reports.intake import with_published_renames

FOLDER = "upload"


def laid_out(uploads: list[tuple[str, bytes]]) -> tuple[str, dict[str, bytes]]:
    """The extract's path, and each file's. A browser can send any name, so names are tamed."""
    files = {
        re.sub(r"[/\\:\x00]", "_", name).lstrip(".")[-150:] or "_": data for name, data in uploads
    }
    tables = [name for name in files if not name.lower().endswith((".yaml", ".yml"))]
    path = f"{FOLDER}/{tables[0]}" if len(tables) == 1 else FOLDER
    return path, {f"{FOLDER}/{name}": data for name, data in files.items()}


@st.cache_resource(max_entries=4, show_spinner="Reading the extract")
def read_upload(path: str, files: dict[str, bytes], answers: object = None) -> Review:
    """The kept answers are given so that a new one makes it read again."""
    with tempfile.TemporaryDirectory() as scratch:
        write_files(Path(scratch), files)
        return review_extract(Path(scratch, path))


def fault_table(faults: Sequence[Fault], title: str) -> None:
    if faults:
        st.subheader(title, anchor=False)
    headers = "File", "Sheet", "Row>", "Column", "What is wrong", "What to do"
    rows = ((*astuple(fault.place), fault.message, fault.remedy) for fault in faults)
    blocks.table(headers, rows, scrolls=True)


def check_and_offer(uploads: list[tuple[str, bytes]]) -> None:
    path, files = laid_out(uploads)
    if len(files) < len(uploads):
        blocks.text("Where two files have the same name, the later upload is used.", quiet=True)
    review = read_upload(path, files, repr(KeptAnswers.load()))
    asked = ask_questions(review)
    if faults := [fault for fault in review.faults if fault not in asked]:
        show_faults(faults)
    second_look = st.empty()

    def show_warnings(warnings: Sequence[Fault]) -> None:
        others = [w for w in warnings if w not in asked and not w.message.startswith(USED)]
        if not others:
            second_look.empty()
            return
        with second_look.container():
            fault_table(others, "Worth a second look")

    renames = with_published_renames(review.settings, review.requirements)
    show_warnings(unexplained(review.warnings, Names(renames, review.requirements)))
    show_answers(review)
    show_review(review)
    # The renames that hold depend on what is chosen there.
    if review.loaded and (request := offer_plan(review.loaded, path, files)):
        show_warnings(request.source.warnings)


def show_faults(faults: Sequence[Fault]) -> None:
    blocks.callout(
        "It cannot be planned yet. Put these right, and upload the file again.",
        "If its name changes, take the old one out of the list above.",
        tone="warn",
    )
    fault_table(faults, "Faults")


show_job("Data", PAGE)
blocks.heading("Data")
show_what_was_stored()

st.header("Bring an extract", anchor=False)
blocks.text(
    "Upload one workbook or zip archive, or all of the extract's files together: requirements, "
    "and any of carryover, staff, manual_schedule, manual_totals, actual_starts and settings.yaml."
)
st.download_button("Download the template", template_bytes, "osi-extract.xlsx")
# Under its old key, the emptied box would still offer the files that were last planned.
box = f"upload_{st.session_state.get('uploads_used', 0)}"
if uploaded := st.file_uploader("The extract's files", accept_multiple_files=True, key=box):
    try:
        check_and_offer([(file.name, file.getvalue()) for file in uploaded])
    except InputError as error:
        show_faults(error.faults)
        fault_table(error.warnings, "Worth a second look")
