"""Which process has which flow run in hand. Prefect cannot tell that one has been killed."""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from uuid import UUID

import psutil

from warehouse.home import osi_home
from warehouse.state.process_record import record_of, still_runs


def _folder() -> Path:
    return osi_home() / "prefect" / "in-hand"


def take(flow_run_id: str) -> None:
    file = _folder() / flow_run_id
    with suppress(OSError):  # a full disk must not cost the solve
        _folder().mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(record_of(psutil.Process())))


def release(flow_run_id: str | UUID) -> None:
    with suppress(OSError):
        (_folder() / str(flow_run_id)).unlink()


def abandoned() -> Iterator[UUID]:
    for file in _folder().glob("*"):
        with suppress(OSError, ValueError):
            if not still_runs(json.loads(file.read_text())):
                yield UUID(file.name)
