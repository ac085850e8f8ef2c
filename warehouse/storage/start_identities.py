"""Following each start of one language from run to run, so that it keeps one identity."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import count, product
from uuid import UUID, uuid5

from model.changes import Change, changes_between
from model.names import find_name, name_key
from model.prepare.renaming import Names, named
from model.settings import Settings
from warehouse.database import Database
from warehouse.storage.calendar_issues import last_issues
from warehouse.storage.runs import stored_extract
from warehouse.views.history import RunRecord
from warehouse.views.plans import ListedChange, ScheduledStart

# Changing this would double every event that a department has imported.
_NAMESPACE = UUID("6f0c1b52-8d0e-4c56-9a57-3f1f6f1d2b90")
Starts = dict[str, ScheduledStart]  # by identity
_Week = tuple[str, date]  # course and Monday


@dataclass(frozen=True)
class Known:
    current: Starts
    ever: Starts


class EarlierRuns:
    """A run, the master schedules until its last issue, and the runs that any of them builds on."""

    def __init__(self, db: Database, run_id: int) -> None:
        self._db = db
        self._runs = {run.run_id: run for run in db.rows(RunRecord)}
        self.run, self.issue = self._runs[run_id], last_issues(db)[run_id]
        self._masters = sorted(
            (row["published_at"], row["run_id"])
            for row in db.select("publications")
            if row["published_at"] <= self.issue.issued_at
            and self._runs[row["run_id"]].synthetic == self.run.synthetic
        )
        self._parents: dict[int, int | None] = {}
        waiting = [run_id, *(n for _, n in self._masters)]
        while waiting:
            if (next_id := waiting.pop()) not in self._parents:
                self._parents[next_id] = self._parent(self._runs[next_id])
                waiting += filter(None, [self._parents[next_id]])
        self._planned: dict[int, list[str]] = {n: [] for n in self._parents}
        self.languages: list[list[str]] = []  # the names that each has had, with the last one first
        for row in db.run("planned_names"):
            if row["run_id"] in self._planned:
                self._planned[row["run_id"]].append(row["names"][0])
                if not any({*row["names"]} <= {*names} for names in self.languages):
                    self.languages.append(row["names"])

    def _parent(self, run: RunRecord) -> int | None:
        """A plan from scratch takes over the events of the master schedule of its day."""
        before = [n for when, n in self._masters if when <= run.created_at and n < run.run_id]
        return run.made_from or (before[-1] if before else None)

    def follow(self, names: Sequence[str]) -> Known:
        """The language's last starts, and all that the run's line or a master schedule has had."""
        known: dict[int | None, Known] = {None: Known({}, {})}
        for run_id, parent in sorted(self._parents.items()):
            known[run_id] = known[parent]
            found = (find_name(name, self._planned[run_id]) for name in names)
            if language := next(filter(None, found), None):
                known[run_id] = _followed(self._db, self._runs[run_id], language, known[parent])
        own = known[self.run.run_id]
        ever = dict(own.ever)
        for _, master in self._masters:
            ever |= known[master].current
        return Known(own.current, ever)


def _followed(db: Database, run: RunRecord, language: str, before: Known) -> Known:
    rows = db.rows(ScheduledStart, run_id=run.run_id, language=language, plan="model")
    now: dict[_Week, ScheduledStart] = {}
    for row in sorted(rows, key=lambda row: row.length_weeks):  # one of a week's may run longer
        others = now[week].sections if (week := (row.course, row.start_date)) in now else 0
        now[week] = replace(row, sections=row.sections + others)
    now = dict(sorted(now.items(), key=lambda item: item[0][::-1]))
    today = _course_names(db, run, language, before.ever, rows)
    was = {(today[s.course], s.start_date): identity for identity, s in before.current.items()}
    identities = {week: was[week] for week in now if week in was}

    changes: Sequence[Change | ListedChange]
    if run.revises(run.made_from):
        changes = db.rows(ListedChange, run_id=run.run_id, language=language)
    else:
        old = before.current.values()
        changes = changes_between(
            ((today[s.course], s.fiscal_year, s.start_date, s.sections) for s in old),
            ((s.course, s.fiscal_year, s.start_date, s.sections) for s in rows),
        )
    gone = {week: identity for week, identity in was.items() if week not in now}
    for old_week, new_week in _moves(changes, {w: before.current[i] for w, i in gone.items()}, now):
        if old_week in gone and new_week not in identities:
            identities[new_week] = gone.pop(old_week)

    # A start that returns to a week brings back that week's cancelled event.
    dormant = {
        (today[s.course], s.start_date): identity
        for identity, s in before.ever.items()
        if identity not in before.current
    }
    current = {identity: now[week] for week, identity in identities.items()}
    for week, start in now.items():
        if week not in identities:
            current[dormant.get(week) or _unused(run, start, before.ever | current)] = start
    return Known(current, before.ever | current)


def _moves(
    changes: Sequence[Change | ListedChange],
    gone: dict[_Week, ScheduledStart],
    now: dict[_Week, ScheduledStart],
) -> list[tuple[_Week, _Week]]:
    """Where a start may have gone: where most of its sections went, or else the nearest week."""
    sections = {(c.course, c.from_date, c.to_date): c.sections for c in changes}
    return sorted(
        (
            (old, new)
            for old, new in product(gone, now)
            if (old[0], gone[old].fiscal_year) == (new[0], now[new].fiscal_year)
        ),
        key=lambda move: (-sections.get((*move[0], move[1][1]), 0), abs(move[1][1] - move[0][1])),
    )


def _course_names(
    db: Database, run: RunRecord, language: str, earlier: Starts, rows: list[ScheduledStart]
) -> dict[str, str]:
    """This run's name for each earlier course."""
    courses = {row.course for row in rows}
    today = {s.course: find_name(s.course, courses) or s.course for s in earlier.values()}
    if vanished := [old for old, new in today.items() if new not in courses]:
        settings = Settings.model_validate_json(run.settings)
        if Names(settings, ()).any:
            names = named(stored_extract(db, run).extract, settings).names
            today |= {old: names.course(language, old) for old in vanished}
    return today


def _unused(run: RunRecord, start: ScheduledStart, taken: Starts) -> str:
    """Numbered within its course and year, so that even unrelated plans do not double events."""
    stem = (
        f"{run.synthetic}/{name_key(start.language)}/{name_key(start.course)}/{start.fiscal_year}"
    )
    candidates = (str(uuid5(_NAMESPACE, f"{stem}/{number}")) for number in count(1))
    return next(identity for identity in candidates if identity not in taken)
