"""The front door for notebooks and scripts. It needs no Prefect server, and stores nothing."""

import os
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
from loky import ProcessPoolExecutor

from model.ceiling import Alone, Sharing
from model.faults import InputError
from model.jobs import Job
from model.language_report import Report
from model.settings import Settings
from warehouse.database import Database, in_memory
from warehouse.export.csv_files import table_of
from warehouse.export.folder import files_of, write_files
from warehouse.home import worker_count
from warehouse.reading.extract import read_extract
from warehouse.reading.loaded import LoadedExtract
from warehouse.reading.settings import parse_settings, read_settings
from warehouse.reports.results import results_of
from warehouse.reports.wording import note_lines, verdict
from warehouse.request import RunRequest, plan_request
from warehouse.sharing import with_ceiling_shared
from warehouse.store import add_run, run_parcel

__all__ = ["InputError", "Plan", "plan", "read"]

_Path = str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class Plan:
    """Each frame has the columns of the CSV file of its name."""

    summary: str
    schedule: pd.DataFrame
    staffing: pd.DataFrame
    savings: pd.DataFrame
    _files: dict[str, bytes] = field(repr=False)

    def __repr__(self) -> str:
        return self.summary

    def write(self, folder: _Path) -> None:
        """The workbook and the CSV files, as `osi plan --out` writes them."""
        write_files(self._files, Path(folder))


def read(extract: _Path) -> LoadedExtract:
    """Raises InputError with every fault. What deserves a second look is in `warnings`."""
    return read_extract(Path(extract))


def plan(
    extract: LoadedExtract | _Path,
    scenario: Settings | Mapping[str, object] | _Path | None = None,
    languages: Sequence[str] = (),
) -> Plan:
    """`scenario` is a YAML file, or a dictionary of the same shape."""
    if isinstance(scenario, str | os.PathLike):
        scenario = read_settings(Path(scenario))
    elif isinstance(scenario, Mapping):
        scenario = parse_settings(scenario)
    source = extract if isinstance(extract, LoadedExtract) else read(extract)
    request = plan_request(
        source, scenario, [languages] if isinstance(languages, str) else languages
    )
    began = time.perf_counter()
    request, reports = _solved(request)
    with in_memory() as db:
        run_id = add_run(db, run_parcel(request, reports, time.perf_counter() - began))
        results = results_of(db, run_id)
        return Plan(
            "\n".join([*verdict(results), *note_lines(results)]),
            _frame(db, "schedule.csv", results.run.synthetic),
            _frame(db, "staffing.csv", results.run.synthetic),
            _frame(db, "savings.csv", results.run.synthetic),
            files_of(db, run_id),
        )


# Each imports the solver itself, so that only the workers pay for Pyomo.
def _solve(job: Job) -> Report:
    from model.solve.planner import plan_language

    return plan_language(job)


def _plan_alone(job: Job) -> Alone:
    from model.solve.planner import plan_alone

    return plan_alone(job)


def _share_out(languages: Sequence[Alone], ceiling: Mapping[int, int]) -> Sharing:
    from model.solve.cutting.sharing import share_out

    return share_out(languages, ceiling)


def _solved(request: RunRequest) -> tuple[RunRequest, list[Report]]:
    """Solves in processes, since two solves in one hang. Loky's do not run the script again."""
    pool = ProcessPoolExecutor(min(worker_count(), len(request.jobs)))
    try:
        request = with_ceiling_shared(
            request,
            lambda jobs: list(pool.map(_plan_alone, jobs)),
            lambda languages, ceiling: pool.submit(_share_out, languages, ceiling).result(),
        )
        largest_first = sorted(request.to_solve, key=lambda job: -job.problem.size)
        return request, list(pool.map(_solve, largest_first))
    finally:
        pool.shutdown(kill_workers=True)


def _frame(db: Database, file: str, synthetic: bool) -> pd.DataFrame:
    rows, columns = table_of(db, db.highest("runs", "run_id"), file)
    frame = pd.DataFrame(rows, columns=columns)
    return frame.assign(data="synthetic") if synthetic else frame
