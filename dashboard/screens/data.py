"""Data: bring an extract, see its faults, and start a plan or a re-plan."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from dashboard import blocks
from dashboard.background import write_files
from dashboard.job_panel import show_job
from dashboard.start_plan import PAGE, offer_plan, show_what_was_stored
from model.faults import Fault, InputError
from warehouse.export.template import template_bytes
from warehouse.reading.extract import read_extract
from warehouse.reading.loaded import LoadedExtract

FOLDER = "upload"


def laid_out(uploads: list[tuple[str, bytes]]) -> tuple[str, dict[str, bytes]]:
    """The extract's path, and each file's. A browser can send any name, so names are tamed."""
    files = {
        re.sub(r"[/\\:\x00]", "_", name).lstrip(".")[-150:] or "_": data for name, data in uploads
    }
    tables = [name for name in files if not name.lower().endswith((".yaml", ".yml"))]
    path = f"{FOLDER}/{tables[0]}" if len(tables) == 1 else FOLDER
    return path, {f"{FOLDER}/{name}": data for name, data in files.items()}


@st.cache_data(max_entries=4, show_spinner="Reading the extract")
def read_upload(path: str, files: dict[str, bytes]) -> LoadedExtract:
    with tempfile.TemporaryDirectory() as scratch:
        write_files(Path(scratch), files)
        return read_extract(Path(scratch, path))


def fault_table(faults: Sequence[Fault], title: str) -> None:
    if faults:
        st.subheader(title, anchor=False)
    blocks.table(
        ("File", "Sheet", "Row>", "Column", "What is wrong", "What to do"),
        (
            (f.place.file, f.place.sheet, f.place.row, f.place.column, f.message, f.remedy)
            for f in faults
        ),
        scrolls=True,
    )


def check_and_offer(uploads: list[tuple[str, bytes]]) -> None:
    path, files = laid_out(uploads)
    if len(files) < len(uploads):
        blocks.text("Where two files have the same name, the later upload is used.", quiet=True)
    source = read_upload(path, files)
    fault_table(source.warnings, "Worth a second look")
    offer_plan(source, path, files)


show_job("Data", PAGE)
blocks.heading("Data")
show_what_was_stored()

st.header("Bring an extract", anchor=False)
blocks.text(
    "Upload one workbook, or all of the extract's files together: requirements, and any of "
    "carryover, staff, manual_schedule, manual_totals, actual_starts and settings.yaml."
)
st.download_button("Download the template", template_bytes, "osi-extract.xlsx")
# Under its old key, the emptied box would still offer the files that were last planned.
box = f"upload_{st.session_state.get('uploads_used', 0)}"
if uploaded := st.file_uploader("The extract's files", accept_multiple_files=True, key=box):
    try:
        check_and_offer([(file.name, file.getvalue()) for file in uploaded])
    except InputError as error:
        blocks.callout(
            "It cannot be planned yet. Put these right, and upload the file again.",
            "If its name changes, take the old one out of the list above.",
            tone="warn",
        )
        fault_table(error.faults, "Faults")
        fault_table(error.warnings, "Worth a second look")
