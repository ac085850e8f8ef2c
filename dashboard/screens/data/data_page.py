"""Data: bring an extract, see how it was read, and start a plan or a re-plan."""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.common import blocks, cached, selection
from dashboard.jobs.background import write_files
from dashboard.jobs.job_panel import just_stored, put_the_result_away, show_job
from dashboard.screens.data.answering import ask, show_answers
from dashboard.screens.data.review import show_review
from dashboard.screens.data.start_plan import (
    PAGE,
    offer_a_replan_with_no_file,
    offer_plan,
    show_what_was_stored,
)
from model.faults import Fault, InputError
from model.prepare.renaming import Names
from warehouse.export.template import template_bytes
from warehouse.reading.answers import USED, KeptAnswers
from warehouse.reading.extract import Review, review_extract
from warehouse.reading.rows.old_names import unexplained
from warehouse.reports.intake import with_published_renames
from warehouse.reports.plain_words import in_plain_words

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


def in_its_readers_words(fault: Fault) -> tuple[str, str]:
    """A fault in a file keeps the names that have to be found or typed there."""
    if fault.place.file:
        return fault.message, fault.remedy
    return in_plain_words(fault.message), in_plain_words(fault.remedy)


def fault_table(faults: Sequence[Fault]) -> None:
    headers = "File", "Sheet", "Row>", "Column", "What is wrong", "What to do"
    rows = ((*astuple(fault.place), *in_its_readers_words(fault)) for fault in faults)
    blocks.table(headers, rows, scrolls=True)


def show_faults(review: Review, faults: Sequence[Fault]) -> None:
    if faults:
        blocks.callout("It cannot be planned yet.", tone="warn")
    if any(fault.choices for fault in faults):
        st.subheader("Questions", anchor=False)
    if others := ask(review, faults):
        st.subheader("Faults", anchor=False)
        which = "these" if len(others) == len(faults) else "any that the answers leave"
        blocks.text(f"Put right {which}, and upload the file in place of this one.", quiet=True)
        fault_table(others)


def show_warnings(review: Review, warnings: Sequence[Fault]) -> None:
    if others := [each for each in dict.fromkeys(warnings) if not each.message.startswith(USED)]:
        st.subheader("Worth a second look", anchor=False)
        if any(warning.choices for warning in others):
            blocks.text(
                "OSI has taken the likeliest answer. Choose another if it is wrong.", quiet=True
            )
        fault_table(ask(review, others))


def check_and_offer(uploads: list[tuple[str, bytes]], top: DeltaGenerator) -> None:
    """What blocks the plan goes into `top`, though the last of it is known only at the end."""
    path, files = laid_out(uploads)
    if len(files) < len(uploads):
        blocks.text("Where two files have the same name, the later upload is used.", quiet=True)
    review = read_upload(path, files, repr(KeptAnswers.load()))
    second_look, plan_it = st.container(), st.container()
    show_answers(review)
    show_review(review)
    renames = with_published_renames(review.settings, review.requirements)
    faults = review.faults
    warnings = unexplained(review.warnings, Names(renames, review.requirements))
    if review.loaded:
        with plan_it:
            st.header("Plan it", anchor=False)
            try:
                # The renames that hold depend on what is chosen there.
                if request := offer_plan(review.loaded, path, files, top):
                    warnings = request.source.warnings
            except InputError as error:
                faults, warnings = error.faults, (*warnings, *error.warnings)
                blocks.text("It cannot be planned yet. The top of the page says why.")
    with top:
        show_faults(review, faults)
    with second_look:
        show_warnings(review, warnings)


def bring_an_extract() -> list[tuple[str, bytes]]:
    blocks.text(
        "Upload a workbook, a zip archive, or all of the extract's files together. It needs each "
        "course's length and students by year. With your own schedule and last year's staff too, "
        "OSI can say what it saves."
    )
    # Under its old key, the emptied box would still offer the files that were last planned.
    box = f"upload_{st.session_state.get('uploads_used', 0)}"
    uploaded = st.file_uploader("The extract's files", accept_multiple_files=True, key=box)
    if not uploaded:
        st.download_button("Download the template", template_bytes, "osi-extract.xlsx")
    return [(file.name, file.getvalue()) for file in uploaded]


def start_something() -> None:
    master = cached.published_run()
    blocking, no_file = st.container(), st.container()
    st.header("Re-plan from a new extract" if master else "Bring an extract", anchor=False)
    if uploads := bring_an_extract():
        check_and_offer(uploads, blocking)
    elif master:
        with no_file:
            selection.provenance(master)
            st.header("Re-plan with no new file", anchor=False)
            offer_a_replan_with_no_file(master)


show_job("Data", PAGE)
blocks.heading("Data")
if stored := just_stored():
    show_what_was_stored(stored)
    st.button("Make another plan", on_click=put_the_result_away)
else:
    start_something()
