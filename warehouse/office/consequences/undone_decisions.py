"""The published decisions that a run would undo: hand edits, rules, prices and demand."""

from collections.abc import Iterator
from dataclasses import dataclass

from model.prepare.inheriting import demand_in_words
from model.prepare.rule_list import Rule, emptied_in, rules_in
from model.settings import Settings
from warehouse.database import Database
from warehouse.office.consequences.lost_edits import edit_in_words, lost_edits
from warehouse.office.consequences.lost_rules import undoes_demand, undoes_rule
from warehouse.office.consequences.run_contents import Aliases, RunContents, stored_contents
from warehouse.office.entries import applied_by, content_of
from warehouse.views.history import RunRecord
from warehouse.views.plans import ListedChange


@dataclass(frozen=True)
class UndoneDecision:
    sentence: str
    was_unseen: bool  # the run does not build on the one that made the decision


@dataclass(frozen=True)
class _RuleDecision:
    rule: Rule
    is_lifted: bool
    words: str


def undone_decisions(
    db: Database, run: RunContents, master: RunContents, aliases: Aliases
) -> list[UndoneDecision]:
    """Newest first. Of two decisions on one thing, only the later is named."""
    own_runs = [record for record in run.lineage if not master.builds_on(record.run_id)]
    decided_anew = {subject for record in own_runs for subject in _subjects(db, record)}
    found: dict[object, UndoneDecision] = {}
    for record in master.lineage:
        was_unseen = not run.builds_on(record.run_id)
        if was_unseen and not record.made_from:
            continue  # one first plan may replace another, whatever their scenarios
        for subject, words in _undone_of(db, record, master, run, aliases):
            if was_unseen or subject not in decided_anew:
                sentence = f"{run.title} undoes {words}."
                found.setdefault(subject, UndoneDecision(sentence, was_unseen))
    return list(dict.fromkeys(found.values()))


def _undone_of(
    db: Database, record: RunRecord, master: RunContents, run: RunContents, aliases: Aliases
) -> Iterator[tuple[object, str]]:
    """The subject and the words of each of one run's decisions that is undone."""
    if record.kind == "revision" and record.last_year >= run.years[0]:
        for edit in lost_edits(db, stored_contents(db, record.run_id), master, run, aliases):
            subject = edit.language, edit.course, edit.to_date or edit.from_date
            yield subject, f"a hand edit of run {record.run_id} ({edit_in_words(edit)})"
    if decisions := _rule_decisions(db, record):
        decided_in = stored_contents(db, record.run_id)
        for one in decisions:
            if undoes_rule(one.rule, one.is_lifted, decided_in, master, run, aliases):
                yield one.rule.identity, one.words
    for change in _scenario_of(record).demand:
        if undoes_demand(change, master, run, aliases):
            yield change, f"a change to demand of run {record.run_id} ({demand_in_words(change)})"


def _subjects(db: Database, record: RunRecord) -> Iterator[object]:
    """The rules, and the weeks of courses, that a run itself decided on."""
    yield from (decision.rule.identity for decision in _rule_decisions(db, record))
    if record.kind == "revision":
        for edit in db.rows(ListedChange, run_id=record.run_id):
            yield edit.language, edit.course, edit.from_date
            yield edit.language, edit.course, edit.to_date


def _scenario_of(record: RunRecord) -> Settings:
    return Settings.model_validate_json(record.scenario or "{}")


def _rule_decisions(db: Database, record: RunRecord) -> list[_RuleDecision]:
    """The rules that a run set or lifted, by its scenario or by the entries that it applied."""
    scenario, name = _scenario_of(record), f"run {record.run_id}"
    rules = rules_in(scenario)
    if record.kind == "manual":  # it has no scenario, but keeps those of the run that it came from
        extracts = rules_in(Settings.model_validate_json(record.extract_settings))
        rules = [rule for rule in rules_in(record.settings_to_build_on) if rule not in extracts]
    decisions = [_RuleDecision(rule, False, f"a rule of {name} ({rule})") for rule in rules]
    if record.made_from and (emptied := emptied_in(scenario)):
        before = db.one(RunRecord, run_id=record.made_from).settings_to_build_on
        decisions += [
            _RuleDecision(rule, True, f"the lifting of a rule by {name} ({rule})")
            for rule in rules_in(before)
            if rule.setting in emptied
        ]
    for entry in reversed(applied_by(db, record)):
        content = content_of(entry)
        words = f"an Office entry that {name} applied ({entry.sentence})"
        entered = rules_in(Settings.model_validate(content.settings))
        decisions += [_RuleDecision(rule, False, words) for rule in entered]
        decisions += [_RuleDecision(rule, True, words) for rule in content.lifted]
    return decisions
