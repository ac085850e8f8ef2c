"""What changed for one language since the master schedule that its department had before."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from model.changes import Change, changes_between
from model.names import counted, find_name
from model.working_days import WorkingDays
from warehouse.database import Database
from warehouse.reports.quarters import working_days_of
from warehouse.reports.start_history import Starts, start_history
from warehouse.storage.runs import inputs_of, lineage
from warehouse.views.history import LanguageInput, Publication, Run, RunRecord
from warehouse.views.plans import ListedChange, ScheduledStart

_GOES_BACK = "This goes back to an earlier schedule."
_PLANNED_AGAIN = "The schedule was planned again, and no reason was recorded for this move."


@dataclass(frozen=True)
class OtherDays:
    """A start that stays in its week, and begins or ends on another working day."""

    course: str
    before: tuple[date, date]  # the first and the last working day
    now: tuple[date, date]
    reason: str


@dataclass(frozen=True)
class DepartmentChanges:
    before: Publication
    days_before: WorkingDays  # with which that schedule was handed out
    renamed: list[tuple[str, str]]  # the old name and the new, of the language or a course
    changes: list[Change]  # under today's names, each with its reason
    other_days: list[OtherDays]
    new_years: dict[int, float]  # the sections of each year that the earlier one did not plan

    @property
    def any(self) -> bool:
        return bool(self.renamed or self.changes or self.other_days or self.new_years)


def department_changes(db: Database, run_id: int, language: str) -> DepartmentChanges | None:
    """None if no master schedule before this run had a plan for the language.

    The two schedules themselves are compared, so it does not matter how many runs lie between.
    """
    run, own = db.one(Run, run_id=run_id), inputs_of(db, run_id)[language]
    if not (had := _last_handed_out(db, run, own)):
        return None
    before, old_name = had
    now = start_history(db, run_id, language).starts
    as_it_was = start_history(db, before.run_id, old_name).starts if old_name else {}
    was = _under_todays_names(as_it_was, now)
    renamed = {(as_it_was[key].course, start.course) for key, start in was.items()}

    # A year that has closed since is not cancelled, and one that is new has nothing to differ from.
    years = range(max(run.first_year, before.first_year), before.last_year + 1)
    new_years: dict[int, float] = {}
    for start in now.values():
        if start.fiscal_year > before.last_year:
            new_years[start.fiscal_year] = new_years.get(start.fiscal_year, 0) + start.sections
    was = {key: start for key, start in was.items() if start.fiscal_year in years}
    now = {key: start for key, start in now.items() if start.fiscal_year in years}

    reasons = _Reasons(db, run, before, own, renamed)
    changes = [replace(c, reason=reasons.of(c, was, now)) for c in _differences(was, now)]
    days_before, days = working_days_of(db, before.run_id), working_days_of(db, run_id)
    names = [(old_name or language, language), *sorted(renamed)]
    return DepartmentChanges(
        before=before,
        days_before=days_before,
        renamed=[(old, new) for old, new in names if not find_name(old, [new])],
        changes=changes,
        other_days=list(_other_days(was, days_before, now, days)),
        new_years=dict(sorted(new_years.items())),
    )


def _last_handed_out(
    db: Database, run: Run, own: LanguageInput
) -> tuple[Publication, str | None] | None:
    """That master schedule and its name for the language, which is None if it had dropped it.

    One that only failed to plan the language gave its department nothing, so it is passed over.
    """
    publications = db.rows(Publication, synthetic=run.synthetic)
    publications.sort(key=lambda row: row.publication_id)
    places = [place for place, row in enumerate(publications) if row.run_id == run.run_id]
    earlier = publications[: places[-1]] if places else publications
    while earlier and earlier[-1].run_id == run.run_id:  # it was published twice in a row
        earlier.pop()
    dropped_by = None
    for publication in reversed(earlier):
        row = _same_language(db, publication.run_id, own)
        if row and row.status == "planned":
            return (dropped_by, None) if dropped_by else (publication, row.language)
        is_omitted = any(find_name(name, publication.omitted_languages) for name in _names(own))
        if not row and not is_omitted:
            dropped_by = dropped_by or publication
    return None


def _names(row: LanguageInput) -> list[str]:
    return [row.language, *row.former_names]


def _same_language(db: Database, run_id: int, own: LanguageInput) -> LanguageInput | None:
    """Either run may be the one that renamed it, since an old run can be published again."""
    rows = inputs_of(db, run_id)
    if name := find_name(own.language, rows):
        return rows[name]
    others = inputs_of(db, own.run_id)
    for row in rows.values():
        shares_a_name = any(find_name(name, _names(row)) for name in _names(own))
        if shares_a_name and not find_name(row.language, others):
            return row
    return None


def _under_todays_names(was: Starts, now: Starts) -> Starts:
    """A start keeps its identity through a rename, which shows what its course is called now."""
    today = {start.course: now[key].course for key, start in was.items() if key in now}
    return {
        key: replace(s, course=now[key].course if key in now else today.get(s.course, s.course))
        for key, s in was.items()
    }


def _differences(was: Starts, now: Starts) -> list[Change]:
    """A move follows its calendar event where it can, so that the note and the calendar agree."""

    def week(start: ScheduledStart) -> tuple[str, int, date]:
        return start.course, start.fiscal_year, start.start_date

    gained = dict.fromkeys(map(week, (*was.values(), *now.values())), 0.0)
    for sign, starts in ((-1, was), (1, now)):
        for start in starts.values():
            gained[week(start)] += sign * start.sections
    changes = []
    for key in sorted(was.keys() & now.keys()):
        old, new = week(was[key]), week(now[key])
        sections = min(-gained[old], gained[new])
        if sections > 0 and old[:2] == new[:2]:
            gained[old] += sections
            gained[new] -= sections
            changes.append(Change(*new[:2], "moved", old[2], new[2], sections))
    changes += changes_between([], [(*key, sections) for key, sections in gained.items()])
    return sorted(changes, key=lambda c: (c.from_date or c.to_date, c.course, c.change))


def _other_days(
    was: Starts, days_before: WorkingDays, now: Starts, days: WorkingDays
) -> Iterator[OtherDays]:
    by_week = {(start.course, start.start_date): start for start in was.values()}
    for new in sorted(now.values(), key=lambda start: (start.start_date, start.course)):
        if not (old := by_week.get((new.course, new.start_date))):
            continue
        then = days_before.first(old.start_date), days_before.last(old.end_date)
        today = days.first(new.start_date), days.last(new.end_date)
        if then == today:
            continue
        if old.length_weeks != new.length_weeks:
            weeks = counted(new.length_weeks, "teaching week")
            reason = f"It now lasts {weeks}, not {old.length_weeks}."
        elif old.end_date != new.end_date:
            reason = "The weeks in which it is not taught have changed."
        else:
            reason = "The public holidays have changed."
        yield OtherDays(new.course, then, today, reason)


class _Reasons:
    """What the runs between two schedules recorded about their own changes."""

    def __init__(
        self,
        db: Database,
        run: Run,
        before: Publication,
        own: LanguageInput,
        renamed: set[tuple[str, str]],
    ) -> None:
        self._renamed = renamed
        shared = {each.run_id for each in lineage(db, db.one(RunRecord, run_id=before.run_id))}
        self._goes_back = run.run_id in shared or any(
            row.publication_id < before.publication_id
            for row in db.rows(Publication, run_id=run.run_id)
        )
        self._on_the_way: list[ListedChange] = []  # the oldest first
        self._from_elsewhere: list[ListedChange] = []  # against a schedule that it never had
        line: list[RunRecord] = []
        step: int | None = run.run_id
        while step and step not in shared:
            line.append(db.one(RunRecord, run_id=step))
            step = line[-1].replanned_from or line[-1].base_run_id
        for each in reversed(line):
            row = _same_language(db, each.run_id, own)
            rows = db.rows(ListedChange, run_id=each.run_id, language=row.language) if row else []
            if step == before.run_id and each.revises_a_run:
                self._on_the_way += rows
            else:
                self._from_elsewhere += rows

    def of(self, change: Change, was: Starts, now: Starts) -> str:
        if self._goes_back:
            return _GOES_BACK
        steps = self._of_course(self._on_the_way, change)
        same = [
            row
            for row in (*self._of_course(self._from_elsewhere, change), *steps)
            if (row.from_date, row.to_date) == (change.from_date, change.to_date)
        ]
        found = same[-1:] or _leading_to(change, steps)
        if found:
            return " ".join(dict.fromkeys(row.reason or "" for row in found))
        if change.change == "moved":
            return _PLANNED_AGAIN
        had, has = (_sections_in_year(starts, change) for starts in (was, now))
        return f"FY{change.fiscal_year} now has {counted(has, 'section')} of it, and had {had:g}."

    def _of_course(self, rows: list[ListedChange], change: Change) -> list[ListedChange]:
        names = [change.course, *(old for old, new in self._renamed if new == change.course)]
        return [
            row
            for row in rows
            if row.reason and row.fiscal_year == change.fiscal_year and find_name(row.course, names)
        ]


def _leading_to(change: Change, steps: Sequence[ListedChange]) -> list[ListedChange]:
    """The steps that took a section from the change's old week to its new one, if any did."""
    ways: dict[date | None, list[ListedChange]] = {change.from_date: []}
    for step in steps:
        if step.from_date in ways:
            ways[step.to_date] = [*ways[step.from_date], step]
    found = ways.get(change.to_date, [])
    if change.change == "moved":
        return found
    # Why a section came or went matters, and not where it was on the way.
    return [step for step in found if step.change == change.change]


def _sections_in_year(starts: Starts, change: Change) -> float:
    own = change.course, change.fiscal_year
    return sum(s.sections for s in starts.values() if (s.course, s.fiscal_year) == own)
