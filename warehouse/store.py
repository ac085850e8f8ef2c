"""Storing solved work in one transaction, or setting it aside when the warehouse refuses."""

import base64
import getpass
import hashlib
import json
import os
import platform
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any
from uuid import uuid4

from model.faults import Place, refusal
from model.finishing import require_within
from model.language_report import Report, TradeoffPoint
from warehouse.database import MIGRATIONS, Database, Row, now, writing
from warehouse.errors import OperationError, newer_release
from warehouse.footing import StandsOn
from warehouse.home import pending_folder
from warehouse.request import RunRequest
from warehouse.storage import calendar_issues
from warehouse.storage.cut_rows import ceiling_rows
from warehouse.storage.rows import RESULT_TABLES, input_rows, result_rows
from warehouse.storage.runs import EXTRACT, published_id
from warehouse.views.history import RunRecord

Parcel = dict[str, Any]  # the rows of one transaction, as plain data that JSON can hold
_SOFTWARE = ("osi-planner", "prefect", "pyomo", "highspy", "duckdb")


def current_user() -> str:
    with suppress(KeyError, OSError):  # a container's user may have no name
        return os.environ.get("OSI_USER") or getpass.getuser()
    return "unknown"


def store_run(
    request: RunRequest,
    reports: Iterable[Report],
    seconds: float,
    flow_run_id: str | None = None,
    token: str | None = None,
) -> int:
    """Returns the run's number. A token that is already stored returns that run's."""
    return _store_or_set_aside(run_parcel(request, reports, seconds, flow_run_id, token))


def run_parcel(
    request: RunRequest,
    reports: Iterable[Report],
    seconds: float,
    flow_run_id: str | None = None,
    token: str | None = None,
) -> Parcel:
    source, years = request.source, request.source.extract.years
    tables: dict[str, list[Row]] = defaultdict(list)
    solved = {report.job.problem.language: report for report in reports}
    _audit_the_whole(request, solved.values())
    for job in request.jobs:
        language = job.problem.language
        if language in request.reused:
            if kept := request.kept.get(language):
                job = replace(job, problem=replace(job.problem, cut=kept.cut))
            rows = list(input_rows(job, *request.reused[language], request.base_run_id))
        else:
            outcome, problem = solved[language].outcome, solved[language].job.problem
            # The problem as it was solved, since a frozen start or the notice may have given way.
            job = replace(job, problem=problem)
            rows = list(input_rows(job, outcome.status, outcome.explanation, None))
            rows += result_rows(solved[language])
        for table, row in rows:
            tables[table].append({"language": language, **row})
    for table, row in ceiling_rows(request.ceiling, request.sharing):
        tables[table].append(row)
    for note in (*map(str, source.warnings), *request.notes, *request.on_the_ceiling):
        row = {"language": None, "note": note, "is_warning": False, "on_schedule": False}
        tables["notes"].append(row)
    software = {name: version(name) for name in _SOFTWARE} | {"python": platform.python_version()}
    extract = EXTRACT.dump_json(source.extract)
    run = {
        "token": token or uuid4().hex,
        "created_at": now(),
        "created_by": request.created_by or current_user(),
        "kind": request.kind,
        "name": request.settings.name,
        "extract_name": source.name,
        "fingerprint": source.fingerprint,
        "reading": hashlib.sha256(extract).hexdigest(),
        "synthetic": request.settings.synthetic,
        "first_year": years[0],
        "last_year": years[-1],
        "base_run_id": request.base_run_id,
        "replanned_from": request.replanned_from,
        "as_of": request.as_of,
        "omitted_languages": request.omitted_languages,
        "extract_settings": json.dumps(source.settings.given()),
        "scenario": request.scenario and json.dumps(request.scenario.given()),
        "settings": json.dumps(request.settings.given()),
        "software": json.dumps(software),
        "flow_run_id": flow_run_id,
        "seconds": seconds,
        "entries_seen": request.entries_seen,
    }
    return {
        "run": run,
        "tables": tables,
        "reused": list(request.reused),
        "extract": extract.decode(),
        "files": {name: base64.b64encode(data).decode() for name, data in source.files.items()},
    }


def _audit_the_whole(request: RunRequest, reports: Iterable[Report]) -> None:
    """The office's own schedule may be above the ceiling, and an edit may leave it there."""
    if request.kind != "manual":
        staffs = [report.outcome.schedule.staff for report in reports if report.outcome.schedule]
        staffs += [kept.staff for kept in request.kept.values()]
        most = {y: max(n, request.staff_before.get(y, 0)) for y, n in request.ceiling.items()}
        require_within(most, staffs)


def store_tradeoff(run_id: int, language: str, points: Sequence[TradeoffPoint]) -> int:
    shared = {"token": uuid4().hex, "created_at": now(), "run_id": run_id, "language": language}
    rows = [{**shared, **asdict(point), "staff": list(point.staff.values())} for point in points]
    return _store_or_set_aside({"tradeoff": rows})


def pending_files() -> list[Path]:
    return sorted(pending_folder().glob("*.json"), key=lambda file: file.stat().st_mtime)


def read_set_aside(file: Path) -> Parcel:
    try:
        parcel: Parcel = json.loads(file.read_text(encoding="utf-8"))
        written_at_format = int(parcel["format"])
    except (OSError, ValueError, KeyError, TypeError):
        message = "This is not a result that OSI set aside."
        raise refusal(message, "Name the file that the message gave.", Place(str(file))) from None
    if written_at_format > len(MIGRATIONS):
        raise newer_release(file)
    return parcel


def recover(file: Path) -> str:
    """Stores a result that was set aside, deletes its file, and says what it became."""
    parcel = read_set_aside(file)
    number = _store(parcel)
    file.unlink()
    return f"{'run' if 'run' in parcel else 'trade-off'} {number}"


def _store_or_set_aside(parcel: Parcel) -> int:
    try:
        return _store(parcel)
    except OperationError as error:
        text = json.dumps({"format": len(MIGRATIONS), **parcel}, default=str)
        # The warehouse's own disk may be the trouble, so the temporary folder is the second try.
        for folder in (pending_folder(), Path(tempfile.gettempdir())):
            file = folder / f"osi-result-{uuid4().hex[:12]}.json"
            try:
                folder.mkdir(parents=True, exist_ok=True)
                file.touch(mode=0o600)
                file.write_text(text, encoding="utf-8")
            except OSError:
                with suppress(OSError):
                    file.unlink()
                continue
            advice = f"The solved result is kept. Store it afterwards with: osi recover {file}"
            raise type(error)(f"{error} {advice}") from error
        raise type(error)(f"{error} There was nowhere to keep the solved result.") from error


def _store(parcel: Parcel) -> int:
    with writing() as db:
        return add_run(db, parcel) if "run" in parcel else _add_tradeoff(db, parcel["tradeoff"])


def add_run(db: Database, parcel: Parcel) -> int:
    run = parcel["run"]
    if stored := db.select("runs", token=run["token"]):
        return int(stored[0]["run_id"])
    fingerprint = run["fingerprint"]
    readings = [row["reading"] for row in db.select("extracts", fingerprint=fingerprint)]
    if not readings:
        for name, content in parcel["files"].items():
            db.run("insert_file", fingerprint=fingerprint, file_name=name, content=content)
    if run["reading"] not in readings:
        key = {"fingerprint": fingerprint, "reading": run["reading"]}
        db.insert("extracts", [{**key, "ingested_at": now(), "content": parcel["extract"]}])
    run_id = db.highest("runs", "run_id") + 1
    if run.get("entries_seen", 0) is None:
        run = {**run, "entries_seen": entries_behind(db, run["base_run_id"])}
    for table, rows in {"runs": [run], **parcel["tables"]}.items():
        db.insert(table, [{"run_id": run_id, **row} for row in rows])
    if parcel["reused"]:
        _copy_from_the_base(db, db.one(RunRecord, run_id=run_id), parcel["reused"])
    calendar_issues.issue(db, run_id)
    return run_id


def _copy_from_the_base(db: Database, run: RunRecord, languages: list[str]) -> None:
    # The base's change list holds for this run only if both start from the same schedule.
    shares_changes = run.stands_on in (StandsOn.OFFICE_SCHEDULE, StandsOn.MASTER_SCHEDULE)
    shared = {"run_id": run.run_id, "base_run_id": run.base_run_id}
    for table in RESULT_TABLES:
        if table != "changes" or shares_changes:
            db.run("copy_language", {"table": table}, languages=json.dumps(languages), **shared)
    if shares_changes:
        db.run("copy_schedule_notes", {}, languages=json.dumps(languages), **shared)


def entries_behind(db: Database, base_run_id: int | None) -> int:
    """Only a re-plan applies entries. What waits for a run's base, or else today, waits for it."""
    before = base_run_id or published_id(db)
    return db.one(RunRecord, run_id=before).entries_seen if before else 0


def _add_tradeoff(db: Database, points: list[Row]) -> int:
    if stored := db.select("tradeoff_points", token=points[0]["token"]):
        return int(stored[0]["tradeoff_id"])
    tradeoff_id = db.highest("tradeoff_points", "tradeoff_id") + 1
    db.insert("tradeoff_points", [{"tradeoff_id": tradeoff_id, **point} for point in points])
    return tradeoff_id
