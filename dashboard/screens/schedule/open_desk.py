"""The run on the desk, and the viewer's unsaved edits of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

import streamlit as st

from dashboard.common import access, cached
from model.desk.edits import Edit
from warehouse.database import reading
from warehouse.home import warehouse_path
from warehouse.office.editable import EditableRun, editable_run
from warehouse.state.unsaved import Unsaved, file_of, read_unsaved, write_unsaved
from warehouse.views.history import Run, RunRecord

PAGE = "schedule"


@dataclass(frozen=True)
class Desk:
    editable: EditableRun
    today: date | None
    file: Path
    unsaved: Unsaved

    def record(self, edits: Sequence[Edit]) -> None:
        self._keep((*self.unsaved.steps, tuple(edits)))

    def undo(self) -> None:
        self._keep(self.unsaved.steps[:-1])

    def _keep(self, steps: tuple[tuple[Edit, ...], ...]) -> None:
        """A click on a page that is out of date, as after a double click, changes nothing."""
        if _read(self.file).steps == self.unsaved.steps:
            access.change(write_unsaved, self.file, Unsaved(steps))
        else:
            st.toast("Your edits have changed since that was shown. Check the list, and try again.")


# A stored run never changes, so this outlasts the writes of other runs.
@st.cache_resource(max_entries=8, show_spinner=False)
def _editable(warehouse: Path, run_id: int, created_at: datetime) -> EditableRun:
    with reading() as db:
        return editable_run(db, run_id)


def widget_key(*parts: object) -> str:
    """New after each save, so that the next edit starts from an empty form."""
    return " ".join(map(str, (*parts, st.session_state.get("saves", 0))))


def renew_widgets() -> None:
    st.session_state["saves"] = st.session_state.get("saves", 0) + 1


def stored(run: Run) -> EditableRun:
    return _editable(warehouse_path(), run.run_id, run.created_at)


def _read(file: Path) -> Unsaved:
    unsaved = read_unsaved(file) if file.exists() else Unsaved(token="")
    if unsaved.steps and any(run.token == unsaved.token for run in cached.rows(RunRecord)):
        unsaved = Unsaved(token="")
        access.change(write_unsaved, file, unsaved)
    return unsaved


def unsaved_by_run() -> dict[int, Unsaved]:
    files = {run.run_id: file_of(access.account(), run.token) for run in cached.rows(RunRecord)}
    found = {run_id: _read(file) for run_id, file in files.items()}
    return {run_id: unsaved for run_id, unsaved in found.items() if unsaved.steps}


def open_desk(editable: EditableRun, today: date | None) -> Desk:
    file = file_of(access.account(), editable.run.token)
    unsaved = _read(file) if access.may_edit() else Unsaved(token="")
    return Desk(editable.on(today) if today else editable, today, file, unsaved)
