"""What waits for the scheduler on a given day."""

from dataclasses import dataclass, field
from datetime import date, timedelta

from model.names import name_key
from warehouse.database import Database
from warehouse.office.entries import recorded_starts
from warehouse.office.waiting import waiting_entries
from warehouse.reports.coming import coming_from, still_to_start
from warehouse.reports.quarters import Cohort, Quarter, calendar_of
from warehouse.storage.runs import lineage
from warehouse.views.history import OfficeEntry, Run, RunRecord

WEEKS_AHEAD = 4


@dataclass(frozen=True)
class Week:
    master: Run | None
    drafts: list[Run]  # the newest first
    entries: list[OfficeEntry] = field(default_factory=list)
    takes_them_in: int | None = None  # a draft that has applied every one of those entries
    begun: list[Cohort] = field(default_factory=list)  # since the last re-plan, with no entry
    coming: list[Cohort] = field(default_factory=list)
    next_replan: Quarter | None = None  # None once the master schedule's years have run out
    replan_draft: int | None = None  # one that has been made for that quarter
    needs_a_roll: bool = False


def week_of(db: Database, today: date) -> Week:
    runs = db.rows(Run)
    master = next((run for run in runs if run.state == "published"), None)
    drafts = [run for run in reversed(runs) if _is_to_review(run, master)]
    if master is None:
        return Week(None, drafts)
    entries = waiting_entries(db, master.run_id)
    replans = [
        db.one(RunRecord, run_id=run.run_id)
        for run in drafts
        if run.kind == "replan" and run.revises(master.run_id)
    ]
    last_entry = max((entry.entry_id for entry in entries), default=0)

    # A hand edit or a what-if has a date too, but brings the plan no nearer to the facts.
    line = lineage(db, db.one(RunRecord, run_id=master.run_id))
    planned = next(run for run in line if run.kind in ("plan", "replan"))
    calendar = calendar_of(db, master.run_id)
    quarters = [quarter for quarter in calendar.quarters if quarter.fiscal_year <= master.last_year]
    is_over = not quarters or quarters[-1].last_day < today
    last_time = planned.as_of or planned.created_at.date()
    due = None if is_over else next((q for q in quarters if q.first_day > last_time), None)
    in_time = (run for run in replans if due and run.as_of and run.as_of >= due.first_day)
    this_year = next((q.fiscal_year for q in quarters if today in q), master.first_year)

    since = planned.as_of or (quarters[0].first_day if quarters else today)
    return Week(
        master=master,
        drafts=drafts,
        entries=entries,
        takes_them_in=next((run.run_id for run in replans if run.entries_seen >= last_entry), None),
        begun=[] if is_over else _begun(calendar.cohorts, since, today, entries),
        coming=_coming(calendar.cohorts, coming_from(master, today)),
        next_replan=due,
        replan_draft=next((run.run_id for run in in_time), None),
        needs_a_roll=bool(due and max(due.fiscal_year, this_year) > master.first_year),
    )


def _is_to_review(run: Run, master: Run | None) -> bool:
    """A what-if is a question, and a draft from before the master schedule was passed over."""
    is_newer = master is None or run.run_id > master.run_id or run.made_from == master.run_id
    return run.state == "draft" and not run.archived and not run.what_if_on and is_newer


def _begun(
    cohorts: list[Cohort], since: date, today: date, entries: list[OfficeEntry]
) -> list[Cohort]:
    recorded = {
        (name_key(row.language), name_key(row.course), row.monday)
        for row in recorded_starts(entries)
    }
    ahead = set(still_to_start(cohorts, today))
    return [
        start
        for start in still_to_start(cohorts, since)
        if start not in ahead
        and (name_key(start.language), name_key(start.course or ""), start.start_date)
        not in recorded
    ]


def _coming(cohorts: list[Cohort], today: date) -> list[Cohort]:
    """Those of the next weeks, or of the first week after them that has any."""
    ahead = still_to_start(cohorts, today)
    later = set(still_to_start(cohorts, today + timedelta(weeks=WEEKS_AHEAD)))
    soon = [start for start in ahead if start not in later]
    return soon or [start for start in ahead if start.start_date == ahead[0].start_date]
