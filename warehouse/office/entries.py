"""What the office enters in the browser: real starts and changed rules, for the next re-plan."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from pydantic import TypeAdapter

from model.extract import Extract, StartRow
from model.faults import Fault, InputError, Place, refusal
from model.names import name_key
from model.prepare.inheriting import Layers
from model.prepare.overlay import overlay
from model.prepare.renaming import Names
from model.prepare.rule_list import Rule, rules_in, settings_of, without_rules
from model.settings import Settings
from warehouse.database import Database, now, writing
from warehouse.storage import runs
from warehouse.views.history import OfficeEntry, RunRecord

# How a re-plan's note on an entry begins, and how it ends if the entry could not be applied.
ENTERED_BY = "Entered by"
LAPSES = "It lapses, since this run does not have that language."


@dataclass(frozen=True)
class Content:
    starts: tuple[StartRow, ...] = ()  # as rows of `actual_starts`
    settings: dict[str, Any] = field(default_factory=dict)
    lifted: tuple[Rule, ...] = ()


_CONTENT = TypeAdapter(Content)
_Week = tuple[str, str, date]  # the keys of a language and a course, and a Monday


def enter(sentence: str, content: Content, by: str) -> int:
    with writing() as db:
        runs.resolve(db, "published")
        return _add(db, sentence, content, by, None)


def withdraw(entry_id: int, by: str) -> None:
    with writing() as db:
        if not db.rows(OfficeEntry, entry_id=entry_id, state="waiting"):
            raise refusal("That entry is no longer waiting.", "Make a new one that puts it right.")
        add_withdrawal(db, entry_id, by)


def add_withdrawal(db: Database, entry_id: int, by: str) -> None:
    _add(db, "", Content(), by, entry_id)


def _add(db: Database, sentence: str, content: Content, by: str, withdraws: int | None) -> int:
    entry_id = db.highest("office_entries", "entry_id") + 1
    row = {
        "entry_id": entry_id,
        "entered_at": now(),
        "entered_by": by,
        "sentence": sentence,
        "content": _CONTENT.dump_json(content).decode(),
        "withdraws": withdraws,
    }
    db.insert("office_entries", [row])
    return entry_id


def content_of(entry: OfficeEntry) -> Content:
    return _CONTENT.validate_json(entry.content)


def with_content(entry: OfficeEntry, content: Content) -> OfficeEntry:
    return replace(entry, content=_CONTENT.dump_json(content).decode())


def applied_by(db: Database, run: RunRecord) -> list[OfficeEntry]:
    """The entries that the run itself took in: those that waited when it was made, if a re-plan."""
    if run.kind != "replan":
        return []
    behind = db.one(RunRecord, run_id=run.replanned_from).entries_seen
    if behind >= run.entries_seen:
        return []
    # A withdrawal is numbered as an entry is, so its number says whether it came first.
    seen = [row for row in db.select("office_entries") if row["entry_id"] <= run.entries_seen]
    taken_in = {row["entry_id"] for row in seen} - {row["withdraws"] for row in seen}
    return [e for e in db.rows(OfficeEntry) if e.entry_id in taken_in and e.entry_id > behind]


def master_when_made(db: Database, entry: OfficeEntry) -> int | None:
    """None if the clock has been put back."""
    earlier = [row for row in db.select("publications") if row["published_at"] <= entry.entered_at]
    return int(max(earlier, key=lambda row: row["publication_id"])["run_id"]) if earlier else None


def made_on_synthetic_data(db: Database, entry: OfficeEntry) -> bool:
    master = master_when_made(db, entry)
    return master is not None and db.one(RunRecord, run_id=master).synthetic


def signature(entry: OfficeEntry) -> str:
    return f"{ENTERED_BY} {entry.entered_by} on {entry.entered_at:%Y-%m-%d}"


def recorded_starts(entries: Sequence[OfficeEntry]) -> list[StartRow]:
    """The starts that were entered. Of two entries for one course and week, the later holds."""
    weeks: dict[_Week, list[StartRow]] = {}
    for entry in entries:
        place = Place(f"{signature(entry)} on the Office page")
        rows = content_of(entry).starts
        weeks |= _by_week(replace(row, place=place) for row in rows)
    return [row for rows in weeks.values() for row in rows]


def _by_week(rows: Iterable[StartRow]) -> dict[_Week, list[StartRow]]:
    weeks = defaultdict(list)
    for row in rows:
        weeks[name_key(row.language), name_key(row.course), row.monday].append(row)
    return weeks


def with_recorded_starts(extract: Extract, entries: Sequence[OfficeEntry]) -> Extract:
    """The extract with the entries among its actual starts. Refuses any that contradict them."""
    weeks, faults = _by_week(extract.actual_starts), []
    spelt = {name_key(language): language for language in extract.languages}
    courses = {(name_key(r.language), name_key(r.course)): r.course for r in extract.requirements}
    for week, rows in _by_week(recorded_starts(entries)).items():
        first, given = rows[0], weeks.get(week)
        if given and _contradict(given, rows):
            message = (
                f"This row says that {_in_words(given)} of {first.course} started in the week of "
                f"{first.monday}, and an entry says {_in_words(rows)} ({first.place})."
            )
            faults.append(Fault(message, "Correct the row, or withdraw the entry.", given[0].place))
        elif not given or any(row.length_weeks for row in rows):
            language = spelt.get(week[0], first.language)
            course = courses.get(week[:2], first.course)
            weeks[week] = [replace(row, language=language, course=course) for row in rows]
    if faults:
        raise InputError(faults)
    return replace(extract, actual_starts=tuple(row for rows in weeks.values() for row in rows))


def without_corrected_rows(
    extract: Extract, names: Names, entries: Sequence[OfficeEntry]
) -> tuple[Extract, list[str]]:
    """For a stored extract, whose rows nobody can correct: an entry wins, and a note says so."""

    def by_week(rows: Iterable[StartRow]) -> dict[_Week, list[StartRow]]:
        return _by_week(names.in_extract(Extract((), actual_starts=tuple(rows))).actual_starts)

    if not (entered := by_week(recorded_starts(entries))):
        return extract, []
    kept, notes = [], []
    for week, given in by_week(extract.actual_starts).items():
        first, rows = given[0], entered.get(week)
        if not (rows and _contradict(given, rows)):
            kept += given
            continue
        remedy = " Correct that row in your next extract." if first.place.row else ""
        notes.append(
            f"{first.language}: an entry says that {_in_words(rows)} of {first.course} started in "
            f"the week of {first.monday}. It replaces the {_in_words(given)} on record "
            f"({first.place}).{remedy}"
        )
    return replace(extract, actual_starts=tuple(kept)), notes


def _contradict(given: list[StartRow], entered: list[StartRow]) -> bool:
    if all(any(row.length_weeks for row in rows) for rows in (given, entered)):
        return _in_words(given) != _in_words(entered)
    return sum(row.sections for row in given) != sum(row.sections for row in entered)


def _in_words(rows: list[StartRow]) -> str:
    each = (f"{r.sections:g}{f' ({r.length_weeks} weeks)' if r.length_weeks else ''}" for r in rows)
    return " and ".join(sorted(each))


def with_changed_rules(decided: Layers, entries: Sequence[OfficeEntry]) -> Layers:
    whole = decided.whole
    for entry in entries:
        content = content_of(entry)
        if lifted := {rule.identity for rule in content.lifted}:
            whole = without_rules(whole, lifted)
        whole = overlay(whole, Settings.model_validate(content.settings))
    # A lifted rule gives way to what the extract's settings say.
    return Layers(decided.own, overlay(settings_of(_overruled(decided.own, whole)), whole))


def _overruled(own: Settings, whole: Settings) -> list[Rule]:
    in_force = {rule.identity for rule in rules_in(whole)}
    return [rule for rule in rules_in(own) if rule.identity not in in_force]
