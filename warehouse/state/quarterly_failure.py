"""Why the last quarterly run failed, kept under OSI_HOME so that a page needs no Prefect."""

import json
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from uuid import uuid4

from warehouse.home import osi_home


@dataclass(frozen=True)
class QuarterlyFailure:
    when: datetime
    why: str


def _file() -> Path:
    return osi_home() / "quarterly-failure.json"


def note_failure(failure: QuarterlyFailure) -> None:
    osi_home().mkdir(parents=True, exist_ok=True)
    draft = _file().with_name(f".{uuid4().hex}")
    draft.write_text(json.dumps({"when": failure.when.isoformat(), "why": failure.why}))
    draft.replace(_file())


def clear_failure() -> None:
    _file().unlink(missing_ok=True)


def last_failure() -> QuarterlyFailure | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        noted = json.loads(_file().read_text())
        return QuarterlyFailure(datetime.fromisoformat(noted["when"]), str(noted["why"]))
    return None
