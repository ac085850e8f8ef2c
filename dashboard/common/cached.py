"""Reading the warehouse. Data is cached until the file changes; connections never are."""

from pathlib import Path

import streamlit as st

from warehouse.database import Row, Typed, reading
from warehouse.home import warehouse_path
from warehouse.office import publishing
from warehouse.reports import compare, results
from warehouse.reports.briefing.facts import Briefing, briefing_of
from warehouse.reports.quarters import RunCalendar, calendar_of
from warehouse.reports.start_history import start_history
from warehouse.storage import runs
from warehouse.views.history import Run, RunRecord

_Stamp = tuple[object, ...]


def _stamp() -> _Stamp:
    path = warehouse_path()
    try:
        stats = [file.stat() for file in (path, Path(f"{path}.wal")) if file.exists()]
    except FileNotFoundError:  # a writer has just folded its log into the file
        return _stamp()
    return str(path), *((stat.st_mtime_ns, stat.st_size) for stat in stats)


@st.cache_data(max_entries=200, show_spinner=False)
def _select(stamp: _Stamp, view: str, equal: dict[str, object]) -> list[Row]:
    with reading() as db:
        return db.select(view, **equal)


def rows(kind: type[Typed], /, **equal: object) -> list[Typed]:
    return [kind(**row) for row in _select(_stamp(), kind.VIEW, equal)]


@st.cache_data(max_entries=20, show_spinner=False)
def _results(stamp: _Stamp, run_id: int) -> results.RunResults:
    with reading() as db:
        return results.results_of(db, run_id)


def run_results(run_id: int) -> results.RunResults:
    return _results(_stamp(), run_id)


@st.cache_data(max_entries=20, show_spinner=False)
def _comparison(stamp: _Stamp, before: str, after: str) -> compare.Comparison:
    with reading() as db:
        return compare.compare(db, before, after)


def comparison(before: int | str, after: int | str) -> compare.Comparison:
    return _comparison(_stamp(), str(before), str(after))


@st.cache_data(max_entries=20, show_spinner=False)
def _briefing(stamp: _Stamp, run_id: int) -> Briefing:
    with reading() as db:
        return briefing_of(db, run_id)


def briefing(run_id: int) -> Briefing:
    return _briefing(_stamp(), run_id)


@st.cache_data(max_entries=20, show_spinner=False)
def _calendar(stamp: _Stamp, run_id: int) -> RunCalendar:
    with reading() as db:
        return calendar_of(db, run_id)


def calendar(run_id: int) -> RunCalendar:
    return _calendar(_stamp(), run_id)


@st.cache_data(max_entries=200, show_spinner=False)
def _cancelled_starts(stamp: _Stamp, run_id: int, language: str) -> int:
    with reading() as db:
        return len(start_history(db, run_id, language).cancelled)


def cancelled_starts(run_id: int, language: str) -> int:
    return _cancelled_starts(_stamp(), run_id, language)


def published_run() -> Run | None:
    return next((run for run in rows(Run) if run.state == "published"), None)


def builds_on(run: Run, other: Run) -> bool:
    with reading() as db:
        earlier = runs.lineage(db, db.one(RunRecord, run_id=run.run_id))
    return any(record.run_id == other.run_id for record in earlier)


def doubts_about_publishing(run_id: int) -> tuple[list[str], str]:
    """The languages that the run lacks, and what it would set aside."""
    with reading() as db:
        return publishing.missing_languages(db, run_id), publishing.what_it_sets_aside(db, run_id)
