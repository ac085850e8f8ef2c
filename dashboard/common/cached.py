"""Reading the warehouse. Data is cached until the file changes; connections never are."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, TypeVar, cast

import streamlit as st

from warehouse.database import Database, Row, Typed, reading
from warehouse.home import warehouse_path
from warehouse.office import publishing
from warehouse.office.waiting import waiting_entries
from warehouse.reports import compare, results
from warehouse.reports.briefing.facts import Briefing, briefing_of
from warehouse.reports.quarters import RunCalendar, calendar_of
from warehouse.reports.scenarios import ScenarioTable, scenario_table
from warehouse.reports.start_history import dropped_languages, start_history
from warehouse.reports.this_week import Week, week_of
from warehouse.views.history import OfficeEntry, Run

Found = TypeVar("Found")
_Question = Callable[..., Found]  # asked of an open warehouse
_Stamp = tuple[object, ...]


def stamp() -> _Stamp:
    """Changes whenever the warehouse does."""
    path = warehouse_path()
    try:
        stats = [file.stat() for file in (path, Path(f"{path}.wal")) if file.exists()]
    except FileNotFoundError:  # a writer has just folded its log into the file
        return stamp()
    return str(path), *((stat.st_mtime_ns, stat.st_size) for stat in stats)


@st.cache_data(max_entries=200, show_spinner=False)
def _select(stamp: _Stamp, view: str, equal: dict[str, object]) -> list[Row]:
    with reading() as db:
        return db.select(view, **equal)


def rows(kind: type[Typed], /, **equal: object) -> list[Typed]:
    return [kind(**row) for row in _select(stamp(), kind.VIEW, equal)]


@st.cache_data(max_entries=100, show_spinner=False)
def _answer(stamp: _Stamp, name: str, arguments: tuple[object, ...], _ask: _Question[Any]) -> Any:
    with reading() as db:
        return _ask(db, *arguments)


def _asked(ask: _Question[Found], *arguments: object) -> Found:
    """Streamlit does not hash a function, so its name stands for it in the cache's key."""
    return cast(Found, _answer(stamp(), ask.__name__, arguments, ask))


def run_results(run_id: int) -> results.RunResults:
    return _asked(results.results_of, run_id)


def cuts(run_id: int) -> results.Cuts:
    return _asked(results.cuts_of, run_id)


def comparison(before: int | str, after: int | str) -> compare.Comparison:
    return _asked(compare.compare, str(before), str(after))


def briefing(run_id: int) -> Briefing:
    return _asked(briefing_of, run_id)


def calendar(run_id: int) -> RunCalendar:
    return _asked(calendar_of, run_id)


def _count_cancelled(db: Database, run_id: int, language: str) -> int:
    return len(start_history(db, run_id, language).cancelled)


def cancelled_starts(run_id: int, language: str) -> int:
    return _asked(_count_cancelled, run_id, language)


def dropped(run_id: int) -> list[str]:
    return _asked(dropped_languages, run_id)


def scenarios(run_ids: tuple[int, ...]) -> ScenarioTable:
    return _asked(scenario_table, run_ids)


def week(today: date) -> Week:
    return _asked(week_of, today)


def waiting(master_id: int) -> list[OfficeEntry]:
    return _asked(waiting_entries, master_id)


def published_run() -> Run | None:
    return next((run for run in rows(Run) if run.state == "published"), None)


def consequences_of_publishing(run_id: int) -> publishing.Consequences:
    return _asked(publishing.consequences_of_stored, run_id)
