"""The starts that the scheduler has ticked off as having begun as they were published.

No plan reads this, since a re-plan assumes as much anyway. If it is lost, OSI only asks again.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from warehouse.home import osi_home
from warehouse.ownership import write_whole


def _file() -> Path:
    return osi_home() / "confirmed-starts.json"


def confirmed_starts() -> set[str]:
    with suppress(OSError, ValueError, TypeError):
        return set(json.loads(_file().read_bytes()))
    return set()


def confirm_starts(starts: Iterable[str]) -> None:
    write_whole(_file(), json.dumps(sorted(confirmed_starts() | set(starts))).encode())
