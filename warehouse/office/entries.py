"""What the office enters in the browser: real starts and changed rules, for the next re-plan."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import TypeAdapter

from model.extract import Extract, StartRow
from model.faults import Fault, InputError, Place, refusal
from model.names import name_key
from model.prepare.inheriting import Layers
from model.prepare.overlay import overlay
from model.prepare.rule_list import Rule, rules_in, settings_of
from model.settings import Settings
from warehouse.database import Database, now, writing
from warehouse.storage import runs
from warehouse.views.history import OfficeEntry, RunRecord


@dataclass(frozen=True)
class Content:
    starts: tuple[StartRow, ...] = ()  # as rows of `actual_starts`
    settings: dict[str, Any] = field(default_factory=dict)
    lifted: tuple[Rule, ...] = ()


_CONTENT = TypeAdapter(Content)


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


def made_on_synthetic_data(db: Database, entry: OfficeEntry) -> bool:
    """Whether the master schedule was synthetic when the entry was made."""
    earlier = [row for row in db.select("publications") if row["published_at"] <= entry.entered_at]
    if not earlier:  # the clock has been put back
        return False
    master = max(earlier, key=lambda row: row["publication_id"])
    return db.one(RunRecord, run_id=master["run_id"]).synthetic


def signature(entry: OfficeEntry) -> str:
    return f"Entered by {entry.entered_by} on {entry.entered_at:%Y-%m-%d}"


def recorded_starts(entries: Sequence[OfficeEntry]) -> list[StartRow]:
    """The starts that were entered. Of two for one course and week, the later holds."""
    rows = {
        _week_of(row): replace(row, place=Place(f"{signature(entry)} on the Office page"))
        for entry in entries
        for row in content_of(entry).starts
    }
    return list(rows.values())


def _week_of(row: StartRow) -> tuple[object, ...]:
    return name_key(row.language), name_key(row.course), row.monday


def with_recorded_starts(extract: Extract, entries: Sequence[OfficeEntry]) -> Extract:
    given = {_week_of(row): row for row in extract.actual_starts}
    spelt = {name_key(language): language for language in extract.languages}
    courses = {(name_key(r.language), name_key(r.course)): r.course for r in extract.requirements}
    added, faults = [], []
    for row in recorded_starts(entries):
        key = name_key(row.language), name_key(row.course)
        if (other := given.get(_week_of(row))) is None:
            language, course = spelt.get(key[0], row.language), courses.get(key, row.course)
            added.append(replace(row, language=language, course=course))
        elif other.sections != row.sections:
            message = (
                f"This row says that {other.sections:g} of {row.course} started in the week of "
                f"{row.monday}, and an entry says {row.sections:g} ({row.place})."
            )
            faults.append(Fault(message, "Correct the row, or withdraw the entry.", other.place))
    if faults:
        raise InputError(faults)
    return replace(extract, actual_starts=(*extract.actual_starts, *added))


def with_changed_rules(decided: Layers, entries: Sequence[OfficeEntry]) -> Layers:
    whole = decided.whole
    for entry in entries:
        content = content_of(entry)
        if lifted := {rule.identity for rule in content.lifted}:
            whole = _without(whole, lifted)
        whole = overlay(whole, Settings.model_validate(content.settings))
    # A lifted rule gives way to what the extract's settings say.
    return Layers(decided.own, overlay(settings_of(_overruled(decided.own, whole)), whole))


def _without(settings: Settings, lifted: set[tuple[object, ...]]) -> Settings:
    renames = {name: {"renamed": own.renamed} for name, own in settings.languages.items()}
    rest = {"demand": settings.demand, "renamed": settings.renamed, "languages": renames}
    kept = settings_of(rule for rule in rules_in(settings) if rule.identity not in lifted)
    return overlay(kept, Settings.model_validate(rest))


def _overruled(own: Settings, whole: Settings) -> list[Rule]:
    in_force = {rule.identity for rule in rules_in(whole)}
    return [rule for rule in rules_in(own) if rule.identity not in in_force]
