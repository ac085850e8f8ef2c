"""Whether the quarterly flow has a draft that is still good, or must make another."""

import hashlib
from dataclasses import dataclass
from datetime import date, timedelta

from model.calendar import monday_of
from model.settings import Settings
from warehouse.database import Database
from warehouse.reading.loaded import LoadedExtract
from warehouse.storage import runs
from warehouse.views.history import Run, RunRecord

# Not `no_plan`, since rules that allow no plan would allow none again.
_MAY_SUCCEED_NEXT_TIME = {"failed", "out_of_time"}


def series_of(
    source: LoadedExtract, period: object, scenario: Settings | None, fresh_settings: bool
) -> str:
    """Opens the token of each draft for this request. The source's settings hold kept answers."""
    given = source.settings.given(), scenario and scenario.given()
    identity = source.fingerprint, str(period), given, fresh_settings
    return f"quarterly-{hashlib.sha256(repr(identity).encode()).hexdigest()}"


def _next_monday(day: date) -> date:
    """The first on which a plan made that day can start a section."""
    return monday_of(day + timedelta(days=6))


@dataclass(frozen=True)
class QuarterlyDrafts:
    db: Database
    series: str
    day: date
    is_under_way: bool  # the day falls inside the extract's years

    def still_good(self) -> int | None:
        return next((run.run_id for run in reversed(self._made()) if self._is_good(run)), None)

    def next_token(self) -> str:
        """Tries that begin from the same state share it, so only one of them is stored."""
        state = _next_monday(self.day), self._entries(), runs.published_id(self.db) or 0
        return "-".join(map(str, (self.series, *state, len(self._made()))))

    def failed(self) -> list[int]:
        """The drafts with a failed language that nobody has published, named or brought back."""
        return [
            run.run_id
            for run in self._made()
            if self._statuses(run) & _MAY_SUCCEED_NEXT_TIME
            and self.db.one(Run, run_id=run.run_id).state == "draft"
            and not self.db.select("run_labels", run_id=run.run_id)
        ]

    def _statuses(self, run: RunRecord) -> set[str]:
        return {row.status for row in runs.inputs_of(self.db, run.run_id).values()}

    def _made(self) -> list[RunRecord]:
        return [run for run in self.db.rows(RunRecord) if run.token.startswith(self.series)]

    def _entries(self) -> int:
        return self.db.highest("office_entries", "entry_id")

    def _is_good(self, run: RunRecord) -> bool:
        statuses = self._statuses(run)
        if statuses & _MAY_SUCCEED_NEXT_TIME:
            return False
        master, listed = runs.published_id(self.db), self.db.one(Run, run_id=run.run_id)
        if listed.state == "draft":
            return run.replanned_from == master and not listed.archived and self._is_current(run)
        if "no_plan" in statuses:
            return run.run_id == master and self._is_current(run)
        line = runs.lineage(self.db, self.db.one(RunRecord, run_id=master))
        return run in line

    def _is_current(self, run: RunRecord) -> bool:
        """Neither a new week nor an entry on the Office page has overtaken it."""
        if run.entries_seen < self._entries():
            return False
        if run.as_of is None:
            return not self.is_under_way
        return _next_monday(run.as_of) >= _next_monday(self.day)
